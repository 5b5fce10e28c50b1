//! `polyflux shader`

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueEnum};

use super::function::setting;
use crate::failure::Failure;

const EXAMPLES: &str = "\
Each kernel in text starts with a comment that lists its bindings.

Examples:
  polyflux shader --target hlsl -o shaders/                  every kernel, and bindings.json
  polyflux shader --target wgsl --kernel cut                 one kernel, to standard output
  polyflux shader --target msl -f 'exp(-k*z)' --set k=2 --order 6";

/// Export the kernels, for engines that do not use wgpu
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Shader {
    /// The shading language
    #[arg(long, default_value = "wgsl")]
    target: Target,
    /// Also export the series of this function
    #[arg(short, long, value_name = "EXPR", allow_hyphen_values = true)]
    function: Option<String>,
    /// The last term of that series [default: 4]
    #[arg(long, value_name = "M", requires = "function", allow_negative_numbers = true)]
    order: Option<usize>,
    /// The value of a name in the function; may be repeated
    #[arg(long, value_name = "NAME=VALUE", requires = "function", value_parser = setting)]
    set: Vec<(String, f64)>,
    /// Only this kernel [default: all for a folder; else series with a function, and mass without]
    #[arg(long, value_name = "NAME")]
    kernel: Option<String>,
    /// The folder to write to, which is made if need be [default: standard output]
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Target {
    Wgsl,
    Spirv,
    Msl,
    Hlsl,
    Glsl,
}

impl Shader {
    pub fn run(self) -> Result<ExitCode, Failure> {
        #[cfg(feature = "gpu")]
        return export::run(self).map(|()| ExitCode::SUCCESS);
        #[cfg(not(feature = "gpu"))]
        Err(Failure::usage("this polyflux was built without its `gpu` feature, which holds the shaders"))
    }
}

#[cfg(feature = "gpu")]
mod export;
