//! The forms into which the package brings a body.

use std::path::PathBuf;

use polyflux::{Note, rows};
use pyo3::prelude::*;

use crate::error::choose;
use crate::mesh::{self, Sizes};

#[pyclass(module = "polyflux._native")]
pub struct Input {
    /// It is used once.
    pub input: Option<rows::Input>,
    /// How much memory it holds.
    pub bytes: usize,
}

#[pymethods]
impl Input {
    #[staticmethod]
    fn path(path: PathBuf) -> Self {
        Self { input: Some(rows::Input::path(path)), bytes: 0 }
    }

    #[staticmethod]
    fn json(text: &str) -> Self {
        Self { input: Some(rows::Input::bytes("", text)), bytes: text.len() }
    }

    #[staticmethod]
    fn mesh(name: String, vertices: &[u8], corners: &[u8], sizes: Sizes) -> Self {
        Self { input: Some(mesh::input(name, vertices, corners, &sizes)), bytes: vertices.len() + corners.len() }
    }

    #[staticmethod]
    fn failed(name: String, note: &str, message: String) -> PyResult<Self> {
        let notes = [Note::Invalid, Note::Unsupported, Note::BadIndex, Note::Empty].map(|note| (note.code(), note));
        Ok(Self { input: Some(rows::Input::failed(name, choose("note", note, &notes)?, message)), bytes: 0 })
    }
}
