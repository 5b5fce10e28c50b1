//! The largest sizes that input may ask for. Past one of them, the answer is a message that names it.

/// Coordinates of a point.
pub const DIMENSION: usize = 32;

/// Faces of all dimensions of a polytope with four or more dimensions. The 12-cube and the 19-simplex fit.
pub const FACES: usize = 1 << 20;

/// Simplices in the triangulated boundary of a polytope with four or more dimensions, or flags of any polytope.
pub const SIMPLICES: usize = 1 << 22;

/// Facets of a hull, or vertices of a system of inequalities, at any moment while they are being found.
pub const EXTREME_RAYS: usize = 1 << 18;

/// Elementary steps, of about a nanosecond each, in finding the faces of one polytope or checking its rings.
pub const FACE_SEARCH_STEPS: u64 = 4_000_000_000;
