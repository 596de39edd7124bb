//! KML's folders as layers. GDAL gives a folder without its subfolders, so it is handed a flat copy of those wanted.

use std::collections::BTreeMap;
use std::fs;
use std::ops::Range;
use std::path::Path;

use quick_xml::Reader;
use quick_xml::events::Event;

use super::{archive, dataset};
use crate::{Error, Layer, ReadOptions, Result, Shape, Source};

/// Folders nest a few deep; each level multiplies the work of listing them.
const DEEPEST: usize = 64;

/// A `Folder` or `Document` element.
#[derive(Default)]
struct Folder {
    name: String,
    /// The folders round it, and itself.
    chain: Vec<usize>,
    has_subfolders: bool,
    /// Where its own placemarks are in the text, by the schema of their attributes.
    placemarks: BTreeMap<String, Vec<Range<usize>>>,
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
                        let schema = inner.split_once("schemaUrl").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
                        folder.placemarks.entry(schema.unwrap_or_default().to_owned()).or_default().push(whole);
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

    /// The layer's placemarks, in folders that GDAL reads whole: it knows one schema for each.
    fn flat_copy(&self, layer: &FolderLayer) -> String {
        let part = |range: &Range<usize>| &self.text[range.clone()];
        let root = part(&self.root);
        let mut copy = format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>{root}<Document>");
        copy.extend(self.schemas.iter().map(part));
        let groups: Vec<_> = layer.folders.iter().flat_map(|&folder| &self.folders[folder].placemarks).collect();
        for run in groups.chunk_by(|a, b| a.0 == b.0) {
            copy += "<Folder>";
            copy.extend(run.iter().flat_map(|group| group.1).map(part));
            copy += "</Folder>";
        }
        let root_name = root[1..].split([' ', '\t', '\r', '\n', '>']).next().unwrap_or_default();
        format!("{copy}</Document></{root_name}>")
    }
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
    let copy = scratch.path().join("layer.kml");
    fs::write(&copy, document.flat_copy(&document.layers()[index]))
        .map_err(|error| archive::no_scratch(file, &error))?;
    drop(document);
    let mut whole = Layer::new("", Shape::Mixed, Some(crate::Crs::wgs84()), &[]);
    for mut folder in dataset::open(&copy, options)?.layers() {
        whole.append(dataset::load(file, &mut folder, source.encoding.as_deref())?);
    }
    // GDAL gives every KML layer columns for how it is drawn, and others whether they are used or not.
    for name in ["tessellate", "extrude", "visibility", "drawOrder", "altitudeMode", "icon"] {
        whole.remove_column_if(name, |_| true);
    }
    for name in ["description", "timestamp", "begin", "end"] {
        whole.remove_column_if(name, |value| value.text().is_none());
    }
    Ok(whole)
}
