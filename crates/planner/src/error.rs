use std::path::Path;

use spanwright_gis as gis;
use spanwright_steiner as steiner;

/// The result of a planning step.
pub type Result<T> = std::result::Result<T, Error>;

/// Why there is no design.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file cannot be read, used or written.
    #[error(transparent)]
    Gis(#[from] gis::Error),
    /// A setting is unknown or impossible.
    #[error("setting `{key}`: {message}")]
    Setting {
        /// The setting's dotted key.
        key: String,
        /// What is wrong, and what to do.
        message: String,
    },
    /// An input is missing, or an edit cannot be applied.
    #[error("{message}")]
    Project {
        /// What is wrong, and what to do.
        message: String,
    },
    /// The method refused the problem, or failed.
    #[error(transparent)]
    Solver(#[from] steiner::Error),
    /// Stopped before any design existed.
    #[error("stopped before there was a design")]
    Cancelled,
}

impl Error {
    /// Whether the user can mend this by changing an input or a setting.
    pub fn is_bad_input(&self) -> bool {
        match self {
            Self::Gis(error) => error.is_bad_input(),
            Self::Solver(error) => !matches!(error, steiner::Error::Rejected(_)),
            Self::Setting { .. } | Self::Project { .. } => true,
            Self::Cancelled => false,
        }
    }

    pub(crate) fn setting(key: &str, message: impl Into<String>) -> Self {
        Self::Setting { key: key.to_owned(), message: message.into() }
    }

    pub(crate) fn project(message: impl Into<String>) -> Self {
        Self::Project { message: message.into() }
    }

    /// Says which file a faulty setting came from.
    pub(crate) fn in_file(self, path: &Path) -> Self {
        match self {
            Self::Setting { key, message } => {
                Self::Setting { key, message: format!("{message} (in {})", path.display()) }
            }
            other => other,
        }
    }
}
