//! The largest sizes that input may ask for. Past one of them, the answer is a message that names it.

/// Coordinates of a point.
pub const DIMENSION: usize = 32;

/// Corners of all the faces of a mesh that is repaired: three for each triangle.
pub const REPAIR_CORNERS: usize = 1 << 29;

/// Steps that repair may spend searching for cracks and nested shells, besides [`REPAIR_STEPS_PER_CORNER`].
pub const REPAIR_STEPS: usize = 150_000_000;

/// Further steps of search that repair may spend for each corner of the mesh.
pub const REPAIR_STEPS_PER_CORNER: usize = 300;
