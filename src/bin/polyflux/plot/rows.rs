//! A picture of each of the first rows of a run.

use std::io;
use std::path::{Path, PathBuf};

use polyflux::rows::Row;
use polyflux::{Integrand, Integrator, Plane, Series, Status};

use super::sheet::{Sheet, excuse};
use super::{body, terms};
use crate::failure::Failure;
use crate::terminal::{label, say, verdict};

const PANELS: usize = 12;

pub enum Picture {
    Body { below: Option<Plane> },
    Terms(Integrand, Series),
}

pub struct Plot {
    sheet: Sheet,
    picture: Picture,
    rows: Vec<Row>,
    seen: usize,
}

impl Plot {
    pub fn open(path: &Path, picture: Picture, inputs: &[PathBuf]) -> Result<Self, Failure> {
        Ok(Self { sheet: Sheet::open(path, inputs)?, picture, rows: Vec::new(), seen: 0 })
    }

    pub fn add(&mut self, rows: &[Row]) {
        self.seen += rows.len();
        self.rows.extend(rows.iter().take(PANELS - self.rows.len()).cloned());
    }

    pub fn finish(mut self, integrator: &Integrator) -> io::Result<()> {
        for row in &self.rows {
            let drawing = match &self.picture {
                _ if row.status() == Status::Failed => Err(row.message().unwrap_or_default().into()),
                Picture::Body { below } => body::draw(row, *below),
                Picture::Terms(integrand, series) => terms::draw(integrator, row, integrand, series),
            };
            self.sheet.add(&label(row), &verdict(row), &drawing.unwrap_or_else(|reason| excuse(&reason)));
        }
        let mut footer = String::from(if matches!(self.picture, Picture::Body { .. }) { body::LEGEND } else { "" });
        if self.seen > PANELS {
            let count = format!("the first {PANELS} of {} rows", self.seen);
            say(&format!("warning: the plot shows {count}; name fewer files, or use `--per file` for cells"));
            footer += &format!(" ({count})");
        }
        self.sheet.finish(&footer)
    }
}
