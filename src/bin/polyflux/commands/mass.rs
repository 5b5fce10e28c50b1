//! `polyflux mass`

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use polyflux::Plane;
use polyflux::rows::Job;

use crate::failure::Failure;
use crate::options::{RowOptions, number, numbers};
use crate::output::Subject;
use crate::plot::Picture;
use crate::run::run;

const EXAMPLES: &str = "\
Examples:
  polyflux mass meshes/                                  one row for each file
  polyflux mass link.stl --scale 0.001 --mass 1.2 --format urdf
  polyflux mass scene.glb --per object -o parts.csv
  polyflux mass hull.obj --below 0,0,1,0.4               what lies under z = 0.4";

/// Volume, mass, centroid, inertia and principal axes
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Mass {
    /// The density of bodies that state none, in the scaled units [default: 1]
    #[arg(long, value_name = "D", allow_hyphen_values = true, value_parser = number)]
    density: Option<f64>,
    /// Give each row this mass, whatever its density
    #[arg(long, value_name = "M", allow_hyphen_values = true, value_parser = number)]
    mass: Option<f64>,
    /// Keep the part where a·x + b·y + c·z ≤ d
    #[arg(long, value_name = "a,b,c,d", allow_hyphen_values = true, value_parser = plane)]
    below: Option<Plane>,
    /// Draw the body with its centroid, axes and holes, for the first 12 rows
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    rows: RowOptions,
}

impl Mass {
    pub fn run(self) -> Result<ExitCode, Failure> {
        let job = self.density.into_iter().try_fold(Job::mass(), Job::with_density)?;
        let job = self.mass.into_iter().try_fold(job, Job::with_mass)?;
        let job = self.below.into_iter().try_fold(job, Job::below)?;
        run(
            &self.rows,
            job,
            Subject::Mass,
            self.plot.as_deref().map(|path| (path, Picture::Body { below: self.below })),
        )
    }
}

fn plane(text: &str) -> Result<Plane, String> {
    match numbers(text)?.0[..] {
        [a, b, c, d] => Plane::new([a, b, c], d).map_err(|error| error.to_string()),
        _ => Err("a plane is four numbers, as in 0,0,1,0.5 for z ≤ 0.5".into()),
    }
}
