//! Sharing items among an integrator's threads.

use crate::backend::Workers;

/// The threads, if the work is large enough to be worth starting them.
#[derive(Clone, Copy)]
pub(super) struct Parallel<'a>(Option<&'a Workers>);

impl<'a> Parallel<'a> {
    pub fn new(workers: &'a Workers, worth_it: bool) -> Self {
        Self((worth_it && workers.threads() > 1).then_some(workers))
    }

    /// `work` of each item, in order.
    pub fn map<T: Send, U: Send>(self, items: Vec<T>, work: impl Fn(T) -> U + Send + Sync) -> Vec<U> {
        match self.0.filter(|_| items.len() > 1) {
            Some(workers) => workers.map(items, work),
            None => items.into_iter().map(work).collect(),
        }
    }
}
