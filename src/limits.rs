//! The largest sizes that input may ask for. Past one of them, the answer is a message that names it.

/// Coordinates of a point.
pub const DIMENSION: usize = 32;

/// Bytes of one file.
pub const FILE_BYTES: u64 = 4_000_000_000;

/// Bytes that a pipe gives, that one file unpacks to, or that the instances of its meshes fill.
pub const UNPACKED_BYTES: usize = 1_000_000_000;

/// Objects, cells, features or records of one file.
pub const RECORDS: usize = 20_000_000;

/// Records of one file that cannot be read. Past this, the file fails as a whole.
pub const FAILED_RECORDS: usize = 1_000_000;

/// Levels of brackets or elements within one another in a file.
pub const FILE_NESTING: usize = 128;

/// Levels of geometry collections within one another, in GeoJSON or WKT.
pub const COLLECTION_NESTING: usize = 8;

/// How many times its own size a compressed file may unpack to, once that is more than [`UNPACKED_FREELY`].
pub const UNPACK_RATIO: usize = 200;

/// Bytes that a file of any size may unpack to.
pub const UNPACKED_FREELY: usize = 64_000_000;

/// Nodes, components and instances of one scene, each counted as often as it is used.
pub const PLACEMENTS: usize = 1_000_000;

/// Characters that are kept of a name in a scene.
pub const NAME_LENGTH: usize = 200;
