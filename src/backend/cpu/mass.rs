//! The mass sums of one solid, with a triangle in each lane, straight from the caller's slices.

use fearless_simd::prelude::*;
use nalgebra::Vector3;

use super::cut::Blade;
use super::lanes::{Lanes, MOST_LANES, Real, Vec3, splat};
use crate::backend::sums::MassSums;
use crate::geometry::{Coordinate, CutFrame, KEY_DIRECTION, Triangles, Vertices};

/// The columns of [`MassSums`] for a run of triangles, and their closure hash. A bad index makes the columns NaN.
#[derive(Clone, Copy)]
pub(super) struct Partial {
    pub columns: [f64; MassSums::COLUMNS],
    pub hash: u32,
}

impl Partial {
    pub fn add(self, other: Self) -> Self {
        let columns = std::array::from_fn(|column| self.columns[column] + other.columns[column]);
        Self { columns, hash: self.hash.wrapping_add(other.hash) }
    }
}

/// The running sums of each lane.
pub(super) struct Sums<S: Simd, T: Real>(pub [Lanes<S, T>; MassSums::COLUMNS]);

impl<S: Simd, T: Real> Sums<S, T> {
    /// Adds the cones over the triangles a, b, c.
    #[inline(always)]
    pub fn add_cones(&mut self, [a, b, c]: [Vec3<S, T>; 3], weight: Lanes<S, T>) {
        // With p = a + b, q = b + c and r = c + a, ppᵀ + qqᵀ + rrᵀ is aaᵀ + bbᵀ + ccᵀ + ssᵀ in a quarter less work.
        let (p, q, r) = (a + b, b + c, c + a);
        let (s, [p, q, r]) = ((p + c).0, [p.0, q.0, r.0]);
        self.0[0] += weight;
        let mut column = 4;
        for i in 0..3 {
            self.0[1 + i] = s[i].mul_add(weight, self.0[1 + i]);
            for j in i..3 {
                let product = p[i].mul_add(p[j], q[i].mul_add(q[j], r[i] * r[j]));
                self.0[column] = product.mul_add(weight, self.0[column]);
                column += 1;
            }
        }
    }
}

/// Sums the triangles about `origin`, or the part of them that `cut` keeps.
#[inline(always)]
pub(super) fn sum<S: Simd, T: Real>(
    simd: S,
    triangles: Triangles<'_>,
    origin: &Vector3<f64>,
    cut: Option<&CutFrame>,
) -> Partial {
    let partial = match triangles.vertices {
        Vertices::F32(vertices) => sum_lanes::<S, T, f32>(simd, vertices, triangles, origin, cut),
        Vertices::F64(vertices) => sum_lanes::<S, T, f64>(simd, vertices, triangles, origin, cut),
    };
    partial.unwrap_or(Partial { columns: [f64::NAN; MassSums::COLUMNS], hash: 0 })
}

#[inline(always)]
fn sum_lanes<S: Simd, T: Real, C: Coordinate>(
    simd: S,
    vertices: &[[C; 3]],
    triangles: Triangles<'_>,
    origin: &Vector3<f64>,
    cut: Option<&CutFrame>,
) -> Option<Partial> {
    let width = Lanes::<S, T>::LEN;
    let mut sums = Sums::<S, T>([splat::<S, T>(simd, 0.0); MassSums::COLUMNS]);
    let mut hash = S::u32s::splat(simd, 0);
    let blade = match cut {
        Some(frame) => Some(Blade::<S, T>::new(simd, frame)),
        None => None,
    };

    // The lanes past the end hold a point, which has no area and no edges.
    let (whole, rest) = triangles.indices.split_at(triangles.indices.len() / width * width);
    let mut padded = [[0; 3]; MOST_LANES];
    if let Some(last) = rest.last() {
        for (lane, slot) in padded[..width].iter_mut().enumerate() {
            *slot = rest.get(lane).copied().unwrap_or([last[0]; 3]);
        }
    }

    for first in (0..triangles.indices.len()).step_by(width) {
        let indices = whole.get(first..first + width).unwrap_or(&padded[..width]);
        let a = gather::<S, T, C>(simd, vertices, indices, 0, origin)?;
        let b = gather::<S, T, C>(simd, vertices, indices, 1, origin)?;
        let c = gather::<S, T, C>(simd, vertices, indices, 2, origin)?;

        let (ka, kb, kc) = (key(simd, a), key(simd, b), key(simd, c));
        hash += (ka - kb) * (kb - kc) * (kc - ka);

        let normal = (b - a).cross(c - a);
        let mut area = normal.dot(normal).sqrt();
        if !triangles.reversed.is_empty() {
            area *= Lanes::<S, T>::from_fn(simd, |lane| T::of(triangles.sign(first + lane)));
        }
        match &blade {
            Some(blade) => blade.add_kept(&mut sums, [a, b, c], normal, area),
            None => {
                sums.add_cones([a, b, c], normal.dot(a));
                sums.0[MassSums::AREA] += area;
            }
        }
    }

    let mut columns = [0.0; MassSums::COLUMNS];
    for (column, lanes) in columns.iter_mut().zip(sums.0) {
        *column = lanes.reduce_sum().into();
    }
    Some(Partial { columns, hash: hash.reduce_sum() })
}

/// One corner of each triangle, relative to `origin`.
#[inline(always)]
fn gather<S: Simd, T: Real, C: Coordinate>(
    simd: S,
    vertices: &[[C; 3]],
    indices: &[[u32; 3]],
    corner: usize,
    origin: &Vector3<f64>,
) -> Option<Vec3<S, T>> {
    let width = Lanes::<S, T>::LEN;
    let mut points = [vertices.first()?; MOST_LANES];
    for lane in 0..width {
        points[lane] = vertices.get(indices[lane][corner] as usize)?;
    }
    // Coordinates wider than the lanes are moved to the origin before they are rounded.
    let narrows = size_of::<C>() > size_of::<T>();
    let mut gathered = Vec3::<S, T>::splat(simd, [0.0; 3]);
    for axis in 0..3 {
        let early = if narrows { origin[axis] } else { 0.0 };
        gathered.0[axis] = Lanes::<S, T>::from_fn(simd, |lane| T::of(points[lane][axis].into() - early));
    }
    Some(if narrows { gathered } else { gathered - Vec3::splat(simd, *origin) })
}

/// The lanes' twin of `geometry::closure`'s key. Adding to zero makes −0 and 0 the same.
#[inline(always)]
fn key<S: Simd, T: Real>(simd: S, Vec3([x, y, z]): Vec3<S, T>) -> S::u32s {
    let [u, v, w] = Vec3::<S, T>::splat(simd, KEY_DIRECTION).0;
    let bits = T::words::<S>(x.mul_add(u, y.mul_add(v, z.mul_add(w, splat::<S, T>(simd, 0.0)))));
    bits ^ (bits >> 13)
}
