//! An error as the page shows it: plain words, and what would mend it.

use std::path::PathBuf;

use schemars::JsonSchema;
use serde::Serialize;

pub type Result<T> = std::result::Result<T, Failure>;

#[derive(Debug, Serialize, JsonSchema)]
pub struct Failure {
    message: String,
    /// The input at fault.
    path: Option<PathBuf>,
    #[serde(flatten)]
    remedy: Remedy,
}

#[derive(Debug, Serialize, JsonSchema)]
#[serde(tag = "remedy", rename_all = "snake_case")]
enum Remedy {
    None,
    FindFile,
    GiveCrs,
    ChooseLayer { layers: Vec<String> },
    ChangeSetting { key: String },
}

impl Failure {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), path: None, remedy: Remedy::None }
    }
}

impl From<spanwright_gis::Error> for Failure {
    fn from(error: spanwright_gis::Error) -> Self {
        use spanwright_gis::Error;
        let at = |path, remedy, message| Self { message, path: Some(path), remedy };
        let message = error.to_string();
        // The command's remedies name its options; here a control beside the message takes their place.
        match error {
            Error::MissingCrs { path, cause } => at(path, Remedy::GiveCrs, cause),
            Error::AmbiguousLayer { path, layers } => {
                at(path, Remedy::ChooseLayer { layers }, "this file has several layers".into())
            }
            Error::Input { path, .. } if !path.as_os_str().is_empty() && !path.exists() => {
                let message = format!("there is no file at {}", path.display());
                at(path, Remedy::FindFile, message)
            }
            Error::Input { path, .. } => at(path, Remedy::None, message),
            _ => Self::new(message),
        }
    }
}

impl From<spanwright_planner::Error> for Failure {
    fn from(error: spanwright_planner::Error) -> Self {
        use spanwright_planner::Error;
        let message = error.to_string();
        match error {
            Error::Gis(error) => error.into(),
            Error::Setting { key, .. } => Self { message, path: None, remedy: Remedy::ChangeSetting { key } },
            _ => Self::new(message),
        }
    }
}
