//! Dividing a file into rows.

use std::ops::Range;
use std::sync::Arc;

use super::bulk::RUN;
use super::members::Members;
use super::model::{Modeller, Per};
use super::parallel::Parallel;
use super::regions::Totals;
use super::robot::Assembly;
use super::row::Row;
use crate::fault::Fault;
use crate::io::{Bulk, Document, Record};

/// A row that has its name, and what is to become its body.
pub(super) struct Draft {
    pub row: Row,
    pub content: Content,
    /// The run's own, or one that also converts the file's unit.
    pub modeller: Arc<Modeller>,
    /// How many inputs are done with this row.
    pub progress: f64,
}

pub(super) enum Content {
    /// Bodies that are each repaired alone, and added.
    Records(Vec<Record>),
    /// The objects of a surface file, which are one body but may differ in density.
    Objects(Vec<Record>),
    /// Some bodies in flat arrays, each of which has a row of its own.
    Run(Arc<Bulk>, Range<usize>),
    /// Some such bodies, added.
    Total(Members),
    /// One link of a robot, or all of them.
    Links(Arc<Assembly>, Option<usize>),
}

impl Draft {
    /// How many rows it gives, unless they are divided into components.
    pub fn row_count(&self) -> usize {
        if let Content::Run(_, numbers) = &self.content { numbers.len() } else { 1 }
    }

    /// Its row with the body, or one row for each component.
    pub fn into_rows(self, parallel: Parallel) -> Vec<Row> {
        match self.content {
            Content::Records(records) => self.modeller.rows(self.row, records, parallel),
            Content::Objects(records) => self.modeller.rows_of_objects(self.row, records, parallel),
            Content::Run(bulk, numbers) => {
                let vouched = self.modeller.vouch_for_run(&bulk, numbers.clone());
                self.modeller.bulk_rows(&self.row, &bulk, numbers.zip(vouched), parallel)
            }
            Content::Total(members) => vec![self.modeller.bulk_total(self.row, &members, parallel)],
            Content::Links(assembly, Some(link)) => assembly.link_rows(self.row, link),
            Content::Links(assembly, None) => vec![assembly.whole_row(self.row, parallel)],
        }
    }
}

/// A draft for each run of bodies. Where there is no short cut, a run is a single body.
pub(super) fn bulk_drafts(
    mut blank: Row,
    bulk: Arc<Bulk>,
    inputs_before: usize,
    modeller: Arc<Modeller>,
) -> impl Iterator<Item = Draft> {
    blank.cell = modeller.grid_to_keep(&bulk).map(|grid| (grid, 0));
    let count = bulk.len();
    let length = if modeller.short_cut.is_some() { RUN } else { 1 };
    (0..count).step_by(length).map(move |start| {
        let end = count.min(start + length);
        Draft {
            row: blank.clone(),
            content: Content::Run(bulk.clone(), start..end),
            modeller: modeller.clone(),
            progress: inputs_before as f64 + end as f64 / count as f64,
        }
    })
}

fn total_drafts(
    blank: Row,
    totals: Totals,
    inputs_before: usize,
    modeller: Arc<Modeller>,
) -> impl Iterator<Item = Draft> {
    let count = totals.len();
    totals.into_iter().enumerate().map(move |(number, (name, members))| Draft {
        row: blank.sibling(name),
        content: Content::Total(members),
        modeller: modeller.clone(),
        progress: inputs_before as f64 + (number + 1) as f64 / count as f64,
    })
}

/// A draft for each record, or one for all of them.
pub(super) fn drafts(
    mut blank: Row,
    document: Result<Document, Fault>,
    totals: Totals,
    inputs_before: usize,
    modeller: Arc<Modeller>,
) -> impl Iterator<Item = Draft> + use<> {
    let failed = |fault| Document { records: vec![Record::new(None, Err(fault))], ..Document::default() };
    let Document { mut records, surface, bulk, name, arrays, .. } = document.unwrap_or_else(failed);
    blank.name = name;
    blank.arrays = arrays.iter().next().is_some().then(|| arrays.clone());
    let bulk = bulk.filter(|_| totals.is_empty());
    let of_bulk = bulk.map(|bulk| bulk_drafts(blank.clone(), bulk, inputs_before, modeller.clone()));
    let of_totals = total_drafts(blank.clone(), totals, inputs_before, modeller.clone());
    let count = records.len();
    let progress = move |done: usize| inputs_before as f64 + done as f64 / count as f64;
    let content = match (surface, modeller.per) {
        (true, None | Some(Per::File | Per::Component)) if count == 1 => {
            records[0].name = None;
            None
        }
        (true, None | Some(Per::File | Per::Component)) => Some(Content::Objects(std::mem::take(&mut records))),
        (false, Some(Per::File)) if count > 1 => Some(Content::Records(std::mem::take(&mut records))),
        _ => None,
    };
    let sum = content.map(|content| Draft {
        row: blank.clone(),
        content,
        modeller: modeller.clone(),
        progress: progress(count),
    });

    let single = move |(number, mut record): (usize, Record)| {
        let mut row = blank.clone();
        row.name = record.name.take().or_else(|| (count > 1).then(|| number.to_string())).or(row.name);
        Draft {
            row,
            content: Content::Records(vec![record]),
            modeller: modeller.clone(),
            progress: progress(number + 1),
        }
    };
    sum.into_iter()
        .chain(records.into_iter().enumerate().map(single))
        .chain(of_bulk.into_iter().flatten())
        .chain(of_totals)
}

/// The rows of some drafts, with their bodies.
pub(super) fn repaired(drafts: Vec<Draft>, parallel: Parallel) -> Vec<Row> {
    let mut rows = Vec::with_capacity(drafts.iter().map(Draft::row_count).sum());
    parallel.map(drafts, |draft| draft.into_rows(parallel)).iter_mut().for_each(|made| rows.append(made));
    rows
}
