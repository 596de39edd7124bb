//! DXF release 2000, the first that states its unit: a drawing layer for each layer and for its labels, and attributes as
//! extended data.
//!
//! GDAL's driver does not serve: it takes no fields of a layer's own, and leaves the attributes out.

mod skeleton;

use std::fmt::{Display, Write as _};
use std::io::{self, Write};
use std::path::Path;

use geo::Coord;
use spanwright_files::{Crs, Parts, Value};
use spanwright_network::Row;

use super::placed::view;
use super::{Contents, Placed, Written, with_file};
use crate::presentation::label::label;
use crate::presentation::style::Colour;

const APPLICATION: &str = "SPANWRIGHT";
const NOTES: &str = "notes";
/// The height of a label.
const TEXT_M: f64 = 1.5;
const TEXT_BYTES: usize = 250;
/// The part of the CAD colour index that is near our colours. Number 7 is black on white and white on black.
const COLOUR_INDEX: [(u8, [u8; 3]); 10] = [
    (7, [0, 0, 0]),
    (8, [128, 128, 128]),
    (9, [192, 192, 192]),
    (20, [255, 63, 0]),
    (40, [255, 191, 0]),
    (2, [255, 255, 0]),
    (122, [0, 165, 124]),
    (141, [127, 223, 255]),
    (152, [0, 82, 165]),
    (221, [255, 127, 223]),
];

pub(super) fn write(path: &Path, contents: &Contents, layers: &[Placed], credit: Option<&str>) -> Written {
    let layers: Vec<&Placed> = layers.iter().filter(|layer| !layer.is_table()).collect();
    let crs = layers.iter().find_map(|layer| layer.crs.as_ref());
    let labelled = layers.iter().filter(|layer| Row::all(layer.layer).any(|row| label(layer.name, row).is_some()));
    let names =
        layers.iter().map(|layer| layer.name.to_owned()).chain(labelled.map(|layer| format!("{}_labels", layer.name)));
    let names: Vec<String> = names.chain([NOTES.to_owned()]).collect();
    with_file(path, |file| {
        let mut drawing = Drawing { file, handles: skeleton::FIRST_HANDLE };
        drawing.open(&names, view(&layers), crs.map(Crs::unit_m))?;
        layers.iter().try_for_each(|layer| drawing.layer(layer))?;
        let height = TEXT_M / crs.map_or(1.0, Crs::unit_m);
        layers.iter().try_for_each(|layer| drawing.labels(layer, height))?;
        // The format has no place for a CRS or a record but its text and its comments.
        if let Some((crs, view)) = crs.zip(view(&layers)) {
            drawing.text(NOTES, view.min(), (4.0 * height, 0.0), &format!("Coordinates: {crs} ({})", crs.name()))?;
        }
        if let Some((credit, view)) = credit.zip(view(&layers)) {
            for (line, credit) in (1..).zip(credit.split("; ")) {
                let below = view.min() - Coord { x: 0.0, y: 6.0 * height * f64::from(line) };
                drawing.text(NOTES, below, (4.0 * height, 0.0), &format!("Map data {credit}"))?;
            }
        }
        if let Some(view) = view(&layers).filter(|_| contents.revision > 1) {
            let above = view.min() + Coord { x: 0.0, y: 6.0 * height };
            drawing.text(NOTES, above, (4.0 * height, 0.0), &format!("Revision {}", contents.revision))?;
        }
        let crs = crs.map(|crs| ("crs".to_owned(), crs.to_string()));
        for (key, value) in crs.iter().chain(&contents.document.record) {
            for line in value.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
                drawing.texts(&[(999, &format!("{key}: {line}"))])?;
            }
        }
        Ok(drawing.close()?)
    })
}

struct Drawing<W> {
    file: W,
    handles: u32,
}

impl<W: Write> Drawing<W> {
    fn layer(&mut self, layer: &Placed) -> io::Result<()> {
        for ((geometry, values), &class) in layer.rows().zip(&layer.style.members) {
            let Some(parts) = geometry.map(Parts::of) else { continue };
            let colour = nearest_colour(layer.style.classes[class].colour).to_string();
            for &point in &parts.points {
                self.entity(["POINT", "AcDbPoint"], layer.name, Some(&colour))?;
                self.vertex(point)?;
                self.attributes(layer, values)?;
            }
            let rings =
                parts.polygons.iter().flat_map(|polygon| [polygon.exterior()].into_iter().chain(polygon.interiors()));
            let rings = rings.map(|ring| (ring.0.split_last().map_or(&[][..], |(_, open)| open), "1"));
            for (vertices, closed) in parts.lines.iter().map(|line| (&line.0[..], "0")).chain(rings) {
                self.entity(["LWPOLYLINE", "AcDbPolyline"], layer.name, Some(&colour))?;
                self.pair(90, vertices.len())?;
                self.pair(70, closed)?;
                vertices.iter().try_for_each(|&vertex| self.vertex(vertex))?;
                self.attributes(layer, values)?;
            }
        }
        Ok(())
    }

    /// Beside a point, and along the middle of a line.
    fn labels(&mut self, layer: &Placed, height: f64) -> io::Result<()> {
        let name = format!("{}_labels", layer.name);
        // Several things may stand on one node, so each kind has a line of its own.
        let line =
            ["terminals", "cabinets", "hubs"].iter().position(|&kind| kind == layer.name).map_or(-1.0, |at| at as f64);
        let line = match layer.name {
            "chambers" => -2.0,
            "changes" => -3.0,
            "violations" => -4.0,
            _ => line,
        };
        for (row, (geometry, _)) in Row::all(layer.layer).zip(layer.rows()) {
            let (Some(words), Some(parts)) = (label(layer.name, row), geometry.map(Parts::of)) else { continue };
            let beside = parts.points.first().map(|&at| (at + Coord { x: 0.5, y: 0.2 + 1.4 * line } * height, 0.0));
            let along = parts.lines.first().and_then(|line| line.lines().nth(line.0.len().saturating_sub(1) / 2));
            let along = along.map(|piece| ((piece.start + piece.end) / 2.0, piece.slope().atan().to_degrees()));
            if let Some((at, angle)) = beside.or(along) {
                self.text(&name, at, (height, if angle.is_finite() { angle } else { 0.0 }), &words)?;
            }
        }
        Ok(())
    }

    fn text(&mut self, layer: &str, at: Coord, (height, degrees): (f64, f64), words: &str) -> io::Result<()> {
        self.entity(["TEXT", "AcDbText"], layer, None)?;
        self.vertex(at)?;
        self.pair(40, height)?;
        self.pair(1, encoded(words))?;
        self.pair(50, format_args!("{degrees:.1}"))?;
        self.pair(100, "AcDbText")
    }

    fn entity(&mut self, [kind, class]: [&str; 2], layer: &str, colour: Option<&str>) -> io::Result<()> {
        self.object(kind, skeleton::MODEL_SPACE)?;
        self.texts(&[(100, "AcDbEntity"), (8, layer)])?;
        colour.map_or(Ok(()), |colour| self.pair(62, colour))?;
        self.pair(100, class)
    }

    fn object(&mut self, kind: &str, owner: &str) -> io::Result<()> {
        let handle = self.next_handle();
        self.texts(&[(0, kind), (5, &handle), (330, owner)])
    }

    fn next_handle(&mut self) -> String {
        self.handles += 1;
        format!("{:X}", self.handles)
    }

    fn attributes(&mut self, layer: &Placed, values: &[Value]) -> io::Result<()> {
        self.pair(1001, APPLICATION)?;
        let mut filled = layer.columns.iter().zip(values).filter(|(_, value)| **value != Value::Null);
        filled.try_for_each(|(column, value)| self.pair(1000, encoded(&format!("{}={value}", column.name))))
    }

    fn vertex(&mut self, vertex: Coord) -> io::Result<()> {
        self.pair(10, vertex.x)?;
        self.pair(20, vertex.y)
    }

    fn texts(&mut self, pairs: &[(u16, &str)]) -> io::Result<()> {
        pairs.iter().try_for_each(|&(code, text)| self.pair(code, encoded(text)))
    }

    fn pair(&mut self, code: u16, value: impl Display) -> io::Result<()> {
        writeln!(self.file, "{code:>3}\n{value}")
    }
}

/// One line of ASCII. A line end in a value would start a new group.
fn encoded(text: &str) -> String {
    let mut line = String::new();
    for unit in text.encode_utf16() {
        match u8::try_from(unit) {
            _ if line.len() >= TEXT_BYTES - 7 => break,
            Ok(byte) if byte.is_ascii_control() => line.push(' '),
            Ok(byte) if byte.is_ascii() && byte != b'^' && byte != b'\\' => line.push(char::from(byte)),
            _ => drop(write!(line, "\\U+{unit:04X}")),
        }
    }
    line
}

fn nearest_colour(colour: Colour) -> u8 {
    let distance =
        |known: [u8; 3]| known.iter().zip(colour.channels()).map(|(&a, b)| u32::from(a.abs_diff(b))).sum::<u32>();
    COLOUR_INDEX.iter().min_by_key(|(_, known)| distance(*known)).map_or(7, |(index, _)| *index)
}
