//! From one input to the drafts of its rows, in their unit and with their densities.

use std::sync::Arc;

use super::cell_arrays;
use super::divide::{Content, Draft, bulk_drafts, drafts};
use super::input::Entry;
use super::job::{Job, Task};
use super::materials::Materials;
use super::model::{Modeller, Per};
use super::names::ObjectNames;
use super::parallel::Parallel;
use super::pending::{Total, Weight};
use super::portions::PORTION;
use super::regions::Totals;
use super::robot::Assembly;
use super::row::Row;
use super::scale::Scale;
use super::units::{Conversion, Units};
use crate::fault::{Fault, Note, Outcome};
use crate::io::{Document, Wanted};
use crate::results::sum;

/// What is the same for all the inputs of a run.
pub(super) struct Opener<'a> {
    pub job: &'a Job,
    pub modeller: Arc<Modeller>,
    pub units: Units,
    pub wanted: Wanted<'a>,
    pub materials: Materials<'a>,
}

/// An input that has been read.
pub(super) struct File {
    /// What each of its rows starts as.
    blank: Row,
    modeller: Arc<Modeller>,
    pub holding: Outcome<Holding>,
    /// Each starts with the source.
    pub warnings: Vec<String>,
}

pub(super) enum Holding {
    Bodies(Box<Document>, Totals),
    Robot(Arc<Assembly>),
}

impl Opener<'_> {
    pub fn open(&self, entry: Entry, parallel: Parallel) -> File {
        let modeller = self.modeller_of(&entry);
        let (source, document) = self.read(entry);
        let mut file =
            File { blank: Row::new(source, None), modeller, holding: Err(no_geometry()), warnings: Vec::new() };
        file.holding = document.and_then(|document| self.prepare(document, &mut file, parallel));
        file.warnings.iter_mut().for_each(|warning| *warning = format!("{}: {warning}", file.blank.source()));
        file
    }

    /// `check` names the objects of a file that is one row.
    fn modeller_of(&self, entry: &Entry) -> Arc<Modeller> {
        let is_one_row = matches!(self.modeller.per, None | Some(Per::File));
        if !(matches!(self.job.0, Task::Check) && is_one_row && entry.is_file()) {
            return self.modeller.clone();
        }
        let object_names = Some(Arc::new(ObjectNames(entry.clone())));
        Arc::new(Modeller { object_names, ..Modeller::clone(&self.modeller) })
    }

    /// A file is divided into its objects only if that is asked for, or a pattern matches one of them.
    fn read(&self, entry: Entry) -> (Arc<str>, Outcome<Document>) {
        if self.materials.is_empty() {
            return entry.read(self.wanted);
        }
        let again = (!self.wanted.objects && entry.can_be_read_twice()).then(|| entry.clone());
        let (source, document) = entry.read(Wanted { objects: true, ..self.wanted });
        let mut is_settled = false;
        let document = document.and_then(|mut document| {
            if let Some(bulk) = document.bulk.as_mut().filter(|bulk| bulk.grid().is_some()) {
                self.materials.assign_to_cells(Arc::make_mut(bulk), self.wanted.region)?;
                is_settled = true;
                return Ok(document);
            }
            let mut document = document.unpacked()?;
            is_settled = self.materials.assign(&mut document.records) || document.robot.is_some();
            Ok(document)
        });
        match again {
            Some(entry) if !is_settled => entry.read(self.wanted),
            _ => (source, document),
        }
    }

    fn prepare(&self, mut document: Document, file: &mut File, parallel: Parallel) -> Outcome<Holding> {
        file.warnings = std::mem::take(&mut document.warnings);
        if document.records.is_empty() && document.bulk.is_none() && document.robot.is_none() {
            return Ok(Holding::Bodies(document.into(), Vec::new()));
        }
        cell_arrays::check_names(self.wanted.arrays, &document.arrays)?;
        file.warnings.extend(cell_arrays::warnings(self.job, self.wanted.arrays, &document.arrays));
        let Conversion { factor, unit } = self.units.conversion(document.unit, self.modeller.scale.is_some())?;
        file.blank.unit = unit;
        if factor != 1.0 {
            let scale = Some(Scale::after(factor, self.modeller.scale.as_ref()));
            file.modeller = Arc::new(Modeller { scale, ..Modeller::clone(&file.modeller) });
        }
        if let Task::Mass(weighing) = &self.job.0 {
            file.blank.total = weighing.total_mass.map(Total::of);
            if let (Some(grading), Some(bulk)) = (&weighing.grading, &mut document.bulk)
                && self.modeller.short_cut.is_some()
            {
                cell_arrays::assign_densities(Arc::make_mut(bulk), &grading.density, parallel);
            }
            if weighing.keeps_mass && document.robot.is_none() {
                file.warnings.push("only a robot states masses to keep, so this file goes by density".into());
            }
        }
        if !document.surface && file.modeller.object_names.is_some() {
            Arc::make_mut(&mut file.modeller).object_names = None;
        }
        let totals = self.modeller.totals(document.bulk.as_ref(), &mut file.warnings)?;
        let Some(source) = document.robot.take() else { return Ok(Holding::Bodies(document.into(), totals)) };
        if document.was_packed && matches!(&self.job.0, Task::Mass(weighing) if weighing.is_for_rewrite) {
            return Err(Fault::new(Note::Unsupported, "a gzip file cannot be rewritten; unpack it first"));
        }
        let assembly = Assembly::new(source, file.modeller.clone(), self.job, factor, &self.materials)?;
        if assembly.listed_links().is_empty() {
            return Err(no_geometry());
        }
        file.warnings.extend(assembly.load(parallel)?);
        file.blank.total = file.blank.total.take().or_else(|| assembly.own_total(self.modeller.per == Some(Per::File)));
        Ok(Holding::Robot(assembly.into()))
    }
}

fn no_geometry() -> Fault {
    Fault::new(Note::Empty, "no link has geometry of the kind asked for; `polyflux check` shows what the links state")
}

impl File {
    /// How many bodies it holds in flat arrays.
    pub fn cell_count(&self) -> usize {
        let Ok(Holding::Bodies(document, _)) = &self.holding else { return 0 };
        document.bulk.as_ref().map_or(0, |bulk| bulk.len())
    }

    /// How many of those have a row of their own.
    pub fn cell_rows(&self) -> usize {
        if matches!(&self.holding, Ok(Holding::Bodies(_, totals)) if totals.is_empty()) { self.cell_count() } else { 0 }
    }

    /// The drafts of its rows without their total mass, if they share one and are too many to be held at once.
    pub fn drafts_to_weigh(&self) -> Option<impl Iterator<Item = Draft> + use<>> {
        let (Some(_), Ok(Holding::Bodies(document, totals))) = (&self.blank.total, &self.holding) else { return None };
        let bulk = document.bulk.clone().filter(|bulk| bulk.len() > PORTION && totals.is_empty())?;
        Some(bulk_drafts(Row::new(Arc::default(), None), bulk, 0, self.modeller.clone()))
    }

    /// `weights` are those of all the rows of [`drafts_to_weigh`](Self::drafts_to_weigh).
    pub fn set_weight(&mut self, weights: &[Weight]) {
        let mass = sum(weights, &|weight| weight.mass);
        let weight = Some(Weight { mass, failed: weights.iter().map(|weight| weight.failed).sum() });
        self.blank.total = self.blank.total.take().map(|total| Arc::new(Total { weight, ..*total }));
    }

    /// `number` is how many inputs came before it.
    pub fn into_drafts(self, number: usize) -> impl Iterator<Item = Draft> + use<> {
        let Self { blank, modeller, holding, .. } = self;
        let (of_bodies, of_links) = match holding {
            Ok(Holding::Robot(assembly)) => (None, link_drafts(&blank, &modeller, &assembly, number)),
            Ok(Holding::Bodies(document, totals)) => {
                (Some(drafts(blank, Ok(*document), totals, number, modeller)), Vec::new())
            }
            Err(fault) => (Some(drafts(blank, Err(fault), Vec::new(), number, modeller)), Vec::new()),
        };
        of_bodies.into_iter().flatten().chain(of_links)
    }
}

fn link_drafts(blank: &Row, modeller: &Arc<Modeller>, assembly: &Arc<Assembly>, inputs_before: usize) -> Vec<Draft> {
    let is_one_row = modeller.per == Some(Per::File) && !assembly.is_check();
    let links = if is_one_row { vec![None] } else { assembly.listed_links().into_iter().map(Some).collect() };
    let draft = |(done, &link): (usize, &Option<usize>)| {
        let mut row = blank.clone();
        row.name = link.map(|link| assembly.link_name(link).into());
        let progress = inputs_before as f64 + (done + 1) as f64 / links.len() as f64;
        Draft { row, content: Content::Links(assembly.clone(), link), modeller: modeller.clone(), progress }
    };
    links.iter().enumerate().map(draft).collect()
}
