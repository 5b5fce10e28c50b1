//! The choice of a format, and rows on their way out in it.

use std::io::{self, Write};
use std::path::Path;

use clap::ValueEnum;
use polyflux::rows::{Job, Row};

use super::{Destination, jsonl};
use crate::failure::Failure;
use crate::options::RowOptions;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Table,
    Jsonl,
}

impl Format {
    pub fn choose(given: Option<Self>, _path: Option<&Path>, _job: &Job) -> Result<Self, Failure> {
        Ok(given.unwrap_or(Self::Jsonl))
    }
}

pub struct Output(Destination);

impl Output {
    pub fn open(options: &RowOptions, _format: Format, _job: &Job) -> Result<Self, Failure> {
        Destination::open(options.output.as_deref(), &options.inputs).map(Self)
    }

    pub fn write(&mut self, rows: &[Row]) -> io::Result<()> {
        rows.iter().try_for_each(|row| jsonl::write(&mut self.0, row))?;
        self.0.flush()
    }

    pub fn finish(self) -> io::Result<()> {
        self.0.finish()
    }
}
