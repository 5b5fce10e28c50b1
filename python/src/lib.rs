//! `polyflux._native`: the library's rows pipeline, for the Python package that wraps it.
//!
//! Nothing here is public. The package brings its arguments into a few plain forms, and shapes the table that comes
//! back into arrays.
//!
//! A call builds a `job` and an `integrator`, and hands them to `run`. That takes the bodies from a `feed`, as `input`s
//! or by the `shortcut` for plain arrays, or else reads a `batch` in place, and gathers the rows in a `table` of `numbers`.
//! The pipeline has a thread of its own, and sends an `event` when it needs Python: for bodies, or for `callables`.

mod batch;
mod callables;
mod error;
mod event;
mod feed;
mod input;
mod integrator;
mod job;
mod mesh;
mod mistaken;
mod modelling;
mod numbers;
mod run;
mod shortcut;
mod table;

/// Small meshes are made on one thread and dropped on another. With glibc's allocator that is a quarter of the time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use polyflux::rows;
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        input::Input,
        integrator::Integrator,
        job::Job,
        numbers::Numbers,
        run::{rewrite, run, run_batch},
        table::Table,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// The files that a path stands for, in order.
    #[pyfunction]
    fn files(py: Python<'_>, path: PathBuf) -> Vec<OsString> {
        py.detach(|| rows::Input::path(path).files().map(OsString::from).collect())
    }

    /// Whether a file, or any in a folder, may have cell arrays.
    #[pyfunction]
    fn may_have_arrays(py: Python<'_>, path: PathBuf) -> bool {
        py.detach(|| rows::Input::path(path).may_have_arrays())
    }

    /// The names of a field's numbers in a space, in their order.
    #[pyfunction]
    fn columns(field: &str, space: usize, degree: usize) -> Vec<String> {
        rows::Field::named(field).map_or_else(|| vec![field.into()], |field| field.columns(space, degree))
    }

    /// The exponents of the monomials up to a degree, in graded order.
    #[pyfunction]
    fn exponents(variables: usize, degree: usize) -> Vec<Vec<usize>> {
        rows::exponents(variables).take_while(|exponents| exponents.iter().sum::<usize>() <= degree).collect()
    }
}
