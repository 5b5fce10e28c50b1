//! The generating function of some faces: Σ weight / Π(1 − u·v) over each simplex's corners v, with a simplex in each
//! lane; or the same by recursion over a face lattice.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::lanes::{Lanes, Real, Vec3, or_zero, padded, splat};
use super::tasks::Task;
use crate::geometry::{Cones, Simplices};
use crate::series::{Faces, MomentJob, Monomials};

#[inline(always)]
pub(super) fn run<S: Simd, T: Real>(simd: S, tasks: &mut [Task<MomentJob>]) {
    let mut scratch = Scratch::<S, T> { simd, sums: Vec::new(), rows: Vec::new() };
    for task in tasks {
        task.sums = match &task.job.faces {
            Faces::Simplices { simplices, .. } => scratch.sum(task.job, simplices, task.faces.clone()),
            Faces::Lattice(cones) => lattice::<T>(task.job, cones),
        };
    }
}

struct Scratch<S: Simd, T: Real> {
    simd: S,
    sums: Vec<Lanes<S, T>>,
    rows: Vec<Lanes<S, T>>,
}

impl<S: Simd, T: Real> Scratch<S, T> {
    #[inline(always)]
    fn sum(&mut self, job: &MomentJob, simplices: &Simplices, faces: Range<usize>) -> Vec<f64> {
        let (simd, monomials, corners, n) = (self.simd, &*job.monomials, simplices.corners, job.monomials.n);
        let zero = splat::<S, T>(simd, 0.0);
        self.sums.clear();
        self.sums.resize(monomials.len(), zero);
        self.rows.resize(self.rows.len().max(3 * monomials.len() + n), zero);
        for first in faces.clone().step_by(Lanes::<S, T>::LEN) {
            let count = Lanes::<S, T>::LEN.min(faces.end - first);
            let weight = or_zero::<S, T>(simd, &simplices.weights[first..faces.end]);
            let indices = &simplices.indices[first * corners..][..count * corners];
            if let (Some(degree), 3, 3) = (monomials.complete, n, corners) {
                let (points, triangles) = (job.points.as_chunks::<3>().0, indices.as_chunks::<3>().0);
                let mut triangle = [Vec3::<S, T>([zero; 3]); 3];
                for (corner, point) in triangle.iter_mut().enumerate() {
                    for axis in 0..3 {
                        point.0[axis] =
                            padded::<S, T>(simd, count, |lane| points[triangles[lane][corner] as usize][axis]);
                    }
                }
                add_triangles(triangle, weight, degree, self.rows.as_chunks_mut().0, &mut self.sums);
                continue;
            }
            let (point, row) = self.rows[..n + monomials.len()].split_at_mut(n);
            row.fill(zero);
            row[0] = weight;
            for corner in 0..corners {
                for (axis, x) in point.iter_mut().enumerate() {
                    *x = padded::<S, T>(simd, count, |lane| job.point(indices[lane * corners + corner] as usize)[axis]);
                }
                divide(row, point, monomials);
            }
            for (sum, term) in self.sums.iter_mut().zip(row) {
                *sum += *term;
            }
        }
        let mut totals = vec![0.0; self.sums.len()];
        for (total, sum) in totals.iter_mut().zip(&self.sums) {
            *total = sum.reduce_sum().into();
        }
        totals
    }
}

/// Divides a power series by 1 − u·point, in place.
#[inline(always)]
fn divide<V: Copy + std::ops::AddAssign + std::ops::Mul<Output = V>>(
    row: &mut [V],
    point: &[V],
    monomials: &Monomials,
) {
    for monomial in 1..row.len() {
        let mut sum = row[monomial];
        for &[axis, from] in monomials.lower(monomial) {
            sum += point[axis as usize] * row[from as usize];
        }
        row[monomial] = sum;
    }
}

/// The three divisions of a triangle in space, fused, one degree at a time.
///
/// The monomials of degree d form a triangle, whose row r holds x^(d − r) y^(r − k) z^k. Each entry comes from the one
/// in its own place and two in the row before, so going through the rows backward lets `level` be updated in place.
#[inline(always)]
fn add_triangles<S: Simd, T: Real>(
    corners: [Vec3<S, T>; 3],
    weight: Lanes<S, T>,
    degree: usize,
    level: &mut [[Lanes<S, T>; 3]],
    sums: &mut [Lanes<S, T>],
) {
    let zero = [splat::<S, T>(weight.token(), 0.0); 3];
    level[0] = [weight; 3];
    sums[0] += weight;
    let mut done = 1;
    for d in 1..=degree {
        let sums = &mut sums[done..][..(d + 1) * (d + 2) / 2];
        done += sums.len();
        for r in (0..=d).rev() {
            let start = r * (r + 1) / 2;
            let (before, row) = level[start - r..start + r + 1].split_at_mut(r);
            let sums = &mut sums[start..][..=r];
            let mut by_z = zero;
            for k in 0..r {
                let by_y = before[k];
                row[k] = step(&corners, (r < d).then_some(row[k]), Some(by_y), by_z);
                sums[k] += row[k][2];
                by_z = by_y;
            }
            row[r] = step(&corners, (r < d).then_some(row[r]), None, by_z);
            sums[r] += row[r][2];
        }
    }
}

/// One monomial's coefficient after one, two and three divisions, from those of the monomials that divide it.
#[inline(always)]
fn step<S: Simd, T: Real>(
    corners: &[Vec3<S, T>; 3],
    by_x: Option<[Lanes<S, T>; 3]>,
    by_y: Option<[Lanes<S, T>; 3]>,
    by_z: [Lanes<S, T>; 3],
) -> [Lanes<S, T>; 3] {
    let mut next = by_z;
    for (i, Vec3([x, y, z])) in corners.iter().enumerate() {
        let mut sum = if i == 0 { *z * by_z[i] } else { z.mul_add(by_z[i], next[i - 1]) };
        if let Some(by_y) = by_y {
            sum = y.mul_add(by_y[i], sum);
        }
        if let Some(by_x) = by_x {
            sum = x.mul_add(by_x[i], sum);
        }
        next[i] = sum;
    }
    next
}

/// Each face's row is the sum of its children's, by height, divided at its apex. Only two levels are kept.
#[inline(always)]
fn lattice<T: Real>(job: &MomentJob, cones: &Cones) -> Vec<f64> {
    let (monomials, n, width) = (&*job.monomials, job.monomials.n, job.monomials.len());
    let points: Vec<T> = job.points.iter().map(|&x| T::of(x)).collect();
    let mut below = vec![T::default(); points.len() / n * width];
    for (row, point) in below.chunks_exact_mut(width).zip(points.chunks_exact(n)) {
        row[0] = T::of(1.0);
        divide(row, point, monomials);
    }
    // A face may have any number of children, so their sum is taken in f64.
    let mut sums = vec![0.0; width];
    for level in &cones.levels {
        let mut rows = Vec::with_capacity(level.apex.len() * width);
        for (apex, children) in level.cells() {
            sums.fill(0.0);
            for (child, height) in children {
                sums.iter_mut().zip(&below[child * width..]).for_each(|(sum, &term)| *sum += height * term.into());
            }
            let start = rows.len();
            rows.extend(sums.iter().map(|&sum| T::of(sum)));
            divide(&mut rows[start..], &points[apex * n..][..n], monomials);
        }
        below = rows;
    }
    below.into_iter().map(Into::into).collect()
}
