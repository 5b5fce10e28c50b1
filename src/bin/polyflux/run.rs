//! What all the commands that give rows do: stream them to the output, and sum up.

use std::ops::ControlFlow;
use std::process::ExitCode;

use polyflux::Status;
use polyflux::rows::{Group, Input, Job, Row};

use crate::failure::Failure;
use crate::options::{self, RowOptions};
use crate::output::{Format, Output};
use crate::progress::Progress;
use crate::terminal::{label, notes, say};

const STATUSES: [Status; 4] = [Status::Ok, Status::Repaired, Status::Approximate, Status::Failed];

/// Messages of one status that are shown, before the rest are left to the rows themselves.
const MESSAGES: usize = 50;

pub fn run(options: &RowOptions, job: Job) -> Result<ExitCode, Failure> {
    let format = Format::choose(options.format, options.output.as_deref(), &job)?;
    let integrator = options.integrator()?;
    let pipeline = options.pipeline(&integrator, job.clone())?;
    let mut output = Output::open(options, format, &job)?;

    let count = || options.inputs.iter().map(|path| Input::path(path).files().count()).sum();
    let (mut progress, mut counts, mut written) = (Progress::new(&count), Counts::default(), Ok(()));
    pipeline.run(options::inputs(&options.inputs)?, |Group { rows, warnings, progress: done, .. }| {
        progress.aside(|| {
            warnings.iter().for_each(|warning| say(&format!("warning: {warning}")));
            written = output.write(&rows);
            rows.iter().filter(|_| written.is_ok()).for_each(|row| counts.add(row));
        });
        progress.advance(done, counts.summary());
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    drop(progress);
    written?;
    output.finish()?;

    if format == Format::Table || options.output.is_some() || counts.worst() != Status::Ok {
        say(&counts.summary());
    }
    let bad = if options.strict { Status::Approximate } else { Status::Failed };
    Ok(ExitCode::from(u8::from(counts.worst() >= bad)))
}

/// The rows of each status so far.
#[derive(Default)]
struct Counts([usize; 4]);

impl Counts {
    /// Counts a row, and shows its message.
    fn add(&mut self, row: &Row) {
        let (status, count) = (row.status(), &mut self.0[row.status() as usize]);
        *count += 1;
        match row.message() {
            Some(message) if *count <= MESSAGES => {
                say(&format!("{}: {status} ({}): {message}", label(row), notes(row, ", ")));
            }
            Some(_) if *count == MESSAGES + 1 => {
                say(&format!("More rows are {status}. `--format jsonl` and `--format csv` hold every message."));
            }
            _ => {}
        }
    }

    fn present(&self) -> impl Iterator<Item = (Status, usize)> {
        STATUSES.into_iter().zip(self.0).filter(|&(_, count)| count > 0)
    }

    fn worst(&self) -> Status {
        self.present().last().map_or(Status::Ok, |(status, _)| status)
    }

    fn summary(&self) -> String {
        let total: usize = self.0.iter().sum();
        let parts: Vec<_> = self.present().map(|(status, count)| format!("{count} {status}")).collect();
        format!("{total} {}: {}", if total == 1 { "row" } else { "rows" }, parts.join(", "))
    }
}
