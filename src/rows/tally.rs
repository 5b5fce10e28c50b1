//! Handing the results of a batch's bodies to the rows that they add up to.

use std::ops::Range;

use super::body::Part;
use super::parallel::Parallel;
use super::{Field, Row};
use crate::{Batch, Integrator, Outcome};

/// A batch, and the rows that wait for its results.
pub(super) struct Tally<'a> {
    pub integrator: &'a Integrator,
    pub batch: &'a Batch<'a>,
    /// Each row, with its bodies in the batch. A row that has failed has none.
    pub rows: Vec<(&'a mut Row, Range<usize>)>,
    /// What each body was made from, unless the batch is the caller's.
    pub parts: Vec<&'a Part>,
    pub parallel: Parallel<'a>,
}

impl Tally<'_> {
    /// The number of the row that each body belongs to, when the rows count from `first_row`.
    pub fn row_of_each_body(&self, first_row: usize) -> Vec<usize> {
        self.rows.iter().zip(first_row..).flat_map(|((_, bodies), row)| bodies.clone().map(move |_| row)).collect()
    }

    /// Calls `fill` with each row, its bodies and their results. One fault among those fails the row.
    pub fn fill<T: Sync>(self, results: &[Outcome<T>], fill: impl Fn(&mut Row, &[Share<T>]) + Send + Sync) {
        let Self { batch, parts, .. } = self;
        self.parallel.map(self.rows, |(row, bodies)| {
            let share = |body: usize| match &results[body] {
                Ok(result) => Ok(Share { body, part: parts.get(body).copied(), result }),
                Err(fault) if bodies.len() == 1 => Err(fault.clone()),
                Err(fault) => Err(fault.clone().at(format_args!("part {}", body - bodies.start))),
            };
            match bodies.clone().map(share).collect::<Outcome<Vec<_>>>() {
                Err(fault) => row.fail(fault),
                Ok(shares) => {
                    if let Some(Ok(first)) = shares.first().map(|share| batch.body(share.body)) {
                        let (m, n) = first.dimensions();
                        row.ambient_dimension = n;
                        row.push(Field::Dimension, &[m as f64]);
                        fill(row, &shares);
                    }
                }
            }
        });
    }
}

/// One body's share in a row.
pub(super) struct Share<'a, T> {
    pub body: usize,
    pub part: Option<&'a Part>,
    pub result: &'a T,
}

/// Adds in a tree, so that a million cells keep their digits.
pub(super) fn sum<T>(items: &[T], value: &impl Fn(&T) -> f64) -> f64 {
    match items.len() {
        ..=16 => items.iter().fold(0.0, |sum, item| sum + value(item)),
        many => sum(&items[..many / 2], value) + sum(&items[many / 2..], value),
    }
}
