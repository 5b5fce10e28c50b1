//! The stages from inputs to rows, run on one bounded group after another.

use std::iter::Peekable;
use std::ops::ControlFlow;

use super::divide::{Draft, repaired};
use super::file::File;
use super::input::{Entry, Input};
use super::job::{Task, Weighing};
use super::parallel::Parallel;
use super::pipeline::Pipeline;
use super::row::Row;
use super::table::Table;
use super::total::{waits_with, weight_of};
use crate::error::Error;
use crate::geometry::Batch;

/// No more is read at once when so many bytes for each thread, or so many inputs, have been reached. Small meshes then stay
/// in the cache from one stage to the next, and a caller that makes its inputs meanwhile is soon at work with the threads.
const BYTES_PER_THREAD: u64 = 16 << 20;
const INPUTS: usize = 1024;

/// Less input than this is done before threads could start.
const BYTES_WORTH_THREADS: u64 = 64 << 10;

/// A single body is copied for each value of the parameters, but to no more than about so many faces at a time.
const FACES_IN_COPIES: usize = 1 << 20;

/// The next rows of a run.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Group {
    /// In input order.
    pub rows: Vec<Row>,
    /// What was passed over, and why. Each starts with its source.
    pub warnings: Vec<String>,
    /// How many files, byte strings and meshes are done, with a fraction for one that is under way.
    pub progress: f64,
}

/// Where the rows of a run go.
struct Outlet<'a> {
    table: Option<&'a mut Table>,
    each: &'a mut dyn FnMut(Group) -> ControlFlow<()>,
}

impl Outlet<'_> {
    fn deliver(&mut self, mut group: Group) -> Result<ControlFlow<()>, Error> {
        if let Some(table) = &mut self.table {
            table.add(std::mem::take(&mut group.rows))?;
        }
        Ok((self.each)(group))
    }
}

impl Pipeline<'_> {
    /// Hands the rows of all inputs to `each`, on the caller's thread, until it breaks.
    ///
    /// # Errors
    /// If a shell is to be cut, a parameter does not have one value for each row, or the device fails.
    pub fn run(
        &self,
        inputs: impl IntoIterator<Item = Input>,
        mut each: impl FnMut(Group) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        self.stream(&mut inputs.into_iter(), Outlet { table: None, each: &mut each })
    }

    /// [`run`](Self::run), with the rows added to a table of the same job. The groups that `each` gets have none.
    ///
    /// For the mass properties of many cells or polygons this is the faster, since no [`Row`] is made of a sound one.
    ///
    /// # Errors
    /// Those of [`run`](Self::run) and of [`Table::add`].
    pub fn run_into(
        &self,
        inputs: impl IntoIterator<Item = Input>,
        table: &mut Table,
        mut each: impl FnMut(Group) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        self.stream(&mut inputs.into_iter(), Outlet { table: Some(table), each: &mut each })
    }

    fn stream(&self, inputs: &mut dyn Iterator<Item = Input>, mut outlet: Outlet) -> Result<(), Error> {
        let opener = self.opener()?;
        let mut entries = inputs.flat_map(Input::entries).peekable();
        let mut inputs_done = 0;
        let mut rows_done = 0;
        while entries.peek().is_some() {
            let (taken, bytes) = self.take(&mut entries);
            let parallel = Parallel::new(self.integrator.workers(), bytes >= BYTES_WORTH_THREADS);
            let mut files = parallel.map(taken, |entry| opener.open(entry, parallel));
            // A structured grid may have far more cells than bytes.
            let is_large = bytes >= BYTES_WORTH_THREADS || files.iter().any(|file| file.cell_count() >= INPUTS);
            let parallel = Parallel::new(self.integrator.workers(), is_large);
            files.iter_mut().try_for_each(|file| self.weigh_ahead(file, parallel))?;
            let mut warnings: Vec<_> = files.iter_mut().flat_map(|file| std::mem::take(&mut file.warnings)).collect();
            if let Some(table) = &mut outlet.table {
                table.reserve(files.iter().map(File::cell_rows).sum::<usize>() * self.job.rows_per_body());
            }
            let numbers = inputs_done..;
            inputs_done += files.len();
            let mut drafts =
                files.into_iter().zip(numbers).flat_map(|(file, number)| file.into_drafts(number)).peekable();
            while drafts.peek().is_some() || !warnings.is_empty() {
                let next = self.next_drafts(&mut drafts, rows_done);
                let progress = next.last().map_or(inputs_done as f64, |draft| draft.progress);
                let mut group = Group { rows: Vec::new(), warnings: std::mem::take(&mut warnings), progress };
                if let Some(table) = &mut outlet.table
                    && let Some(weighing) = self.weighing_for_table(&next, table)
                {
                    rows_done += self.tabulate(next, weighing, table, rows_done, parallel)?;
                } else {
                    let rows = repaired(next, parallel);
                    if let ([only], 0, Some(count)) = (&rows[..], rows_done, self.job.sweep())
                        && drafts.peek().is_none()
                        && entries.peek().is_none()
                    {
                        return self.sweep(only, count, group.warnings, outlet);
                    }
                    let first_row = rows_done;
                    rows_done += rows.len();
                    group.rows = self.measured(rows, first_row, parallel)?;
                }
                if outlet.deliver(group)?.is_break() {
                    return Ok(());
                }
            }
        }
        let warnings = opener.materials.warnings();
        if inputs_done > 0 && !warnings.is_empty() {
            _ = outlet.deliver(Group { rows: Vec::new(), warnings, progress: inputs_done as f64 })?;
        }
        self.check_row_count(rows_done)
    }

    /// The rows and warnings of all inputs at once. Unlike [`run`](Self::run), this takes memory for every row.
    ///
    /// # Errors
    /// Those of [`run`](Self::run).
    pub fn collect(&self, inputs: impl IntoIterator<Item = Input>) -> Result<Group, Error> {
        let mut all = Group::default();
        self.run(inputs, |group| {
            all.rows.extend(group.rows);
            all.warnings.extend(group.warnings);
            all.progress = group.progress;
            ControlFlow::Continue(())
        })?;
        Ok(all)
    }

    /// The rows of a single body, for each of `count` values of the parameters.
    fn sweep(&self, only: &Row, count: usize, mut warnings: Vec<String>, mut outlet: Outlet) -> Result<(), Error> {
        self.check_row_count(count)?;
        let mut batch = Batch::new();
        only.body.add_to(&mut batch);
        let most_copies = FACES_IN_COPIES.div_ceil(batch.total_size().max(1));
        let parallel = Parallel::new(self.integrator.workers(), batch.len() > 1);
        let mut done = 0;
        while done < count {
            let copies = self.rows_at_once(done).min(most_copies).min(count - done);
            let rows = self.measured(vec![only.clone(); copies], done, parallel)?;
            done += copies;
            let progress = done as f64 / count as f64;
            if outlet.deliver(Group { rows, warnings: std::mem::take(&mut warnings), progress })?.is_break() {
                break;
            }
        }
        Ok(())
    }

    /// The entries to read next, and their size.
    fn take(&self, entries: &mut impl Iterator<Item = Entry>) -> (Vec<Entry>, u64) {
        let threads = self.integrator.workers().threads();
        let mut taken = Vec::new();
        let mut bytes = 0_u64;
        while taken.len() < INPUTS
            && bytes < BYTES_PER_THREAD * threads as u64
            && let Some(entry) = entries.next()
        {
            bytes = bytes.saturating_add(entry.size());
            taken.push(entry);
        }
        (taken, bytes)
    }

    /// The drafts whose rows are made next.
    fn next_drafts(&self, drafts: &mut Peekable<impl Iterator<Item = Draft>>, rows_done: usize) -> Vec<Draft> {
        let mut next = Vec::new();
        let mut room = self.rows_at_once(rows_done);
        while let Some(draft) = drafts.next_if(|_| room > 0) {
            room = room.saturating_sub(draft.row_count());
            next.push(draft);
        }
        while let Some(draft) =
            drafts.next_if(|draft| next.last().is_some_and(|last| waits_with(&last.row, &draft.row)))
        {
            next.push(draft);
        }
        next
    }

    /// Measures a large grid that is to have a total mass once beforehand, so that its rows need not all be held.
    fn weigh_ahead(&self, file: &mut File, parallel: Parallel) -> Result<(), Error> {
        let Some(drafts) = file.drafts_to_weigh().filter(|_| self.job.lists().is_empty()) else { return Ok(()) };
        let mut drafts = drafts.peekable();
        let mut weights = Vec::new();
        while drafts.peek().is_some() {
            let rows = repaired(self.next_drafts(&mut drafts, usize::MAX), parallel);
            weights.push(weight_of(&self.measured(rows, 0, parallel)?));
        }
        file.set_weight(&weights);
        Ok(())
    }

    /// Few enough to stay in the cache. A job that may be slow starts with fewer, so that the caller hears of it soon.
    pub(super) fn rows_at_once(&self, rows_done: usize) -> usize {
        match self.job.0 {
            Task::Mass(Weighing { grading: None, .. }) | Task::Check => 4096,
            _ => (rows_done / 2).clamp(32, 1024).min(16384 / self.job.rows_per_body()),
        }
    }
}
