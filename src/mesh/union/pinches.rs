//! Vertices at which a shell touches itself. Its sheets must move apart there, so each needs a vertex of its own.

use crate::mesh::spatial::Point;
use crate::mesh::topology::{DisjointSets, Edge, Edges, Sets};
use crate::sort::Arrange;

/// The corner at which a triangle has a vertex. Corners count from 0, three to each triangle.
pub(super) fn corner_at(triangles: &[[u32; 3]], triangle: usize, vertex: u32) -> usize {
    let [first, second, _] = triangles[triangle];
    3 * triangle + usize::from(first != vertex) + usize::from(first != vertex && second != vertex)
}

/// The corners that need one vertex between them, for the surface to stay closed.
pub(super) fn fans(points: &[Point], triangles: &[[u32; 3]], edges: &Edges) -> Sets {
    let mut fans = DisjointSets::new(3 * triangles.len());
    edges.iter().for_each(|edge| {
        let mut join = |[one, other]: [usize; 2]| {
            for end in edge.ends {
                fans.join(corner_at(triangles, one, end), corner_at(triangles, other, end), false);
            }
        };
        if edge.is_non_manifold()
            && let Some(wedges) = wedges(&edge, points, triangles)
        {
            wedges.into_iter().for_each(join);
        } else {
            edge.sides[1..].iter().for_each(|side| join([edge.sides[0].face(), side.face()]));
        }
    });
    fans.into_sets()
}

/// The pairs of triangles round an edge that have material between them, if material and void take turns.
fn wedges(edge: &Edge, points: &[Point], triangles: &[[u32; 3]]) -> Option<Vec<[usize; 2]>> {
    let [low, high] = edge.ends.map(|end| points[end as usize]);
    let axis = (high - low).try_normalize(0.0)?;
    let wing = |triangle: usize| {
        let tip = triangles[triangle].into_iter().find(|corner| !edge.ends.contains(corner)).unwrap_or(edge.ends[0]);
        axis.cross(&(points[tip as usize] - low))
    };
    let first = wing(edge.sides[0].face());
    let angle = |wing: Point| axis.dot(&first.cross(&wing)).atan2(first.dot(&wing));
    let mut round: Vec<_> =
        edge.sides.iter().map(|side| (angle(wing(side.face())), side.ascends(), side.face())).collect();
    // A triangle that runs down the edge has its back toward greater angles. On a tie, the void has no width.
    round.arrange_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)));
    if round[0].1 {
        round.rotate_left(1);
    }
    let wedge = |&[(_, first_ascends, first), (_, second_ascends, second)]: &[_; 2]| {
        (second_ascends && !first_ascends).then_some([first, second])
    };
    round.as_chunks::<2>().0.iter().map(wedge).collect()
}
