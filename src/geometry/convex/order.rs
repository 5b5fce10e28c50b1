//! The order in which the double description method takes its rows. It changes the cost, and not the result.
//!
//! The polytopes on the way can have far more faces than the last one: a random half of a cube's vertices does. They
//! stay small if the rows that matter come first, and fill one face after another.

use foldhash::HashSet;
use nalgebra::{DMatrix, DVector};

use super::budget::HullBudget;
use crate::fault::Fault;
use crate::geometry::polytope::points::Points;
use crate::geometry::polytope::span::pivots;
use crate::geometry::polytope::vector::{dot, norm};
use crate::sort::Arrange;

/// Up to this dimension no order makes many more faces than another, and the outermost rows simply come first.
const SMALL_DIMENSION: usize = 5;

/// The most Newton steps towards the centre of a system. A flat or unbounded one has none, and uses them all.
const CENTRING_STEPS: usize = 60;

/// A row joins the first basis if it adds at least this share of what the best one would.
const PIVOT_SHARE: f64 = 0.1;

/// Two numbers of about 1 that differ by less are a tie.
const TIE: f64 = 1e-7;

/// An order for the points of a hull, in a chart where they are well shaped.
pub(super) fn of_points(points: Points, budget: &mut HullBudget) -> Result<Vec<usize>, Fault> {
    let entry = |i, j| if j == 0 { 1.0 } else { points.get(i)[j - 1] };
    of_rows(DMatrix::from_fn(points.count(), points.dimension + 1, entry), budget)
}

/// An order for the rows (b, −a) of a system: equalities first, and then as for the points of its polar.
pub(super) fn of_inequalities(rows: Points, budget: &mut HullBudget) -> Result<Vec<usize>, Fault> {
    let mut order = match polar(rows, budget)? {
        Some(polar) => of_rows(polar.insert_column(0, 1.0), budget)?,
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
/// and that shrinks back as they go. See Boyd and Vandenberghe, "Convex Optimization" (2004), section 8.5.3.
fn polar(rows: Points, budget: &mut HullBudget) -> Result<Option<DMatrix<f64>>, Fault> {
    let count = rows.count();
    let dimension = rows.dimension - 1;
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

/// A well-conditioned basis of the rows (1, p), and then the others.
fn of_rows(rows: DMatrix<f64>, budget: &mut HullBudget) -> Result<Vec<usize>, Fault> {
    let (count, size) = rows.shape();
    budget.spend(6 * count * size * size)?;
    // The rows of Q are the points in a chart where their covariance is the identity.
    let whitened: Vec<f64> = rows.qr().q().transpose().data.into();
    let points = Points::new(&whitened, size);
    let lengths: Vec<f64> = points.iter().map(norm).collect();
    let mut order: Vec<usize> = (0..count).collect();
    order.arrange_by(|&a, &b| lengths[b].total_cmp(&lengths[a]));
    let basis = if size - 1 > SMALL_DIMENSION {
        face_by_face(&mut order, points, budget)?
    } else {
        pivots(whitened, size, 1.0)
    };
    order.retain(|row| !basis.contains(row));
    Ok([basis, order].concat())
}

/// Moves the points that surely are vertices to the front, and returns a basis: one of them and its neighbours.
///
/// They are sorted by the signs of their coordinates in that basis. For any affine image of a cube that is counting
/// in binary, where the facets on the way stay few.
fn face_by_face(order: &mut Vec<usize>, points: Points, budget: &mut HullBudget) -> Result<Vec<usize>, Fault> {
    let size = points.dimension;
    let product = |a: usize, b: usize| dot(points.get(a), points.get(b));
    // A point is a vertex if it is the farthest in its own direction.
    let mut exposed = Vec::new();
    let mut hidden = Vec::new();
    for &row in order.iter() {
        let reach = (1.0 - TIE) * product(row, row);
        let hider = exposed.iter().position(|&other| product(other, row) >= reach);
        budget.spend(size * hider.unwrap_or(exposed.len()))?;
        if hider.is_some() { hidden.push(row) } else { exposed.push(row) }
    }
    let distance = |row: usize| product(row, row) - 2.0 * product(row, order[0]);
    exposed.arrange_by(|&a, &b| distance(a).total_cmp(&distance(b)));
    *order = [&exposed[..], &hidden].concat();

    let nearest_first = order.iter().flat_map(|&row| points.get(row)).copied().collect();
    let basis: Vec<usize> = pivots(nearest_first, size, PIVOT_SHARE).into_iter().map(|place| order[place]).collect();
    let rows = DMatrix::from_fn(size, size, |i, j| points.get(basis[i])[j]);
    if let Some(dual) = rows.try_inverse() {
        order[..exposed.len()].sort_by_cached_key(|&row| {
            let coordinates = dual.as_slice().chunks_exact(size).skip(1).rev().map(|axis| dot(axis, points.get(row)));
            coordinates.map(|x| (x > TIE, x < -TIE)).collect::<Vec<_>>()
        });
    }
    Ok(basis)
}
