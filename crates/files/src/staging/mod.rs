//! Files are written in a hidden folder beside their place, and moved there only when all are whole.

mod disk;
mod hidden;
mod recovery;
mod swap;
#[cfg(test)]
mod tests;

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use crate::{Error, Result};
use hidden::HiddenFolder;
pub use recovery::recover;

/// Replaces the file at `path`, or leaves it as it was.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    let written = Staging::beside(path).and_then(|staging| {
        fs::write(staging.path_for(path), bytes)?;
        staging.finish_files()?;
        swap::replace(&staging.folder, path, &[])
    });
    written.map_err(|error| Error::write(path, error))
}

/// The folder that holds `path`, even if that is a bare name.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// An output and its companions, while they are being written. Dropping it discards them.
pub struct Staging {
    folder: HiddenFolder,
    output: PathBuf,
}

impl Staging {
    /// First clears up after any killed run in the folder of `output`.
    pub fn beside(output: &Path) -> io::Result<Self> {
        let destination = std::path::absolute(folder_of(output))?;
        recover(&destination);
        Ok(Self { folder: HiddenFolder::create(&destination)?, output: output.to_owned() })
    }

    pub fn is_for(&self, output: &Path) -> bool {
        self.output == output
    }

    /// Where to write what is to become `target`.
    pub fn path_for(&self, target: &Path) -> PathBuf {
        self.folder.new_files().join(target.file_name().unwrap_or_default())
    }

    /// The places of all files written so far, the output itself first.
    pub fn targets(&self) -> io::Result<Vec<PathBuf>> {
        let names = disk::names_in(&self.folder.new_files())?;
        let mut targets: Vec<_> = names.iter().map(|name| self.output.with_file_name(name)).collect();
        targets.sort_by_key(|target| *target != self.output);
        Ok(targets)
    }

    /// Moves the files into place, and returns their places. The `obsolete` files beside them go with the earlier output.
    ///
    /// Files that cannot be moved into place are kept in a folder beside it.
    pub fn commit_or_keep(self, obsolete: &[PathBuf]) -> Result<Vec<PathBuf>> {
        let targets = self.finish_files().map_err(|error| Error::write(&self.output, error))?;
        match swap::replace(&self.folder, &self.output, obsolete) {
            Ok(()) => Ok(targets),
            Err(error) => {
                let kept = self.folder.keep_for(&self.output);
                Err(Error::NotReplaced { kept, cause: error.to_string(), path: self.output })
            }
        }
    }

    /// Gives each file the permissions of the one that it replaces, and makes it last through a power cut.
    fn finish_files(&self) -> io::Result<Vec<PathBuf>> {
        let targets = self.targets()?;
        for target in &targets {
            let file = File::options().write(true).open(self.path_for(target))?;
            if let Some(earlier) = fs::metadata(target).ok().filter(fs::Metadata::is_file) {
                // Best effort: some file systems have no permissions.
                let _ = file.set_permissions(earlier.permissions());
            }
            file.sync_all()?;
        }
        Ok(targets)
    }
}
