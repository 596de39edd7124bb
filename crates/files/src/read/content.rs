//! What a file is, judged by its content where its name says nothing or is wrong.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::archive;
use super::files::{extension, is_layer_file};
use crate::Result;

/// Enough for a table's first rows, and for the namespaces of a document.
const START_BYTES: u64 = 16_384;
/// Parts of other layers, and what lies beside them. A project or a style may well look like a map.
const NOT_LAYERS: [&str; 32] = [
    "shx", "dbf", "prj", "cpg", "qpj", "qix", "sbn", "sbx", "mid", "map", "id", "ind", "xsd", "gfs", "csvt", "qml",
    "qmd", "qgs", "qgz", "sld", "md", "html", "htm", "toml", "ini", "log", "vrt", "docx", "odt", "pptx", "bak", "gmt",
];
const TEXT_TABLES: [&str; 5] = ["csv", "tsv", "psv", "txt", "dat"];
const WORKBOOKS: [&str; 4] = ["xlsx", "xlsm", "xls", "ods"];

/// The extension that a file should have, if its own is unknown or belies it.
pub(super) fn true_extension(file: &Path) -> Option<&'static str> {
    let own = extension(file);
    let own = own.as_str();
    let is_table = TEXT_TABLES.contains(&own) || WORKBOOKS.contains(&own);
    if NOT_LAYERS.contains(&own) || matches!(own, "zip" | "shz") || (is_layer_file(file) && !is_table) {
        return None;
    }
    let mut start = Vec::new();
    File::open(file).ok()?.take(START_BYTES).read_to_end(&mut start).ok()?;
    let found = of_binary(file, &start).or_else(|| of_text(&String::from_utf8_lossy(&start)))?;
    let agrees = match found {
        "csv" | "geojson" => TEXT_TABLES.contains(&own) && is_layer_file(file),
        "xlsx" | "ods" => own == found || own == "xlsm",
        // A damaged workbook is still one, and a schema is found beside the file as it is named.
        "zip" => WORKBOOKS.contains(&own),
        _ => false,
    };
    (!agrees).then_some(found)
}

fn of_binary(file: &Path, start: &[u8]) -> Option<&'static str> {
    let holds = |range: std::ops::Range<usize>, mark: &[u8]| start.get(range) == Some(mark);
    if start.starts_with(b"PK\x03\x04") {
        let mut archive = zip::ZipArchive::new(File::open(file).ok()?).ok()?;
        let marks = [("xl/workbook.xml", "xlsx"), ("content.xml", "ods"), ("doc.kml", "kmz")];
        return Some(marks.into_iter().find(|(name, _)| archive.by_name(name).is_ok()).map_or("zip", |mark| mark.1));
    }
    let marks =
        [(68..71, &b"GP1"[..], "gpkg"), (68..72, b"GPKG", "gpkg"), (6..15, b"OSMHeader", "pbf"), (0..3, b"fgb", "fgb")];
    marks.into_iter().find(|(range, mark, _)| holds(range.clone(), mark)).map(|mark| mark.2)
}

fn of_text(start: &str) -> Option<&'static str> {
    // UTF-16 has a zero beside each of these letters.
    let is_wide = start.starts_with("\u{fffd}\u{fffd}");
    let start = if is_wide { start.replace('\0', "") } else { start.to_owned() };
    let start = start.trim_start_matches(['\u{feff}', '\u{fffd}', '\u{1e}']).trim_start();
    if start.starts_with('<') {
        let is_about_data =
            ["MD_Metadata", "<metadata", ":schema ", "<schema "].iter().any(|mark| start.contains(mark));
        let marks = [("<osm", "osm"), ("<kml", "kml"), ("<gpx", "gpx"), ("opengis.net/gml", "gml")];
        return marks.into_iter().find(|(mark, _)| start.contains(mark) && !is_about_data).map(|mark| mark.1);
    }
    if start.starts_with(['{', '[']) {
        return ["\"geometry\"", "\"features\"", "\"Topology\""]
            .iter()
            .any(|mark| start.contains(mark))
            .then_some("geojson");
    }
    let is_text = !start.contains(|letter: char| letter.is_control() && !letter.is_whitespace());
    let lines: Vec<&str> = start.split(['\n', '\r']).filter(|line| !line.is_empty()).take(2).collect();
    let is_split_by = |delimiter: char| lines.len() == 2 && lines.iter().all(|line| line.contains(delimiter));
    (is_text && !start.starts_with('#') && ['\t', ';', '|', ','].into_iter().any(is_split_by)).then_some("csv")
}

/// A folder with a copy of the file under its true extension, and that copy. `None` if its name will do.
pub(super) fn renamed(file: &Path) -> Result<Option<(TempDir, PathBuf)>> {
    // GDAL knows GML by that name too, and would lose its schema.
    let is_needed = |found: &&str| *found != "gml" || extension(file) != "xml";
    let Some(found) = true_extension(file).filter(is_needed) else { return Ok(None) };
    let folder = archive::scratch_folder(file)?;
    let copy = folder.path().join(file.with_extension(found).file_name().unwrap_or_default());
    fs::copy(file, &copy).map_err(|error| archive::no_scratch(file, &error))?;
    Ok(Some((folder, copy)))
}
