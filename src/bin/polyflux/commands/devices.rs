//! `polyflux devices`

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Args, ValueEnum};

use crate::failure::Failure;
use crate::hardware;
use crate::terminal::say;

/// List the processor and the GPU adapters
#[derive(Args)]
pub struct Devices {
    /// A list for people, or one JSON object for each device
    #[arg(long, default_value = "table")]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Table,
    Jsonl,
}

impl Devices {
    pub fn run(self) -> Result<ExitCode, Failure> {
        let adapters = hardware::adapters();
        for device in [hardware::processor()].iter().chain(&adapters) {
            let text = match self.format {
                Format::Table => device.to_string(),
                Format::Jsonl => serde_json::to_string(device).map_err(io::Error::from)?,
            };
            writeln!(io::stdout(), "{text}")?;
        }
        if adapters.is_empty() {
            say(match cfg!(feature = "gpu") {
                true => {
                    "There is no GPU adapter. polyflux needs none; for one, install a Vulkan, Metal or DX12 driver."
                }
                false => "This polyflux was built without its `gpu` feature, so it sees no adapter.",
            });
        }
        Ok(ExitCode::SUCCESS)
    }
}
