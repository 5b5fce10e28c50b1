//! Sorts the polygons and cells of a batch into packets whose bodies have the same number of corners.
//!
//! All the lanes of a packet then take the same steps, so a body's bits do not depend on its neighbours. The work is in
//! f64 whatever the precision, since moving these small bodies takes as long as their arithmetic.

use std::convert::Infallible;
use std::sync::{Mutex, PoisonError};

use fearless_simd::dispatch;
use prefetch_index::prefetch_index;

use super::polygons::RingResult;
use super::vouched::{PACKET, Results};
use super::{cells, polygons};
use crate::backend::conditioning::{MOST_RING_CORNERS, short_ring};
use crate::backend::cpu::tasks::Cpu;
use crate::fault::Outcome;
use crate::geometry::{Batch, CellType, Plain};
use crate::results::{AreaProperties, MassProperties};

/// Bodies that are worth handing to another thread.
const GRAIN: usize = 8192;

/// Rings mostly follow one another in memory, so what lies this many bytes past one is needed soon.
const AHEAD: usize = 2048;

/// Bodies that wait for more of their kind.
#[derive(Clone, Copy)]
struct Packet<T> {
    count: usize,
    places: [usize; PACKET],
    shapes: [T; PACKET],
}

impl<T: Copy> Packet<T> {
    fn new(blank: T) -> Self {
        Self { count: 0, places: [0; PACKET], shapes: [blank; PACKET] }
    }

    /// Where the next body's shape is written.
    #[inline(always)]
    fn next_shape(&mut self) -> &mut T {
        &mut self.shapes[self.count]
    }

    /// Takes that body in, and returns whether the packet is now full.
    #[inline(always)]
    fn push(&mut self, place: usize) -> bool {
        self.places[self.count] = place;
        self.count += 1;
        self.count == PACKET
    }

    /// Empties it, and gives its places, and its shapes with the first repeated to fill the lanes.
    fn take(&mut self) -> (&[usize], &[T]) {
        let count = std::mem::take(&mut self.count);
        for lane in count..PACKET {
            self.shapes[lane] = self.shapes[0];
        }
        (&self.places[..count], &self.shapes)
    }
}

/// A packet for each number of corners.
type Rings<'a> = [Packet<&'a [[f64; 2]]>; MOST_RING_CORNERS + 1];

impl Cpu {
    /// Writes the result of each plain body that can be vouched for, and returns the other plain bodies in order.
    pub(in crate::backend) fn mass_of_plain(&self, batch: &Batch, out: &mut [Outcome<MassProperties>]) -> Vec<usize> {
        self.in_runs(out, |first, results| self.plain_run(batch, first, results))
    }

    /// The same for the rings that some offsets mark out.
    pub(in crate::backend) fn areas_of_rings(
        &self,
        points: &[[f64; 2]],
        offsets: &[usize],
        out: &mut [Outcome<AreaProperties>],
    ) -> Vec<usize> {
        self.in_runs(out, |first, results| {
            let mut rings = [Packet::new(&[][..]); _];
            for (place, ends) in offsets[first..].windows(2).take(results.out.len()).enumerate() {
                prefetch::<1, _>(&results.out[place..], 0);
                self.add_ring(&mut rings, place, points.get(ends[0]..ends[1]).unwrap_or_default(), results);
            }
            self.finish_rings(&mut rings, results);
        })
    }

    /// Shares the bodies out over the threads, and returns those that were left.
    fn in_runs<T: Send>(&self, out: &mut [Outcome<T>], run: impl Fn(usize, &mut Results<T>) + Sync) -> Vec<usize> {
        let all_left = Mutex::new(Vec::new());
        let Ok(()) = self.workers.for_runs::<_, Infallible>(0, out, GRAIN, &|first, out| {
            let mut results = Results { out, left: Vec::new() };
            run(first, &mut results);
            let left = results.left.iter().map(|place| first + place);
            all_left.lock().unwrap_or_else(PoisonError::into_inner).extend(left);
            Ok(())
        });
        let mut left = all_left.into_inner().unwrap_or_else(PoisonError::into_inner);
        left.sort_unstable();
        left
    }

    fn plain_run(&self, batch: &Batch, first: usize, results: &mut Results) {
        let mut rings = [Packet::new(&[][..]); _];
        let mut by_type = [Packet::new([[0.0; 3]; CellType::MOST_CORNERS]); CellType::ALL.len()];
        for place in 0..results.out.len() {
            // The result is written when its packet is full, and its place is by then in the cache.
            prefetch::<3, _>(&results.out[place..], 0);
            match batch.plain(first + place) {
                None => {}
                Some(Plain::Polygon(ring)) => self.add_ring(&mut rings, place, ring, results),
                Some(Plain::Cell(kind, points, corners)) => {
                    let packet = &mut by_type[kind as usize];
                    match gather(points, corners, packet.next_shape()).map(|()| packet.push(place)) {
                        None => results.left.push(place),
                        Some(true) => self.cells(kind, packet, results),
                        Some(false) => {}
                    }
                }
            }
        }
        self.finish_rings(&mut rings, results);
        for (kind, packet) in CellType::ALL.into_iter().zip(&mut by_type).filter(|(_, packet)| packet.count > 0) {
            self.cells(kind, packet, results);
        }
    }

    #[inline(always)]
    fn add_ring<'a, T: RingResult>(
        &self,
        rings: &mut Rings<'a>,
        place: usize,
        ring: &'a [[f64; 2]],
        results: &mut Results<T>,
    ) {
        prefetch::<3, _>(ring, AHEAD);
        let Some(ring) = short_ring(ring) else { return results.left.push(place) };
        let packet = &mut rings[ring.len()];
        *packet.next_shape() = ring;
        if packet.push(place) {
            self.polygons(packet, results);
        }
    }

    fn finish_rings<T: RingResult>(&self, rings: &mut Rings, results: &mut Results<T>) {
        rings.iter_mut().filter(|packet| packet.count > 0).for_each(|packet| self.polygons(packet, results));
    }

    #[inline(never)]
    fn polygons<T: RingResult>(&self, packet: &mut Packet<&[[f64; 2]]>, results: &mut Results<T>) {
        let (places, rings) = packet.take();
        dispatch!(self.level, simd => polygons::measure(simd, places, rings, results));
    }

    #[inline(never)]
    fn cells(&self, kind: CellType, packet: &mut Packet<cells::Corners>, results: &mut Results) {
        let (places, corners) = packet.take();
        dispatch!(self.level, simd => cells::measure(simd, kind, places, corners, results));
    }
}

/// Asks for some cache lines, from so many bytes past the start of a slice. No address is wrong to ask for.
#[inline(always)]
fn prefetch<const LINES: usize, T>(items: &[T], ahead: usize) {
    let bytes: &[u8] = &[];
    let start = items.as_ptr().addr().wrapping_sub(bytes.as_ptr().addr());
    (0..LINES).for_each(|line| prefetch_index(bytes, start.wrapping_add(ahead + 64 * line)));
}

/// Writes the positions of the corners, unless one names no point.
#[inline(always)]
fn gather(points: &[[f64; 3]], corners: &[u32], positions: &mut cells::Corners) -> Option<()> {
    for (position, &corner) in positions.iter_mut().zip(corners) {
        *position = *points.get(corner as usize)?;
    }
    Some(())
}
