//! Files: one reader for each format.
//!
//! A reader gives shapes as the file states them. Whether they are closed, flat or bounded is decided later.

mod bodies;
mod cdd;
mod document;
mod faults;
mod format;
mod geojson;
mod json;
mod obj;
mod open;
mod remarks;
mod renumber;
mod scanner;
mod shape;
mod soup;
mod stl;
mod text;
mod weld;
mod wkt;

pub(crate) use document::{Document, Record, Wanted};
pub(crate) use format::is_known;
pub(crate) use open::{read, read_stream};
pub(crate) use shape::Shape;
