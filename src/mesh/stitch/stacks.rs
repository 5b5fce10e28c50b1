//! Stacks: the faces that run round the same cycle of vertices, either way.

use crate::geometry::Mesh;
use crate::mesh::topology::{Buckets, DisjointSets, Sets, distinct_corners};
use crate::sort::Arrange;

/// One of the faces on a cycle of vertices.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Layer {
    pub face: u32,
    /// Whether it runs against the first face of its stack.
    pub reversed: bool,
}

/// A face's corners in a form that all its copies share.
struct Cycle {
    /// Where they stand in a list of all.
    corners: std::ops::Range<usize>,
    face: usize,
    is_reversed: bool,
}

/// The faces on each cycle of vertices, or `None` if no two share one.
pub(super) fn stacks(mesh: &Mesh) -> Option<Buckets<Layer>> {
    let lowest = mesh.faces().map(|face| face.iter().copied().min().unwrap_or(0));
    let by_vertex = Buckets::new(mesh.vertices.len(), lowest.zip(0_u32..));
    let mut copies = DisjointSets::new(mesh.face_count());
    let mut corners = Vec::new();
    let mut cycles = Vec::new();
    let mut has_copies = false;
    for faces in by_vertex.iter().filter(|faces| faces.len() > 1) {
        corners.clear();
        cycles.clear();
        for &face in faces {
            let start = corners.len();
            corners.extend(distinct_corners(mesh.face(face as usize)));
            let is_reversed = normalise(&mut corners[start..]);
            cycles.push(Cycle { corners: start..corners.len(), face: face as usize, is_reversed });
        }
        let corners_of = |cycle: &Cycle| &corners[cycle.corners.clone()];
        cycles.arrange_by_key(corners_of);
        for pair in cycles.windows(2).filter(|pair| corners_of(&pair[0]) == corners_of(&pair[1])) {
            has_copies |= copies.join(pair[0].face, pair[1].face, pair[0].is_reversed != pair[1].is_reversed);
        }
    }
    has_copies.then(|| {
        let Sets { count, labels, turned } = copies.into_sets();
        let layers = turned.iter().zip(0..).map(|(&reversed, face)| Layer { face, reversed });
        Buckets::new(count, labels.iter().copied().zip(layers))
    })
}

/// Makes a cycle start at its lowest vertex and go to the lower neighbour. Says whether that reversed it.
fn normalise(cycle: &mut [u32]) -> bool {
    let count = cycle.len();
    let neighbours = |corner: usize| [cycle[(corner + 1) % count], cycle[(corner + count - 1) % count]];
    // The neighbours decide where a polygon with a keyhole passes its lowest vertex twice.
    let lowest = cycle.iter().copied().min();
    let starts = (0..count).filter(|&corner| Some(cycle[corner]) == lowest);
    let start = starts.min_by_key(|&corner| neighbours(corner).into_iter().min()).unwrap_or(0);
    let [next, previous] = neighbours(start);
    cycle.rotate_left(start);
    if previous < next {
        cycle[1..].reverse();
    }
    previous < next
}
