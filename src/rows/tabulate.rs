//! From drafts to a table. A run of cells that the short cut vouches for goes into the columns without becoming rows.

use std::ops::Range;
use std::sync::Arc;

use super::divide::{Content, Draft};
use super::job::{Task, Weighing};
use super::mass::Load;
use super::parallel::Parallel;
use super::pipeline::Pipeline;
use super::row::Row;
use super::short_cut::Vouched;
use super::table::Table;
use crate::error::Error;
use crate::io::Bulk;

/// The short cut takes only bodies of a moderate size, so such a density or mass leaves all their numbers in range.
const MODERATE: Range<f64> = 1e-100..1e100;

/// Some bodies in flat arrays, with their properties.
struct Run {
    draft: Draft,
    bulk: Arc<Bulk>,
    numbers: Range<usize>,
    bodies: Vec<Option<Vouched>>,
}

/// What becomes of one draft.
enum Made {
    /// They have their bodies, and are still to be measured.
    Rows(Vec<Row>),
    Vouched(Box<Run>),
}

impl Pipeline<'_> {
    /// The job's settings, if they and the drafts allow for [`tabulate`](Self::tabulate).
    pub(super) fn weighing_for_table(&self, drafts: &[Draft], table: &Table) -> Option<&Weighing> {
        let Task::Mass(weighing) = &self.job.0 else { return None };
        let has_fields =
            table.columns.iter().map(|column| column.field).take(Vouched::FIELDS.len()).eq(Vouched::FIELDS);
        // A lone body has no number for a name.
        let is_plain_run = |draft: &Draft| {
            draft.row.total.is_none() && matches!(&draft.content, Content::Run(bulk, _) if bulk.len() > 1)
        };
        (has_fields && weighing.about.is_none() && drafts.iter().all(is_plain_run)).then_some(weighing)
    }

    /// Adds the rows of some drafts to a table, and returns how many they are.
    pub(super) fn tabulate(
        &self,
        drafts: Vec<Draft>,
        weighing: &Weighing,
        table: &mut Table,
        first_row: usize,
        parallel: Parallel,
    ) -> Result<usize, Error> {
        let mut next_row = first_row;
        // The rows between two runs are measured together.
        let mut waiting = Vec::new();
        for made in parallel.map(drafts, |draft| make(draft, parallel)) {
            let mut rows = match made {
                Made::Vouched(run) if run.is_moderate(weighing, next_row) => {
                    self.flush(&mut waiting, table, next_row, parallel)?;
                    run.write(weighing, table, next_row)?;
                    next_row += run.bodies.len();
                    continue;
                }
                Made::Vouched(run) => run.into_rows(parallel),
                Made::Rows(rows) => rows,
            };
            next_row += rows.len();
            waiting.append(&mut rows);
        }
        self.flush(&mut waiting, table, next_row, parallel)?;
        Ok(next_row - first_row)
    }

    /// Measures the rows that come before `next_row`, and moves them to the table.
    fn flush(&self, rows: &mut Vec<Row>, table: &mut Table, next_row: usize, parallel: Parallel) -> Result<(), Error> {
        match rows.len() {
            0 => Ok(()),
            count => table.add(self.measured(std::mem::take(rows), next_row - count, parallel)?),
        }
    }
}

fn make(draft: Draft, parallel: Parallel) -> Made {
    let Content::Run(bulk, numbers) = &draft.content else { return Made::Rows(draft.into_rows(parallel)) };
    let bodies = draft.modeller.vouch_for_run(bulk, numbers.clone());
    let run = Run { bulk: bulk.clone(), numbers: numbers.clone(), bodies, draft };
    if run.bodies.iter().all(Option::is_some) { Made::Vouched(run.into()) } else { Made::Rows(run.into_rows(parallel)) }
}

impl Run {
    fn into_rows(self, parallel: Parallel) -> Vec<Row> {
        self.draft.modeller.bulk_rows(&self.draft.row, &self.bulk, self.numbers.zip(self.bodies), parallel)
    }

    fn loads(&self, weighing: &Weighing, first_row: usize) -> impl Iterator<Item = Load> {
        self.numbers.clone().zip(first_row..).map(|(number, row)| weighing.load(self.bulk.density(number), row))
    }

    /// Whether each body has a density or a mass, with which nothing can go wrong.
    fn is_moderate(&self, weighing: &Weighing, first_row: usize) -> bool {
        weighing.lists().all(|(_, values)| values.len() >= first_row + self.bodies.len())
            && self
                .loads(weighing, first_row)
                .all(|(Load::Density(amount) | Load::Mass(amount))| MODERATE.contains(&amount))
    }

    fn write(&self, weighing: &Weighing, table: &mut Table, first_row: usize) -> Result<(), Error> {
        // The bodies of one input are all in one space.
        let Some(Some(first)) = self.bodies.first() else { return Ok(()) };
        let names = self.numbers.clone().map(|number| self.bulk.label(number));
        let mut places = table.open_rows(&self.draft.row, first.outline.space(), names, |field| first.length(field))?;
        for (row, (body, load)) in self.bodies.iter().flatten().zip(self.loads(weighing, first_row)).enumerate() {
            let mut column = 0;
            body.each_field(
                |weight| load.apply(weight, body.properties.volume),
                #[inline(always)]
                |numbers| {
                    places[column][row * numbers.len()..][..numbers.len()].copy_from_slice(numbers);
                    column += 1;
                },
            );
        }
        Ok(())
    }
}
