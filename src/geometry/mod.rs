//! Bodies and their faces: meshes, polytopes, the flat batch, local frames and planes.

mod affine;
mod batch;
mod closure;
mod convex;
mod extent;
mod face;
mod fan;
mod local;
mod patch;
mod plane;
mod polytope;
mod region;
mod simplices;
mod soundness;
mod surface;
mod triangles;

pub use affine::AffineMap;
pub use batch::Batch;
pub(crate) use batch::Body;
pub(crate) use closure::KEY_DIRECTION;
pub(crate) use extent::{Bounds, Point, bounds, normalise, power_of_two_above};
pub use face::Face;
pub(crate) use face::{check_z0, factorial};
pub(crate) use local::Local;
pub(crate) use patch::Patch;
pub(crate) use plane::CutFrame;
pub use plane::Plane;
pub use polytope::Polytope;
pub(crate) use polytope::{Cones, Facet};
pub(crate) use region::Region;
pub(crate) use simplices::Simplices;
pub(crate) use soundness::*;
pub use surface::Mesh;
pub use triangles::Coordinate;
pub(crate) use triangles::{Triangles, Vertices};
