//! T-junctions: open edges that run along one another, but are divided at different vertices.

use super::cracks::OpenVertices;
use crate::geometry::Mesh;
use crate::mesh::spatial::{Aabb, SearchBudget, point};
use crate::mesh::topology::{Edge, Edges};
use crate::sort::Arrange;

/// How far a vertex may lie from an edge that it divides, over the edge's length.
const STRAIGHT: f64 = 1e-2;

/// Triangles without area that close the T-junctions, one for each vertex that lies on an edge.
///
/// To put the vertex into the face instead would move the mean of a warped face, and so change the solid.
pub(super) fn fillers(
    mesh: &Mesh,
    edges: &Edges,
    open: &OpenVertices,
    tolerance: f64,
    budget: &SearchBudget,
) -> Vec<[u32; 3]> {
    let mut paths = Vec::new();
    let mut pieces = Vec::new();
    for edge in edges.iter().filter(Edge::is_open) {
        let [low, high] = edge.ends;
        // A filler runs against the face beside it.
        let ends = if edge.sides[0].ascends() { [high, low] } else { [low, high] };
        let between = vertices_between(mesh, open, ends, tolerance, budget);
        if between.is_empty() {
            pieces.push(edge.ends);
        } else {
            let path = [&ends[..1], &between, &ends[1..]].concat();
            pieces.extend(path.windows(2).map(piece));
            paths.push(path);
        }
    }
    pieces.sort_unstable();
    let is_shared = |piece| pieces.get(pieces.partition_point(|&other| other < piece) + 1) == Some(&piece);
    // A vertex that merely touches the rim of a hole closes nothing.
    paths.retain(|path| path.windows(2).map(piece).any(is_shared));
    paths.iter().flat_map(|path| path[1..].windows(2).map(|pair| [path[0], pair[0], pair[1]])).collect()
}

fn piece(pair: &[u32]) -> [u32; 2] {
    [pair[0].min(pair[1]), pair[0].max(pair[1])]
}

/// The open vertices that lie on an edge, in order along it.
fn vertices_between(
    mesh: &Mesh,
    open: &OpenVertices,
    ends: [u32; 2],
    tolerance: f64,
    budget: &SearchBudget,
) -> Vec<u32> {
    /// What a vertex costs in steps of search. It is stored, so this bounds the memory.
    const STORED: usize = 100;

    let start = point(mesh, ends[0]);
    let step = point(mesh, ends[1]) - point(mesh, ends[0]);
    let length = step.norm();
    let tolerance = tolerance.min(STRAIGHT * length);
    let mut found = Vec::new();
    let near = |bounds: &Aabb| bounds.grown(tolerance).meets_segment(start, step);
    open.bvh.search(budget, near, |at| {
        let vertex = open.vertices[at];
        let offset = point(mesh, vertex) - start;
        let along = offset.dot(&step) / length;
        let aside = offset.cross(&step).norm() / length;
        let is_between = aside <= tolerance && aside < along.min(length - along) && !ends.contains(&vertex);
        if is_between && budget.spend(STORED) {
            found.push((along, at));
        }
    });
    found.arrange_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    found.into_iter().map(|(_, at)| open.vertices[at]).collect()
}
