//! Bodies and their faces: meshes, polytopes, the flat batch, local frames and planes.

mod affine;
mod batch;
mod closure;
mod convex;
mod face;
mod fan;
mod patch;
mod plane;
mod polytope;
mod region;
mod surface;
mod triangles;

pub use affine::AffineMap;
pub use batch::Batch;
pub(crate) use batch::Body;
pub(crate) use closure::KEY_DIRECTION;
pub use face::Face;
pub(crate) use face::{check_z0, factorial};
pub(crate) use patch::Patch;
pub(crate) use plane::CutFrame;
pub use plane::Plane;
pub use polytope::Polytope;
pub(crate) use polytope::{Cones, Facet};
pub(crate) use region::{Local, Point, Region, Simplices, bounds, normalise, power_of_two_above};
pub use surface::Mesh;
pub use triangles::Coordinate;
pub(crate) use triangles::*;
