//! Finds the layers behind a path, and the reader for each.

use std::path::{Path, PathBuf};

use gdal::GdalOpenFlags;
use gdal::vector::LayerAccess;
use tempfile::TempDir;

use super::files::{extension, files_under, first_bytes, is_folder, is_layer_file, is_map, without_compression};
use super::{archive, compressed, content, dataset, kml, open, osm, shapefile, xml};
use crate::{Error, ReadOptions, Result, Shape, limits};

/// Tables in which QGIS and Spanwright keep their own affairs.
const HOUSEKEEPING: [&str; 2] = ["layer_styles", "qgis_projects"];
/// Registers come as archives in an archive, and no deeper.
const DEEPEST: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Json,
    Text,
    Sheet,
    Shapefile,
    Osm,
    Kml,
    Other,
}

pub(super) struct Entry {
    pub(super) file: PathBuf,
    pub(super) format: Format,
    /// The layer's position in its file.
    pub(super) index: usize,
    pub(super) name: String,
    pub(super) shape: Shape,
    pub(super) empty: bool,
    /// It cannot be read, or has nothing for the role. Found out only where a choice depends on it.
    pub(super) unfit: bool,
    /// A table in a folder that has maps.
    pub(super) reserve: bool,
    /// The layers of the same file that include this one.
    pub(super) within: Vec<usize>,
}

pub(super) struct Catalog {
    pub(super) entries: Vec<Entry>,
    _copies: Vec<TempDir>,
}

impl Catalog {
    pub(super) fn of(path: &Path, options: &ReadOptions) -> Result<Self> {
        let path = open::resolve(path, options)?;
        let mut copies = Vec::new();
        let entries = entries_under(&path, options, &mut copies, 0)?;
        if entries.is_empty() {
            return Err(Error::input(path, "it holds no map layer or table", "Check that it is the right file"));
        }
        Ok(Self { entries, _copies: copies })
    }
}

/// The layers of a file, an archive or a folder. `copies` keeps what had to be unpacked or recoded.
fn entries_under(path: &Path, options: &ReadOptions, copies: &mut Vec<TempDir>, depth: u32) -> Result<Vec<Entry>> {
    let mut root = path.to_owned();
    if is_archive(path) {
        root = keep(archive::unpack(path)?, copies);
    } else if !is_folder(path) {
        return entries_of_file(path, options, copies);
    }
    let (archives, mut files): (Vec<_>, Vec<_>) = files_under(&root)?.into_iter().partition(|file| is_archive(file));
    // A file that was unpacked beside its packed self counts once.
    files.retain(|file| {
        (is_layer_file(file) || content::true_extension(file).is_some())
            && (without_compression(file) == *file || !without_compression(file).exists())
    });
    // Maps by name come before maps by content, and those before tables.
    let is_named_map = is_map;
    let has_named_maps = files.iter().any(|file| is_named_map(file));
    let is_map = |file: &Path| {
        let by_content =
            || content::true_extension(file).is_some_and(|found| is_named_map(&file.with_extension(found)));
        is_named_map(file) || (!has_named_maps && by_content())
    };
    let has_maps = files.iter().any(|file| is_map(file));
    let (mut entries, mut places, mut refusal) = (Vec::new(), Vec::new(), None);
    for file in &files {
        match entries_of_file(file, options, copies) {
            Ok(found) => {
                entries.extend(found.into_iter().map(|entry| Entry { reserve: has_maps && !is_map(file), ..entry }));
            }
            Err(error) if is_named_map(file) => return Err(error),
            Err(error) => refusal = refusal.or(Some(error)),
        }
        places.resize(entries.len(), file.strip_prefix(&root).unwrap_or(file).to_owned());
    }
    let mut bytes = 0;
    for file in archives.iter().filter(|_| !has_maps && depth < DEEPEST) {
        bytes += archive::unpacked_bytes(file).unwrap_or_default();
        limits::UNZIPPED_MB.check_bytes(path, bytes)?;
        match entries_under(file, options, copies, depth + 1) {
            Ok(found) => entries.extend(found),
            Err(error) => refusal = refusal.or(Some(error)),
        }
        places.resize(entries.len(), file.strip_prefix(&root).unwrap_or(file).to_owned());
    }
    name_by_place(&mut entries, &places);
    refusal.filter(|_| entries.is_empty()).map_or(Ok(entries), Err)
}

fn is_archive(path: &Path) -> bool {
    path.is_file()
        && (matches!(extension(path).as_str(), "zip" | "shz") || content::true_extension(path) == Some("zip"))
}

fn entries_of_file(file: &Path, options: &ReadOptions, copies: &mut Vec<TempDir>) -> Result<Vec<Entry>> {
    let mut file = file.to_owned();
    if let Some((folder, unpacked)) = compressed::unpack(&file)? {
        copies.push(folder);
        file = unpacked;
    }
    if let Some((folder, renamed)) = content::renamed(&file)? {
        copies.push(folder);
        file = renamed;
    }
    let mut files = vec![file.clone()];
    if extension(&file) == "kmz" {
        archive::open(&file, &limits::DOCUMENT_MB)?;
        files = files_under(&keep(archive::unpack(&file)?, copies))?;
        files.retain(|inside| extension(inside) == "kml");
    }
    let mut entries = Vec::new();
    for mut file in files {
        if let Some(folder) = xml::copy_in_utf8(&file)? {
            file = keep(folder, copies).join(file.file_name().unwrap_or_default());
        }
        entries.extend(entries_in(&file, options)?);
    }
    Ok(entries)
}

fn keep(folder: TempDir, copies: &mut Vec<TempDir>) -> PathBuf {
    let path = folder.path().to_owned();
    copies.push(folder);
    path
}

/// Layers of the same name in different files are told apart by where they lie.
fn name_by_place(entries: &mut [Entry], places: &[PathBuf]) {
    let names: Vec<_> = entries.iter().map(|entry| (entry.name.clone(), entry.reserve)).collect();
    for (entry, place) in entries.iter_mut().zip(places) {
        // A map keeps its name beside a table of the same.
        if names.iter().filter(|(name, reserve)| *name == entry.name && (entry.reserve || !reserve)).count() > 1 {
            entry.name = format!("{}/{}", place.display(), entry.name);
        }
    }
}

fn format_of(file: &Path) -> Result<Format> {
    if !file.is_file() {
        return Ok(Format::Other);
    }
    let start = first_bytes(file).map_err(|error| Error::unreadable(file, &error))?;
    if start.is_empty() {
        return Err(Error::input(file, "the file is empty", "Copy or export it again"));
    }
    if start.starts_with(b"PK\x03\x04") {
        archive::open(file, &limits::DOCUMENT_MB)?;
    }
    xml::check_size(file)?;
    // Byte-order marks, the zeros of UTF-16 and the separator of JSON sequences are not graphic.
    let opens_object = start.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'{');
    Ok(match extension(file).as_str() {
        "shp" | "shx" | "prj" | "cpg" => Format::Shapefile,
        "dbf" if shapefile::part(file, "shp").is_some() => Format::Shapefile,
        "xlsx" | "xlsm" | "xls" | "ods" => Format::Sheet,
        "pbf" | "osm" => Format::Osm,
        "geojson" | "json" | "geojsonl" | "geojsons" | "ndjson" | "jsonl" | "seq" => Format::Json,
        "kml" => Format::Kml,
        // Microsoft's footprints are lines of GeoJSON in a file named .csv.
        "csv" | "tsv" | "psv" if !(opens_object && text_has(&start, "\"type\"")) => Format::Text,
        "txt" | "xyz" | "dat" if !opens_object => Format::Text,
        // MapInfo's table and a spreadsheet's tab-separated text share an extension.
        "tab" if !start.to_ascii_lowercase().trim_ascii_start().starts_with(b"!table") => Format::Text,
        _ if opens_object => Format::Json,
        _ if start.trim_ascii_start().starts_with(b"<") && text_has(&start, "<osm") => Format::Osm,
        _ => Format::Other,
    })
}

fn text_has(bytes: &[u8], part: &str) -> bool {
    String::from_utf8_lossy(bytes).contains(part)
}

fn entries_in(file: &Path, options: &ReadOptions) -> Result<Vec<Entry>> {
    let format = format_of(file)?;
    let entry = |index, name: String, shape| Entry {
        file: file.to_owned(),
        format,
        index,
        name,
        shape,
        empty: false,
        unfit: false,
        reserve: false,
        within: Vec::new(),
    };
    let stem = file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    Ok(match format {
        Format::Json | Format::Text => vec![entry(0, stem, Shape::Mixed)],
        Format::Shapefile => vec![entry(0, stem, shapefile::shape(file))],
        Format::Osm => {
            osm::THEMES.iter().zip(0..).map(|(theme, at)| entry(at, theme.name.into(), theme.shape)).collect()
        }
        Format::Kml => {
            let folders = kml::Document::read(file)?.layers().into_iter().zip(0..);
            let described = folders.map(|(folder, at)| Entry {
                empty: folder.shape.is_none(),
                within: folder.within,
                ..entry(at, folder.name, folder.shape.unwrap_or(Shape::Mixed))
            });
            described.collect()
        }
        Format::Sheet | Format::Other => {
            let dataset = if format == Format::Sheet {
                open::open_dataset(file, options, GdalOpenFlags::GDAL_OF_VECTOR)?
            } else {
                dataset::open(file, options)?
            };
            let several = dataset.layer_count() > 1;
            let layers = dataset.layers().enumerate().filter(|(_, layer)| !HOUSEKEEPING.contains(&&*layer.name()));
            let described = layers.map(|(index, mut layer)| {
                let shape = if format == Format::Sheet { Shape::Mixed } else { dataset::declared_shape(&layer) };
                Entry { empty: several && layer.features().next().is_none(), ..entry(index, layer.name(), shape) }
            });
            described.collect()
        }
    })
}
