//! From a soup of faces to a closed boundary: weld, inspect, orient, cap.
//!
//! `mend` runs the stages in order, and is the place to start reading.

mod assemble;
mod bounds;
mod buckets;
mod cap;
mod clean;
mod cracks;
mod diagonals;
mod duplicates;
mod edges;
mod findings;
mod forest;
mod junctions;
mod measure;
mod mend;
mod nest;
mod orient;
mod radial;
mod repair;
#[cfg(feature = "io")]
mod sheet;
mod solid;
mod stitch;
mod tangles;
mod tree;
mod verdict;
mod walls;
mod weld;
mod winding;

pub use findings::Findings;
pub use repair::Repair;
