//! One file for each command.

mod check;
mod cli;
mod completions;
mod function;
mod integrate;
mod mass;
mod moments;

pub use cli::Cli;
