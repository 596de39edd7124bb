//! The projects last opened or saved, newest first.

use std::path::{Path, PathBuf};

use crate::Folders;

const KEPT: usize = 6;

fn file(folders: &Folders) -> Option<PathBuf> {
    Some(folders.config.as_ref()?.join("recent.json"))
}

pub(crate) fn list(folders: &Folders) -> Vec<PathBuf> {
    let read = || serde_json::from_slice::<Vec<PathBuf>>(&std::fs::read(file(folders)?).ok()?).ok();
    read().unwrap_or_default().into_iter().filter(|path| path.exists()).collect()
}

/// The list is a convenience, so failing to write it must not fail a save.
pub(crate) fn add(folders: &Folders, project: &Path) {
    let mut projects = list(folders);
    projects.retain(|path| path != project);
    projects.insert(0, project.to_owned());
    projects.truncate(KEPT);
    let write = || {
        let file = file(folders)?;
        std::fs::create_dir_all(file.parent()?).ok()?;
        spanwright_gis::write_atomically(&file, &serde_json::to_vec(&projects).ok()?).ok()
    };
    write();
}
