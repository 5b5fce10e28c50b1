//! Tests of hulls and systems of inequalities.

mod families;
mod halfspaces;
mod hull;
mod verification;
