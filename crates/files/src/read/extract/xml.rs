//! OpenStreetMap's XML, as editors and Overpass write it.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::Path;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::element::Element;
use crate::read::archive;
use crate::{Error, Result};

/// The order that GDAL needs.
const KINDS: [&str; 3] = ["node", "way", "relation"];

/// A child of the root.
#[derive(Default)]
struct Object {
    kind: String,
    id: i64,
    bytes: Range<u64>,
    deleted: bool,
    keys: Vec<String>,
    nodes: Vec<i64>,
    /// The latitude and longitude of nodes that a way holds itself, after Overpass's `out geom`.
    places: Vec<(i64, [f64; 2])>,
    text: String,
}

fn text_of(bytes: impl AsRef<[u8]>) -> String {
    String::from_utf8_lossy(bytes.as_ref()).into_owned()
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    tag.try_get_attribute(name).ok()?.map(|attribute| text_of(&*attribute.value))
}

fn number<T: std::str::FromStr>(tag: &BytesStart, name: &str) -> Option<T> {
    attribute(tag, name)?.parse().ok()
}

impl Object {
    fn new(tag: &BytesStart, start: u64) -> Self {
        let is = |name, value| attribute(tag, name).is_some_and(|found| found == value);
        Self {
            kind: text_of(tag.name().into_inner()),
            id: number(tag, "id").unwrap_or_default(),
            bytes: start..start,
            deleted: is("action", "delete") || is("visible", "false"),
            ..Self::default()
        }
    }

    fn add(&mut self, child: &BytesStart) {
        self.keys.extend(attribute(child, "k"));
        if let Some(node) = number(child, "ref").filter(|_| self.kind == "way") {
            self.nodes.push(node);
            self.places.extend(number(child, "lat").zip(number(child, "lon")).map(|place| (node, place.into())));
        }
    }
}

fn for_each_object(file: &Path, mut visit: impl FnMut(Object)) -> Result<()> {
    let mut input = File::open(file).map_err(|error| Error::unreadable(file, &error))?;
    // The parser counts its bytes from behind a byte-order mark.
    let mut start = [0; 3];
    let mark = if input.read_exact(&mut start).is_ok() && start == *b"\xef\xbb\xbf" { 3 } else { 0 };
    input.seek(SeekFrom::Start(mark)).map_err(|error| Error::unreadable(file, &error))?;
    let mut reader = Reader::from_reader(BufReader::new(input));
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut depth, mut object) = (Vec::new(), 0, Object::default());
    loop {
        buffer.clear();
        let start = mark + reader.buffer_position();
        match reader.read_event_into(&mut buffer).map_err(|error| Error::damaged(file, error))? {
            Event::Start(tag) => {
                depth += 1;
                match depth {
                    2 => object = Object::new(&tag, start),
                    3 => object.add(&tag),
                    _ => {}
                }
            }
            Event::Text(text) if depth == 2 && object.kind == "remark" => object.text += &text_of(&*text),
            Event::End(_) => {
                depth -= 1;
                if depth == 1 {
                    object.bytes.end = mark + reader.buffer_position();
                    visit(std::mem::take(&mut object));
                }
            }
            Event::Eof if depth == 0 => return Ok(()),
            Event::Eof => return Err(Error::damaged(file, "it ends before </osm>, as a broken download does")),
            _ => {}
        }
    }
}

/// Visits the ways that have the tag `key`, or without a key the nodes.
pub(super) fn scan(file: &Path, key: Option<&str>, visit: &mut dyn FnMut(Element)) -> Result<()> {
    for_each_object(file, |object| match (object.kind.as_str(), key) {
        ("node", None) => visit(Element::Node(object.id)),
        ("way", Some(key)) if object.keys.iter().any(|own| own == key) => {
            visit(Element::Way { id: object.id, nodes: &object.nodes });
        }
        _ => {}
    })
}

/// Writes `copy` without deleted objects and with nodes first, if the file is not so already.
///
/// Returns whether it was written, and what the server remarked on the download.
pub(in crate::read) fn tidy_copy(file: &Path, copy: &Path) -> Result<(bool, Option<String>)> {
    let (mut runs, mut places) = (Vec::<(usize, Range<u64>)>::new(), BTreeMap::new());
    let (mut remark, mut has_deleted, mut follows) = (None, false, false);
    for_each_object(file, |object| {
        let kind = KINDS.iter().position(|kind| *kind == object.kind).filter(|_| !object.deleted);
        has_deleted |= object.deleted;
        places.extend(object.places.into_iter().filter(|_| !object.deleted));
        match (kind, runs.last_mut()) {
            (Some(kind), Some((last, bytes))) if follows && *last == kind => bytes.end = object.bytes.end,
            (Some(kind), _) => runs.push((kind, object.bytes)),
            (None, _) if object.text.contains("error") => remark = Some(object.text.trim().to_owned()),
            (None, _) => {}
        }
        follows = kind.is_some();
    })?;
    if !has_deleted && places.is_empty() && runs.is_sorted_by_key(|run| run.0) {
        return Ok((false, remark));
    }
    if !places.is_empty() {
        scan(file, None, &mut |element| {
            if let Element::Node(id) = element {
                places.remove(&id);
            }
        })?;
    }
    runs.sort_by_key(|run| run.0);
    let write = || -> io::Result<()> {
        let (mut input, mut output) = (File::open(file)?, BufWriter::new(File::create(copy)?));
        writeln!(output, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<osm version=\"0.6\">")?;
        for (id, [lat, lon]) in places {
            writeln!(output, "<node id=\"{id}\" lat=\"{lat}\" lon=\"{lon}\"/>")?;
        }
        for (_, bytes) in runs {
            input.seek(SeekFrom::Start(bytes.start))?;
            io::copy(&mut (&input).take(bytes.end - bytes.start), &mut output)?;
        }
        writeln!(output, "</osm>")?;
        output.flush()
    };
    write().map_err(|error| archive::no_scratch(file, &error))?;
    Ok((true, remark))
}
