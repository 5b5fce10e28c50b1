//! The `polyflux` command: arguments, progress and printing around the library's rows.

mod commands;
mod failure;
mod options;
mod output;
mod progress;
mod run;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    commands::Cli::parse().run().unwrap_or_else(failure::Failure::report)
}
