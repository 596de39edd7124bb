//! Clearing up after runs that were killed.

use std::fs;
use std::io;
use std::path::Path;

use super::disk;
use super::hidden::{HiddenFolder, PREFIX};
use super::swap::{self, Journal};

/// Finishes or undoes what killed runs began in `destination`, and removes their hidden folders.
///
/// It replaces no file. Where the user has since saved one that is in the way, both sets are left in a visible folder.
pub fn recover(destination: &Path) {
    for entry in fs::read_dir(destination).into_iter().flatten().flatten() {
        if entry.file_name().to_string_lossy().starts_with(PREFIX)
            && let Some(folder) = HiddenFolder::claim(entry.path())
            && folder.journal().exists()
            && !folder.is_kept()
        {
            // The journal stays, and the next run tries again.
            let _ = settle(folder);
        }
    }
}

fn settle(folder: HiddenFolder) -> io::Result<()> {
    let Ok(Journal { output, first }) = serde_json::from_slice(&fs::read(folder.journal())?) else {
        // No file moves before the journal is whole.
        return disk::remove(&folder.journal());
    };
    let destination = folder.destination().to_owned();
    let _turn = swap::wait_for_turn(&destination);
    let new = swap::in_order(&folder.new_files(), &output)?;
    let is_undone = new.contains(&first);
    let (source, names) =
        if is_undone { (folder.old_files(), swap::moved_away(&folder, &output)?) } else { (folder.new_files(), new) };

    let output = destination.join(Path::new(&output).file_name().unwrap_or_default());
    let modified = |file: &Path| file.metadata().and_then(|file| file.modified()).ok();
    // SQLite's log would corrupt a database that has changed without it.
    let is_outdated = is_undone && !names.is_empty() && modified(&output) > modified(&folder.journal());
    if is_outdated || names.iter().any(|name| disk::is_taken(&destination.join(name))) {
        folder.keep_for(&output);
        return Ok(());
    }
    swap::move_in(&source, &names, &destination)?;
    disk::remove(&folder.journal())
}
