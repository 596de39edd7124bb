//! A Shapefile for each layer, and a `.dbf` for each table.

use std::collections::HashSet;
use std::path::Path;

use gdal::DriverManager;
use gdal::vector::{Feature, FieldDefn, Geometry, LayerAccess, LayerOptions, OGRFieldType, OGRwkbGeometryType as Wkb};
use spanwright_files::{Column, ColumnKind, Crs, Shape, Value, messages};

use super::{Placed, Written, layer_path, wkb};

const NAME_BYTES: usize = 10;
const TEXT_BYTES: usize = 254;

/// Names that say little, or the same as another, when they are merely cut.
const SHORT_NAMES: [(&str, &str); 14] = [
    ("coverage_percent", "cover_pct"),
    ("cost_per_home", "home_cost"),
    ("lifetime_days", "life_days"),
    ("delivery_probability", "delivery"),
    ("shortfall_db", "short_db"),
    ("building_flats", "flats"),
    ("building:flats", "flats"),
    ("building_levels", "levels"),
    ("building:levels", "levels"),
    ("addr_housenumber", "house_no"),
    ("addr:housenumber", "house_no"),
    ("addr_street", "street"),
    ("addr:street", "street"),
    ("addr_postcode", "postcode"),
];

/// Returns a sentence for each thing that the format could not hold as it was.
pub(super) fn write(output: &Path, layers: &[Placed]) -> Written<Vec<String>> {
    let mut changes = Vec::new();
    for layer in layers {
        let names = short_names(&layer.columns);
        for (position, (column, short)) in layer.columns.iter().zip(&names).enumerate() {
            if column.name != *short {
                changes.push(format!("{}: the column \"{}\" is named \"{short}\"", layer.name, column.name));
            }
            if longest_text(layer, position) > TEXT_BYTES {
                changes.push(format!("{}: text in \"{short}\" is cut at {TEXT_BYTES} bytes", layer.name));
            }
        }
        messages::capture();
        write_layer(&layer_path(output, layer.name, if layer.is_table() { "dbf" } else { "shp" }), layer, &names)?;
        // A full disk shows only here.
        messages::take_failure().map_or(Ok(()), Err)?;
    }
    Ok(changes)
}

fn write_layer(file: &Path, layer: &Placed, names: &[String]) -> Written {
    let mut dataset = DriverManager::get_driver_by_name("ESRI Shapefile")?.create_vector_only(file)?;
    let reference = layer.crs.as_ref().map(Crs::to_reference).transpose()?;
    let has_multipoints = layer.rows().any(|(geometry, _)| matches!(geometry, Some(geo::Geometry::MultiPoint(_))));
    let ty = match layer.shape {
        Shape::Point if has_multipoints => Wkb::wkbMultiPoint,
        Shape::Point => Wkb::wkbPoint,
        Shape::Line => Wkb::wkbLineString,
        Shape::Polygon => Wkb::wkbPolygon,
        Shape::Mixed => Wkb::wkbUnknown,
        Shape::Table => Wkb::wkbNone,
    };
    let options = LayerOptions { name: layer.name, srs: reference.as_ref(), ty, options: Some(&["ENCODING=UTF-8"]) };
    let target = dataset.create_layer(options)?;
    for (position, (column, name)) in layer.columns.iter().zip(names).enumerate() {
        let (kind, width, decimals) = match column.kind {
            ColumnKind::Boolean => (OGRFieldType::OFTInteger, 1, 0),
            ColumnKind::Integer => (OGRFieldType::OFTInteger64, 18, 0),
            ColumnKind::Real => (OGRFieldType::OFTReal, 24, 9),
            ColumnKind::Text => (OGRFieldType::OFTString, longest_text(layer, position).clamp(1, TEXT_BYTES), 0),
        };
        let field = FieldDefn::new(name, kind)?;
        field.set_width(width as i32);
        field.set_precision(decimals);
        field.add_to_layer(&target)?;
    }
    let mut bytes = Vec::new();
    for (geometry, values) in layer.rows() {
        let mut feature = Feature::new(target.defn())?;
        if let Some(geometry) = geometry {
            bytes.clear();
            wkb::append(geometry, has_multipoints, &mut bytes)?;
            feature.set_geometry(Geometry::from_wkb(&bytes)?)?;
        }
        for (index, value) in values.iter().enumerate() {
            match value {
                Value::Boolean(flag) => feature.set_field_integer(index, i32::from(*flag))?,
                Value::Integer(number) => feature.set_field_integer64(index, *number)?,
                Value::Real(number) if number.is_finite() => feature.set_field_double(index, *number)?,
                Value::Text(text) => feature.set_field_string(index, &cut(text, TEXT_BYTES).replace('\0', " "))?,
                Value::Null | Value::Real(_) => {}
            }
        }
        feature.create(&target)?;
    }
    Ok(dataset.close()?)
}

fn longest_text(layer: &Placed, column: usize) -> usize {
    let length = |value: Option<&Value>| if let Some(Value::Text(text)) = value { text.len() } else { 0 };
    layer.rows().map(|(_, values)| length(values.get(column))).max().unwrap_or(0)
}

fn cut(text: &str, bytes: usize) -> &str {
    &text[..text.floor_char_boundary(bytes)]
}

/// A name that fits keeps its place; the others are shortened, and numbered where they would meet.
fn short_names(columns: &[Column]) -> Vec<String> {
    let fits = |name: &str| name.len() <= NAME_BYTES && !name.contains([':', ' ']);
    let mut taken: HashSet<String> = columns.iter().filter(|c| fits(&c.name)).map(|c| c.name.to_lowercase()).collect();
    let mut shorten = |name: &str| {
        let chosen = SHORT_NAMES.iter().find(|(long, _)| *long == name).map_or(name, |(_, short)| short);
        let base = chosen.strip_prefix("input_").map_or(chosen.to_owned(), |rest| format!("in_{rest}"));
        let base = base.replace([':', ' '], "_");
        let (mut short, mut number) = (cut(&base, NAME_BYTES).to_owned(), 1);
        while !taken.insert(short.to_lowercase()) {
            number += 1;
            let suffix = format!("_{number}");
            short = format!("{}{suffix}", cut(&base, NAME_BYTES - suffix.len()));
        }
        short
    };
    columns.iter().map(|column| if fits(&column.name) { column.name.clone() } else { shorten(&column.name) }).collect()
}
