//! Walks a solid's triangles, one in each lane, straight from the caller's slices, and tests closure on the way.
//!
//! A vertex is loaded as four numbers, of which the last is the next vertex's first, and the loads are transposed.
//! That takes a third of the instructions of loading numbers one by one, and is faster than the hardware's gathers.

use fearless_simd::prelude::*;
use nalgebra::Vector3;
use prefetch_index::prefetch_index;

use super::lanes::{Lanes, MOST_LANES, Real, Vec3, splat};
use crate::geometry::{Coordinate, KEY_DIRECTION, Triangles, Vertices};

/// Triangles that one thread sums in one go.
pub(super) const BLOCK: usize = 4096;

/// What is done with the triangles.
pub(super) trait Visitor<S: Simd, T: Real> {
    /// Lane 0 holds triangle `first`. Lanes past the end hold a point, which has no area and no edges.
    fn visit(&mut self, first: usize, corners: [Vec3<S, T>; 3]);
}

/// Shows the triangles, relative to `origin`, to the visitor. Returns their closure hash, unless an index is bad.
#[inline(always)]
pub(super) fn walk<S: Simd, T: Real>(
    simd: S,
    triangles: &Triangles<'_>,
    origin: &Vector3<f64>,
    visitor: &mut impl Visitor<S, T>,
) -> Option<u32> {
    let (width, count) = (Lanes::<S, T>::LEN, triangles.vertices.len());
    if highest(simd, triangles.indices.as_flattened()) as usize >= count {
        return None;
    }
    let (mut part, rest) = triangles.indices.split_at(triangles.indices.len() / width * width);
    let mut padded = [[triangles.indices.first()?[0]; 3]; MOST_LANES];
    padded[..rest.len()].copy_from_slice(rest);
    // What is hidden from the optimiser stays in memory, so that choosing it is a move of a pointer and no branch.
    let [x, y, z] = triangles.vertices.get(u32::try_from(count - 1).unwrap_or(u32::MAX))?;
    let last = &([x, y, z, x], [x as f32, y as f32, z as f32, 0.0]);
    let (last, padded) = std::hint::black_box((last, &padded));

    let (mut hash, mut first) = (S::u32s::splat(simd, 0), 0);
    while first < triangles.indices.len() {
        let indices = std::hint::select_unpredictable(part.len() >= width, part, padded);
        let indices = indices.get(..width)?;
        part = part.get(width..).unwrap_or_default();
        let [a, b, c] = match triangles.vertices {
            Vertices::F32(vertices) => gather(simd, (vertices, &last.1), indices, origin),
            Vertices::F64(vertices) => gather(simd, (vertices, &last.0), indices, origin),
        };
        let (ka, kb, kc) = (key(simd, a), key(simd, b), key(simd, c));
        hash += (ka - kb) * (kb - kc) * (kc - ka);
        visitor.visit(first, [a, b, c]);
        first += width;
    }
    Some(hash.reduce_sum())
}

/// Adds the sums and the hashes of two blocks.
pub(super) fn add_blocks<C: AsMut<[f64]>>(first: Option<(C, u32)>, second: Option<(C, u32)>) -> Option<(C, u32)> {
    let ((mut sums, hash), (mut more, other)) = (first?, second?);
    sums.as_mut().iter_mut().zip(more.as_mut()).for_each(|(sum, more)| *sum += *more);
    Some((sums, hash.wrapping_add(other)))
}

#[inline(always)]
fn highest<S: Simd>(simd: S, indices: &[u32]) -> u32 {
    let Some(last) = indices.rchunks_exact(S::u32s::LEN).next() else {
        return indices.iter().fold(0, |most, &index| most.max(index));
    };
    let mut most = S::u32s::from_slice(simd, last);
    for chunk in indices.chunks_exact(S::u32s::LEN) {
        most = most.max(S::u32s::from_slice(simd, chunk));
    }
    most.reduce_max()
}

/// Asks for the start of a solid's slices, which may lie anywhere in memory, ahead of their use.
#[inline(always)]
pub(super) fn prefetch(triangles: Triangles<'_>) {
    let vertices = match triangles.vertices {
        Vertices::F32(vertices) => bytemuck::cast_slice(vertices),
        Vertices::F64(vertices) => bytemuck::cast_slice(vertices),
    };
    for bytes in [vertices, bytemuck::cast_slice::<_, u8>(triangles.indices)] {
        (0..bytes.len().min(2048) + 63).step_by(64).for_each(|offset| prefetch_index(bytes, offset));
    }
}

/// A vertex and the next one's first number; or `last` for the last vertex and any past it.
///
/// With `slice::get` the compiler makes this a branch, which on small bodies is mispredicted several times each.
#[expect(unsafe_code)]
#[inline(always)]
fn quad<C: Copy>(vertices: &[[C; 3]], index: u32, last: &[C; 4]) -> [C; 4] {
    let within = vertices.as_ptr().wrapping_add(index as usize).cast::<[C; 4]>();
    let pointer = std::hint::select_unpredictable((index as usize) < vertices.len().saturating_sub(1), within, last);
    // SAFETY: `within` is chosen only if the slice has another vertex after it, so all four numbers lie in the slice,
    // and arrays of `C` have the alignment of `C`.
    unsafe { *pointer }
}

/// The corners of some triangles.
#[inline(always)]
fn gather<S: Simd, T: Real, C: Coordinate>(
    simd: S,
    (vertices, last): (&[[C; 3]], &[C; 4]),
    indices: &[[u32; 3]],
    origin: &Vector3<f64>,
) -> [Vec3<S, T>; 3] {
    // Coordinates wider than the lanes are moved to the origin before they are rounded.
    let narrows = size_of::<C>() > size_of::<T>();
    let (early, late) =
        if narrows { ([origin.x, origin.y, origin.z, 0.0], [0.0; 3]) } else { ([0.0; 4], (*origin).into()) };
    let mut corners = [Vec3::<S, T>::splat(simd, late); 3];
    macro_rules! quads {
        ($corner:literal, $part:literal) => {
            T::from_quads(
                simd,
                $part,
                #[inline(always)]
                |lane| {
                    let [x, y, z, w] = quad(vertices, indices[lane][$corner], last);
                    let [x, y, z, w]: [f64; 4] = [x.into(), y.into(), z.into(), w.into()];
                    [T::of(x - early[0]), T::of(y - early[1]), T::of(z - early[2]), T::of(w - early[3])]
                },
            )
        };
    }
    macro_rules! transpose {
        ($($corner:literal)+) => {$(
            let (a, b, c, d) = (quads!($corner, 0), quads!($corner, 1), quads!($corner, 2), quads!($corner, 3));
            let (x, z) = a.unzip_low(b).deinterleave(c.unzip_low(d));
            corners[$corner] = Vec3([x, a.unzip_high(b).unzip_low(c.unzip_high(d)), z]) - corners[$corner];
        )+};
    }
    transpose!(0 1 2);
    corners
}

/// The lanes' twin of `geometry::closure`'s key. Adding to zero makes −0 and 0 the same.
#[inline(always)]
fn key<S: Simd, T: Real>(simd: S, Vec3([x, y, z]): Vec3<S, T>) -> S::u32s {
    let [u, v, w] = Vec3::<S, T>::splat(simd, KEY_DIRECTION).0;
    let bits = T::words::<S>(x.mul_add(u, y.mul_add(v, z.mul_add(w, splat::<S, T>(simd, 0.0)))));
    bits ^ (bits >> 13)
}
