//! The running mass sums of each lane.

use fearless_simd::prelude::*;

use super::simd::{Lanes, Real, Vec3, splat, totals};
use crate::backend::sums::{Columns, MassSums};

/// The columns of [`MassSums`], in each lane.
pub(super) struct LaneSums<S: Simd, T: Real>(pub [Lanes<S, T>; MassSums::COLUMNS]);

impl<S: Simd, T: Real> LaneSums<S, T> {
    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        Self([splat::<S, T>(simd, 0.0); MassSums::COLUMNS])
    }

    /// Writes the columns of all the lanes together.
    #[inline(always)]
    pub fn write_totals(self, out: &mut Columns) {
        let [sums @ .., extent] = self.0;
        out[..MassSums::EXTENT].copy_from_slice(&totals::<S, T, { MassSums::EXTENT }>(sums));
        out[MassSums::EXTENT] = extent.reduce_max().into();
    }

    /// Adds the cones over the triangles a, b, c. Returns at least |a|² + |b|² + |c|², which it finds on the way.
    #[inline(always)]
    pub fn add_cones(&mut self, [a, b, c]: [Vec3<S, T>; 3], weight: Lanes<S, T>) -> Lanes<S, T> {
        // With p = a + b, q = b + c and r = c + a, ppᵀ + qqᵀ + rrᵀ is aaᵀ + bbᵀ + ccᵀ + ssᵀ in a quarter less work.
        // Here s is the sum of the corners.
        let p = a + b;
        let q = b + c;
        let r = c + a;
        let corner_sum = (p + c).0;
        let [p, q, r] = [p.0, q.0, r.0];
        self.0[0] += weight;
        let mut column = 4;
        let mut squares = p;
        for i in 0..3 {
            self.0[1 + i] = corner_sum[i].mul_add(weight, self.0[1 + i]);
            for j in i..3 {
                let product = p[i].mul_add(p[j], q[i].mul_add(q[j], r[i] * r[j]));
                self.0[column] = product.mul_add(weight, self.0[column]);
                column += 1;
                if i == j {
                    squares[i] = product;
                }
            }
        }
        squares[0] + squares[1] + squares[2]
    }

    /// Notes that a face lies so far from z₀.
    #[inline(always)]
    pub fn reach(&mut self, squared_distance: Lanes<S, T>) {
        self.0[MassSums::EXTENT] = self.0[MassSums::EXTENT].max(squared_distance);
    }
}
