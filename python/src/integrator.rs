//! Threads and a device, which outlive a call.

use std::sync::Arc;

use polyflux::{Backend, Precision};
use pyo3::prelude::*;

use crate::error::{choose, exception};

#[pyclass(frozen, module = "polyflux._native")]
pub struct Integrator(pub Arc<polyflux::Integrator>);

#[pymethods]
impl Integrator {
    #[new]
    fn new(py: Python<'_>, backend: &str, precision: &str, threads: Option<usize>) -> PyResult<Self> {
        let backends =
            [("auto", Backend::Auto), ("cpu", Backend::Cpu), ("gpu", Backend::Gpu), ("reference", Backend::Reference)];
        let builder = polyflux::Integrator::builder()
            .backend(choose("backend", backend, &backends)?)
            .precision(choose("precision", precision, &[("f64", Precision::F64), ("f32", Precision::F32)])?)
            .threads(threads.unwrap_or(0));
        Ok(Self(py.detach(|| builder.build()).map_err(exception)?.into()))
    }
}
