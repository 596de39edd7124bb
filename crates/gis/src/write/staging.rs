//! Files are written in a hidden folder beside their place, and moved there only when all are whole.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::{Error, Result};

const PREFIX: &str = ".spanwright-partial-";
const LOCK: &str = ".lock";
/// What SQLite and the Shapefile indexes keep beside a file. Left from an earlier one, they would corrupt the new.
const STALE_ENDINGS: [(&str, &str); 7] = [
    ("gpkg", "gpkg-wal"),
    ("gpkg", "gpkg-shm"),
    ("gpkg", "gpkg-journal"),
    ("tif", "tif.aux.xml"),
    ("shp", "qix"),
    ("shp", "sbn"),
    ("shp", "sbx"),
];

/// Replaces the file at `path`, or leaves it as it was.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    let written = Staging::beside(path).and_then(|staging| {
        fs::write(staging.path_for(path), bytes)?;
        staging.commit()
    });
    written.map(drop).map_err(|error| Error::write(path, error))
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub(super) struct Staging {
    folder: TempDir,
    output: PathBuf,
    /// Held while writing, so that a later run can tell this folder from one that a killed run left.
    _lock: File,
}

impl Staging {
    pub(super) fn beside(output: &Path) -> io::Result<Self> {
        let destination = std::path::absolute(folder_of(output))?;
        sweep(&destination);
        let folder = tempfile::Builder::new().prefix(PREFIX).tempdir_in(&destination)?;
        // The lock gets its name only once it is held. Some network drives cannot lock, and are then never swept.
        let unnamed = folder.path().join(".locking");
        let lock = File::create(&unnamed)?;
        if lock.try_lock().is_ok() {
            fs::rename(unnamed, folder.path().join(LOCK))?;
        }
        Ok(Self { folder, output: output.to_owned(), _lock: lock })
    }

    pub(super) fn is_for(&self, output: &Path) -> bool {
        self.output == output
    }

    /// Where to write what is to become `target`.
    pub(super) fn path_for(&self, target: &Path) -> PathBuf {
        self.folder.path().join(target.file_name().unwrap_or_default())
    }

    /// The places of all files written so far, the output itself first.
    pub(super) fn targets(&self) -> io::Result<Vec<PathBuf>> {
        let mut targets = Vec::new();
        for file in fs::read_dir(self.folder.path())? {
            let name = file?.file_name();
            if name != LOCK && name != ".locking" {
                targets.push(self.output.with_file_name(name));
            }
        }
        targets.sort_by_key(|target| (*target != self.output, target.clone()));
        Ok(targets)
    }

    /// Moves the files into place. If one cannot be moved, the earlier ones are put back.
    pub(super) fn commit(self) -> io::Result<Vec<PathBuf>> {
        let targets = self.targets()?;
        for target in &targets {
            let file = File::options().write(true).open(self.path_for(target))?;
            if let Ok(earlier) = fs::metadata(target) {
                // Best effort: some file systems have no permissions.
                let _ = file.set_permissions(earlier.permissions());
            }
            file.sync_all()?;
        }
        let backups = tempfile::tempdir_in(self.folder.path())?;
        let backup = |index: usize| backups.path().join(index.to_string());
        let existed: Vec<bool> = targets.iter().map(|target| target.exists()).collect();
        for (index, target) in targets.iter().enumerate() {
            let _ = fs::hard_link(target, backup(index));
        }
        for (index, target) in targets.iter().enumerate() {
            if let Err(error) = fs::rename(self.path_for(target), target) {
                for (moved, target) in targets[..index].iter().enumerate() {
                    let _ = if existed[moved] { fs::rename(backup(moved), target) } else { fs::remove_file(target) };
                }
                return Err(error);
            }
        }
        for target in &targets {
            for (_, ending) in STALE_ENDINGS.iter().filter(|(own, _)| target.extension().is_some_and(|e| e == *own)) {
                let _ = fs::remove_file(target.with_extension(ending));
            }
        }
        // Makes the new names last through a power cut, where the system lets a folder be synced.
        let _ = File::open(folder_of(&self.output)).and_then(|folder| folder.sync_all());
        Ok(targets)
    }
}

/// Removes what killed runs have left.
fn sweep(destination: &Path) {
    for entry in fs::read_dir(destination).into_iter().flatten().flatten() {
        let is_ours = entry.file_name().to_string_lossy().starts_with(PREFIX);
        if is_ours && File::open(entry.path().join(LOCK)).is_ok_and(|lock| lock.try_lock().is_ok()) {
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}
