//! The command as its users call it, and the rows under it. Expected values are closed forms.

mod boxes;
mod calls;
mod check;
mod command;
mod density;
mod files;
mod formats;
mod functions;
mod grids;
mod integrate;
#[cfg(feature = "gpu")]
mod manual;
mod maps;
mod mass;
mod models;
mod one_mesh;
mod overlap;
mod pipeline;
mod plots;
mod polygons;
mod rewrite;
mod robots;
mod sums;
mod table;
mod tools;
mod totals;
mod units;
