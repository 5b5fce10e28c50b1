//! One call, shared between two threads.
//!
//! The pipeline runs on a thread of its own, which never touches Python. The caller's thread feeds it, and otherwise
//! waits without the GIL. So Ctrl-C is answered at once, however long one body takes; the pipeline then stops after its
//! next group, when it finds that nobody waits for it.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::sync::{Arc, Weak};
use std::time::Duration;
use std::{panic, thread};

use polyflux::Error;
use polyflux::rows::{self, Group, Input, Pipeline, Rewrite};
use pyo3::prelude::*;

use crate::batch::Buffers;
use crate::error::exception;
use crate::event::Event;
use crate::feed::Feed;
use crate::integrator::Integrator;
use crate::job::Job;
use crate::modelling::Keywords;
use crate::table::Table;

const BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(50);

/// That of a main thread, on which the command runs the same code.
const STACK_BYTES: usize = 8 << 20;

/// The rows of some bodies.
#[pyfunction]
pub fn run<'py>(
    integrator: &Integrator,
    job: &Job,
    bodies: &Bound<'py, PyAny>,
    describe: Bound<'py, PyAny>,
    modelling: Keywords,
) -> PyResult<Table> {
    let settings = modelling.settings()?;
    let mut feed = Feed::new(bodies, describe)?;
    let (portion_sender, portions) = mpsc::channel();
    let mut send_portion = || {
        // Nobody receives it if the pipeline has ended, which its thread reports.
        _ = portion_sender.send(feed.portion()?);
        Ok(())
    };
    send_portion()?;

    let work = move |pipeline: Pipeline, table: &mut rows::Table, outlet: &mut Outlet| {
        let events = outlet.events.clone();
        // An empty portion is the last. Each other one asks for the next as it is taken.
        let portions =
            portions.iter().take_while(|portion| !portion.is_empty() && events.send(Event::NeedsPortion).is_ok());
        settings(pipeline)?.run_into(portions.flatten(), table, |group| outlet.report(group.warnings))
    };
    let mut table = run_on_thread(bodies.py(), integrator, job, send_portion, work)?;
    table.like_cells = feed.like_cells;
    Ok(table)
}

/// The rows of a batch.
#[pyfunction]
pub fn run_batch(py: Python<'_>, integrator: &Integrator, job: &Job, buffers: Buffers) -> PyResult<Table> {
    let work = move |pipeline: Pipeline, table: &mut rows::Table, outlet: &mut Outlet| {
        table.reserve(buffers.body_count());
        let mut added = Ok(());
        let add = |group: Group| {
            added = table.add(group.rows);
            if added.is_ok() { outlet.report(group.warnings) } else { ControlFlow::Break(()) }
        };
        pipeline.run_batches(buffers.body_count(), |bodies| buffers.batch(bodies), add).and(added)
    };
    run_on_thread(py, integrator, job, || Ok(()), work)
}

/// The rows of a robot's links, the content of its new file, and the names of the links that have changed.
#[pyfunction]
pub fn rewrite(
    py: Python<'_>,
    integrator: &Integrator,
    job: &Job,
    robot: PathBuf,
    modelling: Keywords,
) -> PyResult<(Table, Option<Vec<u8>>, Vec<String>)> {
    let settings = modelling.settings()?;
    let (file_sender, file) = mpsc::channel();
    let work = move |pipeline: Pipeline, table: &mut rows::Table, outlet: &mut Outlet| {
        let Rewrite { bytes, rows, changes, warnings, .. } = settings(pipeline)?.rewrite(Input::path(robot))?;
        outlet.warnings = warnings;
        // Nobody receives it after Ctrl-C.
        _ = file_sender.send((bytes, changes.into_iter().map(|change| change.name).collect()));
        table.add(rows)
    };
    let table = run_on_thread(py, integrator, job, || Ok(()), work)?;
    let (bytes, changed) = file.recv().unwrap_or_default();
    Ok((table, bytes, changed))
}

/// The pipeline's way to the caller's thread.
struct Outlet {
    events: Arc<SyncSender<Event>>,
    /// It lives as long as the caller waits.
    caller: Weak<()>,
    warnings: Vec<String>,
}

impl Outlet {
    /// Keeps a group's warnings, and stops the pipeline if the caller has gone.
    fn report(&mut self, warnings: Vec<String>) -> ControlFlow<()> {
        self.warnings.extend(warnings);
        if self.caller.strong_count() > 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}

/// Starts `work` on its thread, and answers its events until it ends.
fn run_on_thread(
    py: Python<'_>,
    Integrator(integrator): &Integrator,
    Job { rows: job, callables }: &Job,
    mut send_portion: impl FnMut() -> PyResult<()>,
    work: impl FnOnce(Pipeline, &mut rows::Table, &mut Outlet) -> Result<(), Error> + Send + 'static,
) -> PyResult<Table> {
    let integrator = integrator.clone();
    let own_job = job.clone();
    let caller = Arc::new(());
    let (event_sender, mut events) = mpsc::sync_channel(2);
    let event_sender = Arc::new(event_sender);
    callables.connect(&event_sender);
    let mut outlet = Outlet { events: event_sender, caller: Arc::downgrade(&caller), warnings: Vec::new() };
    let builder = thread::Builder::new().name("polyflux".into()).stack_size(STACK_BYTES);
    let thread = builder.spawn(move || {
        let mut table = rows::Table::new(&own_job);
        work(Pipeline::new(&integrator, own_job), &mut table, &mut outlet).map(|()| (table, outlet.warnings))
    })?;
    loop {
        // A receiver crosses `detach` only by a unique reference, since it is not `Sync`.
        let events = &mut events;
        match py.detach(move || events.recv_timeout(BETWEEN_SIGNAL_CHECKS)) {
            Ok(Event::NeedsPortion) => send_portion()?,
            Ok(Event::NeedsValues(request)) => callables.answer(py, request)?,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        py.check_signals()?;
    }
    let outcome = py.detach(|| thread.join()).unwrap_or_else(|cause| panic::resume_unwind(cause));
    let (table, warnings) = outcome.map_err(exception)?;
    Table::new(py, job, table, warnings)
}
