//! The largest sizes that input may ask for. Past one of them, the answer is a message that names it.

/// Coordinates of a point.
pub const DIMENSION: usize = 32;
