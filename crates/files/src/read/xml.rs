//! What XML formats need before GDAL sees them.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8};
use tempfile::TempDir;

use super::archive;
use super::files::{extension, first_bytes};
use crate::{Error, Result, limits, text};

/// Counts the features by their end tags, as GDAL parses a whole file before it gives a count.
pub(super) fn check_size(file: &Path) -> Result<()> {
    let extension = extension(file);
    let ends: &[&[u8]] = match extension.as_str() {
        "gml" => &[b"featureMember", b"member"],
        "gpx" => &[b"wpt", b"rte", b"trk"],
        "kml" => &[b"Placemark"],
        _ => return Ok(()),
    };
    let unreadable = |error| Error::unreadable(file, &error);
    let mut text = BufReader::with_capacity(1 << 16, File::open(file).map_err(unreadable)?);
    if extension == "kml" {
        limits::DOCUMENT_MB.check_bytes(file, text.get_ref().metadata().map_err(unreadable)?.len())?;
    }
    let (mut tag, mut count) = (Vec::new(), 0);
    while text.skip_until(b'<').map_err(unreadable)? > 0 {
        tag.clear();
        text.read_until(b'>', &mut tag).map_err(unreadable)?;
        let Some(body) = tag.strip_prefix(b"/").or(tag.ends_with(b"/>").then_some(&tag)) else { continue };
        let qualified = body.split(|byte| b" \t\r\n/>".contains(byte)).next().unwrap_or_default();
        count += usize::from(qualified.rsplit(|&byte| byte == b':').next().is_some_and(|name| ends.contains(&name)));
        limits::FEATURES.check(file, count)?;
    }
    Ok(())
}

/// A folder with the file in UTF-8 under its own name, if it is in another encoding, which GDAL may misread.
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
    let mut output = File::create(&copy).map_err(no_scratch)?;
    write!(output, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>{body}").map_err(no_scratch)?;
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
