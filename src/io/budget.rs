//! Keeps count of the memory that a file asks for beyond its own bytes.

use std::cell::Cell;

use super::faults::too_much_unpacked;
use crate::{Fault, limits};

/// Bytes spent so far, out of [`limits::UNPACKED_BYTES`].
#[derive(Default)]
pub(super) struct Budget(Cell<usize>);

impl Budget {
    /// To be called before `count` things of `size` bytes each are made.
    pub(super) fn spend(&self, count: usize, size: usize) -> Result<(), Fault> {
        let spent = self.0.get().saturating_add(count.saturating_mul(size));
        if spent > limits::UNPACKED_BYTES {
            return Err(too_much_unpacked());
        }
        self.0.set(spent);
        Ok(())
    }
}
