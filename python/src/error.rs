//! The exceptions that stop a whole call.

use polyflux::Error;
use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

/// A `ValueError` where the call is at fault, and a `MemoryError` or a `RuntimeError` where the machine is.
pub fn exception(error: Error) -> PyErr {
    match error {
        Error::Argument(_) | Error::Expression { .. } => PyValueError::new_err(error.to_string()),
        Error::Memory => PyMemoryError::new_err(error.to_string()),
        _ => PyRuntimeError::new_err(error.to_string()),
    }
}

/// The choice that an option names.
pub fn choose<T: Copy>(option: &str, given: &str, choices: &[(&str, T)]) -> PyResult<T> {
    choices.iter().find(|(name, _)| *name == given).map(|&(_, choice)| choice).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|(name, _)| format!("'{name}'")).collect();
        PyValueError::new_err(format!("`{option}` must be one of {}, not '{given}'", names.join(", ")))
    })
}
