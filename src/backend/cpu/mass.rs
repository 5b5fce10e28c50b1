//! The mass sums, with a triangle in each lane: of one solid, or of each solid of a packet.

use fearless_simd::prelude::*;

use super::cut::ClipPlane;
use super::lane_sums::LaneSums;
use super::simd::{Lanes, Real, Traversal, Vec3, Visitor};
use crate::backend::sums::{Columns, MassSums};
use crate::geometry::CutFrame;

/// Adds up the triangles that it is shown, or the part of them that the plane keeps.
pub(super) struct Summing<'a, S: Simd, T: Real> {
    pub sums: LaneSums<S, T>,
    clip_plane: Option<ClipPlane<S, T>>,
    /// Which triangles count against the area, or nothing if none does.
    reversed: &'a [bool],
}

impl<'a, S: Simd, T: Real> Summing<'a, S, T> {
    #[inline(always)]
    pub fn new(simd: S, clip_plane: Option<ClipPlane<S, T>>, reversed: &'a [bool]) -> Self {
        Self { sums: LaneSums::zero(simd), clip_plane, reversed }
    }
}

/// Writes the columns for a traversal, or for the part of it that `cut` keeps. Returns the closure hash.
#[inline(always)]
pub(super) fn sum<S: Simd, T: Real>(
    simd: S,
    traversal: &Traversal<'_>,
    cut: Option<&CutFrame>,
    reversed: &[bool],
    out: &mut Columns,
) -> Option<u32> {
    let mut visitor = Summing::<S, T>::new(simd, None, reversed);
    if let Some(frame) = cut {
        visitor.clip_plane = Some(ClipPlane::new(simd, |_| frame));
    }
    let hash = traversal.traverse(simd, &mut visitor)?;
    visitor.sums.write_totals(out);
    Some(hash)
}

impl<S: Simd, T: Real> Visitor<S, T> for Summing<'_, S, T> {
    #[inline(always)]
    fn visit(&mut self, first: usize, [a, b, c]: [Vec3<S, T>; 3]) {
        let area_normal = (b - a).cross(c - a);
        let mut area = area_normal.dot(area_normal).sqrt();
        if !self.reversed.is_empty() {
            area *= Lanes::<S, T>::from_fn(area.token(), |lane| {
                T::of(if self.reversed.get(first + lane) == Some(&true) { -1.0 } else { 1.0 })
            });
        }
        match &self.clip_plane {
            Some(clip_plane) => clip_plane.add_kept(&mut self.sums, [a, b, c], area_normal, area),
            None => {
                self.sums.add_cones([a, b, c], area_normal.dot(a));
                self.sums.0[MassSums::AREA] += area;
                self.sums.reach(a.dot(a));
            }
        }
    }
}
