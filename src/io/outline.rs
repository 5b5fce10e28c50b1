//! The bodies that their corners alone describe.

use crate::geometry::CellType;

/// What a body is, if its corners say all.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Outline {
    Cell(CellType),
    /// One ring, in a space of so many dimensions.
    Ring(usize),
}

impl Outline {
    /// The dimension of the body's space.
    pub(crate) fn space(self) -> usize {
        if let Self::Ring(space) = self { space } else { 3 }
    }
}
