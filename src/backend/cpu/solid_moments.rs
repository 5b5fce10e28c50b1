//! The moments of a batch's solids, straight from the caller's slices, with no plan.

use std::convert::Infallible;

use fearless_simd::{dispatch, prelude::*};

use super::Cpu;
use super::crowd::{Crowds, is_small};
use super::generating::{Generating, Table};
use super::lanes::{MOST_LANES, Real, Vec3};
use super::walk::{BLOCK, Route};
use crate::backend::Precision;
use crate::backend::sums::MassSums;
use crate::series::Monomials;
use crate::{About, Batch};

/// Moments of a triangle that are worth handing to another thread.
const GRAIN: usize = 1 << 19;

#[derive(Clone, Copy)]
struct Job<'a> {
    cpu: &'a Cpu,
    batch: &'a Batch<'a>,
    table: &'a Table<'a>,
    about: About,
}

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
        let job = Job { cpu: self, batch, table: &Table::new(monomials, degree), about };
        let mut results = vec![None; batch.len()];
        let grain = self.grain(batch, GRAIN / monomials.len());
        let Ok(()) = self.workers.for_runs::<_, Infallible>(0, &mut results, grain, &|first, out| {
            match self.precision {
                Precision::F64 => dispatch!(self.level, simd => job.in_crowds::<_, f64>(simd, first, out)),
                Precision::F32 => dispatch!(self.level, simd => job.in_crowds::<_, f32>(simd, first, out)),
            }
            for (body, result) in (first..).zip(out).filter(|(_, result)| result.is_none()) {
                *result = job.alone(body);
            }
            Ok(())
        });
        results
    }
}

impl Job<'_> {
    /// Writes the moments of the small solids.
    #[inline(always)]
    fn in_crowds<S: Simd, T: Real>(self, simd: S, first: usize, out: &mut [Option<Vec<f64>>]) {
        let (mut crowds, mut apexes) = (Crowds::new(self.batch, first..first + out.len()), [[0.0; 3]; MOST_LANES]);
        let (mut visitor, mut sums) = (Generating::<S, T>::new(simd, self.table, [0.0; 3]), Vec::new());
        while crowds.advance::<S, T>(simd, |lane, body, triangles| {
            apexes[lane] = self.apex(body).unwrap_or([f64::NAN; 3]);
            triangles.origin()
        }) {
            visitor.apex = Vec3::from_fn(simd, |lane| apexes[lane]);
            let closed = crowds.walk(simd, &mut visitor);
            visitor.take(&mut sums);
            for (lane, &body) in crowds.bodies().iter().enumerate().filter(|(lane, _)| closed >> lane & 1 == 1) {
                out[body - first] = self.moments(sums.iter().map(|sum| sum[lane].into()).collect());
            }
        }
    }

    /// The moments of a solid that is not small.
    fn alone(self, body: usize) -> Option<Vec<f64>> {
        let route = Route::new(self.batch, body).filter(|route| !is_small(route.triangles))?;
        let (apex, level) = (self.apex(body)?, self.cpu.level);
        let sum = |route: &Route<'_>| match self.cpu.precision {
            Precision::F64 => dispatch!(level, simd => sum::<_, f64>(simd, route, self.table, apex)),
            Precision::F32 => dispatch!(level, simd => sum::<_, f32>(simd, route, self.table, apex)),
        };
        match if route.triangles.indices.len() <= BLOCK { sum(&route) } else { route.in_blocks(&self.cpu.workers, sum) }
        {
            Some((sums, 0)) => self.moments(sums),
            _ => None,
        }
    }

    /// The cones start at the first vertex. This is where that lies from the point that the moments are about.
    #[inline]
    fn apex(self, body: usize) -> Option<[f64; 3]> {
        match self.about {
            About::Origin => Some(self.batch.solid(body)?.origin().into()),
            About::Centroid => {
                let mut sums = MassSums::default();
                self.cpu.sum(&mut Route::new(self.batch, body)?, None, &mut sums).ok()?;
                Some((-sums.arm()).into())
            }
        }
    }

    /// From what [`Generating::take`] gives, unless that has lost its digits.
    #[inline]
    fn moments(self, mut sums: Vec<f64>) -> Option<Vec<f64>> {
        let narrow = self.cpu.precision == Precision::F32;
        let (range, cancellation) = if narrow { (1e-30..1e37, 100.0) } else { (1e-280..1e300, 1e9) };
        // The highest power of each axis shows whether anything has underflowed.
        let top = self.table.degree;
        let (first, of_y) = (top * (top + 1) * (top + 2) / 6, top * (top + 1) / 2);
        let sound = sums.pop()? <= cancellation * sums[0]
            && [0, first, first + of_y, first + of_y + top].iter().all(|&place| range.contains(&sums[place].abs()))
            && sums.iter().fold(true, |finite, sum| finite & sum.is_finite());
        sound.then(|| self.table.monomials.moments_from(3, None, sums))
    }
}

/// The sums over a route, and its closure hash.
#[inline(always)]
fn sum<S: Simd, T: Real>(simd: S, route: &Route<'_>, table: &Table, apex: [f64; 3]) -> Option<(Vec<f64>, u32)> {
    let (mut visitor, mut sums) = (Generating::<S, T>::new(simd, table, apex), Vec::new());
    let hash = route.walk(simd, &mut visitor)?;
    visitor.take(&mut sums);
    let mut totals = vec![0.0; sums.len()];
    for (total, sum) in totals.iter_mut().zip(&sums) {
        *total = sum.reduce_sum().into();
    }
    Some((totals, hash))
}
