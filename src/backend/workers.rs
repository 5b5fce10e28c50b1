//! An integrator's threads.

use std::sync::OnceLock;

use rayon::{ThreadPool, ThreadPoolBuilder};

/// A pool that starts with the first job worth sharing, so that a small job never pays for threads.
#[derive(Debug)]
pub(crate) struct Workers {
    threads: usize,
    pool: OnceLock<Option<ThreadPool>>,
}

impl Workers {
    pub(crate) fn new(threads: usize) -> Self {
        Self { threads, pool: OnceLock::new() }
    }

    pub(crate) fn threads(&self) -> usize {
        self.threads
    }

    /// The pool. If the system refuses threads there is none, and the caller's thread does the work.
    pub(crate) fn pool(&self) -> Option<&ThreadPool> {
        self.pool.get_or_init(|| ThreadPoolBuilder::new().num_threads(self.threads).build().ok()).as_ref()
    }

    pub(crate) fn join<A: Send, B: Send>(&self, a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
        match (self.threads > 1).then(|| self.pool()).flatten() {
            Some(pool) => pool.join(a, b),
            None => (a(), b()),
        }
    }

    /// Calls `work` on runs of at most `grain` items, with the index of each run's first. It does not allocate.
    pub(crate) fn for_runs<T: Send, E: Send>(
        &self,
        first: usize,
        items: &mut [T],
        grain: usize,
        work: &(impl Fn(usize, &mut [T]) -> Result<(), E> + Sync),
    ) -> Result<(), E> {
        if items.len() <= grain.max(1) {
            return work(first, items);
        }
        let half = items.len() / 2;
        let (left, right) = items.split_at_mut(half);
        let (left, right) =
            self.join(|| self.for_runs(first, left, grain, work), || self.for_runs(first + half, right, grain, work));
        left.and(right)
    }

    /// Adds up `sum` over blocks of `range` in a tree whose shape follows from the range alone, so that the bits are
    /// the same for any number of threads.
    pub(crate) fn sum_blocks<T: Send>(
        &self,
        range: std::ops::Range<usize>,
        block: usize,
        sum: &(impl Fn(std::ops::Range<usize>) -> T + Sync),
        add: fn(T, T) -> T,
    ) -> T {
        if range.len() <= block {
            return sum(range);
        }
        let middle = range.start + range.len().div_ceil(block) / 2 * block;
        let (left, right) = self.join(
            || self.sum_blocks(range.start..middle, block, sum, add),
            || self.sum_blocks(middle..range.end, block, sum, add),
        );
        add(left, right)
    }
}
