//! What the host can tell about the integrand over the cones from one z₀, without integrating it.

use num_complex::Complex64;

use super::context::Context;
use super::piece::Piece;
use super::tails::{Tail, least};
use super::triangle_tails::TRIANGLE_TAILS;
use crate::fault::{Fault, Note, Outcome};
use crate::geometry::{Point, Simplices, factorial};
use crate::integrand::{Ball, Balls, Forms, Interval, Ranges, Ray, Seed};
use crate::sort::Arrange;

/// The tape's evaluators on one body.
pub(super) struct Assessor<'a> {
    pub context: &'a Context,
    pub forms: Forms,
    pub ranges: Ranges,
    pub balls: Balls,
    pub origin: Point,
    pub dimension: usize,
    pub ray: Ray,
}

/// The integrand over some points, as seen from z₀.
#[derive(Clone)]
pub(super) struct Enclosure {
    pub seeds: Vec<Seed>,
    /// For each point, each form's change from z₀ to it.
    pub changes: Vec<f64>,
    /// The side of each kink, or 0 where it changes.
    pub signs: Vec<f64>,
    /// The share of the volume that rounding may have put on the wrong side of a jump.
    pub past_jumps: f64,
    pub range: Interval,
    pub ball: Ball,
    /// If the faces are triangles: the most that a form varies on one, over twice its radius.
    pub width: Option<f64>,
}

/// The measure of some cones, of which some may be negative.
#[derive(Clone, Copy)]
pub(super) struct Volumes {
    pub signed: f64,
    /// The sum of their sizes.
    pub size: f64,
}

impl<'a> Assessor<'a> {
    /// It is of use once it has entered a body.
    pub fn new(context: &'a Context, dimension: usize, ray: Ray) -> Self {
        let balls = Balls::new(usize::from(ray != Ray::FromApex), context.is_f32);
        Self {
            context,
            forms: Forms::default(),
            ranges: Ranges::default(),
            balls,
            origin: Point::new(),
            dimension,
            ray,
        }
    }

    /// Turns to a body whose local frame starts at `origin`.
    pub fn enter(&mut self, body: usize, origin: &[f64]) -> Outcome<()> {
        self.origin = Point::from_slice(origin);
        self.context.tape.forms_into(body, origin, &mut self.forms)
    }

    /// The integrand over the hull of `points`, all of which are in the body. `imaginary` is empty for a real z₀.
    pub fn enclose_points(&mut self, points: &[f64], z0: &[f64], imaginary: &[f64]) -> Outcome<Enclosure> {
        let (mut seeds, changes) = self.forms.seeds(points, z0);
        if !imaginary.is_empty() {
            seeds.iter_mut().enumerate().for_each(|(form, seed)| seed.imaginary = self.forms.change(form, imaginary));
        }
        let enclosure = Enclosure { changes, ..self.enclose(seeds) };
        if self.ranges.doubtful {
            points.chunks_exact(z0.len()).try_for_each(|point| self.check_defined(&enclosure, point, z0))?;
        }
        Ok(enclosure)
    }

    /// The integrand over the forms' ranges, at no point in particular.
    #[inline]
    pub fn enclose(&mut self, mut seeds: Vec<Seed>) -> Enclosure {
        self.context.tape.unwind(&mut seeds);
        let (range, ball) = self.evaluate(&seeds);
        let signs = self.ranges.sides.iter().map(|side| side.input).collect();
        let past_jumps = self.ranges.sides.iter().map(|side| side.sliver).sum::<f64>() * self.dimension as f64;
        Enclosure { seeds, changes: Vec::new(), signs, past_jumps, range, ball, width: None }
    }

    pub fn evaluate(&mut self, seeds: &[Seed]) -> (Interval, Ball) {
        let range = self.ranges.evaluate(&self.context.tape, seeds, &self.forms.uniforms);
        (range, self.balls.evaluate(&self.context.tape, seeds, &self.forms.uniforms, &self.ranges))
    }

    /// The integrand at one point.
    pub fn value_at(&mut self, enclosure: &Enclosure, point: &[f64], z0: &[f64]) -> Interval {
        let offset: Point = point.iter().zip(z0).map(|(x, z)| x - z).collect();
        let seed = |(form, seed): (usize, &Seed)| {
            let change = self.forms.change(form, &offset);
            Seed { low: change, high: change, error: 4.0 * seed.error, ..*seed }
        };
        let seeds: Vec<Seed> = enclosure.seeds.iter().enumerate().map(seed).collect();
        self.ranges.evaluate(&self.context.tape, &seeds, &self.forms.uniforms)
    }

    fn check_defined(&mut self, enclosure: &Enclosure, point: &[f64], z0: &[f64]) -> Outcome<()> {
        self.value_at(enclosure, point, z0);
        let Some(function) = self.ranges.undefined else { return Ok(()) };
        let place: Vec<f32> = point.iter().zip(&self.origin).map(|(x, origin)| (x + origin) as f32).collect();
        let message = format!("the integrand is undefined at {place:?}: it takes the {function} of a negative number");
        Err(Fault::new(Note::Undefined, message))
    }

    pub fn volumes(&self, faces: &Simplices) -> Volumes {
        let mut signed = 0.0;
        let mut size = 0.0;
        for weight in &faces.weights {
            signed += weight;
            size += weight.abs();
        }
        Volumes { signed: signed / factorial(self.dimension), size: size / factorial(self.dimension) }
    }

    /// A bound on the rounding of the jets and their sums, over cones of this total size.
    pub fn rounding(&self, enclosure: &Enclosure, size: f64) -> f64 {
        let per_volume = enclosure.ball.rounding + 16.0 * self.balls.roundoff() * self.balls.size(&enclosure.ball);
        size * per_volume * if self.ray == Ray::AtFaceComplex { 2.0 } else { 1.0 }
    }

    /// A bound on what a face rule misses, over cones of this total size.
    pub fn face_error(&self, enclosure: &Enclosure, degree: usize, size: f64) -> f64 {
        let any = enclosure.bound(&self.context.tails(self.dimension).face_rule[degree], size);
        let sharper =
            |width: f64| Some(enclosure.bound(TRIANGLE_TAILS.get(degree)?, size) * width.powi(degree as i32 + 1));
        enclosure.width.and_then(sharper).map_or(any, |sharper| any.min(sharper))
    }

    /// Appends the inputs of a kernel's program.
    pub fn write_inputs(&self, enclosure: &Enclosure, inputs: &mut Vec<f64>) {
        inputs.reserve(2 * enclosure.seeds.len() + self.forms.uniforms.len() + enclosure.signs.len());
        inputs.extend(enclosure.seeds.iter().map(|seed| seed.centre));
        inputs.extend(self.forms.uniforms.iter().chain(&enclosure.signs));
        if self.ray == Ray::AtFaceComplex {
            inputs.extend(enclosure.seeds.iter().map(|seed| seed.imaginary));
        }
    }

    /// The job that evaluates the series up to `order` on some faces, times `factor`.
    pub fn piece(
        &self,
        enclosure: Enclosure,
        mut faces: Simplices,
        order: usize,
        degree: usize,
        factor: Complex64,
    ) -> Piece<'a> {
        let kernel = self.context.kernel(self.dimension, order, self.ray);
        let mut inputs = Vec::new();
        self.write_inputs(&enclosure, &mut inputs);
        let factor = factor * (faces.normalise() / factorial(self.dimension));
        Piece {
            tape: &self.context.tape,
            kernel,
            rule: self.context.rule(faces.corners, degree),
            faces,
            changes: enclosure.changes,
            inputs,
            factor,
        }
    }
}

impl Enclosure {
    /// Finds the width of some faces on the points of the enclosure.
    pub fn measure(&mut self, faces: &Simplices) {
        let widest = |form: usize| {
            let range = |triangle: &[u32; 3]| {
                let [a, b, c] = triangle.map(|vertex| self.changes[vertex as usize * self.seeds.len() + form]);
                [(a - b).abs(), (b - c).abs(), (c - a).abs()]
            };
            // Numbers without a sign are in the order of their bits.
            let ranges = faces.indices.as_chunks().0.iter().flat_map(range);
            f64::from_bits(ranges.map(f64::to_bits).max().unwrap_or(0))
        };
        let shares = self.seeds.iter().enumerate().map(|(form, seed)| seed.share(widest(form)));
        self.width = (faces.corners == 3).then(|| shares.fold(0.0, f64::max));
    }

    /// A tail's bound over cones of this total size.
    pub fn bound(&self, tail: &Tail, size: f64) -> f64 {
        size * least(tail, &self.ball.radii)
    }
}

/// A bound on the volume that the rounding of a region's vertices and determinants adds or takes away: a layer as
/// thick as that rounding on each side of its box. The region has m dimensions.
pub(crate) fn volume_rounding(m: usize, bounds: &[[f64; 2]]) -> f64 {
    let n = bounds.len();
    let reach = |[low, high]: &[f64; 2]| high.max(-low);
    let extents = bounds.iter().map(|[low, high]| high - low);
    let layers = if m == n && m <= 3 {
        let side =
            |axis: usize| extents.clone().enumerate().filter(|(k, _)| *k != axis).map(|(_, x)| x).product::<f64>();
        (0..n).map(|axis| reach(&bounds[axis]) * side(axis)).sum()
    } else {
        let mut extents: Vec<f64> = extents.collect();
        extents.arrange_by(|a, b| b.total_cmp(a));
        let side = extents[..m - 1].iter().product::<f64>();
        m as f64 * bounds.iter().map(reach).fold(0.0, f64::max) * side
    };
    4.0 * f64::EPSILON * layers
}
