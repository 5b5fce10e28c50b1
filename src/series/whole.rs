//! The plan for a solid that needs no cut. It takes only a few sums over the faces, which a backend can find in lanes.

use super::assess::{Assessor, Enclosure, Volumes, volume_rounding};
use super::context::Context;
use super::contraction::Contraction;
use super::estimate::{ConeGeometry, Cutoff, Estimate, Estimator, MARGIN, is_central};
use super::face_degree;
use super::fixed::{Degrees, centred_gain, charge};
use super::method::{Centre, Kind, Series};
use super::plan::{Aim, Caveats, Tolerance, Total};
use super::rule::Rule;
use crate::geometry::Point;
use crate::integrand::{Forms, Program, Ray, Seed};

/// A sound solid in its local frame.
pub(crate) struct Outline {
    pub origin: [f64; 3],
    pub faces: usize,
    pub volume: f64,
    pub centroid: [f64; 3],
    /// The least and the greatest coordinate on each axis.
    pub bounds: [[f64; 2]; 3],
}

/// How an affine form varies over a solid.
pub(crate) struct FormSpan {
    /// Its least and its greatest change from z₀.
    pub changes: [f64; 2],
    /// The most that it varies on one face.
    pub widest_on_face: f64,
}

/// A backend's hold on a solid's faces.
pub(crate) trait Survey {
    /// Weighs the cones from `z0`, and returns the sum of their sizes.
    fn weigh(&mut self, z0: [f64; 3]) -> f64;

    /// How the next form varies, as seen from that z₀.
    fn span(&mut self, gradient: [f64; 3]) -> FormSpan;
}

/// How the cones that were last weighed are summed.
#[derive(Clone, Copy)]
pub(crate) enum Evaluation<'a> {
    /// Σ over faces of volume × Σ over the rule's points of the program's output.
    OnFaces { program: &'a Program, rule: &'a Rule },
    /// The inputs then start with each form's radius. Terms may be left out if their bound is within the `slack`, and
    /// is added to the error.
    ByMoments { contraction: &'a Contraction, slack: f64 },
}

/// The job on one solid.
pub(crate) struct Whole<'a, 'p> {
    pub evaluation: Evaluation<'a>,
    pub inputs: &'p [f64],
    error: f64,
    caveats: Caveats,
}

impl Whole<'_, '_> {
    pub fn total(&self, sum: f64) -> Total {
        Total { values: [sum.into()].into(), errors: [self.error].into(), caveats: self.caveats }
    }
}

/// Plans one solid after another.
pub(crate) struct WholePlanner<'a> {
    estimator: Estimator<'a>,
    aim: Aim<'a>,
    inputs: Vec<f64>,
}

/// A way to sum, with what it gives.
struct Choice<'a> {
    evaluation: Evaluation<'a>,
    enclosure: Enclosure,
    error: f64,
    caveats: Caveats,
}

impl<'a> WholePlanner<'a> {
    /// Only `auto`, and the series and the midpoint value about the centroid, are planned this way.
    pub fn new(context: &'a Context, aim: Aim<'a>) -> Option<Self> {
        let estimator = match aim {
            Aim::Tolerance(_) => Estimator::new(context, 3),
            Aim::Rule(Kind::Series(Series { order, centre: Centre::Centroid, .. })) if !context.apart => {
                Estimator { assessor: Assessor::new(context, 3, Ray::AtFace), highest: *order }
            }
            Aim::Rule(&Kind::MidpointValue { order }) if context.may_contract() && order <= Contraction::HIGHEST => {
                Estimator { assessor: Assessor::new(context, 3, Ray::FromApex), highest: order }
            }
            Aim::Rule(_) => return None,
        };
        Some(Self { estimator, aim, inputs: Vec::new() })
    }

    /// Nothing if the solid has to be cut, or may have a fault. The full plan then sees to it.
    pub fn plan(&mut self, body: usize, outline: &Outline, survey: &mut dyn Survey) -> Option<Whole<'a, '_>> {
        self.estimator.assessor.enter(body, &outline.origin).ok()?;
        let Choice { evaluation, enclosure, error, caveats } = match self.aim {
            Aim::Tolerance(tolerance) => self.within(tolerance, outline, survey),
            Aim::Rule(Kind::Series(series)) => self.series(series, outline, survey),
            Aim::Rule(&Kind::MidpointValue { order }) => self.midpoint_value(order, outline, survey),
            Aim::Rule(_) => None,
        }?;
        self.inputs.clear();
        if let Evaluation::ByMoments { .. } = evaluation {
            // Any radius serves for a form that does not vary.
            self.inputs.extend(enclosure.seeds.iter().map(|seed| seed.radius().max(f64::MIN_POSITIVE)));
        }
        self.estimator.assessor.write_inputs(&enclosure, &mut self.inputs);
        let caveats = Caveats { peak: enclosure.range.abs().high, volume: outline.volume, ..caveats };
        Some(Whole { evaluation, inputs: &self.inputs, error, caveats })
    }

    fn on_faces(&self, Cutoff { order, degree }: Cutoff) -> Evaluation<'a> {
        let Assessor { context, ray, .. } = self.estimator.assessor;
        Evaluation::OnFaces { program: &context.kernel(3, order, ray).program, rule: context.rule(3, degree) }
    }

    /// The bound of a contraction, from the `rounding` that the series would have on cones of this total size.
    fn contraction_error(&self, enclosure: &Enclosure, size: f64, rounding: f64, order: usize) -> f64 {
        let tail = &self.estimator.assessor.context.tails(3).closed_form[order];
        enclosure.bound(tail, size) + Contraction::rounding_factor(order) * rounding
    }

    fn midpoint_value(&mut self, order: usize, outline: &Outline, survey: &mut dyn Survey) -> Option<Choice<'a>> {
        let assessor = &mut self.estimator.assessor;
        let view = Viewpoint::new(&assessor.forms, outline.centroid, outline, survey);
        let size = view.size;
        let enclosure = view.enclosure(assessor)?;
        let evaluation = Evaluation::ByMoments { contraction: assessor.context.contraction(order)?, slack: 0.0 };
        let from_vertices = volume_rounding(3, &outline.bounds) * enclosure.range.abs().high;
        let rounding = from_vertices + assessor.rounding(&enclosure, size);
        let error = self.contraction_error(&enclosure, size, rounding, order);
        Some(Choice { evaluation, enclosure, error, caveats: Caveats { truncated: true, ..Caveats::default() } })
    }

    /// The lowest contraction whose bound is at most `allowed`, with that bound, if it costs less than the series.
    fn cheaper_contraction(&self, estimate: &Estimate, allowed: f64, faces: usize) -> Option<(&'a Contraction, f64)> {
        let context = self.estimator.assessor.context;
        if !context.may_contract() {
            return None;
        }
        let error = |order: usize| self.contraction_error(&estimate.enclosure, estimate.size, estimate.rounding, order);
        let mut errors = (1..=Contraction::HIGHEST).map(|order| (order, error(order)));
        let (order, error) = errors.find(|(_, error)| *error <= allowed && error.is_finite())?;
        let contraction = context.contraction(order)?;
        // For the same bound the series mostly needs one order less.
        let cost_per_face = context.rule(3, order - 1).len() * context.kernel(3, order - 1, Ray::AtFace).program.cost;
        (contraction.cost(faces) < faces * cost_per_face).then_some((contraction, error))
    }

    fn series(&mut self, series: &Series, outline: &Outline, survey: &mut dyn Survey) -> Option<Choice<'a>> {
        let assessor = &mut self.estimator.assessor;
        let order = series.order;
        let view = Viewpoint::new(&assessor.forms, outline.centroid, outline, survey);
        let size = view.size;
        let enclosure = view.enclosure(assessor)?;
        let degree = series.face_degree.or(assessor.context.tape.degree);
        let degree = degree.or_else(|| face_degree::for_all(assessor, &enclosure, 3, order))?;
        let reached = assessor.context.rule(3, degree).degree;
        let exact = order + centred_gain(3, order);
        let mut error = [volume_rounding(3, &outline.bounds) * enclosure.range.abs().high];
        let truncated = charge(assessor, &enclosure, size, Degrees { order, reached, exact }, &mut error);
        let evaluation = self.on_faces(Cutoff { order, degree });
        Some(Choice { evaluation, enclosure, error: error[0], caveats: Caveats { truncated, ..Caveats::default() } })
    }

    fn within(
        &mut self,
        tolerance: Option<Tolerance>,
        outline: &Outline,
        survey: &mut dyn Survey,
    ) -> Option<Choice<'a>> {
        let assessor = &mut self.estimator.assessor;
        let mut z0 = outline.bounds.map(|[low, high]| 0.5 * (low + high));
        let mut view = Viewpoint::new(&assessor.forms, z0, outline, survey);
        if !is_central(&view.seeds) {
            z0 = outline.centroid;
            view = Viewpoint::new(&assessor.forms, z0, outline, survey);
        }
        let size = view.size;
        let enclosure = view.enclosure(assessor)?;
        let to_centroid = || Point::from([0, 1, 2].map(|axis| outline.centroid[axis] - z0[axis]));
        let cones = Some(ConeGeometry { volume_rounding: volume_rounding(3, &outline.bounds), to_centroid });
        let estimate = self.estimator.estimate(enclosure, Volumes { signed: outline.volume, size }, cones);
        let caveats = Caveats { least: estimate.least, ..Caveats::default() };
        let allowed = tolerance.map(|tolerance| MARGIN * tolerance.allowed(estimate.least));
        let contraction = allowed.and_then(|allowed| self.cheaper_contraction(&estimate, allowed, outline.faces));
        if let Some(((contraction, error), allowed)) = contraction.zip(allowed) {
            let evaluation = Evaluation::ByMoments { contraction, slack: allowed - error };
            return Some(Choice { evaluation, enclosure: estimate.enclosure, error, caveats });
        }
        let slack = allowed.map_or(0.0, |allowed| allowed - estimate.by_series);
        (slack >= 0.0 && estimate.by_series.is_finite()).then(|| {
            let cutoff = self.estimator.lowest(&estimate, slack);
            let error = self.estimator.error(&estimate, cutoff);
            Choice { evaluation: self.on_faces(cutoff), enclosure: estimate.enclosure, error, caveats }
        })
    }
}

/// A solid as seen from one z₀.
struct Viewpoint {
    /// The sum of the cones' sizes.
    size: f64,
    seeds: Vec<Seed>,
    width: f64,
}

impl Viewpoint {
    fn new(forms: &Forms, z0: [f64; 3], outline: &Outline, survey: &mut dyn Survey) -> Self {
        let reach = outline.bounds.map(|[low, high]| high.max(-low));
        let mut view = Self { size: survey.weigh(z0), seeds: Vec::with_capacity(forms.len()), width: 0.0 };
        for form in 0..forms.len() {
            let span = survey.span(std::array::from_fn(|axis| forms.gradient(form)[axis]));
            let seed = forms.seed(form, &z0, span.changes, forms.size(form, &reach));
            view.width = view.width.max(seed.share(span.widest_on_face));
            view.seeds.push(seed);
        }
        view
    }

    /// Nothing if the integrand may be undefined somewhere.
    fn enclosure(self, assessor: &mut Assessor) -> Option<Enclosure> {
        let enclosure = Enclosure { width: Some(self.width), ..assessor.enclose(self.seeds) };
        (!assessor.ranges.doubtful).then_some(enclosure)
    }
}
