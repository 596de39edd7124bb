//! The file that records a design in formats that have no place for it: `design.shp.record.json`.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Map, Value as Json, json};

use super::{Document, Written};

pub(super) fn path(output: &Path) -> PathBuf {
    output.with_added_extension("record.json")
}

/// `changes` says what the format could not hold as it was.
pub(super) fn write(output: &Path, document: &Document, files: &[PathBuf], changes: &[String]) -> Written {
    let mut record: Map<_, _> = document.record.iter().map(|(key, value)| (key.clone(), json!(value))).collect();
    record.insert(
        "files".to_owned(),
        files.iter().filter_map(|file| file.file_name()).map(OsStr::to_string_lossy).collect(),
    );
    record.insert("changes".to_owned(), json!(changes));
    Ok(fs::write(path(output), serde_json::to_string_pretty(&record)? + "\n")?)
}

/// The layers of an earlier output. Those that the new one lacks must go, or the two designs would mix.
pub(super) fn earlier_files(output: &Path) -> Vec<PathBuf> {
    let record = fs::read(path(output)).ok().and_then(|bytes| serde_json::from_slice::<Json>(&bytes).ok());
    let record = record.unwrap_or_default();
    let prefix = format!("{}_", output.file_stem().unwrap_or_default().to_string_lossy());
    let names = record["files"].as_array().into_iter().flatten().filter_map(Json::as_str);
    let is_beside = |name: &&str| name.starts_with(&prefix) && Path::new(name).file_name() == Some(OsStr::new(name));
    names.filter(is_beside).map(|name| output.with_file_name(name)).collect()
}
