//! The faces on each edge, found by sorting the faces' sides by vertex.

use super::buckets::Buckets;
use crate::Mesh;

/// One face's use of an edge. From the top bit down: the edge's higher vertex, the face, and the direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Side(u64);

impl Side {
    fn new(from: u32, to: u32, face: usize) -> Self {
        Self(u64::from(from.max(to)) << 32 | (face as u64) << 1 | u64::from(from < to))
    }

    fn high(self) -> u32 {
        (self.0 >> 32) as u32
    }

    pub fn face(self) -> usize {
        (self.0 as u32 >> 1) as usize
    }

    /// Whether the face runs from the edge's lower vertex to its higher one.
    pub fn ascends(self) -> bool {
        self.0 & 1 == 1
    }
}

/// Two vertices, the lower first, and every side that joins them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge<'a> {
    pub ends: [u32; 2],
    pub sides: &'a [Side],
}

impl Edge<'_> {
    /// Whether a side lacks a partner, however the faces are turned.
    pub fn is_open(&self) -> bool {
        self.sides.len() % 2 == 1
    }

    /// Whether more than two faces meet here.
    pub fn is_crowded(&self) -> bool {
        self.sides.len() > 2
    }
}

/// All the edges of a mesh.
pub(super) struct Edges(Buckets<Side>);

impl Edges {
    pub fn new(mesh: &Mesh) -> Self {
        match mesh.triangles() {
            Some(triangles) => Self::of(mesh, triangles.iter().map(|&[a, b, c]| [[a, b], [b, c], [c, a]])),
            None => Self::of(mesh, mesh.faces().map(sides)),
        }
    }

    fn of(
        mesh: &Mesh,
        faces: impl Iterator<Item = impl IntoIterator<Item = [u32; 2], IntoIter: Clone>> + Clone,
    ) -> Self {
        let keyed = faces
            .enumerate()
            .flat_map(|(face, sides)| sides.into_iter().map(move |[a, b]| (a.min(b), Side::new(a, b, face))))
            .filter(|(low, side)| *low != side.high());
        let mut buckets = Buckets::new(mesh.vertices.len(), keyed);
        buckets.for_each_mut(<[Side]>::sort_unstable);
        Self(buckets)
    }

    pub fn iter(&self) -> impl Iterator<Item = Edge<'_>> + Clone {
        self.0.iter().zip(0..).flat_map(|(sides, low)| {
            sides.chunk_by(|a, b| a.high() == b.high()).map(move |sides| Edge { ends: [low, sides[0].high()], sides })
        })
    }
}

/// Each corner of a face with the next one.
pub(super) fn sides(face: &[u32]) -> impl Iterator<Item = [u32; 2]> + Clone {
    (0..face.len()).map(|corner| [face[corner], *face.get(corner + 1).unwrap_or(&face[0])])
}
