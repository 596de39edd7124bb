//! Replacing one set of files by another, so that the two are never seen together.
//!
//! 1. A journal is written.
//! 2. The old files move into the hidden folder, all but the output itself.
//! 3. The first new file moves in. If that is the output itself, it replaces the old one by the same rename.
//! 4. The other new files move in, and the journal is removed.
//!
//! A swap that stopped before step 3 is undone, and any other is finished.

use std::collections::BTreeSet;
use std::ffi::{OsStr, OsString};
use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::disk;
use super::hidden::HiddenFolder;

/// What SQLite, GDAL and the Shapefile indexes keep beside a file. Left from an earlier one, they would corrupt the new.
const STALE_ENDINGS: [(&str, &str); 8] = [
    ("gpkg", "gpkg-wal"),
    ("gpkg", "gpkg-shm"),
    ("gpkg", "gpkg-journal"),
    ("gpkg", "gpkg.aux.xml"),
    ("tif", "tif.aux.xml"),
    ("shp", "qix"),
    ("shp", "sbn"),
    ("shp", "sbx"),
];

const TURN_POLL: Duration = Duration::from_millis(10);
const TURN_POLLS: usize = 500;

#[derive(Serialize, Deserialize)]
pub(super) struct Journal {
    pub(super) output: OsString,
    /// The new file of step 3.
    pub(super) first: OsString,
}

/// Puts the folder's new files in the place of `output`, its companions and the `obsolete` files.
///
/// On failure the swap is undone. If even that fails, the journal stays.
pub(super) fn replace(folder: &HiddenFolder, output: &Path, obsolete: &[PathBuf]) -> io::Result<()> {
    let (destination, output) = (folder.destination(), output.file_name().unwrap_or_default());
    let new = in_order(&folder.new_files(), output)?;
    let Some(first) = new.first() else { return Ok(()) };
    if new == [output] && old_companions(destination, output, &new, obsolete).is_empty() {
        disk::rename(&folder.new_files().join(output), &destination.join(output))?;
        disk::sync_folder(destination);
        return Ok(());
    }

    let _turn = wait_for_turn(destination);
    disk::create_folder(&folder.old_files())?;
    if first == output && destination.join(output).is_file() {
        disk::link_or_copy(&destination.join(output), &folder.old_files().join(output))?;
    }
    let journal = serde_json::to_vec(&Journal { output: output.to_owned(), first: first.clone() })?;
    let swapped = disk::write_synced(&folder.journal(), &journal).and_then(|()| {
        disk::sync_folder(folder.path());
        for name in old_companions(destination, output, &new, obsolete) {
            // Where letter case does not count, two of the names may be one file.
            if disk::is_taken(&destination.join(&name)) {
                disk::rename(&destination.join(&name), &folder.old_files().join(&name))?;
            }
        }
        disk::sync_folder(destination);
        move_in(&folder.new_files(), &new, destination)
    });
    if swapped.is_err() && undo(folder, output, &new).is_err() {
        return swapped;
    }
    // The output is whole, and the next run removes a journal that stays.
    let _ = disk::remove(&folder.journal());
    swapped
}

fn undo(folder: &HiddenFolder, output: &OsStr, new: &[OsString]) -> io::Result<()> {
    let destination = folder.destination();
    for name in new.iter().rev().filter(|name| !disk::is_taken(&folder.new_files().join(name))) {
        disk::rename(&destination.join(name), &folder.new_files().join(name))?;
    }
    move_in(&folder.old_files(), &moved_away(folder, output)?, destination)
}

/// The old files to put back. The output's own is only a spare for as long as the output is in its place.
pub(super) fn moved_away(folder: &HiddenFolder, output: &OsStr) -> io::Result<Vec<OsString>> {
    let mut names = in_order(&folder.old_files(), output)?;
    names.retain(|name| name != output || !disk::is_taken(&folder.destination().join(output)));
    Ok(names)
}

pub(super) fn move_in(source: &Path, names: &[OsString], destination: &Path) -> io::Result<()> {
    names.iter().try_for_each(|name| disk::rename(&source.join(name), &destination.join(name)))?;
    disk::sync_folder(destination);
    Ok(())
}

/// The files of a folder, in the order in which they move in.
pub(super) fn in_order(folder: &Path, output: &OsStr) -> io::Result<Vec<OsString>> {
    let mut names = disk::names_in(folder)?;
    names.sort_by_key(|name| rank(name, output));
    Ok(names)
}

/// A file comes after those that it needs, so that no `.shp` is found without its other parts, and no record or QGIS
/// project without its layers. Files leave in the opposite order.
fn rank(name: &OsStr, output: &OsStr) -> u8 {
    match Path::new(name).extension().and_then(OsStr::to_str) {
        _ if name == output => 0,
        Some("dbf") => 2,
        Some("shp") => 3,
        Some("json" | "qgs") => 4,
        _ => 1,
    }
}

/// The files of step 2, in the order in which they leave. A folder is never one of them.
fn old_companions(destination: &Path, output: &OsStr, new: &[OsString], obsolete: &[PathBuf]) -> Vec<OsString> {
    let mut names = BTreeSet::new();
    for file in new.iter().map(Path::new).chain(obsolete.iter().map(PathBuf::as_path)) {
        let endings = STALE_ENDINGS.iter().filter(|(own, _)| file.extension().is_some_and(|found| found == *own));
        let parts = endings.map(|(_, ending)| file.with_extension(ending)).chain([file.to_owned()]);
        names.extend(parts.filter_map(|part| part.file_name().map(OsStr::to_owned)));
    }
    let is_file = |name: &OsString| fs::symlink_metadata(destination.join(name)).is_ok_and(|found| !found.is_dir());
    let mut names: Vec<_> = names.into_iter().filter(|name| name != output && is_file(name)).collect();
    names.sort_by_key(|name| std::cmp::Reverse(rank(name, output)));
    names
}

/// Keeps two runs from swapping in one folder at once, where the system lets a folder be locked.
///
/// The wait is limited, since the lock may be another program's, such as a `flock` that started this run.
pub(super) fn wait_for_turn(destination: &Path) -> Option<File> {
    let folder = File::open(destination).ok()?;
    for _ in 0..TURN_POLLS {
        match folder.try_lock() {
            Ok(()) => return Some(folder),
            Err(TryLockError::WouldBlock) => std::thread::sleep(TURN_POLL),
            Err(TryLockError::Error(_)) => break,
        }
    }
    None
}
