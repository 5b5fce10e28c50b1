//! The boundary as signed simplices, and the cones over them.

use super::Polytope;
use super::chart::Chart;
use super::complex::{Apexes, Side};
use super::points::Points;
use super::vector::{cross, determinant, difference, dot, largest, offset};
use super::wide::Wide;
use crate::{Fault, Note, limits};

/// Where the products in the determinants are this much larger than their sum, the body is thin and tilted.
const CANCELLATION: f64 = 1024.0;

/// Oriented simplices that add up to a body's boundary. Those of a non-convex facet may overlap and cancel.
#[derive(Clone, Debug, Default)]
pub(crate) struct Boundary {
    /// m vertex indices for each simplex.
    pub(crate) corners: Vec<u32>,
    /// 1 where the corners are in outward order, and −1 where they are not.
    pub(crate) signs: Vec<f64>,
    /// The facet that each simplex lies in, ascending, as an index into [`Polytope::facet_geometry`].
    pub(crate) facet: Vec<u32>,
}

impl Polytope {
    /// The pulling triangulation of the boundary. For m = 1 that is the two end points.
    ///
    /// Up to m = 3 its size follows the body's, and it never fails. Above, the simplices are counted first.
    pub(crate) fn boundary(&self) -> Result<Boundary, Fault> {
        if self.dimension() > 3 {
            let apexes = Apexes::new(&self.complex);
            let mut counts = vec![1.0; self.vertices().len()];
            for level in 1..self.dimension() {
                let count = |cell| apexes.far_sides(level, cell).map(|side| counts[side.index()]).sum();
                counts = (0..self.complex.count(level)).map(count).collect();
            }
            check_simplices(counts.iter().sum(), "the triangulated boundary")?;
        }
        Ok(self.triangulate())
    }

    pub(super) fn triangulate(&self) -> Boundary {
        let (dimension, facets) = (self.dimension(), self.complex.facets());
        let mut boundary = Boundary {
            corners: Vec::with_capacity(dimension * facets.len()),
            signs: Vec::with_capacity(facets.len()),
            facet: Vec::with_capacity(facets.len()),
        };
        let apexes = (dimension != 2).then(|| Apexes::new(&self.complex));
        let mut path = Vec::new();
        for (number, &facet) in facets.iter().enumerate() {
            if let Some(apexes) = &apexes {
                pull(apexes, dimension - 1, facet, &mut path, &mut boundary);
            } else {
                boundary.corners.extend(self.complex.edge(facet).map(|vertex| vertex as u32));
                boundary.signs.push(1.0);
            }
            boundary.facet.resize(boundary.signs.len(), number as u32);
        }
        boundary
    }

    /// m! × the signed volume of the cone over each simplex from `apex`, a point of the span. The signs of the
    /// simplices are included, so the weights add up to m! × the body's volume.
    pub(crate) fn cone_weights(&self, boundary: &Boundary, apex: &[f64]) -> Vec<f64> {
        let dimension = self.dimension();
        let chart = Chart::about(self, apex);
        let points = chart.points();
        let simplices = || boundary.corners.chunks_exact(dimension).zip(&boundary.signs);
        let (mut weights, mut products) = (Vec::with_capacity(boundary.signs.len()), 0.0);
        let mut matrix = Vec::new();
        for (corners, sign) in simplices() {
            let (weight, size) = match dimension {
                ..=3 => small_determinant(points, corners),
                _ => (large_determinant(points, corners, &mut matrix), 0.0),
            };
            weights.push(sign * weight);
            products += size;
        }
        if products > CANCELLATION * weights.iter().sum::<f64>().abs() {
            let points = self.wide_chart(apex, chart.scale);
            weights = simplices().map(|(corners, sign)| sign * wide_determinant(&points, corners)).collect();
        }
        weights.iter_mut().for_each(|weight| *weight = chart.measure_in_space(*weight, dimension));
        weights
    }

    /// The chart of a body with m ≤ 3, with no rounding of the offsets.
    fn wide_chart(&self, origin: &[f64], scale: f64) -> Vec<[Wide; 3]> {
        let coordinate = |vertex: &[f64], axis: usize| {
            let offset = |i: usize| (Wide::from(vertex[i]) - Wide::from(origin[i])).shifted(scale.recip());
            match &self.basis {
                _ if axis >= self.dimension() => Wide::default(),
                Some(basis) => (0..self.ambient).map(|i| offset(i) * basis[(i, axis)]).sum(),
                None => offset(axis),
            }
        };
        self.vertices().map(|vertex| std::array::from_fn(|axis| coordinate(vertex, axis))).collect()
    }
}

pub(super) fn check_simplices(count: f64, what: &str) -> Result<(), Fault> {
    if count <= limits::SIMPLICES as f64 {
        return Ok(());
    }
    Err(Fault::new(Note::Limit, format!("{what} has {count} simplices, past the limit of {}", limits::SIMPLICES)))
}

/// Adds the simplices of a signed cell, each joined to the apexes on the path down to it.
fn pull(apexes: &Apexes, level: usize, cell: Side, path: &mut Vec<u32>, boundary: &mut Boundary) {
    path.push(apexes.of(level, cell.index()) as u32);
    if level == 0 {
        boundary.corners.extend_from_slice(path);
        boundary.signs.push(cell.sign());
    } else {
        for side in apexes.far_sides(level, cell.index()) {
            pull(apexes, level - 1, side.times(cell), path, boundary);
        }
    }
    path.pop();
}

/// The determinant of up to three points, and the size of the products whose rounding it carries.
fn small_determinant(points: Points, corners: &[u32]) -> (f64, f64) {
    let first = points.get(corners[0] as usize);
    let edge = |corner: usize| offset(points.get(corners[corner] as usize), first);
    let (a, b) = match corners.len() {
        1 => return (first[0], 0.0),
        2 => (edge(1), [0.0, 0.0, 1.0]),
        _ => (edge(1), edge(2)),
    };
    (dot(first, &cross(a, b)), largest(first) * largest(&a) * largest(&b))
}

fn large_determinant(points: Points, corners: &[u32], matrix: &mut Vec<f64>) -> f64 {
    let first = points.get(corners[0] as usize);
    matrix.clear();
    matrix.extend_from_slice(first);
    corners[1..].iter().for_each(|&corner| matrix.extend(difference(points.get(corner as usize), first)));
    determinant(matrix, corners.len())
}

fn wide_determinant(points: &[[Wide; 3]], corners: &[u32]) -> f64 {
    let [a, b] = [0, 1].map(|corner| points[corners[corner] as usize]);
    let minor = |i: usize, j: usize| a[i] * b[j] - a[j] * b[i];
    match corners.get(2).map(|&corner| points[corner as usize]) {
        Some(c) => (minor(1, 2) * c[0] + minor(2, 0) * c[1] + minor(0, 1) * c[2]).rounded(),
        None => minor(0, 1).rounded(),
    }
}
