//! The hidden folder of one run, and the lock that shows the run to be alive.
//!
//! The lock file is the first thing in the folder and the last to go. So a folder that has anything else in it, and no
//! lock that is held, belongs to no living run.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::disk;

pub(super) const PREFIX: &str = ".spanwright-partial-";
const LOCK: &str = ".lock";
/// Earlier releases had the lock under this name at first.
const UNNAMED_LOCK: &str = ".locking";
const JOURNAL: &str = "journal";
/// Marks a folder that holds files for the user, but could not be given a visible name.
const KEPT: &str = ".kept";
const ATTEMPTS: usize = 100;

/// Dropping it removes the folder, unless that has a journal or is kept.
pub(super) struct HiddenFolder {
    path: PathBuf,
    lock: Option<File>,
}

impl HiddenFolder {
    pub(super) fn create(destination: &Path) -> io::Result<Self> {
        // Until its lock is held, a folder looks like that of a killed run, and another run may remove it.
        for _ in 0..ATTEMPTS {
            let path = disk::create_unique_folder(destination, PREFIX)?;
            let lock = match disk::create_file(&path.join(LOCK)) {
                Ok(lock) => lock,
                Err(error) if error.kind() == ErrorKind::NotFound => continue,
                Err(error) => {
                    let _ = disk::remove_empty_folder(&path);
                    return Err(error);
                }
            };
            // Some network drives cannot lock. No run can claim a folder there either.
            let _ = lock.lock();
            if path.join(LOCK).exists() {
                let folder = Self { path, lock: Some(lock) };
                disk::create_folder(&folder.new_files())?;
                return Ok(folder);
            }
        }
        Err(io::Error::other("its temporary folder was removed again and again"))
    }

    /// Takes over the folder at `path` if its run is dead. An empty one is just removed.
    pub(super) fn claim(path: PathBuf) -> Option<Self> {
        // Listed before the lock is tried, since a run that is starting may add its lock and its files in between.
        if disk::names_in(&path).ok()?.is_empty() {
            let _ = disk::remove_empty_folder(&path);
            return None;
        }
        for name in [UNNAMED_LOCK, LOCK] {
            // NFS locks only a file that is open for writing.
            match File::options().write(true).open(path.join(name)) {
                Ok(lock) => return lock.try_lock().is_ok().then(|| Self { path, lock: Some(lock) }),
                Err(error) if error.kind() == ErrorKind::NotFound => {}
                Err(_) => return None,
            }
        }
        Some(Self { path, lock: None })
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    pub(super) fn destination(&self) -> &Path {
        super::folder_of(&self.path)
    }

    pub(super) fn new_files(&self) -> PathBuf {
        self.path.join("new")
    }

    pub(super) fn old_files(&self) -> PathBuf {
        self.path.join("old")
    }

    /// It is there for as long as the output in the destination may be incomplete.
    pub(super) fn journal(&self) -> PathBuf {
        self.path.join(JOURNAL)
    }

    pub(super) fn is_kept(&self) -> bool {
        self.path.join(KEPT).exists()
    }

    /// Leaves the files to the user, in a folder named after `output`, and returns where the new ones are.
    ///
    /// After a swap that was neither finished nor undone, that folder has both `new` and `old`.
    pub(super) fn keep_for(mut self, output: &Path) -> PathBuf {
        let stem = output.file_stem().unwrap_or_default().to_string_lossy();
        let mut names = (1..u32::MAX).map(|number| output.with_file_name(format!("{stem}-new-{number}")));
        let visible = names.find(|name| !disk::is_taken(name)).unwrap_or_default();
        if !self.journal().exists() && disk::rename(&self.new_files(), &visible).is_ok() {
            return visible;
        }
        let _ = disk::create_file(&self.path.join(KEPT));
        // Windows may not rename a folder with an open file.
        self.lock = None;
        if disk::rename(&self.path, &visible).is_err() {
            return self.new_files();
        }
        for name in [KEPT, JOURNAL, LOCK] {
            let _ = disk::remove(&visible.join(name));
        }
        visible.join("new")
    }

    fn remove(&mut self) -> io::Result<()> {
        for name in disk::names_in(&self.path)?.iter().filter(|name| *name != LOCK) {
            disk::remove(&self.path.join(name))?;
        }
        disk::remove(&self.path.join(LOCK))?;
        // Windows and NFS keep a removed file in its folder until it is closed.
        self.lock = None;
        disk::remove_empty_folder(&self.path)
    }
}

impl Drop for HiddenFolder {
    fn drop(&mut self) {
        if !self.is_kept() && !self.journal().exists() {
            // The next run removes what stays behind.
            let _ = self.remove();
        }
    }
}
