//! Files: one reader for each format.
