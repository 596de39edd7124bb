//! Files are written in a hidden folder beside their place, and moved there only when all are whole.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::{Error, Result};

const PREFIX: &str = ".spanwright-partial-";
const LOCK: &str = ".lock";
const UNNAMED_LOCK: &str = ".locking";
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

/// Replaces the file at `path`, or leaves it as it was.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    let written = Staging::beside(path).and_then(|staging| {
        fs::write(staging.path_for(path), bytes)?;
        staging.commit().map_err(|(Stopped::Unfinished(error) | Stopped::NotMoved(error))| error)
    });
    written.map(drop).map_err(|error| Error::write(path, error))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub struct Staging {
    /// Held while writing, so that a later run can tell this folder from one that a killed run left. It is dropped
    /// first, as Windows may not remove or rename a folder with an open file.
    lock: File,
    folder: TempDir,
    output: PathBuf,
}

enum Stopped {
    Unfinished(io::Error),
    /// The files are whole, and all still in the hidden folder.
    NotMoved(io::Error),
}

impl From<io::Error> for Stopped {
    fn from(error: io::Error) -> Self {
        Self::Unfinished(error)
    }
}

impl Staging {
    pub fn beside(output: &Path) -> io::Result<Self> {
        let destination = std::path::absolute(folder_of(output))?;
        sweep(&destination);
        let folder = tempfile::Builder::new().prefix(PREFIX).tempdir_in(&destination)?;
        // The lock gets its name only once it is held. Some network drives cannot lock, and are then never swept.
        let unnamed = folder.path().join(UNNAMED_LOCK);
        let lock = File::create(&unnamed)?;
        if lock.try_lock().is_ok() {
            fs::rename(unnamed, folder.path().join(LOCK))?;
        }
        Ok(Self { lock, folder, output: output.to_owned() })
    }

    pub fn is_for(&self, output: &Path) -> bool {
        self.output == output
    }

    /// Where to write what is to become `target`.
    pub fn path_for(&self, target: &Path) -> PathBuf {
        self.folder.path().join(target.file_name().unwrap_or_default())
    }

    /// The places of all files written so far, the output itself first.
    pub fn targets(&self) -> io::Result<Vec<PathBuf>> {
        let mut targets = Vec::new();
        for file in fs::read_dir(self.folder.path())? {
            let name = file?.file_name();
            if name != LOCK && name != UNNAMED_LOCK {
                targets.push(self.output.with_file_name(name));
            }
        }
        targets.sort_by_key(|target| (*target != self.output, target.clone()));
        Ok(targets)
    }

    /// As [`commit`](Self::commit), but files that cannot be moved into place are kept in a folder beside it.
    pub fn commit_or_keep(self) -> Result<Vec<PathBuf>> {
        let cause = match self.commit() {
            Ok(targets) => return Ok(targets),
            Err(Stopped::Unfinished(error)) => return Err(Error::write(&self.output, error)),
            Err(Stopped::NotMoved(error)) => error.to_string(),
        };
        let Self { lock, folder, output } = self;
        let hidden = folder.keep();
        // Without its lock file the folder is never swept, even if it has to stay hidden.
        for name in [LOCK, UNNAMED_LOCK] {
            let _ = fs::remove_file(hidden.join(name));
        }
        drop(lock);
        let stem = output.file_stem().unwrap_or_default().to_string_lossy();
        let mut names = (1..u32::MAX).map(|number| output.with_file_name(format!("{stem}-new-{number}")));
        let kept = names.find(|name| !name.exists()).filter(|name| fs::rename(&hidden, name).is_ok());
        Err(Error::NotReplaced { kept: kept.unwrap_or(hidden), cause, path: output })
    }

    /// Moves the files into place. If one cannot be moved, the earlier ones are put back.
    fn commit(&self) -> std::result::Result<Vec<PathBuf>, Stopped> {
        let targets = self.targets()?;
        for target in &targets {
            let file = File::options().write(true).open(self.path_for(target))?;
            if let Some(earlier) = fs::metadata(target).ok().filter(fs::Metadata::is_file) {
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
                    let _ = fs::copy(target, self.path_for(target));
                    let _ = if existed[moved] { fs::rename(backup(moved), target) } else { fs::remove_file(target) };
                }
                return Err(Stopped::NotMoved(error));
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn files_that_cannot_be_moved_into_place_are_all_kept() {
        let folder = tempfile::tempdir().unwrap();
        let [output, companion] = ["a.gpkg", "a.qgs"].map(|name| folder.path().join(name));
        fs::write(&output, "earlier").unwrap();
        // No system renames a file over a folder. The output itself has been moved by then.
        fs::create_dir(&companion).unwrap();
        for name in ["a-new-1", "a-new-2"] {
            let staging = Staging::beside(&output).unwrap();
            fs::write(staging.path_for(&output), "design").unwrap();
            fs::write(staging.path_for(&companion), "project").unwrap();
            let (message, kept) = (staging.commit_or_keep().unwrap_err().to_string(), folder.path().join(name));
            assert!(message.contains(kept.to_str().unwrap()), "{message}");
            let texts =
                [kept.join("a.gpkg"), kept.join("a.qgs"), output.clone()].map(|file| fs::read_to_string(file).unwrap());
            assert_eq!(texts, ["design", "project", "earlier"]);
            assert_eq!(fs::read_dir(kept).unwrap().count(), 2);
        }
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 4);
    }
}
