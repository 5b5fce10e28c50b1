//! Convex polytopes from points and from inequalities.
//!
//! No library does this here. Qhull needs a C compiler and libclang, and cannot be stopped at a limit; the hulls of
//! physics crates end at three dimensions and move points by a tolerance. Only the exact predicates are borrowed.

mod assemble;
mod budget;
mod coplanar;
mod double_description;
mod halfspaces;
mod hull;
mod lattice;
mod order;
mod planar;
mod quickhull;
#[cfg(test)]
mod tests;
