//! Pictures in SVG.

mod body;
mod chart;
mod raster;
mod rows;
mod sheet;
mod terms;

pub use chart::{Chart, Curve};
pub use rows::{Picture, Plot};
pub use sheet::Sheet;
