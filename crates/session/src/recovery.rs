//! A copy of the unsaved work, which outlives a crash.
//!
//! Each running app holds the lock of a folder of its own. A folder whose lock is free was left by one that died.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Folders;
use crate::failure::{Failure, Result};

const LOCK: &str = "lock";
const PROJECT: &str = "project.toml";
const ABOUT: &str = "about.json";

/// What the user knows the work as.
#[derive(Serialize, Deserialize, JsonSchema)]
pub struct About {
    pub name: String,
    /// Where it was last saved.
    pub path: Option<PathBuf>,
}

#[derive(Serialize, JsonSchema)]
pub struct Left {
    #[serde(flatten)]
    about: About,
    /// The project to open.
    copy: PathBuf,
}

pub(crate) struct Recovery {
    folder: PathBuf,
    lock: File,
}

impl Recovery {
    pub(crate) fn new(folders: &Folders) -> Result<Self> {
        let made = tempfile::Builder::new().prefix("work-").tempdir_in(folders.own("recovery")?);
        let folder = made.map_err(|error| Failure::new(format!("No copy of your work can be kept: {error}")))?.keep();
        Self::claim(&folder)
            .ok_or_else(|| Failure::new(format!("No copy of your work can be kept in {}.", folder.display())))
    }

    /// Takes over the folder of a `copy` that was left behind.
    pub(crate) fn of_copy(folders: &Folders, copy: &Path) -> Option<Self> {
        let folder = copy.parent().filter(|folder| folder.parent() == folders.own("recovery").ok().as_deref())?;
        Self::claim(folder)
    }

    fn claim(folder: &Path) -> Option<Self> {
        let lock = File::options().create(true).append(true).open(folder.join(LOCK)).ok()?;
        lock.try_lock().ok().map(|()| Self { folder: folder.to_owned(), lock })
    }

    pub(crate) fn project(&self) -> PathBuf {
        self.folder.join(PROJECT)
    }

    pub(crate) fn describe(&self, about: &About) -> Result<()> {
        Ok(spanwright_gis::write_atomically(&self.folder.join(ABOUT), &serde_json::to_vec(about).unwrap_or_default())?)
    }

    pub(crate) fn discard(self) {
        drop(self.lock);
        // What stays behind is only offered again.
        fs::remove_dir_all(self.folder).ok();
    }
}

pub(crate) fn left_behind(folders: &Folders) -> Vec<Left> {
    let entries = folders.own("recovery").ok().and_then(|folder| folder.read_dir().ok()).into_iter().flatten();
    let left = |recovery: Recovery| {
        let about = serde_json::from_slice(&fs::read(recovery.folder.join(ABOUT)).ok()?).ok()?;
        Some(Left { about, copy: recovery.project() })
    };
    entries.flatten().filter_map(|entry| left(Recovery::claim(&entry.path())?)).collect()
}
