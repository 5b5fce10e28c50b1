//! Mass properties, moments and integrals of thousands of polytopes at once.

mod fault;
mod geometry;
#[cfg(feature = "io")]
mod io;
pub mod limits;
mod mesh;

pub use fault::{Fault, Note, Status};
pub use geometry::Mesh;
pub use mesh::{Findings, Repair};
