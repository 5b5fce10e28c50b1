//! Bodies and their faces.

mod surface;

pub use surface::Mesh;
