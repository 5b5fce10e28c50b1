//! Joining the triangles of a hull in space into flat facets.

use super::quickhull::{Triangle, height};
use crate::geometry::DoubleDouble;
use crate::geometry::polytope::vector::{dot, offset};
use crate::sort::Arrange;

/// The points of each facet, ascending. A facet grows from its largest triangle, over the neighbours that lie in that
/// triangle's plane: exactly, or within `slack` on each axis.
pub(super) fn facets(points: &[[f64; 3]], triangles: &[Triangle], slack: Option<[f64; 3]>) -> Vec<Vec<u32>> {
    let normals: Vec<[f64; 3]> =
        triangles.iter().map(|triangle| normal(triangle.corners.map(|at| points[at]))).collect();
    let mut seeds: Vec<(f64, usize)> = normals.iter().map(|normal| dot(normal, normal)).zip(0..).collect();
    seeds.arrange_by(|a, b| b.0.total_cmp(&a.0));
    let mut is_taken = vec![false; triangles.len()];
    let mut facets = Vec::new();
    let mut pending = Vec::new();
    for (_, seed) in seeds {
        if std::mem::replace(&mut is_taken[seed], true) {
            continue;
        }
        let plane = triangles[seed].corners;
        let normal = normals[seed];
        let doubt = slack.map(|slack| dot(&normal.map(f64::abs), &slack));
        let is_in_plane = |&point: &usize| match doubt {
            _ if plane.contains(&point) => true,
            Some(doubt) => dot(&normal, &offset(&points[point], &points[plane[0]])).abs() <= doubt,
            None => height(points, plane, point) == 0.0,
        };
        let mut facet = Vec::with_capacity(3);
        pending.push(seed);
        while let Some(triangle) = pending.pop() {
            facet.extend(triangles[triangle].corners.map(|corner| corner as u32));
            for neighbour in triangles[triangle].neighbours {
                if !is_taken[neighbour] && triangles[neighbour].corners.iter().all(is_in_plane) {
                    is_taken[neighbour] = true;
                    pending.push(neighbour);
                }
            }
        }
        facet.sort_unstable();
        facet.dedup();
        facets.push(facet);
    }
    facets
}

/// Twice the area vector, to full precision for a sliver too.
fn normal([a, b, c]: [[f64; 3]; 3]) -> [f64; 3] {
    let [u, v] =
        [b, c].map(|point| [0, 1, 2].map(|axis| DoubleDouble::from(point[axis]) - DoubleDouble::from(a[axis])));
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| (u[i] * v[j] - u[j] * v[i]).rounded())
}
