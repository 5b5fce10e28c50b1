//! Tests of polytopes, and the bodies and checks that they share with the tests of hulls.

mod boxes;
pub(crate) mod identities;
mod polygon;
mod polyhedron;
pub(crate) mod samples;
mod split;
