//! The library's table of rows, in Python's types. A *run* is a value with how many rows in turn have it.

use std::collections::HashSet;

use polyflux::rows::{self, Column, Job, Row, Unit};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::mistaken::HINT;
use crate::numbers::Numbers;

/// The place that the JSON reader gives a record that is alone in its text. It says nothing of a `dict`.
const LONE_RECORD: &str = "line 1, record 0: ";

/// The number, status, notes and message of a row that is not ok.
type Verdict = (usize, &'static str, Vec<&'static str>, String);

/// A field's name, its rank, its numbers, and the runs of how many each row has.
type Field = (&'static str, usize, Py<Numbers>, Vec<(usize, usize)>);

#[pyclass(module = "polyflux._native")]
pub struct Table {
    /// Without its columns.
    rows: rows::Table,
    columns: Vec<Field>,
    #[pyo3(get)]
    warnings: Vec<String>,
    /// The names that the rows take in turn, if the functions have any.
    #[pyo3(get)]
    functions: Vec<String>,
    /// The names of the bodies in memory whose faces may be cells.
    pub like_cells: HashSet<String>,
}

#[pymethods]
impl Table {
    /// Hands over the columns that are no part of a quadrature rule, so that each lives only as long as its array.
    fn take_columns(&mut self) -> Vec<Field> {
        self.columns.extract_if(.., |(name, ..)| !matches!(*name, "points" | "weights")).collect()
    }

    /// Then the points and the weights.
    fn take_rules(&mut self) -> Vec<Field> {
        std::mem::take(&mut self.columns)
    }

    fn sources(&self) -> Vec<(&str, usize)> {
        self.rows.sources.iter().map(|(source, count)| (&**source, *count)).collect()
    }

    fn units(&self) -> Vec<(&'static str, usize)> {
        self.rows.units.iter().map(|&(unit, count)| (unit.map_or("", Unit::code), count)).collect()
    }

    /// The runs of the dimension of a row's space, which is 0 if it failed.
    fn spaces(&self) -> Vec<(usize, usize)> {
        // The package keeps each in a byte.
        const { assert!(polyflux::limits::DIMENSION <= u8::MAX as usize) };
        self.rows.spaces.iter().map(|&(space, count)| (space.unwrap_or(0), count)).collect()
    }

    fn names<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let names = PyList::empty(py);
        self.rows.names().try_for_each(|name| names.append(name.unwrap_or_default()))?;
        Ok(names)
    }

    #[getter]
    fn is_all_ok(&self) -> bool {
        self.rows.flagged.is_empty()
    }

    fn verdicts(&self) -> Vec<Verdict> {
        let verdict = |(number, row): &(usize, Row)| {
            (*number, row.status().code(), row.notes().iter().map(|note| note.code()).collect(), self.message(row))
        };
        self.rows.flagged.iter().map(verdict).collect()
    }
}

impl Table {
    pub fn new(py: Python<'_>, job: &Job, mut rows: rows::Table, warnings: Vec<String>) -> PyResult<Self> {
        let field = |Column { field, numbers, lengths, .. }| {
            Ok((field.name(), field.rank(), Py::new(py, Numbers::new(numbers))?, lengths))
        };
        let columns = rows.columns.drain(..).map(field).collect::<PyResult<_>>()?;
        let functions = job.function_names().into_iter().map(String::from).collect();
        Ok(Self { rows, columns, warnings, functions, like_cells: HashSet::new() })
    }

    fn message(&self, row: &Row) -> String {
        let message = row.message().unwrap_or_default();
        if !row.source().is_empty() {
            return message.into();
        }
        let message = message.strip_prefix(LONE_RECORD).unwrap_or(message);
        if self.like_cells.contains(row.name().unwrap_or_default()) {
            format!("{HINT}. {message}")
        } else {
            message.into()
        }
    }
}
