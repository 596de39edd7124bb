//! GDAL puts most of OpenStreetMap's tags into one column: `"bridge"=>"yes","layer"=>"1"`.

use crate::{Column, ColumnKind, Layer, Value};

/// The tags that say what a road or a building is.
const WANTED: [&str; 28] = [
    "highway",
    "railway",
    "waterway",
    "route",
    "power",
    "entrance",
    "amenity",
    "indoor",
    "bridge",
    "tunnel",
    "layer",
    "surface",
    "access",
    "service",
    "width",
    "lanes",
    "footway",
    "sidewalk",
    "building",
    "building:flats",
    "building:levels",
    "building:part",
    "addr:flats",
    "addr:street",
    "addr:housenumber",
    "addr:housename",
    "addr:unit",
    "addr:interpolation",
];

/// Gives each of those that occurs a column of its own. A value that is there already stays.
pub(super) fn lift(layer: &mut Layer) {
    let Some(tags) = layer.find_column("other_tags").or(layer.find_column("all_tags")) else { return };
    for key in WANTED {
        let marks = [format!("\"{key}\"=>\""), format!("\"{key}\":\"")];
        let value_in = |values: &[Value]| {
            let Value::Text(text) = &values[tags] else { return None };
            let (_, rest) = marks.iter().find_map(|mark| text.split_once(mark))?;
            // A Shapefile cuts the text, and with it perhaps the last value.
            rest.split_once('"').map(|(value, _)| value.to_owned())
        };
        let found: Vec<_> = layer.features.iter().map(|feature| value_in(&feature.values)).collect();
        if found.iter().all(Option::is_none) {
            continue;
        }
        let column = layer.find_column(key).unwrap_or_else(|| {
            layer.columns.push(Column { name: key.to_owned(), kind: ColumnKind::Text });
            layer.features.iter_mut().for_each(|feature| feature.widen(layer.columns.len()));
            layer.columns.len() - 1
        });
        for (feature, value) in layer.features.iter_mut().zip(found) {
            if layer.columns[column].kind == ColumnKind::Text && feature.values[column] == Value::Null {
                feature.values[column] = value.into();
            }
        }
    }
}
