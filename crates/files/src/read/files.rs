//! What a file's name and first bytes say, and the files in a folder.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::{Error, Result, limits};

/// What counts as a layer among the files of a folder or an archive.
const MAP_EXTENSIONS: [&str; 20] = [
    "shp", "gpkg", "geojson", "geojsonl", "geojsons", "json", "fgb", "gml", "kml", "kmz", "gpx", "dxf", "tab", "mif",
    "gdb", "sqlite", "pbf", "osm", "ndjson", "topojson",
];
/// What counts only where none of those fits: it may be a list of remarks, or beyond this GDAL.
const RESERVE_EXTENSIONS: [&str; 10] =
    ["csv", "tsv", "psv", "txt", "xlsx", "xls", "ods", "parquet", "geoparquet", "dwg"];

pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn first_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    File::open(path)?.take(1024).read_to_end(&mut start)?;
    Ok(start)
}

/// A File Geodatabase is a folder on disk, but one file to its users.
pub(super) fn is_folder(path: &Path) -> bool {
    path.is_dir() && extension(path) != "gdb"
}

pub(super) fn is_map(file: &Path) -> bool {
    MAP_EXTENSIONS.contains(&extension(&without_compression(file)).as_str())
}

pub(super) fn is_layer_file(file: &Path) -> bool {
    is_map(file) || RESERVE_EXTENSIONS.contains(&extension(&without_compression(file)).as_str())
}

/// All files in a folder and its inner folders, but for hidden ones.
pub(super) fn files_under(root: &Path) -> Result<Vec<PathBuf>> {
    let (mut folders, mut files, mut seen) = (vec![root.to_owned()], Vec::new(), 0);
    while let Some(folder) = folders.pop() {
        for child in fs::read_dir(&folder).map_err(|error| Error::unreadable(&folder, &error))?.flatten() {
            seen += 1;
            limits::FILES.check(root, seen)?;
            let (name, path) = (child.file_name(), child.path());
            if name.to_string_lossy().starts_with('.') || name == "__MACOSX" {
                continue;
            }
            if is_folder(&path) && !path.is_symlink() { folders.push(path) } else { files.push(path) }
        }
    }
    files.sort();
    Ok(files)
}

/// The name of the file inside.
pub(super) fn without_compression(file: &Path) -> PathBuf {
    if matches!(extension(file).as_str(), "gz" | "bz2") { file.with_extension("") } else { file.to_owned() }
}
