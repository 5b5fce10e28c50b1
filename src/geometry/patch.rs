//! A checked copy of some triangles, in a local frame.

use nalgebra::Vector3;

use super::closure::{is_closed, key};
use super::triangles::{Triangles, open};
use crate::Outcome;

/// Triangles whose indices are in range, on finite vertices that are all in use or at the frame's origin.
#[derive(Clone, Debug)]
pub(crate) struct Patch {
    pub vertices: Vec<[f64; 3]>,
    pub indices: Vec<[u32; 3]>,
}

impl Patch {
    /// The triangles relative to `origin`. The cost follows their number, however many vertices they share with others.
    pub(crate) fn new(triangles: Triangles<'_>, origin: &Vector3<f64>) -> Outcome<Self> {
        let corners = triangles.indices.as_flattened();
        let (least, most) = corners.iter().fold((u32::MAX, 0), |(least, most), &i| (least.min(i), most.max(i)));
        if corners.is_empty() || most as usize >= triangles.vertices.len() {
            return Err(triangles.diagnose());
        }
        let local = |index: u32| <[f64; 3]>::from(triangles.vertex(index) - origin);
        let span = (most - least) as usize + 1;
        let patch = if span <= corners.len() {
            let mut used = vec![false; span];
            corners.iter().for_each(|&index| used[(index - least) as usize] = true);
            Self {
                vertices: used.iter().zip(least..).map(|(&used, i)| if used { local(i) } else { [0.0; 3] }).collect(),
                indices: triangles.indices.iter().map(|triangle| triangle.map(|index| index - least)).collect(),
            }
        } else {
            Self {
                vertices: corners.iter().map(|&index| local(index)).collect(),
                indices: (0..triangles.indices.len() as u32).map(|i| [3 * i, 3 * i + 1, 3 * i + 2]).collect(),
            }
        };
        match patch.vertices.as_flattened().iter().fold(true, |finite, x| finite & x.is_finite()) {
            true => Ok(patch),
            false => Err(triangles.diagnose()),
        }
    }

    /// The same, for triangles that must enclose a solid.
    pub(crate) fn closed(triangles: Triangles<'_>, origin: &Vector3<f64>) -> Outcome<Self> {
        let patch = Self::new(triangles, origin)?;
        let keys: Vec<u64> = patch.vertices.iter().map(|&vertex| key(vertex)).collect();
        if is_closed(&keys, &patch.indices) { Ok(patch) } else { Err(open()) }
    }

    /// Each triangle's first corner, and the cross product of its edges: twice its area along its normal.
    #[inline]
    pub(crate) fn normals(&self) -> impl Iterator<Item = (Vector3<f64>, Vector3<f64>)> {
        self.indices.iter().map(|triangle| {
            let [a, b, c] = triangle.map(|index| Vector3::from(self.vertices[index as usize]));
            (a, (b - a).cross(&(c - a)))
        })
    }

    /// Six times the signed volume of the cone from `apex` over each triangle.
    pub(crate) fn cone_weights(&self, apex: &Vector3<f64>) -> Vec<f64> {
        self.normals().map(|(corner, normal)| (corner - apex).dot(&normal)).collect()
    }

    /// The length of the edges that only one triangle has.
    pub(crate) fn rim_length(&self) -> f64 {
        let mut edges = Vec::with_capacity(3 * self.indices.len());
        for triangle in &self.indices {
            for (from, to) in [(0, 1), (1, 2), (2, 0)].map(|(i, j)| (triangle[i], triangle[j])) {
                let [a, b] = [from, to].map(|index| self.vertices[index as usize]);
                edges.push((key(a).min(key(b)), key(a).max(key(b)), (Vector3::from(a) - Vector3::from(b)).norm()));
            }
        }
        edges.sort_unstable_by_key(|&(a, b, _)| (a, b));
        let runs = edges.chunk_by(|p, q| (p.0, p.1) == (q.0, q.1));
        runs.filter(|run| run.len() == 1).fold(0.0, |length, run| length + run[0].2)
    }
}
