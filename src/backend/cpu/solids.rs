//! Mass properties of a batch's solids, whole or cut, shared out over threads and lanes.

use std::convert::Infallible;

use fearless_simd::{Level, dispatch, prelude::*};
use nalgebra::Vector3;

use super::Cpu;
use super::finish::Finished;
use super::lanes::{Lanes, Real};
use super::mass;
use super::walk::{BLOCK, add_blocks, prefetch};
use crate::backend::sums::MassSums;
use crate::backend::{Precision, SolidResult};
use crate::geometry::{CutFrame, Triangles, open};
use crate::{Batch, Outcome, Plane};

/// Triangles that are worth handing to another thread.
const GRAIN: usize = 16_384;

/// How many bodies ahead memory is asked for.
const AHEAD: usize = 4;

/// Bodies whose sums wait in the cache to be finished together.
const WINDOW: usize = 32;

impl Cpu {
    /// Writes the result of each solid, and leaves the other bodies' places alone. It does not allocate.
    pub(in crate::backend) fn solids<R: SolidResult>(&self, batch: &Batch, planes: &[Plane], out: &mut [Outcome<R>]) {
        let grain = match self.workers.threads() {
            1 => usize::MAX,
            _ => batch.len().saturating_mul(GRAIN) / (batch.total_size() + 16 * batch.len()).max(1),
        };
        let Ok(()) = self.workers.for_runs::<_, Infallible>(0, out, grain, &|first, out| {
            self.finish(out, |body, sums| {
                (first + body + AHEAD < batch.len()).then(|| batch.solid(first + body + AHEAD).map(prefetch));
                Some(self.sum(&batch.solid(first + body)?, R::plane(planes, first + body), sums))
            });
            Ok(())
        });
    }

    /// Writes the result of each body that `sum` has something for. It writes the body's sums in place.
    #[inline(always)]
    pub(in crate::backend) fn finish<R: SolidResult>(
        &self,
        out: &mut [Outcome<R>],
        mut sum: impl FnMut(usize, &mut MassSums) -> Option<Outcome<()>>,
    ) {
        let (mut window, mut bodies, mut waiting) = ([MassSums::default(); WINDOW], [0; WINDOW], 0);
        for body in 0..out.len() {
            match sum(body, &mut window[waiting]) {
                Some(Ok(())) => {
                    bodies[waiting] = body;
                    waiting += 1;
                }
                Some(Err(fault)) => out[body] = Err(fault),
                None => {}
            }
            if waiting == WINDOW || body + 1 == out.len() {
                dispatch!(self.level, simd => finish_window(simd, &window, &bodies[..waiting], out));
                waiting = 0;
            }
        }
    }

    #[inline(always)]
    pub(super) fn sum(&self, triangles: &Triangles<'_>, plane: Option<&Plane>, sums: &mut MassSums) -> Outcome<()> {
        let cut = plane.map(|plane| CutFrame::new(*triangles, plane));
        (sums.origin, sums.shift) =
            cut.map_or_else(|| (triangles.origin(), Vector3::zeros()), |cut| (cut.origin, cut.shift));
        let narrow = (self.precision == Precision::F32).then(|| self.sum_in::<f32>(triangles, cut.as_ref(), sums));
        let hash = match narrow {
            Some(hash) if suits_f32(&sums.columns) => hash,
            _ => self.sum_in::<f64>(triangles, cut.as_ref(), sums),
        };
        let columns = &sums.columns;
        match hash.filter(|_| (columns[4] + columns[7] + columns[9] + columns[MassSums::AREA]).is_finite()) {
            None => Err(triangles.diagnose()),
            Some(0) => Ok(()),
            Some(_) => Err(open()),
        }
    }

    /// Writes the columns about the origin of `sums`, and returns the closure hash unless an index is bad.
    #[inline(always)]
    fn sum_in<T: Real>(&self, triangles: &Triangles<'_>, cut: Option<&CutFrame>, sums: &mut MassSums) -> Option<u32> {
        if triangles.indices.len() <= BLOCK {
            return sum_block::<T>(self.level, triangles, cut, sums);
        }
        let block = |range| {
            let mut part = *sums;
            sum_block::<T>(self.level, &triangles.slice(range), cut, &mut part).map(|hash| (part.columns, hash))
        };
        let hash;
        (sums.columns, hash) = self.workers.sum_blocks(0..triangles.indices.len(), BLOCK, &block, add_blocks)?;
        Some(hash)
    }
}

#[inline(always)]
fn sum_block<T: Real>(
    level: Level,
    triangles: &Triangles<'_>,
    cut: Option<&CutFrame>,
    sums: &mut MassSums,
) -> Option<u32> {
    match cut {
        None => dispatch!(level, simd => mass::sum::<_, T>(simd, triangles, None, sums)),
        Some(cut) => dispatch!(level, simd => mass::sum::<_, T>(simd, triangles, Some(cut), sums)),
    }
}

/// Whether sums taken in f32 hold the promised digits. They do not if the body is thin, its mass lies far from the
/// origin, or its size is near the ends of the range; it is then summed again in f64.
#[inline(always)]
fn suits_f32(&[weight, x, y, z, xx, _, _, yy, _, zz, area, _]: &[f64; MassSums::COLUMNS]) -> bool {
    let (volume, area, second) = (weight / 6.0, area / 2.0, (xx + yy + zz) / 120.0);
    let first_squared = (x * x + y * y + z * z) / (24.0 * 24.0);
    (1e-25..1e30).contains(&second)
        && area * area * second < 1e4 * volume * volume * volume
        && first_squared < 0.975 * second * volume
}

#[inline(always)]
fn finish_window<S: Simd, R: SolidResult>(simd: S, window: &[MassSums], bodies: &[usize], out: &mut [Outcome<R>]) {
    let width = Lanes::<S, f64>::LEN;
    for (sums, bodies) in window.chunks_exact(width).zip(bodies.chunks(width)) {
        let finished = Finished::new(simd, sums);
        for (lane, &body) in bodies.iter().enumerate() {
            out[body] = R::new(finished.get(lane), sums[lane].columns[MassSums::SECTION] / 2.0);
        }
    }
}
