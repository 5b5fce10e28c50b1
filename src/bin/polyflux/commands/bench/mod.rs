//! `polyflux bench`

mod bodies;
mod command;
mod report;
mod stages;
mod sweep;
mod workload;

pub use command::Bench;
