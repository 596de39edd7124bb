//! A feature as GeoJSON.

use geo::Geometry;
use serde::{Serialize, Serializer};

use crate::{Column, Layer, Value};

/// Serialises as a GeoJSON feature, with its properties in the order of the columns.
#[derive(Serialize)]
#[serde(tag = "type", rename = "Feature")]
pub struct GeoJsonFeature<'a> {
    properties: Properties<'a>,
    geometry: Option<geojson::Geometry>,
}

impl<'a> GeoJsonFeature<'a> {
    pub fn new(columns: &'a [Column], values: &'a [Value], geometry: Option<geojson::Geometry>) -> Self {
        Self { properties: Properties(columns, values), geometry }
    }
}

struct Properties<'a>(&'a [Column], &'a [Value]);

impl Serialize for Properties<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|column| &column.name).zip(self.1))
    }
}

impl Layer {
    /// Each feature as one line of GeoJSON, in the layer's own CRS. A fault is the foreign member `fault`.
    pub fn geojson_lines(&self) -> impl Iterator<Item = String> {
        self.features.iter().map(|feature| {
            let mut geometry = feature.geometry.as_ref().map(|geometry| geojson::Geometry::new(geometry.into()));
            if let (Some(Geometry::Point(point)), Some(z)) = (&feature.geometry, feature.z) {
                geometry = Some(geojson::Geometry::new_point([point.x(), point.y(), z]));
            }
            let mut json = serde_json::json!(GeoJsonFeature::new(&self.columns, &feature.values, geometry));
            if let Some(fault) = &feature.fault {
                json["fault"] = fault.as_str().into();
            }
            json.to_string()
        })
    }
}
