//! Sorting where speed matters little.
//!
//! The standard sorts are compiled anew for each comparison, which made a tenth of this crate's build time. Here a long
//! list goes through one shared copy, which is slower. Lists of plain integers, and long ones on a hot
//! path, keep the standard sorts.

use std::cmp::Ordering;

/// So many items are sorted by insertion, as the standard sorts do.
const FEW: usize = 20;

/// Stable sorts, with the arguments of the slice's `sort_by` and `sort_by_key`.
pub(crate) trait Arrange<T> {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn arrange_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.arrange_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if self.len() > FEW {
            let swaps = swaps(self.len(), &|a, b| compare(&self[a], &self[b]));
            return swaps.into_iter().enumerate().for_each(|(place, other)| self.swap(place, other));
        }
        for mut place in 1..self.len() {
            while place > 0 && compare(&self[place], &self[place - 1]).is_lt() {
                self.swap(place - 1, place);
                place -= 1;
            }
        }
    }
}

/// For each place in turn, the place to swap it with, so that the items end up in order.
#[inline(never)]
fn swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<_> = (0..count).collect();
    order.sort_by(|&a, &b| compare(a, b));
    let mut place_of: Vec<_> = (0..count).collect();
    let mut item_at = place_of.clone();
    for place in 0..count {
        let other = place_of[order[place]];
        item_at[other] = item_at[place];
        place_of[item_at[other]] = other;
        order[place] = other;
    }
    order
}

#[cfg(test)]
mod tests {
    use super::Arrange;

    #[test]
    fn lists_of_any_length_come_out_as_from_the_standard_stable_sort() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for length in (0..50).chain([1000]) {
            let mut ours: Vec<_> = (0..length).map(|number| (rng.u8(..12), number)).collect();
            let mut theirs = ours.clone();
            ours.arrange_by_key(|&(key, _)| key);
            theirs.sort_by_key(|&(key, _)| key);
            assert_eq!(ours, theirs);
        }
    }
}
