//! XML in other encodings than UTF-8, which GDAL's drivers misread or refuse.

use std::fs;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8};
use tempfile::TempDir;

use super::archive;
use super::catalog::{extension, first_bytes};
use crate::{Error, Result, limits, text};

/// A folder with the file in UTF-8 under its own name, if it needs that.
pub(super) fn copy_in_utf8(file: &Path) -> Result<Option<TempDir>> {
    if !matches!(extension(file).as_str(), "gml" | "kml" | "gpx" | "osm" | "xml") || !file.is_file() {
        return Ok(None);
    }
    let start = first_bytes(file).map_err(|error| Error::unreadable(file, &error))?;
    let stated = Encoding::for_bom(&start).map(|(encoding, _)| encoding).or(text::unmarked_utf16(&start));
    let Some(encoding) = stated.or_else(|| declared(&start)).filter(|&encoding| encoding != UTF_8) else {
        return Ok(None);
    };
    let text = text::decode(file, text::read_bytes(file, &limits::TEXT_MB)?, Some(encoding.name()))?.text;
    let body = text.strip_prefix("<?xml").and_then(|rest| rest.split_once("?>")).map_or(&*text, |(_, body)| body);
    let folder = archive::scratch_folder(file)?;
    let copy = folder.path().join(file.file_name().unwrap_or_default());
    let no_scratch = |error| archive::no_scratch(file, &error);
    fs::write(&copy, format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>{body}")).map_err(no_scratch)?;
    for schema in ["xsd", "gfs"].into_iter().filter(|schema| file.with_extension(schema).is_file()) {
        fs::copy(file.with_extension(schema), copy.with_extension(schema)).map_err(no_scratch)?;
    }
    Ok(Some(folder))
}

fn declared(start: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(start);
    let (declaration, _) = start.strip_prefix("<?xml")?.split_once("?>")?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    // What could be read this far is not UTF-16, whatever it says.
    Encoding::for_label_no_replacement(label.as_bytes()).map(Encoding::output_encoding)
}
