//! Numbers that NumPy uses where they lie.

use pyo3::prelude::*;
use pyo3::types::PyDict;

/// The owner of an array's memory. An array that NumPy makes of it keeps it alive.
///
/// The buffer protocol would do the same, but is in the stable ABI only from Python 3.11 on.
#[pyclass(frozen, module = "polyflux._native")]
pub struct Numbers {
    address: usize,
    /// Nothing here reads or moves them again, so NumPy may write to them.
    numbers: Vec<f64>,
}

impl Numbers {
    pub fn new(mut numbers: Vec<f64>) -> Self {
        numbers.shrink_to_fit();
        Self { address: numbers.as_mut_ptr().expose_provenance(), numbers }
    }
}

#[pymethods]
impl Numbers {
    #[getter]
    fn __array_interface__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let is_read_only = false;
        let interface = PyDict::new(py);
        interface.set_item("version", 3)?;
        interface.set_item("shape", (self.numbers.len(),))?;
        interface.set_item("typestr", if cfg!(target_endian = "little") { "<f8" } else { ">f8" })?;
        interface.set_item("data", (self.address, is_read_only))?;
        Ok(interface)
    }
}
