//! Zip archives.

use std::fs::{self, File};
use std::io::{self, BufReader, Read};
use std::path::Path;

use tempfile::TempDir;
use zip::ZipArchive;

use crate::limits::{self, Limit};
use crate::{Error, Result};

/// Opens an archive whose stated size is within the limits. Spreadsheets and KMZ files are archives too.
pub(super) fn open(path: &Path, limit: &Limit) -> Result<ZipArchive<BufReader<File>>> {
    let file = File::open(path).map_err(|error| Error::unreadable(path, &error))?;
    let mut archive = ZipArchive::new(BufReader::new(file)).map_err(|error| Error::damaged(path, error))?;
    limits::FILES.check(path, archive.len())?;
    let mut total = 0_u64;
    for index in 0..archive.len() {
        total = total.saturating_add(archive.by_index_raw(index).map_err(|error| Error::damaged(path, error))?.size());
    }
    limit.check_bytes(path, total)?;
    Ok(archive)
}

pub(super) fn unpacked_bytes(path: &Path) -> Option<u64> {
    open(path, &limits::UNZIPPED_MB).ok()?.decompressed_size()?.try_into().ok()
}

/// Unpacks into a temporary folder. Links become plain files, and nothing lands outside the folder.
pub(super) fn unpack(path: &Path) -> Result<TempDir> {
    let mut archive = open(path, &limits::UNZIPPED_MB)?;
    let folder = scratch_folder(path)?;
    for index in 0..archive.len() {
        let member = archive.by_index(index).map_err(|error| {
            let cause = format!("it cannot be unzipped ({error})");
            Error::input(path, cause, "Unzip it yourself, and give the file inside")
        })?;
        if member.is_dir() {
            continue;
        }
        let Some(name) = member.enclosed_name() else {
            return Err(Error::damaged(path, "a name in the archive leads out of it"));
        };
        let target = folder.path().join(name);
        let created = target.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| File::create(&target));
        let mut file = created.map_err(|error| no_scratch(path, &error))?;
        let size = member.size();
        // One byte more makes the reader reach the end, where it checks the CRC.
        match io::copy(&mut member.take(size + 1), &mut file) {
            Ok(copied) if copied == size => {}
            Ok(_) => return Err(Error::damaged(path, "a file in the archive is not of its stated size")),
            Err(error) if error.kind() == io::ErrorKind::StorageFull => return Err(no_scratch(path, &error)),
            Err(error) => return Err(Error::damaged(path, error)),
        }
    }
    Ok(folder)
}

pub(super) fn scratch_folder(input: &Path) -> Result<TempDir> {
    tempfile::Builder::new().prefix("spanwright-").tempdir().map_err(|error| no_scratch(input, &error))
}

pub(super) fn no_scratch(input: &Path, error: &io::Error) -> Error {
    Error::write(input, format!("a temporary copy in {} failed: {error}", std::env::temp_dir().display()))
}
