//! Bodies and their faces: meshes, polytopes, the flat batch, local frames and planes.
//!
//! A caller describes a body as a [`Mesh`] (`surface`), as borrowed `triangles`, or as a [`Polytope`] (`polytope/`, and
//! `convex/` for hulls and inequalities), and puts it in a [`Batch`]. Before it is integrated, a body is moved to a
//! `local` frame at one of its own vertices, which keeps its digits wherever it lies. There it is a sum of flat
//! `region`s, whose boundaries become weighted `simplices`. `closure` and `soundness` say when those sums are no result.
//! `clip` cuts a body by planes, `cut_surface` measures what that does to its surface, and a `triangulation` fills it.

mod affine;
mod batch;
mod cell;
mod clip;
mod closure;
mod convex;
mod cut_surface;
mod dimensions;
mod double_double;
mod extent;
mod face;
mod fan;
mod local;
mod patch;
mod plane;
mod polytope;
mod precise_vector;
mod region;
mod simple;
mod simplices;
mod soundness;
mod store;
mod surface;
mod triangles;
mod triangulation;

pub use affine::AffineMap;
pub use batch::Batch;
pub(crate) use batch::{Body, Plain};
pub use cell::CellType;
#[cfg(feature = "io")]
pub(crate) use cell::is_prism_turned;
pub(crate) use clip::Kept;
pub(crate) use closure::KEY_DIRECTION;
pub(crate) use cut_surface::SectionMoments;
pub(crate) use dimensions::Dimensions;
pub(crate) use double_double::DoubleDouble;
pub(crate) use extent::{Point, bounds, exponent, normalise, power_of_two_above, times_power_of_two};
pub use face::Face;
pub(crate) use face::{check_z0, factorial};
pub(crate) use local::Local;
pub(crate) use patch::Patch;
pub(crate) use plane::CutFrame;
pub use plane::Plane;
pub use polytope::Polytope;
#[cfg(feature = "io")]
pub(crate) use polytope::overlay::{PolygonUnion, retraced_segments, unite_polygons};
pub(crate) use polytope::{Cones, Facet};
pub(crate) use precise_vector::PreciseVector;
pub(crate) use region::Region;
pub(crate) use simple::is_surely_simple;
pub(crate) use simplices::Simplices;
pub(crate) use soundness::*;
pub use surface::Mesh;
pub use triangles::Coordinate;
pub(crate) use triangles::{Triangles, Vertices};
pub(crate) use triangulation::Triangulation;
