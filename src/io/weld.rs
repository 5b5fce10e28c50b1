//! Gives equal points one number, for formats that spell out every corner.
//!
//! A general hash map would hold each point a second time. This table takes four bytes a slot, so it stays in the
//! cache far longer.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;
use prefetch_index::prefetch_index;

const FREE: u32 = u32::MAX;
/// Points that are looked up together.
const BLOCK: usize = 192;

/// Distinct points in the order of their first appearance, which the hash's seed does not affect.
pub(super) struct Welder {
    pub points: Vec<[f64; 3]>,
    /// Open addressing, a power of two long and about half full at most. A slot's low bits are a point's number. The
    /// bits that no number needs hold more of its hash, which spares looking at points that only collide.
    slots: Vec<u32>,
    seed: RandomState,
}

impl Welder {
    pub(super) fn with_capacity(points: usize) -> Self {
        let slots = vec![FREE; (2 * points).max(4 * BLOCK).next_power_of_two()];
        Self { points: Vec::with_capacity(points), slots, seed: RandomState::default() }
    }

    /// Appends each point's number to `numbers`. Minus zero equals zero. No point may be NaN, which equals nothing.
    pub(super) fn weld(&mut self, points: &[[f64; 3]], numbers: &mut Vec<u32>) {
        for block in points.chunks(BLOCK) {
            if 2 * self.points.len() > self.slots.len() {
                self.grow();
            }
            let hashes = &mut [0; BLOCK][..block.len()];
            // Asking for a block's slots while it is hashed lets their cache misses overlap.
            for (hash, &point) in hashes.iter_mut().zip(block) {
                *hash = self.hash(point);
                prefetch_index(&self.slots, (*hash & self.mask()) as usize);
            }
            numbers.extend(block.iter().zip(hashes).map(|(&point, hash)| self.number(point, *hash)));
        }
    }

    pub(super) fn contains(&self, point: [f64; 3]) -> bool {
        self.find(point, self.hash(point)).is_ok()
    }

    #[inline]
    fn number(&mut self, point: [f64; 3], hash: u32) -> u32 {
        self.find(point, hash).unwrap_or_else(|slot| {
            let number = self.points.len() as u32;
            self.slots[slot] = hash & !self.mask() | number;
            self.points.push(point.map(|x| x + 0.0));
            number
        })
    }

    /// The point's number, or the free slot where it belongs.
    #[inline]
    fn find(&self, point: [f64; 3], hash: u32) -> Result<u32, usize> {
        let mask = self.mask();
        let mut at = hash & mask;
        loop {
            let slot = self.slots[at as usize];
            if slot == FREE {
                return Err(at as usize);
            }
            if (slot ^ hash) & !mask == 0 && self.points[(slot & mask) as usize] == point {
                return Ok(slot & mask);
            }
            at = (at + 1) & mask;
        }
    }

    fn grow(&mut self) {
        self.slots = vec![FREE; 2 * self.slots.len()];
        for (number, &point) in (0..).zip(&self.points) {
            let hash = self.hash(point);
            if let Err(slot) = self.find(point, hash) {
                self.slots[slot] = hash & !self.mask() | number;
            }
        }
    }

    #[inline]
    fn mask(&self) -> u32 {
        (self.slots.len() - 1) as u32
    }

    #[inline]
    fn hash(&self, point: [f64; 3]) -> u32 {
        let mut hasher = self.seed.build_hasher();
        // Adding zero turns minus zero into zero, and changes nothing else.
        point.into_iter().for_each(|x| hasher.write_u64((x + 0.0).to_bits()));
        hasher.finish() as u32
    }
}
