//! Where the app keeps files of its own.

use std::path::PathBuf;

use crate::failure::{Failure, Result};

/// The system may name no such folder. The app then does without what it would keep there.
#[derive(Clone, Debug, Default)]
pub struct Folders {
    /// For the samples, the copies of unsaved work, and the designs that are opened in QGIS.
    pub data: Option<PathBuf>,
    /// For the list of recent projects.
    pub config: Option<PathBuf>,
}

impl Folders {
    /// A folder within `data`, made if need be.
    pub(crate) fn own(&self, name: &str) -> Result<PathBuf> {
        let data =
            self.data.as_ref().ok_or_else(|| Failure::new("The system gives Spanwright no folder for its files."))?;
        let folder = data.join(name);
        std::fs::create_dir_all(&folder).map_err(|error| Failure::new(format!("{}: {error}", folder.display())))?;
        Ok(folder)
    }
}
