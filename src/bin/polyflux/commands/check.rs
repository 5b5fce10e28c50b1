//! `polyflux check`

use std::process::ExitCode;

use clap::Args;
use polyflux::rows::Job;

use crate::failure::Failure;
use crate::options::RowOptions;
use crate::run::run;

const EXAMPLES: &str = "\
Examples:
  polyflux check meshes/ --strict                 exit 1 if any result would be a guess
  polyflux check link.stl --plot holes.svg";

/// What is wrong with a mesh, and what repair would do
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    #[command(flatten)]
    rows: RowOptions,
}

impl Check {
    pub fn run(self) -> Result<ExitCode, Failure> {
        run(&self.rows, Job::check())
    }
}
