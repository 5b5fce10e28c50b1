//! `auto`: cuts a body until a bound shows that the series converges on each piece, and gives each its lowest order.

use super::Context;
use super::assess::{Assessor, Sight, volume_rounding};
use super::plan::Plan;
use super::tails::Tail;
use super::taylor::{self, Taylor};
use crate::geometry::{Body, Local, Point, Polytope, Region, Simplices};
use crate::integrand::{Op, RADII, Ray, Seed};
use crate::{Outcome, limits};

/// A piece is not cut across a form whose range is below this share of the form's range over the body.
const FINEST: f64 = 1e-12;

/// Cells that the cuts of one body may visit, besides [`PASSES`] over the body itself.
const CUT_WORK: usize = 6_000_000;
const PASSES: usize = 24;

/// A plan whose bound is within `tolerance` × ∫|f|, if the budget allows. With no tolerance, nothing is cut.
pub(crate) fn adaptive_plan<'a>(
    context: &'a Context,
    index: usize,
    body: Body<'_>,
    tolerance: Option<f64>,
) -> Outcome<Plan<'a>> {
    let (Local { origin, parts }, (m, _)) = (Local::within(body)?, body.dimensions());
    let ray = if context.tape.degree.is_some() || m > 3 { Ray::FromApex } else { Ray::AtFace };
    let assessor = Assessor::new(context, index, origin, m, ray)?;
    let cells: usize = parts.iter().map(|(_, region)| region.cell_count()).sum();
    let (highest, more_pieces) = match (context.tape.degree, m) {
        (degree, 4..) => taylor::budget(&assessor.forms, degree, cells / parts.len()),
        (Some(degree), _) => (degree, limits::PIECES),
        (None, _) => (if context.narrow { 8 } else { 16 }, limits::PIECES),
    };
    let mut planner = Planner { assessor, highest, widths: Vec::new() };
    let mut leaves = parts.into_iter().map(|(sign, region)| planner.leaf(sign, region)).collect::<Outcome<Vec<_>>>()?;
    if let Some(tolerance) = tolerance {
        planner.refine(&mut leaves, tolerance, more_pieces, CUT_WORK + PASSES * cells)?;
    }
    planner.plan(leaves, tolerance.unwrap_or(0.0))
}

struct Planner<'a> {
    assessor: Assessor<'a>,
    /// The highest order, which for a polynomial is the only one.
    highest: usize,
    /// Each form's range over the body.
    widths: Vec<f64>,
}

/// A piece that is not cut further, or not yet.
struct Leaf {
    sign: f64,
    region: Region,
    z0: Point,
    /// The cones from z₀; none for a lattice.
    faces: Option<Simplices>,
    sight: Sight,
    volume: f64,
    /// The sum of the cones' sizes.
    size: f64,
    /// At most ∫|f|.
    least: f64,
    /// The bound that no order lowers: the rounding.
    floor: f64,
    /// The bounds of the series at its highest order, and of the volume times one value.
    by_series: f64,
    by_range: f64,
    uncuttable: bool,
}

impl Leaf {
    fn error(&self) -> f64 {
        self.by_series.min(self.by_range)
    }
}

impl<'a> Planner<'a> {
    fn leaf(&mut self, sign: f64, region: Region) -> Outcome<Leaf> {
        let (points, bounds) = (region.coordinates(), region.bounds());
        let (z0, sight) = self.choose_z0(&region, &bounds)?;
        let (faces, (volume, size)) = match region.lattice().map(Polytope::measure) {
            Some(volume) => (None, (volume, volume)),
            None => {
                let faces = region.cones(&z0)?;
                let volumes = self.assessor.volumes(&faces);
                (Some(faces), volumes)
            }
        };
        let (range, peak) = (sight.range, sight.range.abs().high);

        // A lattice's rounding is only known once its moments are.
        let (slip, floor) = match &faces {
            Some(_) => (volume_rounding(&region, &bounds) * peak, self.assessor.rounding(&sight, size)),
            None => (0.0, 0.0),
        };
        let or_infinite = |bound: f64| if bound >= 0.0 { bound } else { f64::INFINITY };
        let by_series = or_infinite(slip + floor + self.truncation(&sight, size, self.highest, self.highest));
        let by_range = match self.assessor.context.tape.degree {
            Some(_) if by_series.is_finite() => f64::INFINITY,
            _ => or_infinite(slip + size * (range.high - range.low + 16.0 * f64::EPSILON * peak)),
        };
        let mut least = volume * range.abs().low;
        if let (Some(faces), true) = (&faces, range.abs().low < 0.25 * peak) {
            let centroid =
                if let Region::Solid { .. } = region { region.centroid()? } else { faces.centroid(points, &z0) };
            least = least.max(self.least_by_centroid(&sight, &centroid, &z0, volume, size));
        }
        let (least, floor) = (least.max(0.0), slip + floor);
        Ok(Leaf { sign, region, z0, faces, sight, volume, size, least, floor, by_series, by_range, uncuttable: false })
    }

    /// The middle of the bounds, unless that is far from the middle of some form's range, as for a slanted slab. The mean
    /// of the vertices is always within those ranges.
    fn choose_z0(&mut self, region: &Region, bounds: &[[f64; 2]]) -> Outcome<(Point, Sight)> {
        let (points, n) = (region.coordinates(), bounds.len());
        let mean = || {
            Point::from_iter(
                (0..n).map(|axis| points[axis..].iter().step_by(n).sum::<f64>() / (points.len() / n) as f64),
            )
        };
        if region.lattice().is_some() && self.assessor.context.tape.degree.is_some() {
            // A polynomial's terms often cancel least about the point nearest to the origin that it is written about.
            let nearest: Point =
                bounds.iter().zip(&self.assessor.origin).map(|(b, x)| (-x).max(b[0]).min(b[1])).collect();
            let (near, central) =
                (self.assessor.look(points, &nearest, &[])?, self.assessor.look(points, &mean(), &[])?);
            let size = |sight: &Sight| self.assessor.balls.size(&sight.ball);
            return Ok(if size(&near) <= 4.0 * size(&central) { (nearest, near) } else { (mean(), central) });
        }
        let middle = region.project(bounds.iter().map(|[low, high]| 0.5 * (low + high)).collect());
        let sight = self.assessor.look(points, &middle, &[])?;
        if sight.seeds.iter().all(|seed| seed.radius() <= 0.7 * (seed.high - seed.low)) {
            return Ok((middle, sight));
        }
        self.assessor.look(points, &mean(), &[]).map(|sight| (mean(), sight))
    }

    /// At most |∫f|. The linear part of f integrates to its value at the centroid, and the rest is a tail.
    fn least_by_centroid(&self, sight: &Sight, centroid: &[f64], z0: &[f64], volume: f64, size: f64) -> f64 {
        let offset: Point = centroid.iter().zip(z0).map(|(c, z)| c - z).collect();
        let share = |(form, seed): (usize, &Seed)| self.assessor.forms.change(form, &offset).abs() / seed.radius();
        let share = sight.seeds.iter().enumerate().map(share).fold(0.0, f64::max);
        let linear = sight.bound(&RADII.map(|rho| share / rho), volume);
        let rest = sight.bound(&self.assessor.context.tails(self.assessor.dimension).closed_form[1], size);
        volume * sight.ball.centre.abs() - linear - rest
    }

    /// The tails by order and by face degree.
    fn tails(&self) -> (&'a [Tail], Option<&'a [Tail]>) {
        let tails = self.assessor.context.tails(self.assessor.dimension);
        match self.assessor.ray {
            Ray::FromApex => (&tails.closed_form, None),
            _ => (&tails.series, Some(&tails.face_rule)),
        }
    }

    fn truncation(&self, sight: &Sight, size: f64, order: usize, degree: usize) -> f64 {
        match (self.assessor.context.tape.degree, self.tails()) {
            (Some(_), _) => 0.0,
            (None, (terms, rules)) => {
                sight.bound(&terms[order], size) + rules.map_or(0.0, |r| sight.bound(&r[degree], size))
            }
        }
    }

    /// Cuts the worst pieces, in rounds, until the bounds add up to the tolerance or the budget is spent.
    fn refine(&mut self, leaves: &mut Vec<Leaf>, tolerance: f64, more_pieces: usize, mut work: usize) -> Outcome<()> {
        let (first, most) = (leaves.len(), leaves.len() + more_pieces);
        loop {
            // What stays unbounded after half of the budget is taken for a singularity, and the rest gets the other half.
            let poles_count = leaves.len() < (first + most) / 2;
            let open = |leaf: &Leaf| !leaf.uncuttable && (poles_count || leaf.error().is_finite());
            let (mut total, mut worst, mut least, mut noise) = (0.0, 0.0_f64, 0.0, 0.0);
            for leaf in leaves.iter() {
                least += leaf.sign * leaf.least;
                noise += 32.0 * self.assessor.balls.roundoff() * leaf.least + leaf.volume * 1e-305;
                if open(leaf) || leaf.error().is_finite() {
                    total += leaf.error();
                }
                worst = worst.max(if open(leaf) { leaf.error() } else { 0.0 });
            }
            let target = (0.9 * tolerance * least).max(2.0 * noise);
            let threshold = (worst / 16.0).max(0.5 * target / leaves.len() as f64);
            if total <= target || worst < threshold || worst == 0.0 || leaves.len() >= most || work == 0 {
                return Ok(());
            }
            for index in 0..leaves.len() {
                if !open(&leaves[index]) || leaves[index].error() < threshold || leaves.len() >= most || work == 0 {
                    continue;
                }
                let tape = &self.assessor.context.tape;
                work =
                    work.saturating_sub(leaves[index].region.cell_count() + tape.ops.len() * (2 + tape.form_count()));
                match self.cut(&leaves[index])? {
                    Some([below, above]) => {
                        leaves[index] = below;
                        leaves.push(above);
                    }
                    None => leaves[index].uncuttable = true,
                }
            }
        }
    }

    /// Cuts along a kink if a form has one, and otherwise halves the form that matters most.
    fn cut(&mut self, leaf: &Leaf) -> Outcome<Option<[Leaf; 2]>> {
        let (tape, seeds) = (&self.assessor.context.tape, &leaf.sight.seeds);
        self.widths.resize(seeds.len(), 0.0);
        self.widths.iter_mut().zip(seeds).for_each(|(width, seed)| *width = width.max(seed.high - seed.low));
        let kinks = tape.kinks().zip(&leaf.sight.signs).filter(|(_, sign)| **sign == 0.0);
        let kinks = kinks.filter_map(|(argument, _)| match tape.ops[argument] {
            Op::Variable(form) => Some((form, -seeds[form].centre)),
            _ => None,
        });
        let halving = self.widest(leaf).map(|form| (form, 0.5 * (seeds[form].low + seeds[form].high)));
        let polytope = leaf.region.polytope();
        for (form, change) in kinks.chain(halving) {
            let forms = &self.assessor.forms;
            if let [Some(below), Some(above)] =
                polytope.split(forms.gradient(form), forms.change(form, &leaf.z0) + change)
            {
                return Ok(Some([self.leaf(leaf.sign, below.into())?, self.leaf(leaf.sign, above.into())?]));
            }
        }
        Ok(None)
    }

    /// The form whose halving lowers the bound most; or, if none does, the one that has been cut least. Only forms that
    /// lead to a singularity compete, if there are any.
    fn widest(&mut self, leaf: &Leaf) -> Option<usize> {
        let mut sight = Sight { changes: Vec::new(), signs: Vec::new(), seeds: leaf.sight.seeds.clone(), ..leaf.sight };
        self.assessor.enclose(&sight.seeds);
        let blame = self.assessor.balls.blame(&self.assessor.context.tape).unwrap_or(u64::MAX);
        let mut scores = Vec::new();
        for (form, &seed) in leaf.sight.seeds.iter().enumerate() {
            let share = (seed.high - seed.low) / self.widths[form];
            if blame >> (form % 64) & 1 == 1 && share > FINEST && seed.high - seed.low > 64.0 * seed.error {
                sight.seeds[form] = Seed { low: seed.low / 2.0, high: seed.high / 2.0, ..seed };
                sight.ball = self.assessor.enclose(&sight.seeds).1;
                sight.seeds[form] = seed;
                let bound = self.truncation(&sight, leaf.size, self.highest, self.highest);
                let bound = bound + self.assessor.rounding(&sight, leaf.size);
                scores.push((
                    if bound < 0.7 * leaf.by_series.min(1e6 * leaf.by_range) { bound } else { f64::INFINITY },
                    -share,
                    form,
                ));
            }
        }
        scores.into_iter().min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1))).map(|(.., form)| form)
    }

    /// Shares out what is left of the tolerance, and gives each piece the cheapest way to stay within its share.
    fn plan(mut self, leaves: Vec<Leaf>, tolerance: f64) -> Outcome<Plan<'a>> {
        let mut plan = Plan::default();
        let bounded: f64 = leaves.iter().map(Leaf::error).filter(|error| error.is_finite()).sum();
        plan.verdict.least = leaves.iter().map(|leaf| leaf.sign * leaf.least).sum();
        let target = 0.9 * tolerance * plan.verdict.least;
        let slack = if bounded <= target { target - bounded } else { 0.05 * bounded } / leaves.len() as f64;
        let mut error = 0.0;
        for leaf in leaves {
            plan.verdict.peak = plan.verdict.peak.max(leaf.sight.range.abs().high);
            plan.verdict.volume += leaf.sign * leaf.volume;
            error += if leaf.by_range <= leaf.error() + slack {
                plan.known += leaf.sign * leaf.volume * self.typical_value(&leaf);
                leaf.by_range
            } else {
                self.add_series(&mut plan, leaf, slack)?
            };
        }
        plan.errors.push(error);
        Ok(plan)
    }

    /// A value within the integrand's range: the one at the centroid, if it has one there.
    fn typical_value(&mut self, leaf: &Leaf) -> f64 {
        let centroid = leaf.faces.as_ref().map(|faces| faces.centroid(leaf.region.coordinates(), &leaf.z0));
        let value = self.assessor.value_at(&leaf.sight, centroid.as_ref().unwrap_or(&leaf.z0), &leaf.z0);
        let value = Some(0.5 * (value.low + value.high)).filter(|value| value.is_finite()).unwrap_or(0.0);
        value.max(leaf.sight.range.low).min(leaf.sight.range.high)
    }

    /// Adds the series of the lowest order whose bound is within `slack` of the highest's, and returns that bound.
    fn add_series(&self, plan: &mut Plan<'a>, leaf: Leaf, slack: f64) -> Outcome<f64> {
        let (context, (terms, rules)) = (self.assessor.context, self.tails());
        let lowest = |tails: &[Tail], slack: f64| {
            let allowed = leaf.sight.bound(&tails[self.highest], leaf.size) + slack;
            tails[..self.highest].partition_point(|tail| leaf.sight.bound(tail, leaf.size) > allowed)
        };
        let (mut order, degree) = match (context.tape.degree, rules) {
            (Some(degree), _) => (degree, degree),
            (None, None) => (lowest(terms, slack), 0),
            (None, Some(rules)) => {
                let degree = context.rule(self.assessor.dimension, lowest(rules, 0.8 * slack)).degree.min(self.highest);
                let spent = [degree, self.highest].map(|degree| leaf.sight.bound(&rules[degree], leaf.size));
                (lowest(terms, (slack - (spent[0] - spent[1])).max(0.0)), degree)
            }
        };
        match (leaf.faces, leaf.region.lattice()) {
            (None, Some(polytope)) => {
                let polynomial = Taylor::new(&self.assessor, &leaf.sight, polytope, &leaf.z0, &mut order)?;
                plan.polynomials.push(polynomial);
                Ok(leaf.floor + self.truncation(&leaf.sight, leaf.size, order, degree))
            }
            (Some(faces), _) => {
                let error = leaf.floor + self.truncation(&leaf.sight, leaf.size, order, degree);
                plan.pieces.push(self.assessor.piece(leaf.sight, faces, order, degree, leaf.sign.into()));
                Ok(error)
            }
            (None, None) => Ok(f64::INFINITY),
        }
    }
}
