//! One file for each format of rows, and the places that they go.

mod destination;
mod format;
mod jsonl;

pub use destination::Destination;
pub use format::{Format, Output};
