//! What ends a command early, and the exit status for it.

use std::io;
use std::process::ExitCode;

use polyflux::Error;

use crate::terminal;

pub enum Failure {
    /// A wrong call: exit 2.
    Usage(String),
    /// The work or the output broke off: exit 1.
    Broken(String),
    /// Whoever reads the output has had enough.
    ClosedPipe,
}

impl Failure {
    pub fn usage(message: impl Into<String>) -> Self {
        Self::Usage(message.into())
    }

    pub fn report(self) -> ExitCode {
        let (message, status) = match self {
            Self::Usage(message) => (message, 2),
            Self::Broken(message) => (message, 1),
            Self::ClosedPipe => return ExitCode::SUCCESS,
        };
        format!("error: {message}").lines().for_each(terminal::say);
        ExitCode::from(status)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Device(_) => Self::Broken(error.to_string()),
            _ => Self::Usage(error.to_string()),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Broken(format!("cannot write the output: {error}")),
        }
    }
}
