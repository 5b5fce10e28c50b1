//! Traverses a solid's triangles, one in each lane, straight from the caller's slices, and tests closure on the way.
//!
//! A vertex is loaded as four numbers, of which the last is the next vertex's first, and the loads are transposed.
//! That takes a third of the instructions of loading numbers one by one, and is faster than the hardware's gathers.

use std::hint::black_box;
use std::ops::Range;

use fearless_simd::{f32x4, f64x4, prelude::*};
use nalgebra::Vector3;
use prefetch_index::prefetch_index;

use super::lanes::{Lanes, MOST_LANES, Real, Vec3, splat};
use crate::backend::Workers;
use crate::geometry::{Batch, Coordinate, KEY_DIRECTION, Triangles, Vertices};

/// Triangles that one thread sums in one go.
pub(crate) const BLOCK: usize = 4096;

/// How many bodies ahead memory is asked for.
const AHEAD: usize = 4;

/// What is done with the triangles.
pub(crate) trait Visitor<S: Simd, T: Real> {
    /// Without the test, every surface has the hash of a closed one.
    const TESTS_CLOSURE: bool = true;

    /// Lane 0 holds triangle `first` of its body. A lane with no triangle holds one point thrice, which has no area and
    /// no edges. In a packet, the lanes past the last body hold anything.
    fn visit(&mut self, first: usize, corners: [Vec3<S, T>; 3]);
}

/// A kernel's sums over some triangles.
pub(crate) struct Summed<C> {
    pub sums: C,
    /// Zero if the triangles are closed.
    pub closure_hash: u32,
}

/// A solid's vertices, to be loaded four numbers at a time.
#[derive(Clone, Copy)]
struct Quads<'a, C> {
    vertices: &'a [[C; 3]],
    /// The last vertex has no next one to take its fourth number from, so it has this copy.
    last: &'a [C; 4],
}

/// Some triangles, where their coordinates are measured from, and the memory to ask for while they are traversed.
#[derive(Clone, Copy)]
pub(crate) struct Traversal<'a> {
    pub triangles: Triangles<'a>,
    pub origin: Vector3<f64>,
    /// Asked for all at once, a body's lines would fill the queue of misses and stall the processor.
    pub ahead: [&'a [u8]; 2],
}

impl<'a> Traversal<'a> {
    /// The traversal over one body of a batch, if it is a solid.
    #[inline(always)]
    pub fn new(batch: &'a Batch, body: usize) -> Option<Self> {
        let triangles = batch.solid(body)?;
        let ahead = memory_of(batch.solid((body + AHEAD).min(batch.len() - 1)).unwrap_or(triangles));
        Some(Self { triangles, origin: triangles.origin(), ahead })
    }

    /// The traversal over a solid that is in no batch.
    pub fn alone(triangles: Triangles<'a>) -> Self {
        Self { triangles, origin: triangles.origin(), ahead: memory_of(triangles) }
    }

    /// Adds up `sum` over blocks of the traversal, on all threads, with their closure hashes.
    /// The last `MAXIMA` columns take their largest value instead.
    pub fn in_blocks<const MAXIMA: usize, C: AsMut<[f64]> + Send>(
        &self,
        workers: &Workers,
        sum: impl Fn(&Self) -> Option<Summed<C>> + Sync,
    ) -> Option<Summed<C>> {
        let faces = self.triangles.indices.len();
        let block = |range: Range<usize>| {
            // Most meshes list their vertices in about the order of their faces.
            let share = (range.start + 256) as f64 / faces as f64;
            let ahead = memory_of(self.triangles).map(|all| &all[all.len().min((share * all.len() as f64) as usize)..]);
            sum(&Self { triangles: self.triangles.slice(range), origin: self.origin, ahead })
        };
        workers.sum_blocks(0..faces, BLOCK, &block, add_blocks::<MAXIMA, C>)
    }

    /// Shows the triangles to the visitor. Returns their closure hash, unless an index is bad or there is none.
    #[inline(always)]
    pub fn traverse<S: Simd, T: Real>(&self, simd: S, visitor: &mut impl Visitor<S, T>) -> Option<u32> {
        // Each `last` is one store of a whole vector, from which the loads of it can be forwarded.
        let hash = match self.triangles.vertices {
            Vertices::F32(vertices) => {
                let last = f32x4::load_array(simd, ending(vertices)?).rotate_elements_left::<1>();
                self.traverse_over(simd, Quads { vertices, last: black_box(&last) }, visitor)
            }
            Vertices::F64(vertices) => {
                let last = f64x4::load_array(simd, ending(vertices)?).rotate_elements_left::<1>();
                self.traverse_over(simd, Quads { vertices, last: black_box(&last) }, visitor)
            }
        };
        let last_vertex = u32::try_from(self.triangles.vertices.len() - 1).unwrap_or(u32::MAX);
        if none_above(simd, self.triangles.indices.as_flattened(), last_vertex) { hash } else { None }
    }

    #[inline(always)]
    fn traverse_over<S: Simd, T: Real, C: Coordinate, V: Visitor<S, T>>(
        &self,
        simd: S,
        quads: Quads<'_, C>,
        visitor: &mut V,
    ) -> Option<u32> {
        // The odd triangles come first, so that only a body of less than one vector needs a copy.
        let width = Lanes::<S, T>::LEN;
        let mut indices = self.triangles.indices;
        let padded = &mut None;
        let mut filled_lanes = indices.len().checked_sub(1)? % width + 1;
        if indices.len() < width {
            let padded: &mut [_; MOST_LANES] = padded.insert([indices[0]; MOST_LANES]);
            padded.iter_mut().zip(indices).for_each(|(padded, triangle)| *padded = *triangle);
            indices = &padded[..width];
        }
        let mut hash = S::u32s::splat(simd, 0);
        let mut first = 0;
        let mut prefetched = 0;
        let lane_numbers = Lanes::<S, T>::from_fn(simd, |lane| T::of(lane as f64));
        let mut is_filled = lane_numbers.simd_lt(T::of(filled_lanes as f64));
        while let Some(triangles) = indices.get(..width) {
            for _ in 0..width.div_ceil(4) {
                self.ahead.iter().for_each(|bytes| prefetch_index(bytes, prefetched));
                prefetched += 16 * width.min(4);
            }
            let [mut a, mut b, mut c] = gather(simd, quads, triangles, &self.origin);
            if width * size_of::<T>() == 64 || filled_lanes < width {
                let origin = Vec3::splat(simd, [0.0; 3]);
                a = Vec3::select(is_filled, a, origin);
                b = Vec3::select(is_filled, b, origin);
                c = Vec3::select(is_filled, c, origin);
            }
            if V::TESTS_CLOSURE {
                hash += closure_hash(simd, [a, b, c]);
            }
            visitor.visit(first, [a, b, c]);
            indices = &indices[filled_lanes..];
            first += filled_lanes;
            // From the second vector on, every lane has a triangle.
            filled_lanes = width;
            is_filled = is_filled | !is_filled;
        }
        Some(hash.reduce_sum())
    }
}

/// Whether every index names a vertex.
#[inline(always)]
pub(crate) fn none_above<S: Simd>(simd: S, indices: &[u32], last_vertex: u32) -> bool {
    let Some(last) = indices.rchunks_exact(S::u32s::LEN).next() else {
        return indices.iter().all(|&index| index <= last_vertex);
    };
    let mut highest = S::u32s::from_slice(simd, last);
    for chunk in indices.chunks_exact(S::u32s::LEN) {
        highest = highest.max(S::u32s::from_slice(simd, chunk));
    }
    highest.simd_le(last_vertex).all_true()
}

/// The bytes of the vertices and of the indices, for prefetching.
#[inline(always)]
pub(crate) fn memory_of(triangles: Triangles<'_>) -> [&[u8]; 2] {
    let vertices = match triangles.vertices {
        Vertices::F32(vertices) => bytemuck::cast_slice(vertices),
        Vertices::F64(vertices) => bytemuck::cast_slice(vertices),
    };
    [vertices, bytemuck::cast_slice(triangles.indices)]
}

/// The last vertex, after any one number.
#[inline(always)]
fn ending<C: Copy>(vertices: &[[C; 3]]) -> Option<[C; 4]> {
    match vertices.as_flattened().last_chunk() {
        Some(ending) => Some(*ending),
        None => vertices.first().map(|&[x, y, z]| [x, x, y, z]),
    }
}

/// Adds the sums and the hashes of two blocks.
fn add_blocks<const MAXIMA: usize, C: AsMut<[f64]>>(
    first: Option<Summed<C>>,
    second: Option<Summed<C>>,
) -> Option<Summed<C>> {
    let mut total = first?;
    let mut block = second?;
    for (from_end, (sum, term)) in total.sums.as_mut().iter_mut().zip(block.sums.as_mut()).rev().enumerate() {
        *sum = if from_end < MAXIMA { sum.max(*term) } else { *sum + *term };
    }
    total.closure_hash = total.closure_hash.wrapping_add(block.closure_hash);
    Some(total)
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
    Quads { vertices, last }: Quads<'_, C>,
    indices: &[[u32; 3]],
    origin: &Vector3<f64>,
) -> [Vec3<S, T>; 3] {
    // Coordinates wider than the lanes are moved to the origin before they are rounded.
    let narrows = size_of::<C>() > size_of::<T>();
    let before_rounding = if narrows { [origin.x, origin.y, origin.z, 0.0] } else { [0.0; 4] };
    let after_rounding = if narrows { [0.0; 3] } else { (*origin).into() };
    macro_rules! corner {
        ($corner:literal) => {
            Vec3::from_quads(
                simd,
                #[inline(always)]
                |lane| relative_to(quad(vertices, indices[lane][$corner], last), before_rounding),
            ) - Vec3::splat(simd, after_rounding)
        };
    }
    [corner!(0), corner!(1), corner!(2)]
}

/// A quad as seen from an origin.
#[inline(always)]
pub(crate) fn relative_to<C: Coordinate, T: Real>([x, y, z, w]: [C; 4], [a, b, c, d]: [f64; 4]) -> [T; 4] {
    [T::of(x.into() - a), T::of(y.into() - b), T::of(z.into() - c), T::of(w.into() - d)]
}

/// The lanes' twin of `geometry::closure`: what each triangle adds to the hash.
#[inline(always)]
pub(crate) fn closure_hash<S: Simd, T: Real>(simd: S, [a, b, c]: [Vec3<S, T>; 3]) -> S::u32s {
    let a = key(simd, a);
    let b = key(simd, b);
    let c = key(simd, c);
    (a - b) * (b - c) * (c - a)
}

/// Adding to zero makes −0 and 0 the same.
#[inline(always)]
fn key<S: Simd, T: Real>(simd: S, Vec3([x, y, z]): Vec3<S, T>) -> S::u32s {
    let [u, v, w] = Vec3::<S, T>::splat(simd, KEY_DIRECTION).0;
    let bits = T::words::<S>(x.mul_add(u, y.mul_add(v, z.mul_add(w, splat::<S, T>(simd, 0.0)))));
    bits ^ (bits >> 13)
}
