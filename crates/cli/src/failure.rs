//! How a command fails, and how it prints.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use spanwright_planner::{self as planner, gis, steiner};

/// A message for the user, and whether it is their usage or input that is at fault.
#[derive(Debug)]
pub(crate) struct Failure {
    message: String,
    bad_input: bool,
}

impl Failure {
    pub(crate) fn bad_input(message: impl Display) -> Self {
        Self { message: message.to_string(), bad_input: true }
    }

    pub(crate) fn other(message: impl Display) -> Self {
        Self { message: message.to_string(), bad_input: false }
    }

    pub(crate) fn report(&self) -> ExitCode {
        let _ = writeln!(io::stderr(), "error: {}", self.message);
        ExitCode::from(if self.bad_input { 2 } else { 1 })
    }
}

impl From<planner::Error> for Failure {
    fn from(error: planner::Error) -> Self {
        let option = if let planner::Error::Gis(error) = &error { error.mending_option() } else { None };
        let flag = match option {
            Some("default_crs") => " Pass it with --crs, as in --crs EPSG:3067 or --crs local.",
            Some("allow_remote") => " To allow it, pass --allow-remote.",
            Some("overwrite") => " To replace it, pass --overwrite.",
            _ => "",
        };
        Self { message: format!("{error}{flag}"), bad_input: error.is_bad_input() }
    }
}

impl From<gis::Error> for Failure {
    fn from(error: gis::Error) -> Self {
        planner::Error::from(error).into()
    }
}

impl From<steiner::Error> for Failure {
    fn from(error: steiner::Error) -> Self {
        planner::Error::from(error).into()
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::other(error)
    }
}

/// Prints a line on standard output. A reader that has seen enough, such as `head`, is no failure.
pub(crate) fn print(line: impl Display) -> Result<(), Failure> {
    match writeln!(io::stdout(), "{line}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}
