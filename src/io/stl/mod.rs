//! STL. Read here because the crates trust the word `solid` and the count of triangles, and real files lie in both.

mod binary;
mod text;

pub(super) use binary::{fits_binary, read_binary};
pub(super) use text::read_text;
