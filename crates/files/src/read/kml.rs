//! KML's folders as layers. GDAL gives a folder without its subfolders, and takes 15 times the room of a file to parse it.
//! So it is handed small, flat copies of the placemarks wanted.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use quick_xml::Reader;
use quick_xml::events::Event;
use rayon::prelude::*;

use super::{archive, dataset, open};
use crate::{Column, Crs, Error, Feature, Layer, ReadOptions, Result, Shape, Source, limits};

/// Folders nest a few deep; each level multiplies the work of listing them.
const DEEPEST: usize = 64;
const COPY_BYTES: usize = 2_000_000;
/// GDAL gives every KML layer columns for how it is drawn, and others whether they are used or not.
const DRAWING_COLUMNS: [&str; 6] = ["tessellate", "extrude", "visibility", "drawOrder", "altitudeMode", "icon"];
/// Newer versions add one for the XML id. Under its usual name it would hide the user's own `id`.
const ELEMENT_ID: &str = "placemark_element_id";
const OPTIONAL_COLUMNS: [&str; 4] = ["description", "timestamp", "begin", "end"];

/// A `Folder` or `Document` element.
#[derive(Default)]
struct Folder {
    name: String,
    /// The folders round it, and itself.
    chain: Vec<usize>,
    has_subfolders: bool,
    /// Where its own placemarks are in the text.
    placemarks: Vec<Range<usize>>,
    shape: Option<Shape>,
}

/// The folders of one name, with all that is in them.
pub(super) struct FolderLayer {
    pub(super) name: String,
    /// `None` if it is empty.
    pub(super) shape: Option<Shape>,
    /// The layers that include it.
    pub(super) within: Vec<usize>,
    folders: Vec<usize>,
}

pub(super) struct Document {
    text: String,
    /// The start tag of the root, which declares the namespaces.
    root: Range<usize>,
    schemas: Vec<Range<usize>>,
    folders: Vec<Folder>,
}

fn joined(a: Option<Shape>, b: Option<Shape>) -> Option<Shape> {
    a.into_iter().chain(b).reduce(|a, b| if a == b { a } else { Shape::Mixed })
}

impl Document {
    pub(super) fn read(file: &Path) -> Result<Self> {
        let bytes = fs::read(file).map_err(|error| Error::unreadable(file, &error))?;
        let text = String::from_utf8(bytes).map_err(|error| {
            let line = error.as_bytes()[..error.utf8_error().valid_up_to()].split(|&byte| byte == b'\n').count();
            Error::damaged(file, format!("line {line} is not in the encoding that the file states"))
        })?;
        let text = text.strip_prefix('\u{feff}').map(str::to_owned).unwrap_or(text);
        let top = Folder { chain: vec![0], ..Folder::default() };
        let mut document = Self { text: String::new(), root: 0..0, schemas: Vec::new(), folders: vec![top] };
        document.outline(&text).map_err(|error| Error::damaged(file, error))?;
        for folder in document.folders.iter_mut().filter(|folder| folder.name.is_empty()) {
            folder.name = file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        }
        Ok(Self { text, ..document })
    }

    fn outline(&mut self, text: &str) -> std::result::Result<(), Box<dyn std::error::Error>> {
        let (mut reader, mut open) = (Reader::from_str(text), Vec::new());
        loop {
            let start = reader.buffer_position() as usize;
            let current = open.last().copied().unwrap_or(0);
            let tag = match reader.read_event()? {
                Event::Start(tag) => tag,
                Event::End(_) => {
                    open.pop();
                    continue;
                }
                Event::Eof if open.is_empty() && !self.root.is_empty() => return Ok(()),
                Event::Eof => return Err("it ends before its root element does".into()),
                _ => continue,
            };
            let kind = text[start + 1..].split([' ', '\t', '\r', '\n', '>']).next().unwrap_or_default();
            let kind = kind.rsplit(':').next().unwrap_or_default();
            if open.is_empty() && kind == "kml" {
                self.root = start..reader.buffer_position() as usize;
                open.push(0);
            } else if matches!(kind, "Folder" | "Document") && open.len() < DEEPEST {
                self.folders[current].has_subfolders = true;
                open.push(self.folders.len());
                self.folders.push(Folder { chain: open.clone(), ..Folder::default() });
            } else {
                let inner = reader.read_to_end(tag.name())?;
                let (inner, whole) =
                    (&text[inner.start as usize..inner.end as usize], start..reader.buffer_position() as usize);
                let folder = &mut self.folders[current];
                match kind {
                    "name" => folder.name = plain(inner),
                    "Schema" => self.schemas.push(whole),
                    "Placemark" => {
                        folder.shape = joined(folder.shape, Some(shape_of(inner)));
                        folder.placemarks.push(whole);
                    }
                    "Folder" | "Document" => return Err(format!("its folders nest more than {DEEPEST} deep").into()),
                    _ => {}
                }
            }
        }
    }

    /// One for each name, and then one for each later namesake alone, under GDAL's and QGIS's name for it.
    pub(super) fn layers(&self) -> Vec<FolderLayer> {
        // The root and a document that only wraps folders are no layers.
        let is_layer = |folder: &Folder| {
            !folder.placemarks.is_empty()
                || folder.chain.len() > 2
                || (folder.chain.len() == 2 && !folder.has_subfolders)
        };
        let (mut layers, mut namesakes, mut by_name) = (Vec::new(), Vec::new(), BTreeMap::new());
        let new = |name| FolderLayer { name, shape: None, within: Vec::new(), folders: Vec::new() };
        let mut layers_of = vec![Vec::new(); self.folders.len()];
        for (index, folder) in self.folders.iter().enumerate().filter(|(_, folder)| is_layer(folder)) {
            let (layer, count) = by_name.entry(&folder.name).or_insert_with(|| {
                layers.push(new(folder.name.clone()));
                (layers.len() - 1, 0)
            });
            *count += 1;
            layers_of[index].push(*layer);
            namesakes.extend((*count > 1).then(|| (index, *layer, format!("{} (#{count})", folder.name))));
        }
        for (index, layer, name) in namesakes {
            layers_of[index].push(layers.len());
            layers.push(FolderLayer { within: vec![layer], ..new(name) });
        }
        for (index, folder) in self.folders.iter().enumerate() {
            let mut holders: Vec<usize> = folder.chain.iter().flat_map(|&outer| &layers_of[outer]).copied().collect();
            holders.sort_unstable();
            holders.dedup();
            for &holder in &holders {
                layers[holder].shape = joined(layers[holder].shape, folder.shape);
                layers[holder].folders.push(index);
            }
        }
        for index in 0..layers.len() {
            let own = &layers[index].folders;
            let outer = self.folders[own[0]].chain.iter().flat_map(|&outer| &layers_of[outer]).copied();
            let includes = |other: &FolderLayer| own.iter().all(|folder| other.folders.binary_search(folder).is_ok());
            let within: Vec<usize> = outer.filter(|&other| other < index && includes(&layers[other])).collect();
            layers[index].within.extend(within);
        }
        layers
    }

    /// Writes some folders' own placemarks into files in `scratch`, in folders that GDAL reads whole: it knows one schema for
    /// each.
    fn write_copies(&self, folders: &[usize], scratch: &Path) -> io::Result<Vec<PathBuf>> {
        let part = |range: &Range<usize>| &self.text[range.clone()];
        let mut placemarks = Vec::new();
        for &folder in folders {
            let first = placemarks.len();
            placemarks.extend(self.folders[folder].placemarks.iter().map(|at| (schema_of(part(at)), part(at))));
            placemarks[first..].sort_by_key(|(schema, _)| *schema);
        }
        let (root, schemas) = (part(&self.root), self.schemas.iter().map(part).collect::<String>());
        let root_name = root[1..].split([' ', '\t', '\r', '\n', '>']).next().unwrap_or_default();
        let (mut copies, mut left) = (Vec::new(), &placemarks[..]);
        while !left.is_empty() {
            // Each copy repeats the schemas, which are not to make up most of it.
            let (most, mut bytes) = (COPY_BYTES.max(schemas.len()), 0);
            let is_full = |(_, text): &(&str, &str)| {
                bytes += text.len();
                bytes >= most
            };
            let batch;
            (batch, left) = left.split_at(left.iter().position(is_full).map_or(left.len(), |last| last + 1));
            let path = scratch.join(format!("{}.kml", copies.len()));
            let mut copy = BufWriter::new(File::create(&path)?);
            write!(copy, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>{root}<Document>{schemas}")?;
            for run in batch.chunk_by(|a, b| a.0 == b.0) {
                copy.write_all(b"<Folder>")?;
                run.iter().try_for_each(|(_, text)| copy.write_all(text.as_bytes()))?;
                copy.write_all(b"</Folder>")?;
            }
            write!(copy, "</Document></{root_name}>")?;
            copy.flush()?;
            copies.push(path);
        }
        Ok(copies)
    }
}

fn schema_of(placemark: &str) -> &str {
    placemark.split_once("schemaUrl").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1)).unwrap_or_default()
}

fn plain(markup: &str) -> String {
    let markup = markup.trim();
    match markup.strip_prefix("<![CDATA[").and_then(|rest| rest.strip_suffix("]]>")) {
        Some(text) => text.trim().to_owned(),
        None => quick_xml::escape::unescape(markup).map_or_else(|_| markup.to_owned(), Into::into),
    }
}

fn shape_of(placemark: &str) -> Shape {
    let kinds = [("Point>", Shape::Point), ("LineString>", Shape::Line), ("Polygon>", Shape::Polygon)];
    let found = kinds.into_iter().filter(|(end_tag, _)| placemark.contains(end_tag)).map(|(_, shape)| Some(shape));
    found.fold(None, joined).unwrap_or(Shape::Mixed)
}

pub(super) fn read(file: &Path, index: usize, source: &Source, options: &ReadOptions) -> Result<Layer> {
    let document = Document::read(file)?;
    let scratch = archive::scratch_folder(file)?;
    let layer = document.layers().swap_remove(index);
    let copies =
        document.write_copies(&layer.folders, scratch.path()).map_err(|error| archive::no_scratch(file, &error))?;
    drop(document);
    read_copies(file, &copies, source, options)
}

/// Each folder that has placemarks of its own, with its name and those of the folders round it.
pub(super) fn read_folders(file: &Path, source: &Source, options: &ReadOptions) -> Result<Vec<(Vec<String>, Layer)>> {
    let document = Document::read(file)?;
    let read = |(index, folder): (usize, &Folder)| {
        let scratch = archive::scratch_folder(file)?;
        let copies =
            document.write_copies(&[index], scratch.path()).map_err(|error| archive::no_scratch(file, &error))?;
        let names = folder.chain.iter().rev().map(|&outer| document.folders[outer].name.clone()).collect();
        Ok((names, read_copies(file, &copies, source, options)?))
    };
    let folders = document.folders.par_iter().enumerate().filter(|(_, folder)| !folder.placemarks.is_empty());
    folders.map(read).collect::<Vec<_>>().into_iter().collect()
}

fn read_copies(file: &Path, copies: &[PathBuf], source: &Source, options: &ReadOptions) -> Result<Layer> {
    open::configure("LIBKML_ID_FIELD", Some(ELEMENT_ID));
    let (mut whole, mut vertices) = (Layer::new("", Shape::Mixed, Some(Crs::wgs84()), &[]), 0);
    for copy in copies {
        for mut folder in dataset::open(copy, options)?.layers() {
            let mut part = dataset::load(file, &mut folder, source.encoding.as_deref())?;
            for name in DRAWING_COLUMNS.into_iter().chain([ELEMENT_ID]) {
                part.remove_column_if(name, |_| true);
            }
            let is_new = |new: &&Column| !whole.columns.iter().any(|known| known.name.eq_ignore_ascii_case(&new.name));
            let columns = whole.columns.len() + part.columns.iter().filter(is_new).count();
            limits::check_table(file, whole.features.len() + part.features.len(), columns)?;
            vertices += part.features.iter().map(Feature::vertex_count).sum::<usize>();
            limits::VERTICES.check(file, vertices)?;
            whole.append(part);
        }
    }
    for name in OPTIONAL_COLUMNS {
        whole.remove_column_if(name, |value| value.text().is_none());
    }
    Ok(whole)
}
