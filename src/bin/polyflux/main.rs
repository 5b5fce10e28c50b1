//! The `polyflux` command: arguments, progress and printing around the library's rows.

mod commands;
mod digits;
mod failure;
mod hardware;
mod mesa;
mod options;
mod output;
mod plot;
mod progress;
mod run;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    commands::Cli::parse().run().unwrap_or_else(failure::Failure::report)
}
