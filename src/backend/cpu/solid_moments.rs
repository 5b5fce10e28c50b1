//! The moments of a batch's solids, straight from the caller's slices, with no plan.
//!
//! A triangle a, b, c adds weight / ((1 − u·a)(1 − u·b)(1 − u·c)) to the generating function. The first factor is a
//! multinomial coefficient times a power of a, so only two divisions need their own table.

use std::convert::Infallible;

use fearless_simd::{dispatch, prelude::*};
use nalgebra::Vector3;

use super::Cpu;
use super::lanes::{Lanes, Real, Vec3, splat, totals};
use super::walk::{BLOCK, Route, Visitor};
use crate::backend::Precision;
use crate::backend::sums::MassSums;
use crate::geometry::factorial;
use crate::series::Monomials;
use crate::{About, Batch};

/// Moments of a triangle that are worth handing to another thread.
const GRAIN: usize = 1 << 18;

/// All monomials up to a degree, by the power of x, then of y, then of z.
struct Table<'a> {
    monomials: &'a Monomials,
    degree: usize,
    multinomials: Vec<f64>,
    /// For each monomial in graded order, its place here.
    places: Vec<usize>,
}

/// The generating function in the table's order, and then the sum of the weights' sizes; and the closure hash.
type Partial = Option<(Vec<f64>, u32)>;

impl Cpu {
    /// The moments of each solid that is sound and within the range of the lanes. The others need a plan, which scales
    /// them or says what is wrong.
    pub(super) fn moments_of_solids(
        &self,
        batch: &Batch,
        monomials: &Monomials,
        degree: usize,
        about: About,
    ) -> Vec<Option<Vec<f64>>> {
        let mut order: Vec<_> = monomials.exponents().zip(0..).collect();
        order.sort_unstable();
        let mut table = Table { monomials, degree, multinomials: Vec::new(), places: vec![0; order.len()] };
        for (exponents, graded) in order {
            let [i, j, k] = [0, 1, 2].map(|axis| usize::from(exponents[axis]));
            table.places[graded] = table.multinomials.len();
            table.multinomials.push(factorial(i + j + k) / factorial(i) / factorial(j) / factorial(k));
        }
        let mut results = vec![None; batch.len()];
        let grain = batch.len().saturating_mul(GRAIN) / (batch.total_size() * monomials.len()).max(1);
        let Ok(()) = self.workers.for_runs::<_, Infallible>(0, &mut results, grain, &|first, results| {
            let mut scratch = Vec::new();
            for (body, result) in (first..).zip(results) {
                *result = Route::new(batch, body).and_then(|route| self.moments_of(route, &table, about, &mut scratch));
            }
            Ok(())
        });
        results
    }

    fn moments_of(
        &self,
        mut route: Route<'_>,
        table: &Table,
        about: About,
        scratch: &mut Vec<Line>,
    ) -> Option<Vec<f64>> {
        // The cones start at the first vertex, which lies at `apex` from the point that the moments are about.
        let (origin, narrow) = (route.origin, self.precision == Precision::F32);
        let apex = match about {
            About::Origin => origin,
            About::Centroid => {
                let mut sums = MassSums::default();
                self.sum(&mut route, None, &mut sums).ok().map(|()| -sums.arm())?
            }
        };
        let sum = |route: &Route<'_>, memory: &mut Vec<Line>| match narrow {
            true => dispatch!(self.level, simd => sum::<_, f32>(simd, memory, route, &apex, table)),
            false => dispatch!(self.level, simd => sum::<_, f64>(simd, memory, route, &apex, table)),
        };
        let (sums, hash) = match route.triangles.indices.len() {
            ..=BLOCK => sum(&route, scratch),
            _ => route.in_blocks(&self.workers, |block| sum(block, &mut Vec::new())),
        }?;
        let (sums, size) = (&sums[..table.places.len()], sums[table.places.len()]);
        let (range, cancellation) = if narrow { (1e-30..1e37, 100.0) } else { (1e-280..1e300, 1e9) };
        if hash != 0 || size > cancellation * sums[0] || !range.contains(&sums[0]) {
            return None;
        }
        // The highest even power of each axis shows whether anything has underflowed.
        let (even, plane) = (table.degree / 2 * 2, table.degree + 1);
        let highest =
            [table.places[even * (even + 1) * (even + 2) / 6], even * plane - even * even.saturating_sub(1) / 2, even];
        let moments = table.monomials.moments_from(
            3,
            Some(apex.as_slice()),
            table.places.iter().map(|&place| sums[place]).collect(),
        );
        let sound =
            highest.iter().all(|&place| range.contains(&sums[place].abs())) && moments.iter().all(|x| x.is_finite());
        sound.then_some(moments)
    }
}

/// Memory for one vector of any instruction set.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
struct Line([u64; 8]);

struct Sums<'a, S: Simd, T: Real> {
    table: &'a Table<'a>,
    apex: Vec3<S, T>,
    size: Lanes<S, T>,
    sums: &'a mut [Line],
    /// For the present power of x, by the powers of y and z: the coefficient after two divisions, and after three.
    plane: &'a mut [[Line; 2]],
}

#[inline(always)]
fn sum<S: Simd, T: Real>(
    simd: S,
    memory: &mut Vec<Line>,
    route: &Route<'_>,
    apex: &Vector3<f64>,
    table: &Table,
) -> Partial {
    let count = table.places.len();
    memory.resize(count + 2 * (table.degree + 1).pow(2), Line([0; 8]));
    let (sums, plane) = memory.split_at_mut(count);
    sums.fill(Line([0; 8]));
    let (apex, size, plane) = (Vec3::splat(simd, *apex), splat::<S, T>(simd, 0.0), plane.as_chunks_mut().0);
    let mut visitor = Sums::<S, T> { table, apex, size, sums, plane };
    let hash = route.walk(simd, &mut visitor)?;
    let mut found = vec![0.0; count + 1];
    for (found, lines) in found.chunks_mut(8).zip(visitor.sums.chunks(8)) {
        let mut vectors = [size; 8];
        for (vector, line) in vectors.iter_mut().zip(lines) {
            *vector = line.load::<S, T>(simd);
        }
        found.copy_from_slice(&totals::<S, T, 8>(vectors)[..found.len()]);
    }
    found[count] = visitor.size.reduce_sum().into();
    Some((found, hash))
}

impl<S: Simd, T: Real> Visitor<S, T> for Sums<'_, S, T> {
    #[inline(always)]
    fn visit(&mut self, _: usize, [a, b, c]: [Vec3<S, T>; 3]) {
        let (normal, side) = ((b - a).cross(c - a), self.table.degree + 1);
        self.size += normal.abs().dot(a.abs());
        let (mut power_x, corners) = (normal.dot(a), [a + self.apex, b + self.apex, c + self.apex]);
        let (mut sums, mut multinomials) = (&mut *self.sums, &self.table.multinomials[..]);
        for i in 0..side {
            let (mut power, mut before) = (power_x, &[][..]);
            for (j, row) in self.plane.chunks_exact_mut(side).take(side - i).enumerate() {
                let (line, line_multinomials);
                (line, sums) = sums.split_at_mut(side - i - j);
                (line_multinomials, multinomials) = multinomials.split_at(line.len());
                match (i, j) {
                    (0, 0) => add_line::<S, T, false, false>(&corners, power, line_multinomials, before, row, line),
                    (0, _) => add_line::<S, T, false, true>(&corners, power, line_multinomials, before, row, line),
                    (_, 0) => add_line::<S, T, true, false>(&corners, power, line_multinomials, before, row, line),
                    (_, _) => add_line::<S, T, true, true>(&corners, power, line_multinomials, before, row, line),
                }
                (power, before) = (power * corners[0].0[1], row);
            }
            power_x *= corners[0].0[0];
        }
    }
}

/// Adds the monomials xⁱ yʲ zᵏ for all k, where `X` and `Y` say that i and j are not 0. `power` is the weight times a's
/// first such monomial, `row` holds the coefficients of those with one x less, and `before` of those with one y less.
#[inline(always)]
fn add_line<S: Simd, T: Real, const X: bool, const Y: bool>(
    [a, b, c]: &[Vec3<S, T>; 3],
    mut power: Lanes<S, T>,
    multinomials: &[f64],
    before: &[[Line; 2]],
    row: &mut [[Line; 2]],
    sums: &mut [Line],
) {
    let (simd, length) = (power.token(), sums.len());
    let (multinomials, before, row) =
        (&multinomials[..length], &before[..if Y { length } else { 0 }], &mut row[..length]);
    let (mut second, mut third) = (splat::<S, T>(simd, 0.0), splat::<S, T>(simd, 0.0));
    for k in 0..length {
        let mut first = power * T::of(multinomials[k]);
        if X {
            first = row[k][0].load::<S, T>(simd).mul_add(b.0[0], first);
        }
        if Y {
            first = before[k][0].load::<S, T>(simd).mul_add(b.0[1], first);
        }
        second = second.mul_add(b.0[2], first);
        let mut carried = second;
        if X {
            carried = row[k][1].load::<S, T>(simd).mul_add(c.0[0], carried);
        }
        if Y {
            carried = before[k][1].load::<S, T>(simd).mul_add(c.0[1], carried);
        }
        third = third.mul_add(c.0[2], carried);
        let sum = sums[k].load::<S, T>(simd) + third;
        sums[k].store::<S, T>(sum);
        // A monomial of the highest degree divides no other.
        if k + 1 == length {
            break;
        }
        row[k][0].store::<S, T>(second);
        row[k][1].store::<S, T>(third);
        power *= a.0[2];
    }
}

impl Line {
    #[inline(always)]
    fn load<S: Simd, T: Real>(&self, simd: S) -> Lanes<S, T> {
        Lanes::<S, T>::from_slice(simd, &bytemuck::cast_slice(&self.0)[..Lanes::<S, T>::LEN])
    }

    #[inline(always)]
    fn store<S: Simd, T: Real>(&mut self, lanes: Lanes<S, T>) {
        lanes.store_slice(&mut bytemuck::cast_slice_mut(&mut self.0)[..Lanes::<S, T>::LEN]);
    }
}
