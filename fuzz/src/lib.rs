//! What the fuzz targets share.

use std::path::{Path, PathBuf};

/// Hands `read` a file that holds `bytes`, alone in a folder of its own.
pub fn with_file(name: &str, bytes: &[u8], read: impl FnOnce(&Path)) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path = folder.path().join(name);
    std::fs::write(&path, bytes).expect("a temporary file");
    read(&path);
}

/// Writes a small table of addresses into the folder of `file`.
pub fn table_beside(file: &Path) -> PathBuf {
    let path = file.with_file_name("homes.csv");
    std::fs::write(&path, "lon,lat,id,status,House No\n25,60,007,active,1\n25,61,8,,2a\n").expect("a temporary file");
    path
}
