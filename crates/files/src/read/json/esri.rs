//! Esri's JSON, as ArcGIS exports it and its servers answer. GDAL's reader holds the whole file as parsed JSON.

use std::collections::{BTreeMap, HashMap};
use std::path::Path as FilePath;

use geo::{Geometry, MultiLineString, MultiPoint, Point};
use geojson::JsonObject;
use serde::Deserialize;
use serde_json::Value as Json;
use serde_json::value::RawValue;

use super::path::Path;
use super::properties::Table;
use super::{batches, faults, rings};
use crate::{ColumnKind, Crs, Error, Feature, Layer, Result, Shape, Value};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct FeatureSet<'a> {
    geometry_type: Option<String>,
    spatial_reference: Option<Reference>,
    fields: Option<Vec<Field>>,
    field_aliases: Option<BTreeMap<String, &'a RawValue>>,
    #[serde(default)]
    has_z: bool,
    #[serde(default)]
    has_m: bool,
    #[serde(borrow)]
    features: Vec<&'a RawValue>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Reference {
    latest_wkid: Option<u32>,
    wkid: Option<u32>,
    wkt: Option<String>,
}

#[derive(Deserialize)]
struct Field {
    name: String,
    #[serde(rename = "type", default)]
    kind: String,
}

#[derive(Deserialize)]
struct Record<'a> {
    attributes: Option<JsonObject>,
    #[serde(borrow)]
    geometry: Option<&'a RawValue>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Outline {
    /// An empty point has null or "NaN" here.
    #[serde(default)]
    x: Json,
    #[serde(default)]
    y: Json,
    #[serde(default)]
    z: Json,
    points: Option<Path>,
    paths: Option<Vec<Path>>,
    rings: Option<Vec<Path>>,
    has_z: Option<bool>,
    has_m: Option<bool>,
}

/// What says where the features lie, if only the first of them does.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Located {
    geometry: Option<Box<Self>>,
    spatial_reference: Option<Reference>,
}

pub(super) fn read(file: &FilePath, text: String) -> Result<Layer> {
    let set: FeatureSet = serde_json::from_str(&text).map_err(|error| Error::damaged(file, error))?;
    let (fields, features) = (set.fields.unwrap_or_default(), set.features);
    let mut table = Table::default();
    for field in &fields {
        table.declare(&field.name, field.column_kind());
    }
    for name in set.field_aliases.iter().flat_map(BTreeMap::keys).filter(|_| fields.is_empty()) {
        table.declare(name, ColumnKind::Text);
    }
    let of_first = || serde_json::from_str::<Located>(features.first()?.get()).ok()?.geometry?.spatial_reference;
    let crs = set.spatial_reference.or_else(of_first).and_then(|reference| reference.crs());
    let (kind, dimensions) = (set.geometry_type, (set.has_z, set.has_m));
    let pieces = features.into_iter().map(|feature| batches::range_in(&text, feature.get())).collect();

    // Of two fields that differ only in case, each keeps its own name.
    let by_case = fields.iter().map(|field| (field.name.to_ascii_lowercase(), field));
    let declared = by_case.chain(fields.iter().map(|field| (field.name.clone(), field))).collect();
    let mut layer = batches::read(file, text, pieces, table, |piece| {
        let (feature, attributes) = parse(piece, dimensions);
        (feature, attributes.into_iter().map(|attribute| as_declared(attribute, &declared)).collect())
    })?;
    layer.crs = crs;
    layer.shape = match kind.as_deref() {
        Some("esriGeometryPoint" | "esriGeometryMultipoint") => Shape::Point,
        Some("esriGeometryPolyline") => Shape::Line,
        Some("esriGeometryPolygon") => Shape::Polygon,
        _ => layer.shape_of_features().unwrap_or(Shape::Table),
    };
    if layer.shape == Shape::Table {
        layer.features.iter_mut().for_each(|feature| feature.fault = None);
    }
    // GDAL, and so QGIS, lists the features by their object ids, and edits name a building by its row.
    let object_id = fields.iter().find(|field| field.kind == "esriFieldTypeOID");
    if let Some(column) = object_id.and_then(|field| layer.find_column(&field.name)) {
        let id = |feature: &Feature| if let Value::Integer(id) = feature.values[column] { id } else { i64::MAX };
        layer.features.sort_by_cached_key(id);
    }
    Ok(layer)
}

impl Field {
    fn column_kind(&self) -> ColumnKind {
        match self.kind.trim_start_matches("esriFieldType") {
            "OID" | "SmallInteger" | "Integer" | "BigInteger" => ColumnKind::Integer,
            "Single" | "Double" => ColumnKind::Real,
            _ => ColumnKind::Text,
        }
    }
}

impl Reference {
    fn crs(&self) -> Option<Crs> {
        let codes = self.latest_wkid.into_iter().chain(self.wkid);
        let names = codes.flat_map(|code| [format!("EPSG:{code}"), format!("ESRI:{code}")]);
        names.chain(self.wkt.clone()).find_map(|name| Crs::parse(&name).ok())
    }
}

/// An attribute belongs to its field in any letter case, and a number may stand in quotes.
fn as_declared((name, value): (String, Json), fields: &HashMap<String, &Field>) -> (String, Json) {
    let Some(field) = fields.get(&name).or_else(|| fields.get(&name.to_ascii_lowercase())) else {
        return (name, value);
    };
    let quoted = value.as_str().filter(|_| field.column_kind() != ColumnKind::Text);
    let number = quoted.and_then(|text| text.trim().parse().ok());
    (field.name.clone(), number.map_or(value, Json::Number))
}

fn parse(text: &str, dimensions: (bool, bool)) -> (Feature, JsonObject) {
    let invalid = |error| faults::invalid("Esri JSON", &error);
    match serde_json::from_str::<Record>(text) {
        Err(error) => (invalid(error), JsonObject::new()),
        Ok(Record { attributes, geometry }) => {
            let locate = |text: &RawValue| {
                serde_json::from_str::<Outline>(text.get()).map_or_else(invalid, |outline| outline.locate(dimensions))
            };
            (geometry.map_or_else(Feature::without_geometry, locate), attributes.unwrap_or_default())
        }
    }
}

impl Outline {
    fn locate(self, (has_z, has_m): (bool, bool)) -> Feature {
        let third_is_height = self.has_z.unwrap_or(has_z) || !self.has_m.unwrap_or(has_m);
        if let Some(rings) = self.rings {
            Feature::located(rings::assemble(rings.into_iter().map(|ring| ring.line).collect()), None)
        } else if let Some(paths) = self.paths {
            let heights = paths.iter().filter(|_| third_is_height).flat_map(|path| &path.heights).copied().collect();
            let mut lines: Vec<_> = paths.into_iter().map(|path| path.line).collect();
            let geometry = if lines.len() == 1 { lines.remove(0).into() } else { MultiLineString(lines).into() };
            Feature::located(geometry, None).with_heights(heights)
        } else if let Some(points) = self.points {
            let z = points.heights.first().filter(|_| third_is_height).map(|&z| z.into());
            Feature::located(points.line.into_iter().collect::<MultiPoint>().into(), z)
        } else if let (Some(x), Some(y)) = (self.x.as_f64(), self.y.as_f64()) {
            Feature::located(Geometry::Point(Point::new(x, y)), self.z.as_f64())
        } else {
            Feature::without_geometry()
        }
    }
}
