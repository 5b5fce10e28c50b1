//! One file for each command.

mod bench;
mod check;
mod cli;
mod completions;
mod devices;
mod function;
mod integrate;
mod mass;
mod moments;
mod shader;

pub use cli::Cli;
