//! The mass sums without the area and the test of closure, in f64.

use fearless_simd::{Level, dispatch, prelude::*};

use super::lane_sums::LaneSums;
use super::simd::{Real, Traversal, Vec3, Visitor};
use crate::backend::sums::{Columns, MassSums};

/// Adds up the triangles that it is shown. The columns of the area and the extent get bounds on those, by which
/// rounding is judged.
pub(super) struct Lean<S: Simd, T: Real>(pub LaneSums<S, T>);

impl<S: Simd, T: Real> Visitor<S, T> for Lean<S, T> {
    const TESTS_CLOSURE: bool = false;

    #[inline(always)]
    fn visit(&mut self, _: usize, [a, b, c]: [Vec3<S, T>; 3]) {
        let squares = self.0.add_cones([a, b, c], (b - a).cross(c - a).dot(a));
        // Twice a triangle's area is less than the sum of its corners' squared distances from any point.
        self.0.0[MassSums::AREA] += squares;
        self.0.reach(squares);
    }
}

/// Writes the columns, and returns the hash of a closed surface unless an index is bad.
#[inline(never)]
pub(super) fn sum_block(level: Level, traversal: &Traversal<'_>, out: &mut Columns) -> Option<u32> {
    dispatch!(level, simd => {
        let mut visitor = Lean::<_, f64>(LaneSums::zero(simd));
        let hash = traversal.traverse(simd, &mut visitor)?;
        visitor.0.write_totals(out);
        Some(hash)
    })
}
