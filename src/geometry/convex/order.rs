//! The order in which the double description method takes its rows. It changes the cost, and not the result.
//!
//! The polytopes on the way can have far more faces than the last one: a random half of a cube's vertices does. They
//! stay small if the rows that matter come first, and sweep across the body.

use std::cmp::Ordering;

use foldhash::HashSet;
use nalgebra::{DMatrix, DVector};

use super::budget::Budget;
use crate::Fault;
use crate::geometry::polytope::points::Points;
use crate::geometry::polytope::span::pivots;
use crate::geometry::polytope::vector::{dot, largest};

/// Up to this dimension no order makes many more faces than another, and a sweep only costs more.
const SMALL_DIMENSION: usize = 5;

/// The most Newton steps towards the centre of a system. A flat or unbounded one has none, and uses them all.
const CENTRING_STEPS: usize = 60;

/// An order for the points of a hull. `well_shaped` holds the same points in another chart.
pub(super) fn of_points(points: Points, well_shaped: Points, budget: &mut Budget) -> Result<Vec<usize>, Fault> {
    let size = points.dimension + 1;
    let rows = DMatrix::from_fn(points.count(), size, |i, j| if j == 0 { 1.0 } else { well_shaped.get(i)[j - 1] });
    outermost_first(
        rows,
        points.dimension,
        |a, b| lexicographic(points.get(a).iter().copied(), points.get(b).iter().copied()),
        budget,
    )
}

/// An order for the rows (b, −a) of a system: equalities first, and then as for the points of its polar.
pub(super) fn of_inequalities(rows: Points, budget: &mut Budget) -> Result<Vec<usize>, Fault> {
    let normal = |row: usize| rows.get(row)[1..].iter().map(move |a| a / largest(&rows.get(row)[1..]));
    let sweep = |a, b| lexicographic(normal(a), normal(b));
    let mut order = match polar(rows, budget)? {
        Some(polar) => outermost_first(polar, rows.dimension - 1, sweep, budget)?,
        None => (0..rows.count()).collect(),
    };
    let key = |row: &[f64], sign: f64| row.iter().map(|x| (sign * x + 0.0).to_bits()).collect::<Vec<_>>();
    let given: HashSet<_> = rows.iter().map(|row| key(row, 1.0)).collect();
    order.sort_by_cached_key(|&row| !given.contains(&key(rows.get(row), -1.0)));
    Ok(order)
}

/// The points a/(b − a·c), for c near the analytic centre of the system.
///
/// Damped Newton steps on −Σ log(slack) find it. They start in a system that is widened until it holds the origin,
/// and that shrinks back as they go.
fn polar(rows: Points, budget: &mut Budget) -> Result<Option<DMatrix<f64>>, Fault> {
    let (count, dimension) = (rows.count(), rows.dimension - 1);
    if count <= dimension {
        return Ok(None);
    }
    let normals = DMatrix::from_fn(count, dimension, |i, j| rows.get(i)[j + 1]);
    let mut slacks = DVector::from_iterator(count, rows.iter().map(|row| row[0]));
    let nearest = slacks.iter().map(|b| b.abs()).filter(|&b| b > 0.0).reduce(f64::min).unwrap_or(1.0);
    let mut margin = if slacks.min() > 0.0 { 0.0 } else { nearest - 2.0 * slacks.min() };
    let mut last = None;
    for _ in 0..CENTRING_STEPS {
        budget.spend(2 * count * dimension * (dimension + 4))?;
        let polar = DMatrix::from_fn(count, dimension, |i, j| normals[(i, j)] / (slacks[i] + margin));
        let (basis, triangle) = polar.clone().qr().unpack();
        let gradient = basis.row_sum_tr();
        let step = triangle.solve_upper_triangular(&gradient).filter(|step| step.iter().all(|x| x.is_finite()));
        let Some(step) = step else { break };
        last = Some(polar);
        if margin == 0.0 && gradient.norm() < 0.1 {
            break;
        }
        // Each slack changes by this share of itself.
        let shares = basis * gradient;
        slacks += &normals * step / (1.0 + 2.0 * (-shares.min()).max(0.0));
        margin = if slacks.min() > 0.0 { 0.0 } else { (margin - slacks.min()) / 2.0 };
    }
    Ok(last)
}

/// First a well-conditioned basis of the rows, then those that surely stay, in a sweep, then the rest from outside in.
fn outermost_first(
    rows: DMatrix<f64>,
    dimension: usize,
    sweep: impl Fn(usize, usize) -> Ordering,
    budget: &mut Budget,
) -> Result<Vec<usize>, Fault> {
    let (count, size) = rows.shape();
    budget.spend(4 * count * size * size)?;
    // The rows of Q are the points in a chart where their covariance is the identity.
    let whitened: Vec<f64> = rows.qr().q().transpose().data.into();
    let points = Points::new(&whitened, size);
    let squares: Vec<f64> = points.iter().map(|point| dot(point, point)).collect();
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by(|&a, &b| squares[b].total_cmp(&squares[a]));
    if dimension > SMALL_DIMENSION {
        // A point is a vertex if it is the farthest in its own direction.
        let (mut exposed, mut hidden) = (Vec::new(), Vec::new());
        for row in order {
            let hides = |&other: &usize| dot(points.get(other), points.get(row)) >= (1.0 - 1e-9) * squares[row];
            let hider = exposed.iter().position(hides);
            budget.spend(size * hider.unwrap_or(exposed.len()))?;
            if hider.is_some() { hidden.push(row) } else { exposed.push(row) }
        }
        exposed.sort_by(|&a, &b| sweep(a, b));
        order = [exposed, hidden].concat();
    }
    let mut first = pivots(whitened, size);
    order.retain(|row| !first.contains(row));
    first.extend(order);
    Ok(first)
}

/// Compares finite numbers, the first of them first.
fn lexicographic(a: impl Iterator<Item = f64>, b: impl Iterator<Item = f64>) -> Ordering {
    a.partial_cmp(b).unwrap_or(Ordering::Equal)
}
