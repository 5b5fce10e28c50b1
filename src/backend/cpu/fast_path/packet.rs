//! Traverses small solids with a body in each lane, so that no lane idles and no sum has to cross lanes.
//!
//! Whether a solid is small depends on it alone, and its lane meets nothing but its own triangles in their order and
//! then zeros. So its bits do not depend on its company.

use std::ops::Range;

use fearless_simd::prelude::*;
use nalgebra::Vector3;
use prefetch_index::prefetch_index;

use crate::backend::cpu::simd::{
    CacheLine, Lanes, MOST_LANES, Real, Vec3, Visitor, closure_hash, memory_of, none_above, relative_to,
};
use crate::geometry::{Batch, Coordinate, Triangles, Vertices};

/// The most triangles, and the most vertices, of a small solid.
const SMALL: usize = 128;

/// Bodies that are sorted by size together, so that those of one packet end at about the same time.
const WINDOW: usize = 512;

#[inline(always)]
pub(crate) fn is_small(triangles: Triangles<'_>) -> bool {
    let counts = [triangles.indices.len(), triangles.vertices.len()];
    counts.iter().all(|count| (1..=SMALL).contains(count)) && (triangles.reversed.is_empty() || !triangles.strays())
}

/// The small solids among some bodies of a batch, one packet at a time.
pub(crate) struct Packets<'a> {
    batch: &'a Batch<'a>,
    /// The bodies of the present window, and of those to come.
    window: Range<usize>,
    end: usize,
    /// For each small solid of the window, its size and its place there as one number; and which have not had their turn.
    queue: [u32; WINDOW],
    waiting: Range<usize>,
    /// For each lane, the body and where its coordinates are measured from.
    bodies: [usize; MOST_LANES],
    pub origins: [[f64; MOST_LANES]; 3],
    count: usize,
    /// The lanes, as bits, whose indices are in range.
    sound_lanes: u32,
    /// The triangles of the packet's largest body.
    rounds: usize,
    /// For each vertex number and each lane, a quad. A row is four vectors.
    vertices: [CacheLine; 4 * SMALL],
    indices: [[[u32; 3]; SMALL]; MOST_LANES],
    /// The memory of the next packet.
    ahead: [[&'a [u8]; 2]; MOST_LANES],
}

impl<'a> Packets<'a> {
    #[inline(always)]
    pub fn new(batch: &'a Batch, bodies: Range<usize>) -> Self {
        Self {
            batch,
            window: bodies.start..bodies.start,
            end: bodies.end,
            queue: [0; WINDOW],
            waiting: 0..0,
            bodies: [0; MOST_LANES],
            origins: [[0.0; MOST_LANES]; 3],
            count: 0,
            sound_lanes: 0,
            rounds: 0,
            vertices: [CacheLine::ZERO; 4 * SMALL],
            indices: [[[0; 3]; SMALL]; MOST_LANES],
            ahead: [[&[]; 2]; MOST_LANES],
        }
    }

    /// The bodies of the present packet, by lane.
    #[inline(always)]
    pub fn bodies(&self) -> &[usize] {
        &self.bodies[..self.count]
    }

    /// Copies in the next packet, if there is one. `origin` gets each lane with its body and its triangles.
    #[inline(always)]
    pub fn advance<S: Simd, T: Real>(
        &mut self,
        simd: S,
        mut origin: impl FnMut(usize, usize, Triangles<'_>) -> Vector3<f64>,
    ) -> bool {
        let width = Lanes::<S, T>::LEN;
        while self.waiting.is_empty() {
            if self.window.end == self.end {
                return false;
            }
            self.sort_window();
        }
        let first = self.waiting.start;
        let end = self.waiting.end;
        self.count = width.min(end - first);
        self.sound_lanes = 0;
        self.waiting.start += self.count;
        // The queue is sorted, so the last body has the most triangles.
        self.rounds = self.queue[first + self.count - 1] as usize / WINDOW;
        for lane in 0..self.count {
            let queued = |place: usize| self.window.start + self.queue[place.min(end - 1)] as usize % WINDOW;
            let body = queued(first + lane);
            let next_body = queued(first + lane + width);
            let Some(triangles) = self.batch.solid(body) else { continue };
            let Some(next_triangles) = self.batch.solid(next_body) else { continue };
            let origin = origin(lane, body, triangles);
            self.bodies[lane] = body;
            self.ahead[lane] = memory_of(next_triangles);
            for axis in 0..3 {
                self.origins[axis][lane] = origin[axis];
            }
            match triangles.vertices {
                Vertices::F32(vertices) => self.copy_vertices::<S, T, _>(lane, vertices, &origin),
                Vertices::F64(vertices) => self.copy_vertices::<S, T, _>(lane, vertices, &origin),
            }
            let (own, padding) = self.indices[lane][..self.rounds].split_at_mut(triangles.indices.len());
            own.copy_from_slice(triangles.indices);
            padding.fill([triangles.indices[0][0]; 3]);
            let last_vertex = triangles.vertices.len() as u32 - 1;
            self.sound_lanes |= u32::from(none_above(simd, triangles.indices.as_flattened(), last_vertex)) << lane;
        }
        true
    }

    fn sort_window(&mut self) {
        self.window = self.window.end..self.end.min(self.window.end + WINDOW);
        self.waiting = 0..0;
        for (place, body) in self.window.clone().enumerate() {
            if let Some(triangles) = self.batch.solid(body).filter(|triangles| is_small(*triangles)) {
                self.queue[self.waiting.end] = (triangles.indices.len() * WINDOW + place) as u32;
                self.waiting.end += 1;
            }
        }
        self.queue[self.waiting.clone()].sort_unstable();
    }

    #[inline(always)]
    fn copy_vertices<S: Simd, T: Real, C: Coordinate>(
        &mut self,
        lane: usize,
        vertices: &[[C; 3]],
        origin: &Vector3<f64>,
    ) {
        let width = Lanes::<S, T>::LEN;
        let origin = [origin.x, origin.y, origin.z, origin.x];
        let quads: &mut [[T; 4]] = bytemuck::cast_slice_mut(&mut self.vertices);
        let mut copy = |vertex: usize, quad: [C; 4]| {
            quads[vertex % SMALL * width + lane % width] = relative_to(quad, origin);
        };
        let mut vertex = 0;
        let mut rest = vertices.as_flattened();
        while let Some(quad) = rest.first_chunk() {
            copy(vertex, *quad);
            vertex += 1;
            rest = &rest[3..];
        }
        if let [x, y, z] = *rest {
            copy(vertex, [x, y, z, z]);
        }
    }

    /// Shows the packet's triangles to the visitor. Returns the lanes, as bits, whose surfaces are sound and closed.
    #[inline(always)]
    pub fn traverse<S: Simd, T: Real, V: Visitor<S, T>>(&self, simd: S, visitor: &mut V) -> u32 {
        let width = Lanes::<S, T>::LEN;
        let quads: &[[T; 4]] = bytemuck::cast_slice(&self.vertices);
        let lines_per_round = width.div_ceil(4) + 1;
        let mut hash = S::u32s::splat(simd, 0);
        for round in 0..self.rounds.min(SMALL) {
            // Each round asks for a little of one body of the next packet.
            for line in 0..lines_per_round {
                let offset = size_of::<CacheLine>() * (round / width * lines_per_round + line);
                self.ahead[round % width].iter().for_each(|bytes| prefetch_index(bytes, offset));
            }
            macro_rules! corner {
                ($corner:literal) => {
                    Vec3::from_quads(
                        simd,
                        #[inline(always)]
                        |lane| quads[self.indices[lane][round][$corner] as usize % SMALL * width + lane],
                    )
                };
            }
            let corners = [corner!(0), corner!(1), corner!(2)];
            if V::TESTS_CLOSURE {
                hash += closure_hash(simd, corners);
            }
            visitor.visit(round, corners);
        }
        let mut closed_lanes = 0;
        for (lane, words) in hash.as_slice().chunks_exact(S::u32s::LEN / width).enumerate() {
            closed_lanes |= u32::from(words.iter().all(|&word| word == 0)) << lane;
        }
        closed_lanes & self.sound_lanes
    }
}
