//! The bodies in flat arrays that one total adds up.

use std::ops::Range;
use std::sync::Arc;

use crate::io::{Bulk, Grid};

#[derive(Clone, Debug)]
pub(super) struct Members {
    pub bulk: Arc<Bulk>,
    /// The bodies' numbers, unless each is its own place.
    numbers: Option<Arc<[u32]>>,
    places: Range<usize>,
}

impl Members {
    pub fn all(bulk: Arc<Bulk>) -> Self {
        Self { places: 0..bulk.len(), numbers: None, bulk }
    }

    pub fn listed(bulk: Arc<Bulk>, numbers: Vec<u32>) -> Self {
        Self { places: 0..numbers.len(), numbers: Some(numbers.into()), bulk }
    }

    pub fn len(&self) -> usize {
        self.places.len()
    }

    /// Their numbers in the bulk.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.places.clone().map(|place| self.numbers.as_ref().map_or(place, |numbers| numbers[place] as usize))
    }

    /// All of them, so many at a time.
    pub fn runs(&self, length: usize) -> Vec<Self> {
        let run = |start: usize| Self { places: start..self.places.end.min(start + length), ..self.clone() };
        self.places.clone().step_by(length).map(run).collect()
    }

    pub fn grid(&self) -> Option<&Grid> {
        self.bulk.grid()
    }

    /// What a message calls a body.
    pub fn name(&self, number: usize) -> String {
        self.bulk.label(number).to_string()
    }
}
