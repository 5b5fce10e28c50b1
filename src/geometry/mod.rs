//! Bodies and their faces.

mod affine;
mod convex;
mod polytope;
mod surface;

pub use affine::AffineMap;
pub use polytope::Polytope;
pub(crate) use polytope::{Boundary, ConeLevel, Cones, Facet, Flags};
pub use surface::Mesh;
