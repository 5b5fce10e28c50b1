//! One box of a chart: what is known of its integral, and the next step that makes that better.

use std::rc::Rc;

use smallvec::SmallVec;

use super::budget::Budget;
use super::chart::Chart;
use super::divergence::diverges;
use super::enclosure::{Assumption, Bounds, Enclosure};
use super::gauss::{self, MOST_POINTS, Orders, Summer};
use super::leading::AXES;
use super::linear::Linear;
use super::quadric::{self, LevelSet};
use super::rounded::Rounded;
use super::step::values;
use crate::geometry::Point;
use crate::integrand::Interval;
use crate::limits;
use crate::series::Context;
use crate::sort::Arrange;

/// From so many points on, a cell is halved if its halves need fewer.
const MANY_POINTS: f64 = 4096.0;

/// Toward a singular face each cell is this share of the last.
const GRADING: f64 = 0.25;

const SLIVER: f64 = 1e-8;

const UNIT: Interval = Interval { low: 0.0, high: 1.0 };

pub(super) struct Cell {
    pub chart: Rc<Chart>,
    pub bounds: Bounds,
    pub value: f64,
    /// It may be infinite.
    pub error: f64,
    pub state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    /// The value is the middle of an enclosure.
    Enclosed,
    /// The same, and a break may cross the cell.
    Broken,
    /// The value is a Gauss rule's.
    Summed,
    /// Nothing makes the bound better.
    Settled,
}

/// Why there is no integral.
pub(super) enum Stop {
    /// The integrand is not a number at a point of a chart, which may be outside the body.
    Undefined,
    /// Toward this point, or else toward a curved surface.
    Divergent(Option<Point>),
    TooLarge,
}

/// A break that may cross a cell.
struct Break {
    test: usize,
    /// The test's value there.
    level: f64,
    linear: Linear,
    /// What is known of the tests before it.
    assumptions: SmallVec<[Assumption; 4]>,
}

/// Works on the cells of one body.
pub(super) struct Worker<'a> {
    /// How many steps the charts that are cut from cells may still have.
    pub spare_steps: usize,
    enclosure: Enclosure,
    summer: Summer<'a>,
}

impl Cell {
    fn volume(&self) -> f64 {
        volume(&self.bounds)
    }

    /// Takes a new value, which is within `error` of the integral if that is finite, and keeps the better bound.
    fn update(&mut self, value: f64, error: f64) {
        let known = Interval::point(self.value).widened(self.error);
        let value = value.clamp(known.low, known.high);
        self.error = error.min(self.error + (value - self.value).abs());
        self.value = value;
    }
}

impl<'a> Worker<'a> {
    pub fn new(context: &'a Context, spare_steps: usize) -> Self {
        Self { spare_steps, enclosure: Enclosure::default(), summer: Summer::new(context) }
    }

    /// Charges the work that was done since the last time.
    pub fn charge(&mut self, budget: &mut Budget) {
        budget.spend(std::mem::take(&mut self.enclosure.work) + std::mem::take(&mut self.summer.work));
    }

    /// The cell that is all of a chart.
    pub fn whole(&mut self, chart: &Rc<Chart>) -> Result<Cell, Stop> {
        let bounds: Bounds = (0..chart.dimension).map(|_| UNIT).collect();
        // A signed chart may be singular where the body is not, but its origin is a vertex of the body.
        let axes = if chart.signed_piece.is_some() { 1 } else { chart.dimension };
        match (0..axes).any(|axis| diverges(&mut self.enclosure, chart, &bounds, axis)) {
            true => Err(Stop::Divergent(chart.anchor.clone())),
            false => Ok(self.cell(chart.clone(), bounds)),
        }
    }

    fn cell(&mut self, chart: Rc<Chart>, bounds: Bounds) -> Cell {
        let (mean, state) = self.enclose(&chart, &bounds);
        let integral = mean.times(Interval::point(volume(&bounds)));
        let error = integral.radius();
        Cell { chart, bounds, value: if error.is_finite() { integral.middle() } else { 0.0 }, error, state }
    }

    /// Has the enclosure enter a cell, without the breaks that a linear model shows to miss it. Returns the first other.
    fn enter(&mut self, chart: &Chart, bounds: &[Interval]) -> Option<Break> {
        let mut assumptions = SmallVec::new();
        loop {
            self.enclosure.enter(chart, bounds, &assumptions);
            let step = self.enclosure.open_break()?;
            let test = step.test()?;
            let linear = self.enclosure.linear(test);
            let range = self.enclosure.range(test);
            let narrower = linear.range().clamped(range);
            if step.smooth(narrower.low, narrower.high).is_none() || assumptions.len() > chart.steps.len() {
                return Some(Break { test, level: step.nearest_break(range.middle()), linear, assumptions });
            }
            assumptions.push((test, narrower));
        }
    }

    /// The range of the mean. A break parts the cell into two sides, and a band in which it may be either.
    fn enclose(&mut self, chart: &Chart, bounds: &[Interval]) -> (Interval, State) {
        let open = self.enter(chart, bounds);
        let mean = self.enclosure.mean();
        let Some(Break { test, level, linear, mut assumptions }) = open else { return (mean, State::Enclosed) };
        let below = Interval { low: f64::NEG_INFINITY, high: level.next_down() };
        let above = Interval { low: level.next_up(), high: f64::INFINITY };
        let shares = linear.shares(level);
        let band = Interval::point(1.0 - shares[0] - shares[1]).widened(f64::EPSILON);
        let mut by_sides = self.enclosure.range(chart.root()).times(band);
        for (side, share) in [below, above].into_iter().zip(shares).filter(|(_, share)| *share > 0.0) {
            assumptions.push((test, side));
            self.enclosure.enter(chart, bounds, &assumptions);
            by_sides = by_sides.plus(self.enclosure.range(chart.root()).times(Interval::point(share)));
            assumptions.pop();
        }
        (by_sides.clamped(mean), State::Broken)
    }

    /// Lowers a cell's bound, if it can to `goal`, or cuts the cell and returns its other part.
    pub fn improve(&mut self, cell: &mut Cell, goal: f64) -> Result<Option<Cell>, Stop> {
        let chart = &*cell.chart.clone();
        let open = self.enter(chart, &cell.bounds);
        if cell.error.is_infinite() {
            self.check_values(chart, &cell.bounds)?;
        }
        if let Some(Break { test, level, linear, .. }) = open {
            let other = self.cut_along(cell, test, level, linear)?;
            let axis = across(linear, chart.depends[test], &cell.bounds);
            return Ok(other.or_else(|| self.split(cell, axis, 0.5)));
        }
        if let Some(culprit) = self.enclosure.culprit() {
            let linear = self.enclosure.linear(culprit);
            if linear.shares(0.0).iter().all(|&share| share > 0.0)
                && let Some(other) = self.cut_along(cell, culprit, 0.0, linear)?
            {
                return Ok(Some(other));
            }
            let axis = self.most_telling(chart, &cell.bounds, culprit);
            return Ok(self.split(cell, axis, 0.5));
        }
        Ok(self.sum_or_split(cell, goal))
    }

    /// Cuts the cell that the enclosure has entered where a step has some value, if that is a quadric.
    fn cut_along(&mut self, cell: &mut Cell, node: usize, level: f64, linear: Linear) -> Result<Option<Cell>, Stop> {
        let chart = &cell.chart;
        let set = LevelSet::new(&self.enclosure, node, level);
        let is_free = |axis: usize| cell.bounds[axis].low > 0.0 || chart.singular_axes >> axis & 1 == 0;
        let is_steep = |axis: usize| linear.slopes[axis].abs() > 0.05 * linear.tilt();
        let mut axes: Vec<usize> = (0..chart.dimension).filter(|&axis| is_free(axis) && is_steep(axis)).collect();
        axes.arrange_by(|&a, &b| linear.slopes[b].abs().total_cmp(&linear.slopes[a].abs()));
        let found = axes.into_iter().filter(|_| self.spare_steps > 0).find_map(|axis| {
            self.enclosure.work += 60 * chart.steps.len();
            Some((axis, quadric::sides(chart, &self.enclosure, &cell.bounds, set, axis)?))
        });
        let Some((axis, sides)) = found else { return Ok(None) };
        let mut bounds = cell.bounds.clone();
        bounds[axis] = UNIT;
        let steps = sides[0].steps.len() + sides[1].steps.len();
        self.spare_steps = self.spare_steps.saturating_sub(steps);
        self.enclosure.work += 150 * steps;
        if chart.signed_piece.is_none() && sides.iter().any(|side| diverges(&mut self.enclosure, side, &bounds, axis)) {
            return Err(Stop::Divergent(None));
        }
        let [before, after] = sides.map(|side| self.cell(side.into(), bounds.clone()));
        *cell = before;
        Ok(Some(after))
    }

    /// For a cell without a break, which the enclosure has entered.
    fn sum_or_split(&mut self, cell: &mut Cell, goal: f64) -> Option<Cell> {
        let chart = &*cell.chart.clone();
        let goal = (goal / cell.volume()).max(f64::MIN_POSITIVE);
        let orders = gauss::orders(&mut self.enclosure, chart, goal);
        let rough = || (0..chart.dimension).filter(|&axis| !orders[axis].points.is_finite());
        if let Some(axis) = widest(&cell.bounds, rough().filter(|&axis| self.enclosure.is_singular_along(axis))) {
            return self.split(cell, axis, GRADING);
        }
        let hardest = (0..chart.dimension).max_by(|&a, &b| orders[a].points.total_cmp(&orders[b].points));
        let longest = rough().max_by(|&a, &b| chart.length(&cell.bounds, a).total_cmp(&chart.length(&cell.bounds, b)));
        let hardest = longest.or(hardest).unwrap_or_default();
        if self.is_better_halved(chart, &cell.bounds, &orders, hardest, goal) {
            return self.split(cell, hardest, 0.5);
        }

        let counts: SmallVec<[usize; AXES]> = orders.iter().map(|order| order.points as usize).collect();
        let mean = self.summer.mean(chart, &self.enclosure, &cell.bounds, &counts);
        let truncation: f64 = orders.iter().map(|order| order.error).sum();
        let rounding = mean.value.error;
        cell.update(cell.volume() * mean.value.value, cell.volume() * (truncation + rounding));
        cell.state = if rounding > truncation { State::Settled } else { State::Summed };
        // Where the integrand changes its sign, only smaller cells show how large ∫|f| is.
        let cancels = 16.0 * mean.value.value.abs().max(rounding) < mean.size;
        let is_split = cell.state == State::Settled && rounding > goal && (cancels || rounding.is_infinite());
        if is_split { self.split(cell, hardest, 0.5) } else { None }
    }

    /// Gives a cell the value of a rule of about this much work, whose error is not known.
    pub fn estimate(&mut self, cell: &mut Cell, work: f64) {
        let chart = &cell.chart;
        let count = (work / cost(chart)).powf(1.0 / chart.dimension as f64).clamp(1.0, MOST_POINTS);
        self.enclosure.enter(chart, &cell.bounds, &[]);
        let mean = self.summer.mean(chart, &self.enclosure, &cell.bounds, &[count as usize; AXES][..chart.dimension]);
        cell.update(cell.volume() * mean.value.value, f64::INFINITY);
    }

    /// For a cell without a bound, which the enclosure has entered.
    fn check_values(&mut self, chart: &Chart, bounds: &[Interval]) -> Result<(), Stop> {
        if chart.signed_piece.is_none() && self.enclosure.range(chart.root()).abs().low > 1e300 {
            return Err(Stop::TooLarge);
        }
        // The middle is too likely to be a pole.
        let point = |axis: usize| bounds[axis].at(0.41 + 0.013 * axis as f64);
        let values = values(&chart.steps, |axis| Rounded::exact(point(axis)));
        self.enclosure.work += 200 + cost(chart) as usize;
        let is_finite = |node: usize| values[node].value.is_finite() && values[node].value != 0.0;
        let is_outside = |node: usize| values[node].value.is_nan() && chart.steps[node].operands().all(is_finite);
        if values[chart.root()].value.is_nan() && (0..values.len()).any(is_outside) {
            Err(Stop::Undefined)
        } else {
            Ok(())
        }
    }

    /// The axis without whose width a step's range would be narrowest.
    fn most_telling(&mut self, chart: &Chart, bounds: &Bounds, node: usize) -> usize {
        let mut width = |axis: usize| {
            let mut flat = bounds.clone();
            flat[axis] = Interval::point(bounds[axis].middle());
            self.enclosure.enter(chart, &flat, &[]);
            self.enclosure.term(node).factor.real.radius()
        };
        let axes = (0..chart.dimension).filter(|&axis| chart.depends[node] >> axis & 1 == 1);
        let widths = axes.map(|axis| (width(axis), -bounds[axis].radius(), axis));
        widths.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1))).map_or(0, |least| least.2)
    }

    /// If not, the enclosure is still the cell's.
    fn is_better_halved(&mut self, chart: &Chart, bounds: &Bounds, orders: &Orders, axis: usize, goal: f64) -> bool {
        let points = |orders: &Orders| orders.iter().map(|order| order.points).product::<f64>();
        if orders[axis].points > MOST_POINTS || points(orders) * cost(chart) > limits::CUBATURE_STEPS as f64 / 4.0 {
            return true;
        }
        if points(orders) < MANY_POINTS {
            return false;
        }
        let halves = parts(bounds, axis, 0.5).map(|half| {
            self.enter(chart, &half);
            points(&gauss::orders(&mut self.enclosure, chart, goal))
        });
        self.enter(chart, bounds);
        halves[0] + halves[1] < points(orders)
    }

    /// A cell that is too thin to cut is settled.
    fn split(&mut self, cell: &mut Cell, axis: usize, share: f64) -> Option<Cell> {
        let Interval { low, high } = cell.bounds[axis];
        if high - low < 1e-14 * high || high < 1e-150 || cell.volume() < 1e-250 {
            cell.state = State::Settled;
            return None;
        }
        let [lower, upper] = parts(&cell.bounds, axis, share).map(|part| self.cell(cell.chart.clone(), part));
        *cell = lower;
        Some(upper)
    }
}

fn volume(bounds: &[Interval]) -> f64 {
    bounds.iter().map(|range| range.high - range.low).product()
}

/// The work of one point.
fn cost(chart: &Chart) -> f64 {
    chart.steps.iter().map(|step| step.cost()).sum::<usize>() as f64
}

fn parts(bounds: &Bounds, axis: usize, share: f64) -> [Bounds; 2] {
    let cut = bounds[axis].at(share);
    let mut parts = [bounds.clone(), bounds.clone()];
    parts[0][axis].high = cut;
    parts[1][axis].low = cut;
    parts
}

fn widest(bounds: &[Interval], axes: impl Iterator<Item = usize>) -> Option<usize> {
    axes.max_by(|&a, &b| bounds[a].radius().total_cmp(&bounds[b].radius()))
}

/// The axis along which a break's test changes most; or, while it is far from a plane, the widest that it `depends` on.
/// In a sliver it is rounding that keeps the test from a plane, and then only the other axes can narrow the enclosure.
fn across(test: Linear, depends: u32, bounds: &[Interval]) -> usize {
    let axes = (0..bounds.len()).filter(|axis| depends >> axis & 1 == 1);
    let axis = match test.radius < 0.5 * test.tilt() {
        true => axes.max_by(|&a, &b| test.slopes[a].abs().total_cmp(&test.slopes[b].abs())),
        false => widest(bounds, axes)
            .filter(|&axis| bounds[axis].radius() > SLIVER)
            .or_else(|| widest(bounds, 0..bounds.len())),
    };
    axis.unwrap_or_default()
}
