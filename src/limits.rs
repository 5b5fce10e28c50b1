//! The largest sizes that input may ask for. Past one of them, the answer is a message that names it.

/// Coordinates of a point.
pub const DIMENSION: usize = 32;

/// Bytes of one file.
pub const FILE_BYTES: u64 = 4_000_000_000;

/// Bytes whose number is not known before they are read: all that one file unpacks to, or all that a pipe gives.
pub const UNPACKED_BYTES: usize = 1_000_000_000;

/// Objects, cells, features or records of one file.
pub const RECORDS: usize = 20_000_000;

/// Records of one file that cannot be read. Past this, the file fails as a whole.
pub const FAILED_RECORDS: usize = 1_000_000;

/// Levels of brackets, elements, collections, nodes or components within one another in a file.
pub const FILE_NESTING: usize = 128;
