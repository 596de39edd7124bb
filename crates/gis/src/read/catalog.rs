//! Finds the layers behind a path, and the reader for each.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use gdal::GdalOpenFlags;
use gdal::vector::LayerAccess;
use tempfile::TempDir;

use super::{archive, dataset, open, osm, shapefile, xml};
use crate::{Error, ReadOptions, Result, Shape, limits};

/// What counts as a layer among the files of a folder or an archive. Tables count only where there is nothing else.
const MAP_EXTENSIONS: [&str; 20] = [
    "shp", "gpkg", "geojson", "geojsonl", "geojsons", "json", "fgb", "gml", "kml", "kmz", "gpx", "dxf", "tab", "mif",
    "gdb", "sqlite", "pbf", "osm", "ndjson", "topojson",
];
const TABLE_EXTENSIONS: [&str; 6] = ["csv", "tsv", "txt", "xlsx", "xls", "ods"];
/// Tables in which QGIS and Spanwright keep their own affairs.
const HOUSEKEEPING: [&str; 2] = ["layer_styles", "qgis_projects"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Json,
    Text,
    Sheet,
    Shapefile,
    Osm,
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
    /// Found out only where a choice depends on it.
    pub(super) unreadable: bool,
}

pub(super) struct Catalog {
    pub(super) entries: Vec<Entry>,
    _copies: Vec<TempDir>,
}

impl Catalog {
    pub(super) fn of(path: &Path, options: &ReadOptions) -> Result<Self> {
        let path = open::resolve(path, options)?;
        let zipped = path.is_file() && matches!(extension(&path).as_str(), "zip" | "shz");
        let unpacked = zipped.then(|| archive::unpack(&path)).transpose()?;
        let root = unpacked.as_ref().map_or(path.as_path(), TempDir::path);
        let (mut entries, mut places, mut copies) = (Vec::new(), Vec::new(), Vec::new());
        for file in if is_folder(root) { layer_files(root)? } else { vec![root.to_owned()] } {
            let copy = xml::copy_in_utf8(&file)?;
            let readable = copy.as_ref().map(|folder| folder.path().join(file.file_name().unwrap_or_default()));
            entries.extend(entries_in(readable.as_ref().unwrap_or(&file), options)?);
            places.resize(entries.len(), file.strip_prefix(root).unwrap_or(&file).to_owned());
            copies.extend(copy);
        }
        if is_folder(root) {
            name_by_place(&mut entries, &places);
        }
        if entries.is_empty() {
            return Err(Error::input(path, "it holds no map layer or table", "Check that it is the right file"));
        }
        copies.extend(unpacked);
        Ok(Self { entries, _copies: copies })
    }
}

pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub(crate) fn first_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    File::open(path)?.take(1024).read_to_end(&mut start)?;
    Ok(start)
}

/// A File Geodatabase is a folder on disk, but one file to its users.
fn is_folder(path: &Path) -> bool {
    path.is_dir() && extension(path) != "gdb"
}

fn layer_files(root: &Path) -> Result<Vec<PathBuf>> {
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
    let is_map = |file: &PathBuf| MAP_EXTENSIONS.contains(&extension(file).as_str());
    let has_maps = files.iter().any(is_map);
    files.retain(|file| if has_maps { is_map(file) } else { TABLE_EXTENSIONS.contains(&extension(file).as_str()) });
    files.sort();
    Ok(files)
}

/// Layers of the same name in different files are told apart by where they lie.
fn name_by_place(entries: &mut [Entry], places: &[PathBuf]) {
    let names: Vec<String> = entries.iter().map(|entry| entry.name.clone()).collect();
    for (entry, place) in entries.iter_mut().zip(places) {
        if names.iter().filter(|&name| *name == entry.name).count() > 1 {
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
        "csv" | "tsv" | "psv" => Format::Text,
        "txt" | "xyz" | "dat" if !opens_object => Format::Text,
        // MapInfo's table and a spreadsheet's tab-separated text share an extension.
        "tab" if !start.to_ascii_lowercase().trim_ascii_start().starts_with(b"!table") => Format::Text,
        _ if opens_object => Format::Json,
        _ => Format::Other,
    })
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
        unreadable: false,
    };
    let stem = file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    Ok(match format {
        Format::Json | Format::Text => vec![entry(0, stem, Shape::Mixed)],
        Format::Shapefile => vec![entry(0, stem, shapefile::shape(file))],
        Format::Osm => {
            osm::THEMES.iter().zip(0..).map(|(theme, at)| entry(at, theme.name.into(), theme.shape)).collect()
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
