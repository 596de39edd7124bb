//! The files that make up an input: what no output may replace, and what a program watches for changes.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::content::true_extension;
use super::files::{extension, files_under, is_layer_file, without_compression};

/// Formats of several files, and the extensions of their parts. Any part may be named for the whole.
const FAMILIES: [&[&str]; 4] = [
    &["shp", "shx", "dbf", "prj", "cpg", "cst", "qpj", "qix", "sbn", "sbx"],
    &["tab", "dat", "map", "id", "ind"],
    &["mif", "mid"],
    &["gml", "xml", "xsd", "gfs"],
];
/// What describes a table or a raster of the same name.
const DESCRIPTIONS: [&str; 9] = ["prj", "csvt", "tfw", "tifw", "wld", "pgw", "jgw", "hdr", "blw"];
/// What GDAL and SQLite add to a file's whole name.
const ENDINGS: [&str; 5] = [".aux.xml", ".ovr", ".msk", "-wal", "-journal"];
/// A VRT file lists its data in less than this.
const LARGEST_VRT_BYTES: u64 = 10_000_000;

/// Every file of the input at `path` that exists, with links resolved.
pub fn of(path: &Path) -> BTreeSet<PathBuf> {
    let (mut found, mut visited, mut waiting) = (BTreeSet::new(), BTreeSet::new(), vec![path.to_owned()]);
    while let Some(path) = waiting.pop() {
        let Ok(real) = path.canonicalize() else { continue };
        // A link has parts of its own beside it, as well as those of its target.
        if path.is_symlink() {
            found.extend(parts_beside(&path).filter_map(|part| part.canonicalize().ok()));
        }
        if !visited.insert(real.clone()) {
            continue;
        }
        if real.is_file() {
            found.extend(parts_beside(&real).filter_map(|part| part.canonicalize().ok()));
            waiting.extend(pointed_to(&real));
            found.insert(real);
        } else if extension(&real) == "gdb" {
            found.extend(children(&real).filter(|file| extension(file) != "lock").flat_map(fs::canonicalize));
        } else {
            let is_read = |file: &PathBuf| is_layer_file(file) || true_extension(file).is_some();
            waiting.extend(files_under(&real).unwrap_or_default().into_iter().filter(is_read));
        }
    }
    found
}

fn children(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|child| child.path())
}

/// The other parts of the file's format, named in any letter case.
pub(super) fn parts_beside(file: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let lower = |name: Option<&std::ffi::OsStr>| name.unwrap_or_default().to_string_lossy().to_lowercase();
    let plain = without_compression(file);
    let (name, stem, own) = (lower(file.file_name()), lower(plain.file_stem()), extension(&plain));
    let family = FAMILIES.into_iter().find(|family| family.contains(&own.as_str())).unwrap_or(&DESCRIPTIONS);
    let folder = std::path::absolute(file).ok().and_then(|file| Some(file.parent()?.to_owned())).unwrap_or_default();
    children(&folder).filter(move |other| {
        let plain = without_compression(other);
        let is_part = lower(plain.file_stem()) == stem && family.contains(&extension(&plain).as_str());
        let has_ending = lower(other.file_name()).strip_prefix(&name).is_some_and(|ending| ENDINGS.contains(&ending));
        (is_part || has_ending) && other.is_file()
    })
}

/// The data that a VRT file names.
fn pointed_to(file: &Path) -> Vec<PathBuf> {
    if extension(file) != "vrt" || !file.metadata().is_ok_and(|file| file.len() < LARGEST_VRT_BYTES) {
        return Vec::new();
    }
    let text = fs::read_to_string(file).unwrap_or_default();
    let elements = text.split('<').filter(|tag| tag.starts_with("SrcDataSource") || tag.starts_with("SourceFilename"));
    let names = elements.filter_map(|element| quick_xml::escape::unescape(element.split_once('>')?.1.trim()).ok());
    names.flat_map(|name| [PathBuf::from(&*name), file.with_file_name(&*name)]).collect()
}
