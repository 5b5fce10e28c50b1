//! A progress bar, for work that turns out to be long.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Shorter work shows no bar.
const PATIENCE: Duration = Duration::from_millis(700);
const STEPS: u64 = 10_000;

pub struct Progress<'a> {
    start: Instant,
    /// Counts the work. That may be a search of folders, so it waits until the bar is shown.
    count: &'a dyn Fn() -> usize,
    shown: Option<(ProgressBar, usize)>,
}

impl<'a> Progress<'a> {
    pub fn new(count: &'a dyn Fn() -> usize) -> Self {
        Self { start: Instant::now(), count, shown: None }
    }

    pub fn advance(&mut self, done: f64, message: String) {
        if self.shown.is_none() && self.start.elapsed() > PATIENCE && io::stderr().is_terminal() {
            let style = ProgressStyle::with_template("{bar:30} {percent:>3}%  {wide_msg}");
            let bar = ProgressBar::new(STEPS).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
            self.shown = Some((bar.with_finish(ProgressFinish::AndClear), (self.count)().max(1)));
        }
        if let Some((bar, total)) = &self.shown {
            bar.set_position((done / *total as f64 * STEPS as f64) as u64);
            bar.set_message(message);
        }
    }

    /// Takes the bar off the screen while something is printed.
    pub fn aside<T>(&self, print: impl FnOnce() -> T) -> T {
        match &self.shown {
            Some((bar, _)) => bar.suspend(print),
            None => print(),
        }
    }
}
