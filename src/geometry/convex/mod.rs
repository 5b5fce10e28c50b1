//! Convex polytopes from points and from inequalities.

use super::Polytope;
use crate::{Fault, Note};

impl Polytope {
    /// The convex hull of some points.
    pub fn hull(_points: &[impl AsRef<[f64]>]) -> Result<Self, Fault> {
        Err(Fault::new(Note::Unsupported, "hulls are not supported"))
    }

    /// The solutions of some inequalities.
    pub fn halfspaces(_rows: &[impl AsRef<[f64]>]) -> Result<Self, Fault> {
        Err(Fault::new(Note::Unsupported, "inequalities are not supported"))
    }
}
