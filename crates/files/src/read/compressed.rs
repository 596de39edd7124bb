//! Single files packed with gzip or bzip2.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use bzip2::bufread::MultiBzDecoder;
use flate2::bufread::MultiGzDecoder;
use tempfile::TempDir;

use super::files::{first_bytes, without_compression};
use super::{archive, belongings};
use crate::{Error, Result, limits};

const GZIP: &[u8] = b"\x1f\x8b\x08";
const BZIP2: &[u8] = b"BZh";

/// A folder with the file and its other parts unpacked, and the file in it. `None` if it is not packed.
pub(super) fn unpack(file: &Path) -> Result<Option<(TempDir, PathBuf)>> {
    let start = first_bytes(file).unwrap_or_default();
    // A browser may unpack a download and leave its name, or pack it and leave its name.
    if !start.starts_with(GZIP) && without_compression(file) == file {
        return Ok(None);
    }
    let folder = archive::scratch_folder(file)?;
    let inside = |part: &Path| folder.path().join(without_compression(part).file_name().unwrap_or_default());
    let mut bytes = 0;
    for part in belongings::parts_beside(file).filter(|part| inside(part) != inside(file)).chain([file.to_owned()]) {
        bytes += copy(&part, &inside(&part), (limits::UNZIPPED_MB.most * 1_000_000 + 1).saturating_sub(bytes))?;
        limits::UNZIPPED_MB.check_bytes(file, bytes)?;
    }
    let unpacked = inside(file);
    Ok(Some((folder, unpacked)))
}

fn copy(from: &Path, to: &Path, most_bytes: u64) -> Result<u64> {
    let unreadable = |error| Error::unreadable(from, &error);
    let (start, packed) = (first_bytes(from).map_err(unreadable)?, File::open(from).map_err(unreadable)?);
    let packed = BufReader::new(packed);
    let plain: Box<dyn Read> = if start.starts_with(GZIP) {
        Box::new(MultiGzDecoder::new(packed))
    } else if start.starts_with(BZIP2) {
        Box::new(MultiBzDecoder::new(packed))
    } else {
        Box::new(packed)
    };
    let mut copy = File::create(to).map_err(|error| archive::no_scratch(from, &error))?;
    io::copy(&mut plain.take(most_bytes), &mut copy).map_err(|error| match error.kind() {
        io::ErrorKind::StorageFull => archive::no_scratch(from, &error),
        _ => Error::damaged(from, error),
    })
}
