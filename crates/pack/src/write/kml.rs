//! KML, with a folder for each layer. Coordinates are always longitude, then latitude.
//!
//! GDAL's drivers do not serve: one has no styles for points or fills, and the other holds the whole document in memory,
//! which for reading takes 15 times the size of the file.

use std::io::{self, Write};
use std::path::Path;

use geo::{Coord, Geometry};
use spanwright_files::{ColumnKind, Parts, Value};
use spanwright_network::Row;

use super::{Document, Placed, Written, with_file};
use crate::presentation::label::label;
use crate::presentation::markup::Escaped;
use crate::presentation::style::Symbol;

const PIXELS_PER_MM: f64 = 3.8;
/// Google Earth's own icons, which it and other viewers tint. Without one, every point is a yellow pin.
const ICONS: &str = "https://maps.google.com/mapfiles/kml/shapes";
/// The names of these are drawn. The others' are in the list of places, and would hide the map.
const LABELLED: [&str; 4] = ["hubs", "cabinets", "terminals", "violations"];

pub(super) fn write(path: &Path, document: &Document, layers: &[Placed], credit: Option<&str>) -> Written {
    with_file(path, |file| {
        writeln!(file, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<kml xmlns=\"http://www.opengis.net/kml/2.2\">")?;
        writeln!(file, "<Document><name>{}</name>", Escaped(&document.title))?;
        // A description is HTML within XML.
        let words = credit.map(|credit| format!("Map data {}", Escaped(credit)));
        words.map_or(Ok(()), |words| writeln!(file, "<description>{}</description>", Escaped(&words)))?;
        layers.iter().try_for_each(|layer| write_styles(file, layer))?;
        write!(file, "<ExtendedData>")?;
        for (key, value) in &document.record {
            writeln!(file, "<Data name=\"{}\"><value>{}</value></Data>", Escaped(key), Escaped(value))?;
        }
        writeln!(file, "</ExtendedData>")?;
        layers.iter().try_for_each(|layer| write_schema(file, layer))?;
        layers.iter().try_for_each(|layer| write_folder(file, layer))?;
        Ok(writeln!(file, "</Document>\n</kml>")?)
    })
}

fn write_styles(file: &mut impl Write, layer: &Placed) -> io::Result<()> {
    for (index, class) in layer.style.classes.iter().enumerate() {
        let [red, green, blue] = class.colour.channels();
        let colour = format!("{blue:02x}{green:02x}{red:02x}");
        let icon = match class.form {
            Symbol::Plain | Symbol::Dashed => "placemark_circle",
            Symbol::Square => "placemark_square",
            Symbol::Triangle => "triangle",
            Symbol::Diamond => "open-diamond",
            Symbol::Star => "star",
        };
        let label_scale = if LABELLED.contains(&layer.name) { 0.7 } else { 0.0 };
        writeln!(
            file,
            "<Style id=\"{}_{index}\"><IconStyle><color>ff{colour}</color><scale>{:.2}</scale>\
             <Icon><href>{ICONS}/{icon}.png</href></Icon></IconStyle><LabelStyle><scale>{label_scale}</scale></LabelStyle>\
             <LineStyle><color>ff{colour}</color><width>{:.1}</width></LineStyle>\
             <PolyStyle><color>40{colour}</color></PolyStyle></Style>",
            Escaped(layer.name),
            class.size / 4.0,
            (class.size * PIXELS_PER_MM * 2.0).max(1.0)
        )?;
    }
    Ok(())
}

fn write_schema(file: &mut impl Write, layer: &Placed) -> io::Result<()> {
    write!(file, "<Schema name=\"{0}\" id=\"{0}_schema\">", Escaped(layer.name))?;
    for (position, column) in layer.columns.iter().enumerate() {
        // KML's integers have 32 bits.
        let is_wide =
            |values: &[Value]| matches!(values.get(position), Some(&Value::Integer(n)) if i32::try_from(n).is_err());
        let kind = match column.kind {
            ColumnKind::Integer if !layer.rows().any(|(_, values)| is_wide(values)) => "int",
            ColumnKind::Real => "double",
            ColumnKind::Boolean => "bool",
            ColumnKind::Integer | ColumnKind::Text => "string",
        };
        write!(file, "<SimpleField name=\"{}\" type=\"{kind}\"/>", Escaped(&column.name))?;
    }
    writeln!(file, "</Schema>")
}

fn write_folder(file: &mut impl Write, layer: &Placed) -> io::Result<()> {
    let name = Escaped(layer.name);
    let hidden = if layer.style.symbology.shown { "" } else { "<visibility>0</visibility>" };
    writeln!(file, "<Folder><name>{name}</name>{hidden}")?;
    for (row, ((geometry, values), &class)) in Row::all(layer.layer).zip(layer.rows().zip(&layer.style.members)) {
        let number = row.count("id").unwrap_or(row.index as u32 + 1);
        let own = label(layer.name, row).unwrap_or_else(|| format!("{} {number}", layer.style.classes[class].label));
        write!(file, "<Placemark><name>{}</name>", Escaped(&own))?;
        write!(file, "{hidden}<styleUrl>#{name}_{class}</styleUrl>")?;
        write!(file, "<ExtendedData><SchemaData schemaUrl=\"#{name}_schema\">")?;
        for (column, value) in layer.columns.iter().zip(values).filter(|(_, value)| **value != Value::Null) {
            write!(
                file,
                "<SimpleData name=\"{}\">{}</SimpleData>",
                Escaped(&column.name),
                Escaped(&value.to_string())
            )?;
        }
        write!(file, "</SchemaData></ExtendedData>")?;
        geometry.map_or(Ok(()), |geometry| write_geometry(file, geometry))?;
        writeln!(file, "</Placemark>")?;
    }
    writeln!(file, "</Folder>")
}

fn write_geometry(file: &mut impl Write, geometry: &Geometry) -> io::Result<()> {
    let is_simple = matches!(geometry, Geometry::Point(_) | Geometry::LineString(_) | Geometry::Polygon(_));
    let parts = Parts::of(geometry);
    file.write_all(if is_simple { b"" } else { b"<MultiGeometry>" })?;
    for &point in &parts.points {
        write_vertices(file, "<Point>", &[point], "</Point>")?;
    }
    for line in parts.lines {
        write_vertices(file, "<LineString><tessellate>1</tessellate>", &line.0, "</LineString>")?;
    }
    for polygon in parts.polygons {
        write_vertices(
            file,
            "<Polygon><outerBoundaryIs><LinearRing>",
            &polygon.exterior().0,
            "</LinearRing></outerBoundaryIs>",
        )?;
        for hole in polygon.interiors() {
            write_vertices(file, "<innerBoundaryIs><LinearRing>", &hole.0, "</LinearRing></innerBoundaryIs>")?;
        }
        file.write_all(b"</Polygon>")?;
    }
    file.write_all(if is_simple { b"" } else { b"</MultiGeometry>" })
}

fn write_vertices(file: &mut impl Write, opening: &str, vertices: &[Coord], closing: &str) -> io::Result<()> {
    write!(file, "{opening}<coordinates>")?;
    for (index, vertex) in vertices.iter().enumerate() {
        write!(file, "{}{:.9},{:.9}", if index == 0 { "" } else { " " }, vertex.x, vertex.y)?;
    }
    write!(file, "</coordinates>{closing}")
}
