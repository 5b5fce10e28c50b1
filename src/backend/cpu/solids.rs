//! Mass properties of a batch's solids, whole or cut, shared out over threads and lanes.

use std::convert::Infallible;

use fearless_simd::{Level, dispatch, prelude::*};
use nalgebra::Vector3;
use prefetch_index::prefetch_index;

use super::cut::ClipPlane;
use super::fast_path::{Packets, is_small};
use super::finish::Finished;
use super::lane_sums::LaneSums;
use super::lean::{self, Lean};
use super::mass::{self, Summing};
use super::simd::{BLOCK, Lanes, MOST_LANES, Real, Summed, Traversal};
use super::tasks::Cpu;
use crate::backend::conditioning::{is_finite, suits_f32};
use crate::backend::sums::{Columns, MassSums};
use crate::backend::{Precision, SolidResult, Workers, precise};
use crate::fault::Outcome;
use crate::geometry::{Batch, CutFrame, Plane, Triangles, open, too_thin};
use crate::results::MassProperties;

/// Triangles that are worth handing to another thread.
const GRAIN: usize = 16_384;

impl Cpu {
    /// Writes the result of each solid, and leaves the other bodies' places alone. It does not allocate.
    pub(in crate::backend) fn solids<R: SolidResult>(&self, batch: &Batch, planes: &[Plane], out: &mut [Outcome<R>]) {
        let grain = self.grain(batch, GRAIN);
        let Ok(()) = self.workers.for_runs::<_, Infallible>(0, out, grain, &|first, out| {
            let run = Run { cpu: self, batch, planes, first };
            let small_count = if R::IS_LEAN || self.precision == Precision::F64 {
                dispatch!(self.level, simd => run.in_packets::<_, f64, R>(simd, out))
            } else {
                dispatch!(self.level, simd => run.in_packets::<_, f32, R>(simd, out))
            };
            if small_count < out.len() {
                run.alone(out, |triangles| !is_small(triangles));
            }
            Ok(())
        });
    }

    /// The result of a sound solid whose sums have lost their digits in one precision, from the next finer one.
    #[cold]
    pub(in crate::backend) fn again<R: SolidResult>(
        &self,
        batch: &Batch,
        planes: &[Plane],
        body: usize,
        failed: Precision,
    ) -> Outcome<R> {
        match failed {
            // Its bound on the area may be all that failed.
            _ if R::IS_LEAN => R::new(self.solid::<MassProperties>(batch, planes, body), 0.0),
            Precision::F32 => self.in_f64().solid(batch, planes, body),
            Precision::F64 => precise::measure(batch.solid(body).ok_or_else(too_thin)?, R::plane(planes, body)),
        }
    }

    /// The result of one solid.
    fn solid<R: SolidResult>(&self, batch: &Batch, planes: &[Plane], body: usize) -> Outcome<R> {
        let mut result = Err(too_thin());
        Run { cpu: self, batch, planes, first: body }.alone(std::slice::from_mut(&mut result), |_| true);
        result
    }

    #[inline(always)]
    fn lean_sum(&self, traversal: &Traversal<'_>, sums: &mut MassSums) -> Outcome<()> {
        sums.origin = traversal.origin;
        let sum_block = |block: &Traversal<'_>, out: &mut Columns| lean::sum_block(self.level, block, out);
        let hash = in_blocks(&self.workers, traversal, &mut sums.columns, sum_block);
        check_sums(traversal.triangles, hash, &sums.columns)
    }

    #[inline(always)]
    pub(super) fn sum(&self, traversal: &mut Traversal<'_>, plane: Option<&Plane>, sums: &mut MassSums) -> Outcome<()> {
        let cut = plane.map(|plane| CutFrame::new(traversal.triangles, plane));
        sums.shift = Vector3::zeros();
        if let Some(cut) = &cut {
            traversal.origin = cut.origin;
            sums.shift = cut.shift;
        }
        sums.origin = traversal.origin;
        let columns = &mut sums.columns;
        let in_f32 = (self.precision == Precision::F32)
            .then(|| sum_in::<f32>(self.level, &self.workers, traversal, cut.as_ref(), columns));
        let in_f32 = in_f32.filter(|_| suits_f32(columns));
        sums.precision = if in_f32.is_some() { Precision::F32 } else { Precision::F64 };
        let hash = in_f32.unwrap_or_else(|| sum_in::<f64>(self.level, &self.workers, traversal, cut.as_ref(), columns));
        check_sums(traversal.triangles, hash, columns)
    }
}

/// Whether the columns and the closure hash are those of a sound, closed surface.
#[inline(always)]
pub(super) fn check_sums(triangles: Triangles<'_>, hash: Option<u32>, columns: &Columns) -> Outcome<()> {
    match hash.filter(|_| is_finite(columns)) {
        None => Err(triangles.diagnose()),
        Some(0) => Ok(()),
        Some(_) => Err(open()),
    }
}

/// Writes the columns, and returns the closure hash unless an index is bad.
#[inline(always)]
pub(super) fn sum_in<T: Real>(
    level: Level,
    workers: &Workers,
    traversal: &Traversal<'_>,
    cut: Option<&CutFrame>,
    columns: &mut Columns,
) -> Option<u32> {
    in_blocks(workers, traversal, columns, |block, out| sum_block::<T>(level, block, cut, out))
}

/// `sum_block` of a small traversal, or of each block of a large one.
#[inline(always)]
fn in_blocks(
    workers: &Workers,
    traversal: &Traversal<'_>,
    columns: &mut Columns,
    sum_block: impl Fn(&Traversal<'_>, &mut Columns) -> Option<u32> + Sync,
) -> Option<u32> {
    if traversal.triangles.indices.len() <= BLOCK {
        return sum_block(traversal, columns);
    }
    let summed = traversal.in_blocks::<1, _>(workers, |block| {
        let mut sums = Columns::default();
        let closure_hash = sum_block(block, &mut sums)?;
        Some(Summed { sums, closure_hash })
    })?;
    *columns = summed.sums;
    Some(summed.closure_hash)
}

/// The bodies of a batch from `first` on.
#[derive(Clone, Copy)]
struct Run<'a> {
    cpu: &'a Cpu,
    batch: &'a Batch<'a>,
    planes: &'a [Plane],
    first: usize,
}

impl Run<'_> {
    /// Writes the results of the `chosen` solids, with a triangle in each lane.
    #[inline(never)]
    fn alone<R: SolidResult>(self, out: &mut [Outcome<R>], chosen: fn(Triangles<'_>) -> bool) {
        let sum = |place: usize, sums: &mut MassSums| {
            let body = self.first + place;
            let traversal = &mut Traversal::new(self.batch, body)?;
            chosen(traversal.triangles).then(|| match R::IS_LEAN {
                true => self.cpu.lean_sum(traversal, sums),
                false => self.cpu.sum(traversal, R::plane(self.planes, body), sums),
            })
        };
        self.cpu.finish(out, sum, |place, failed| self.cpu.again(self.batch, self.planes, self.first + place, failed));
    }

    /// Writes the results of the small solids, and returns their number.
    #[inline(always)]
    fn in_packets<S: Simd, T: Real, R: SolidResult>(self, simd: S, out: &mut [Outcome<R>]) -> usize {
        let mut packets = Packets::new(self.batch, self.first..self.first + out.len());
        let mut small_count = 0;
        let mut frames = [CutFrame::default(); MOST_LANES];
        while packets.advance::<S, T>(
            simd,
            #[inline(always)]
            |lane, body, triangles| {
                // The place is written when the packet is done, and is by then in the cache.
                prefetch_index(&*out, body - self.first);
                let Some(plane) = R::plane(self.planes, body) else { return triangles.origin() };
                frames[lane] = CutFrame::new(triangles, plane);
                frames[lane].origin
            },
        ) {
            // Unoptimised, the stages would together need more than a small stack has, so each gets its own frame.
            let (closed_lanes, sums) = simd.vectorize(
                #[inline(always)]
                || {
                    if R::IS_LEAN {
                        let mut visitor = Lean::<S, T>(LaneSums::zero(simd));
                        return (packets.traverse(simd, &mut visitor), visitor.0.0);
                    }
                    let clip_plane = if R::IS_CUT { Some(ClipPlane::new(simd, |lane| &frames[lane])) } else { None };
                    let mut visitor = Summing::<S, T>::new(simd, clip_plane, &[]);
                    (packets.traverse(simd, &mut visitor), visitor.sums.0)
                },
            );
            // Results are finished in f64, so a packet in f32 takes two turns.
            let width = Lanes::<S, f64>::LEN;
            for (first_lane, bodies) in (0..).step_by(width).zip(packets.bodies().chunks(width)) {
                let first_lane = first_lane % Lanes::<S, T>::LEN;
                let finished = simd.vectorize(
                    #[inline(always)]
                    || {
                        Finished::new(
                            simd,
                            |column, lane| sums[column][first_lane + lane].into(),
                            |lane| if R::IS_CUT { frames[first_lane + lane].shift.into() } else { [0.0; 3] },
                            |lane| [0, 1, 2].map(|axis| packets.origins[axis][first_lane + lane]),
                        )
                    },
                );
                for (lane, &body) in bodies.iter().enumerate() {
                    let columns = &std::array::from_fn(|column| sums[column][first_lane + lane].into());
                    let has_digits = if size_of::<T>() == 4 { suits_f32(columns) } else { is_finite(columns) };
                    let has_digits = has_digits && finished.suits::<R>(lane, self.cpu.precision);
                    let place = &mut out[body - self.first];
                    if closed_lanes >> (first_lane + lane) & 1 == 1 && has_digits {
                        *place = finished.result(lane);
                    } else {
                        // On its own the body is summed again with more digits, or has its fault named.
                        Self { first: body, ..self }.alone(std::slice::from_mut(place), |_| true);
                    }
                }
            }
            small_count += packets.bodies().len();
        }
        small_count
    }
}

/// Each arm is compiled for its own case. Inlined, all of them would be compiled again for each caller.
#[inline(never)]
fn sum_block<T: Real>(
    level: Level,
    traversal: &Traversal<'_>,
    cut: Option<&CutFrame>,
    out: &mut Columns,
) -> Option<u32> {
    match (cut, traversal.triangles.reversed) {
        (None, []) => dispatch!(level, simd => mass::sum::<_, T>(simd, traversal, None, &[], out)),
        (None, reversed) => dispatch!(level, simd => mass::sum::<_, T>(simd, traversal, None, reversed, out)),
        (Some(cut), reversed) => dispatch!(level, simd => mass::sum::<_, T>(simd, traversal, Some(cut), reversed, out)),
    }
}
