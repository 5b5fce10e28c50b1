//! The series over solids that need no cut, straight from the caller's slices, with a triangle in each lane.

use std::convert::Infallible;

use fearless_simd::{dispatch, prelude::*};

use super::by_moments::{ByMoments, Cones, Tables};
use crate::backend::Precision;
use crate::backend::cpu::Cpu;
use crate::backend::cpu::interpreter::Interpreter;
use crate::backend::cpu::series::BLOCK;
use crate::backend::cpu::simd::{Lanes, Real, Traversal, Vec3, Visitor, each, splat, totals};
use crate::geometry::{Batch, check_volume, power_of_two_above};
use crate::series::{Aim, Context, Evaluation, FormSpan, Outline, Survey, Total, WholePlanner};

/// The most triangles of a solid that is taken this way. A plan shares a larger one out over the threads.
const LARGEST: usize = 1024;

/// Multiplications that are worth handing to another thread.
const GRAIN: usize = 1 << 21;

impl Cpu {
    /// The integral over each of `bodies` that is a sound solid and needs no cut.
    pub(crate) fn series_of_solids(
        &self,
        batch: &Batch,
        bodies: &[usize],
        context: &Context,
        aim: Aim<'_>,
    ) -> Vec<Option<Total>> {
        let mut results: Vec<_> = bodies.iter().map(|_| None).collect();
        let grain = self.grain(batch, GRAIN / context.typical_cost());
        let Ok(()) = self.workers.for_runs::<_, Infallible>(0, &mut results, grain, &|first, out| {
            if let Some(planner) = WholePlanner::new(context, aim) {
                let bodies = &bodies[first..];
                match self.precision {
                    Precision::F64 => dispatch!(self.level, simd => run::<_, f64>(simd, planner, batch, bodies, out)),
                    Precision::F32 => dispatch!(self.level, simd => run::<_, f32>(simd, planner, batch, bodies, out)),
                }
            }
            Ok(())
        });
        results
    }
}

#[inline(always)]
fn run<S: Simd, T: Real>(
    simd: S,
    mut planner: WholePlanner,
    batch: &Batch,
    bodies: &[usize],
    out: &mut [Option<Total>],
) {
    let mut faces = Faces {
        simd,
        corners: Vec::new(),
        z0: [0.0; 3],
        cones: Vec::new(),
        size: 0.0,
        changes: Vec::new(),
        spanned: 0,
    };
    let mut interpreter = Interpreter::<S, T>::new(simd);
    // The faces are kept in f64, of which it takes two vectors to fill one of f32.
    let wide_vectors = Lanes::<S, T>::LEN / Lanes::<S, f64>::LEN;
    let tables = Tables::default();
    let mut by_moments = ByMoments::new(simd, &tables);
    for (place, &body) in bodies[..out.len()].iter().enumerate() {
        let Some(outline) = faces.take(batch, body, wide_vectors) else { continue };
        let Some(whole) = planner.plan(body, &outline, &mut faces) else { continue };
        let (program, rule) = match whole.evaluation {
            Evaluation::OnFaces { program, rule } => (program, rule),
            Evaluation::ByMoments { contraction, slack } => {
                out[place] = Some(whole.total(0.0));
                let cones = Cones { weights: &faces.cones, size: faces.size / 6.0, changes: &faces.changes };
                by_moments.add((contraction, slack), whole.inputs, &cones, place, out);
                continue;
            }
        };
        // The cones are scaled so that f32 holds them.
        let count = faces.cones.len();
        let scale = power_of_two_above(faces.size);
        let mut sum = [0.0];
        let factor = scale.recip();
        let block = BLOCK / Lanes::<S, f64>::LEN;
        for start in (0..count).step_by(block) {
            interpreter.start(program, rule, whole.inputs);
            for first in (start..count.min(start + block)).step_by(wide_vectors) {
                for (form, corners) in interpreter.corners.as_chunks_mut::<3>().0.iter_mut().enumerate() {
                    let changes = &faces.changes[form * count + first..][..wide_vectors];
                    for (corner, change) in corners.iter_mut().enumerate() {
                        *change = narrowed::<S, T>(simd, |part, lane| changes[part][corner][lane]);
                    }
                }
                let cones = &faces.cones[first..][..wide_vectors];
                let cones = narrowed::<S, T>(simd, |part, lane| cones[part][lane] * factor);
                interpreter.add(program, rule, cones);
            }
            interpreter.finish(program, &mut sum);
        }
        out[place] = Some(whole.total(sum[0] * (scale / 6.0)));
    }
    by_moments.finish(out);
}

/// The lanes of one vector of f64, or of two for f32.
#[inline(always)]
fn narrowed<S: Simd, T: Real>(simd: S, get: impl Fn(usize, usize) -> f64) -> Lanes<S, T> {
    each::<S, T>(simd, |lane| get(lane / Lanes::<S, f64>::LEN, lane % Lanes::<S, f64>::LEN))
}

/// One solid's triangles, in its local frame. The lanes that are left over hold the origin, which is a vertex.
struct Faces<S: Simd> {
    simd: S,
    corners: Vec<[Vec3<S, f64>; 3]>,
    z0: [f64; 3],
    /// Six times the volumes of the cones from z₀, and the sum of their sizes.
    cones: Vec<Lanes<S, f64>>,
    size: f64,
    /// Form by form, the change from z₀ to each corner.
    changes: Vec<[Lanes<S, f64>; 3]>,
    /// How many forms have theirs there. The rest is left over from earlier bodies.
    spanned: usize,
}

impl<S: Simd> Faces<S> {
    /// Copies in a body as a multiple of `wide_vectors` vectors, if it is a sound solid with no vertex outside itself.
    #[inline(never)]
    fn take(&mut self, batch: &Batch, body: usize, wide_vectors: usize) -> Option<Outline> {
        self.simd.vectorize(
            #[inline(always)]
            || self.copy_in(batch, body, wide_vectors),
        )
    }

    #[inline(always)]
    fn copy_in(&mut self, batch: &Batch, body: usize, wide_vectors: usize) -> Option<Outline> {
        let simd = self.simd;
        let traversal = Traversal::new(batch, body)?;
        self.corners.clear();
        if traversal.triangles.indices.len() > LARGEST
            || traversal.triangles.strays()
            || traversal.traverse(simd, self)? != 0
        {
            return None;
        }
        let origin = Vec3::<S, f64>::splat(simd, [0.0; 3]);
        let mut weights = origin.0[0];
        let mut moment = origin;
        let mut low = origin;
        let mut high = origin;
        for &[a, b, c] in &self.corners {
            let weight = (b - a).cross(c - a).dot(a);
            weights += weight;
            moment = (a + b + c).mul_add(weight, moment);
            low = low.min(a.min(b).min(c));
            high = high.max(a.max(b).max(c));
        }
        self.corners.resize(self.corners.len().next_multiple_of(wide_vectors), [origin; 3]);
        let [weight, moment @ ..] = totals::<S, f64, 4>([weights, moment.0[0], moment.0[1], moment.0[2]]);
        let mut bounds = [[0.0; 2]; 3];
        for (axis, bounds) in bounds.iter_mut().enumerate() {
            *bounds = [low.0[axis].reduce_min(), high.0[axis].reduce_max()];
        }
        let sides = bounds.map(|[low, high]| high - low);
        check_volume(weight / 6.0, sides.iter().product()).ok()?;
        // The full plan scales a moment that is out of range.
        if !sides.iter().all(|side| (1e-280..1e280).contains(&(side * weight))) {
            return None;
        }
        let centroid = moment.map(|moment| moment / (4.0 * weight));
        let faces = traversal.triangles.indices.len();
        Some(Outline { origin: traversal.origin.into(), faces, volume: weight / 6.0, centroid, bounds })
    }
}

impl<S: Simd> Visitor<S, f64> for Faces<S> {
    #[inline(always)]
    fn visit(&mut self, _: usize, corners: [Vec3<S, f64>; 3]) {
        self.corners.push(corners);
    }
}

impl<S: Simd> Survey for Faces<S> {
    fn weigh(&mut self, z0: [f64; 3]) -> f64 {
        self.z0 = z0;
        self.spanned = 0;
        self.simd.vectorize(
            #[inline(always)]
            || {
                let z0 = Vec3::splat(self.simd, z0);
                let mut size = splat::<S, f64>(self.simd, 0.0);
                self.cones.resize(self.corners.len(), size);
                for (cone, &[a, b, c]) in self.cones.iter_mut().zip(&self.corners) {
                    *cone = (b - a).cross(c - a).dot(a - z0);
                    size += cone.abs();
                }
                self.size = size.reduce_sum();
            },
        );
        self.size / 6.0
    }

    fn span(&mut self, gradient: [f64; 3]) -> FormSpan {
        self.simd.vectorize(
            #[inline(always)]
            || {
                let z0 = Vec3::<S, f64>::splat(self.simd, self.z0);
                let gradient = Vec3::splat(self.simd, gradient);
                let at_origin = -z0.dot(gradient);
                let mut low = at_origin;
                let mut high = at_origin;
                let mut widest = splat::<S, f64>(self.simd, 0.0);
                let start = self.spanned * self.corners.len();
                self.spanned += 1;
                self.changes.resize(self.changes.len().max(start + self.corners.len()), [widest; 3]);
                for (changes, &[a, b, c]) in self.changes[start..].iter_mut().zip(&self.corners) {
                    let [a, b, c] = [(a - z0).dot(gradient), (b - z0).dot(gradient), (c - z0).dot(gradient)];
                    let least = a.min(b).min(c);
                    let most = a.max(b).max(c);
                    low = low.min(least);
                    high = high.max(most);
                    widest = widest.max(most - least);
                    *changes = [a, b, c];
                }
                FormSpan { changes: [low.reduce_min(), high.reduce_max()], widest_on_face: widest.reduce_max() }
            },
        )
    }
}
