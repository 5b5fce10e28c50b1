//! Mass properties of a batch's solids, whole or cut, shared out over threads and lanes.

use std::convert::Infallible;

use fearless_simd::{Level, dispatch, prelude::*};
use nalgebra::Vector3;

use super::Cpu;
use super::finish::Finished;
use super::lanes::{Lanes, Real};
use super::mass::{self, Partial};
use crate::backend::sums::MassSums;
use crate::backend::{Precision, SolidResult};
use crate::geometry::{CutFrame, Triangles, open};
use crate::{Batch, Outcome, Plane};

/// Triangles that one thread sums in one go.
const BLOCK: usize = 4096;

/// Triangles that are worth handing to another thread.
const GRAIN: usize = 16_384;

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
            self.finish(out, |body| {
                let triangles = batch.solid(first + body)?;
                Some(self.sums(triangles, R::plane(planes, first + body)))
            });
            Ok(())
        });
    }

    /// Writes the result of each body that `sums` has something for.
    pub(in crate::backend) fn finish<R: SolidResult>(
        &self,
        out: &mut [Outcome<R>],
        mut sums: impl FnMut(usize) -> Option<Outcome<MassSums>>,
    ) {
        let (mut window, mut bodies, mut waiting) = ([MassSums::default(); WINDOW], [0; WINDOW], 0);
        for body in 0..out.len() {
            match sums(body) {
                Some(Ok(sums)) => {
                    (window[waiting], bodies[waiting]) = (sums, body);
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
    fn sums(&self, triangles: Triangles<'_>, plane: Option<&Plane>) -> Outcome<MassSums> {
        let cut = plane.map(|plane| CutFrame::new(triangles, plane));
        let (origin, shift) = cut.map_or_else(|| (triangles.origin(), Vector3::zeros()), |cut| (cut.origin, cut.shift));
        let narrow = (self.precision == Precision::F32).then(|| self.sum::<f32>(triangles, &origin, cut.as_ref()));
        let Partial { columns, hash } = match narrow {
            Some(partial) if suits_f32(&partial.columns) => partial,
            _ => self.sum::<f64>(triangles, &origin, cut.as_ref()),
        };
        if !(columns[4] + columns[7] + columns[9] + columns[MassSums::AREA]).is_finite() || triangles.indices.is_empty()
        {
            Err(triangles.diagnose())
        } else if hash != 0 {
            Err(open())
        } else {
            Ok(MassSums { columns, origin, shift })
        }
    }

    #[inline(always)]
    fn sum<T: Real>(&self, triangles: Triangles<'_>, origin: &Vector3<f64>, cut: Option<&CutFrame>) -> Partial {
        if triangles.indices.len() <= BLOCK {
            return sum_block::<T>(self.level, &triangles, origin, cut);
        }
        let block = |range| sum_block::<T>(self.level, &triangles.slice(range), origin, cut);
        self.workers.sum_blocks(0..triangles.indices.len(), BLOCK, &block, Partial::add)
    }
}

fn sum_block<T: Real>(
    level: Level,
    triangles: &Triangles<'_>,
    origin: &Vector3<f64>,
    cut: Option<&CutFrame>,
) -> Partial {
    match cut {
        None => dispatch!(level, simd => mass::sum::<_, T>(simd, *triangles, origin, None)),
        Some(cut) => dispatch!(level, simd => mass::sum::<_, T>(simd, *triangles, origin, Some(cut))),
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
