//! Numbers that NumPy uses where they lie.

use pyo3::prelude::*;
use pyo3::types::PyDict;

/// The memory of so many numbers goes back to the system as soon as their array is gone. Up to the same 32 MiB, glibc
/// too keeps memory for the next array.
const MANY: usize = 1 << 22;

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

/// The allocator would keep the memory until the next call, which may never come.
impl Drop for Numbers {
    #[expect(unsafe_code)]
    fn drop(&mut self) {
        if std::mem::take(&mut self.numbers).len() >= MANY {
            // SAFETY: any thread may call it at any time, and it touches only memory that is free.
            unsafe { libmimalloc_sys::mi_collect(true) }
        }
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
