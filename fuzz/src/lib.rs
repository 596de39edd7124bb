//! What the fuzz targets share.

use std::path::Path;

/// Hands `read` a file that holds `bytes`, alone in a folder of its own.
pub fn with_file(name: &str, bytes: &[u8], read: impl FnOnce(&Path)) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path = folder.path().join(name);
    std::fs::write(&path, bytes).expect("a temporary file");
    read(&path);
}
