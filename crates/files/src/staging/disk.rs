//! Each change that staging makes to the disk, so that a test can stop a run before any of them.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub(super) fn create_unique_folder(parent: &Path, prefix: &str) -> io::Result<PathBuf> {
    change(|| Ok(tempfile::Builder::new().prefix(prefix).tempdir_in(parent)?.keep()))
}

pub(super) fn create_folder(path: &Path) -> io::Result<()> {
    change(|| fs::create_dir(path))
}

pub(super) fn create_file(path: &Path) -> io::Result<File> {
    change(|| File::create(path))
}

pub(super) fn write_synced(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = create_file(path)?;
    change(|| file.write_all(bytes))?;
    file.sync_all()
}

pub(super) fn rename(from: &Path, to: &Path) -> io::Result<()> {
    change(|| fs::rename(from, to))
}

/// Some file systems have no hard links.
pub(super) fn link_or_copy(from: &Path, to: &Path) -> io::Result<()> {
    change(|| fs::hard_link(from, to).or_else(|_| fs::copy(from, to).map(drop)))
}

/// Removes a file, or a folder with all that is in it, if it is there.
pub(super) fn remove(path: &Path) -> io::Result<()> {
    match path.symlink_metadata() {
        Ok(found) if found.is_dir() => change(|| fs::remove_dir_all(path)),
        Ok(_) => change(|| fs::remove_file(path)),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        Err(error) => Err(error),
    }
}

pub(super) fn remove_empty_folder(path: &Path) -> io::Result<()> {
    change(|| fs::remove_dir(path))
}

/// Makes the names in a folder last through a power cut, where the system lets a folder be synced.
pub(super) fn sync_folder(path: &Path) {
    let _ = File::open(path).and_then(|folder| folder.sync_all());
}

/// Unlike [`Path::exists`], this counts a link that leads nowhere.
pub(super) fn is_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// In alphabetical order. A link to a folder is not followed.
pub(super) fn names_in(folder: &Path) -> io::Result<Vec<OsString>> {
    if folder.is_symlink() {
        return Err(io::ErrorKind::NotADirectory.into());
    }
    let mut names = fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name())).collect::<io::Result<Vec<_>>>()?;
    names.sort();
    Ok(names)
}

fn change<T>(make: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    #[cfg(test)]
    super::tests::before_change()?;
    make()
}
