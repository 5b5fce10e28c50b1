//! Point numbers, or tags, in four bytes each.

use std::ops::Range;

/// Stands for a number that is kept apart.
const WIDE: u32 = u32::MAX;

/// A list of any whole numbers. Those that can name no point are rare, and are kept only for their messages.
#[derive(Clone, Debug, Default)]
pub(crate) struct Nodes {
    narrow: Vec<u32>,
    /// Each with its place, in order.
    wide: Vec<(usize, i64)>,
}

impl Nodes {
    #[inline]
    pub(super) fn push(&mut self, node: i64) {
        let narrow = u32::try_from(node).unwrap_or(WIDE);
        if narrow == WIDE {
            self.wide.push((self.narrow.len(), node));
        }
        self.narrow.push(narrow);
    }

    pub(super) fn len(&self) -> usize {
        self.narrow.len()
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.narrow.truncate(length);
        self.wide.retain(|&(place, _)| place < length);
    }

    /// Puts another number in the place of each.
    pub(super) fn renumber(&mut self, change: impl Fn(i64) -> i64) {
        let mut wide = std::mem::take(&mut self.wide).into_iter();
        for (place, narrow) in self.narrow.iter_mut().enumerate() {
            let given = if *narrow == WIDE { wide.next().map_or(-1, |(_, node)| node) } else { i64::from(*narrow) };
            let node = change(given);
            *narrow = u32::try_from(node).unwrap_or(WIDE);
            self.wide.extend((*narrow == WIDE).then_some((place, node)));
        }
    }

    #[inline]
    pub(super) fn get(&self, place: usize) -> i64 {
        match self.narrow[place] {
            WIDE => self.wide[self.wide.partition_point(|&(other, _)| other < place)].1,
            node => node.into(),
        }
    }

    /// Some of the numbers as they were given.
    pub(super) fn exact(&self, places: Range<usize>) -> impl Iterator<Item = i64> {
        places.map(|place| self.get(place))
    }

    /// The same, with the largest `u32` for each that does not fit.
    pub(super) fn narrow(&self, places: Range<usize>) -> &[u32] {
        &self.narrow[places]
    }
}

impl Extend<i64> for Nodes {
    #[inline]
    fn extend<T: IntoIterator<Item = i64>>(&mut self, source: T) {
        source.into_iter().for_each(|node| self.push(node));
    }
}

impl FromIterator<i64> for Nodes {
    fn from_iter<T: IntoIterator<Item = i64>>(source: T) -> Self {
        let mut nodes = Self::default();
        nodes.extend(source);
        nodes
    }
}
