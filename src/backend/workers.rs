//! An integrator's threads.

use std::sync::OnceLock;

use rayon_core::{ThreadPool, ThreadPoolBuilder};

/// Items may differ much in their cost, so each thread gets many runs of them.
#[cfg(feature = "io")]
const RUNS_PER_THREAD: usize = 64;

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
    fn pool(&self) -> Option<&ThreadPool> {
        self.pool.get_or_init(|| ThreadPoolBuilder::new().num_threads(self.threads).build().ok()).as_ref()
    }

    pub(crate) fn join<A: Send, B: Send>(&self, a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
        let mut first = Task::Waiting(a);
        let mut second = Task::Waiting(b);
        self.run_both(&mut || first.run(), &mut || second.run());
        (first.result(), second.result())
    }

    /// The pool's machinery is compiled only here, and not for each pair of closures.
    fn run_both(&self, a: &mut (dyn FnMut() + Send), b: &mut (dyn FnMut() + Send)) {
        match (self.threads > 1).then(|| self.pool()).flatten() {
            Some(pool) => pool.join(a, b),
            None => (a(), b()),
        };
    }

    /// `work` of each item, in order.
    #[cfg(feature = "io")]
    pub(crate) fn map<T: Send, U: Send>(&self, items: Vec<T>, work: impl Fn(T) -> U + Sync) -> Vec<U> {
        let work = &work;
        let mut tasks: Vec<_> = items.into_iter().map(|item| Task::Waiting(move || work(item))).collect();
        let grain = tasks.len() / (RUNS_PER_THREAD * self.threads);
        let Ok(()) = self.for_runs::<_, std::convert::Infallible>(0, &mut tasks, grain, &|_, tasks| {
            tasks.iter_mut().for_each(Task::run);
            Ok(())
        });
        tasks.into_iter().map(Task::result).collect()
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

/// A closure that runs in place, and leaves its result there.
enum Task<F, T> {
    Waiting(F),
    Running,
    Done(T),
}

impl<F: FnOnce() -> T, T> Task<F, T> {
    fn run(&mut self) {
        if let Self::Waiting(work) = std::mem::replace(self, Self::Running) {
            *self = Self::Done(work());
        }
    }

    fn result(self) -> T {
        let Self::Done(result) = self else { unreachable!("each task is run once, and a panic in it is passed on") };
        result
    }
}
