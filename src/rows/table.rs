//! Rows as columns, for arrays and data frames.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::field::Field;
use super::job::Job;
use super::row::Row;
use crate::error::Error;
use crate::fault::Status;
use crate::io::Unit;

/// Rows with one array of numbers for each field. [`Pipeline::run_into`](super::Pipeline::run_into) fills it.
///
/// What seldom changes from row to row is kept in *runs*: each value with how many rows in turn have it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Table {
    /// One for each of the job's [fields](Job::fields).
    pub columns: Vec<Column>,
    /// The runs of [`Row::source`].
    pub sources: Vec<(Arc<str>, usize)>,
    /// The runs of [`Row::unit`].
    pub units: Vec<(Option<Unit>, usize)>,
    /// The runs of [`Row::ambient_dimension`].
    pub spaces: Vec<(Option<usize>, usize)>,
    /// The rows that are not [`Status::Ok`], each with its number. Their fields are in the columns.
    pub flagged: Vec<(usize, Row)>,
    names: Vec<Names>,
    row_count: usize,
    /// How many rows there will be, as far as that is known.
    expected: usize,
}

/// One field of all the rows of a [`Table`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Column {
    /// Which field it is.
    pub field: Field,
    /// One row after another.
    pub numbers: Vec<f64>,
    /// The runs of how many numbers a row has, which is 0 if it lacks the field.
    pub lengths: Vec<(usize, usize)>,
}

/// Those of some rows in turn.
#[derive(Clone, Debug)]
enum Names {
    One(Option<String>),
    Numbers(Range<i64>),
}

impl Table {
    /// An empty table for the rows of a job.
    pub fn new(job: &Job) -> Self {
        let column = |field| Column { field, numbers: Vec::new(), lengths: Vec::new() };
        Self {
            columns: job.fields().into_iter().map(column).collect(),
            sources: Vec::new(),
            units: Vec::new(),
            spaces: Vec::new(),
            flagged: Vec::new(),
            names: Vec::new(),
            row_count: 0,
            expected: 0,
        }
    }

    /// [`Row::name`] of each row.
    pub fn names(&self) -> impl Iterator<Item = Option<Cow<'_, str>>> {
        self.names.iter().flat_map(|names| {
            let (one, numbers) = match names {
                Names::One(name) => (Some(name.as_deref().map(Cow::from)), 0..0),
                Names::Numbers(numbers) => (None, numbers.clone()),
            };
            one.into_iter().chain(numbers.map(|number| Some(number.to_string().into())))
        })
    }

    /// Says that so many more rows will come, so that each column is allocated once.
    pub fn reserve(&mut self, rows: usize) {
        self.expected = self.row_count.saturating_add(rows);
    }

    /// Appends some rows.
    ///
    /// # Errors
    /// If there is no memory for their numbers. The table is then incomplete.
    pub fn add(&mut self, rows: Vec<Row>) -> Result<(), Error> {
        for mut row in rows {
            let to_come = self.rows_to_come();
            for column in &mut self.columns {
                let numbers = row.get(column.field).unwrap_or_default();
                column.make_room(numbers.len(), 1, to_come)?;
                column.numbers.extend_from_slice(numbers);
            }
            let number = self.row_count;
            self.count_rows(&row, row.ambient_dimension(), 1);
            if row.status() == Status::Ok {
                self.names.push(Names::One(row.name));
            } else {
                self.names.push(Names::One(row.name.clone()));
                row.set_fields(row.ambient_dimension, Vec::new(), Vec::new());
                self.flagged.push((number, row));
            }
        }
        Ok(())
    }

    /// Appends rows that are ok, are named by numbers, and otherwise are like the `blank`. Each has `length` numbers in a
    /// field, and the caller gets their place in each column, to fill it.
    pub(super) fn open_rows(
        &mut self,
        blank: &Row,
        space: usize,
        names: impl ExactSizeIterator<Item = i64>,
        length: impl Fn(Field) -> usize,
    ) -> Result<Vec<&mut [f64]>, Error> {
        let count = names.len();
        let to_come = self.rows_to_come();
        self.count_rows(blank, Some(space), count);
        for name in names {
            match (self.names.last_mut(), name.checked_add(1)) {
                (Some(Names::Numbers(numbers)), Some(end)) if numbers.end == name => numbers.end = end,
                (_, Some(end)) => self.names.push(Names::Numbers(name..end)),
                (_, None) => self.names.push(Names::One(Some(name.to_string()))),
            }
        }
        let mut places = Vec::with_capacity(self.columns.len());
        for column in &mut self.columns {
            let start = column.numbers.len();
            let length = length(column.field);
            column.make_room(length, count, to_come)?;
            column.numbers.resize(start + count * length, 0.0);
            places.push(&mut column.numbers[start..]);
        }
        Ok(places)
    }

    /// How many rows are still expected.
    fn rows_to_come(&self) -> usize {
        self.expected.saturating_sub(self.row_count)
    }

    fn count_rows(&mut self, like: &Row, space: Option<usize>, count: usize) {
        extend_run(&mut self.sources, &like.source, count);
        extend_run(&mut self.units, &like.unit(), count);
        extend_run(&mut self.spaces, &space, count);
        self.row_count += count;
    }
}

impl Column {
    /// Counts some rows that have `length` numbers each, and makes room for them: if it can, for all that are to come.
    fn make_room(&mut self, length: usize, rows: usize, to_come: usize) -> Result<(), Error> {
        if self.numbers.capacity() - self.numbers.len() < rows * length {
            let reserved = self.numbers.try_reserve(to_come.max(rows).saturating_mul(length));
            reserved.or_else(|_| self.numbers.try_reserve(rows * length)).map_err(|_| Error::Memory)?;
        }
        extend_run(&mut self.lengths, &length, rows);
        Ok(())
    }
}

fn extend_run<T: Clone + PartialEq>(runs: &mut Vec<(T, usize)>, value: &T, count: usize) {
    match runs.last_mut() {
        Some((last, length)) if last == value => *length += count,
        _ => runs.push((value.clone(), count)),
    }
}
