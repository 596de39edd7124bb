use geo::{Coord, Geometry, GeometryCollection, LineString, MultiLineString, MultiPoint, MultiPolygon, Polygon, coord};
use geojson::{GeometryValue, JsonObject, Position};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value as Json;

use super::faults;
use crate::Feature;

#[derive(Deserialize)]
struct Members<G> {
    geometry: Option<G>,
    #[serde(default)]
    properties: Json,
    id: Option<Json>,
    coordinates: Option<IgnoredAny>,
    geometries: Option<IgnoredAny>,
}

impl<G> Members<G> {
    fn into_properties(self) -> JsonObject {
        let mut properties =
            if let Json::Object(properties) = self.properties { properties } else { JsonObject::new() };
        if let Some(id) = self.id {
            properties.entry("id").or_insert(id);
        }
        properties
    }
}

/// Reads a feature or a bare geometry. One whose geometry is faulty keeps its properties.
pub(super) fn parse(text: &str) -> (Feature, JsonObject) {
    if text == "null" {
        return (Feature::without_geometry(), JsonObject::new());
    }
    let invalid = |error| faults::invalid("GeoJSON", &error);
    match serde_json::from_str::<Members<geojson::Geometry>>(text) {
        Ok(members) => {
            let feature = match &members.geometry {
                Some(geometry) => locate(geometry),
                None if members.coordinates.is_none() && members.geometries.is_none() => Feature::without_geometry(),
                None => serde_json::from_str(text).map_or_else(invalid, |geometry| locate(&geometry)),
            };
            (feature, members.into_properties())
        }
        Err(error) => {
            let rest = serde_json::from_str::<Members<IgnoredAny>>(text);
            (invalid(error), rest.map(Members::into_properties).unwrap_or_default())
        }
    }
}

fn locate(geometry: &geojson::Geometry) -> Feature {
    let point = match &geometry.value {
        GeometryValue::Point { coordinates } => Some(coordinates),
        GeometryValue::MultiPoint { coordinates } => coordinates.first(),
        _ => None,
    };
    let lines = match &geometry.value {
        GeometryValue::LineString { coordinates } => std::slice::from_ref(coordinates),
        GeometryValue::MultiLineString { coordinates } => coordinates,
        _ => &[],
    };
    let height = |position: &Position| position.as_slice().get(2).copied();
    let heights = lines.iter().flatten().map_while(height).map(|z| z as f32).collect();
    Feature::located(convert(&geometry.value), point.and_then(height)).with_heights(heights)
}

/// The geojson crate's own conversion panics on a position with fewer than two numbers.
fn convert(value: &GeometryValue) -> Geometry {
    let vertex = |position: &Position| match *position.as_slice() {
        [x, y, ..] => Coord { x, y },
        _ => coord! { x: f64::NAN, y: f64::NAN },
    };
    let line = |positions: &Vec<Position>| positions.iter().map(vertex).collect::<LineString>();
    let polygon = |rings: &Vec<Vec<Position>>| {
        let mut rings = rings.iter().map(line);
        Polygon::new(rings.next().unwrap_or_else(LineString::empty), rings.collect())
    };
    match value {
        GeometryValue::Point { coordinates } => Geometry::Point(vertex(coordinates).into()),
        GeometryValue::MultiPoint { coordinates } => coordinates.iter().map(vertex).collect::<MultiPoint>().into(),
        GeometryValue::LineString { coordinates } => line(coordinates).into(),
        GeometryValue::MultiLineString { coordinates } => {
            MultiLineString(coordinates.iter().map(line).collect()).into()
        }
        GeometryValue::Polygon { coordinates } => polygon(coordinates).into(),
        GeometryValue::MultiPolygon { coordinates } => MultiPolygon(coordinates.iter().map(polygon).collect()).into(),
        GeometryValue::GeometryCollection { geometries } => {
            let members = geometries.iter().map(|member| convert(&member.value));
            Geometry::GeometryCollection(GeometryCollection(members.collect()))
        }
    }
}
