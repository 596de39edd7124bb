//! GeoJSON as RFC 7946 has it: a file for each layer, in WGS 84, outer rings anticlockwise.

use std::io::Write;
use std::path::Path;

use geo::orient::Direction;
use geo::{Geometry, MapCoordsInPlace, Orient};
use serde::{Serialize, Serializer};

use super::{Placed, Written, layer_path, with_file};
use crate::{Column, Value};

/// Nine decimals of a degree are a tenth of a millimetre.
const ROUNDING: f64 = 1e9;

pub(super) fn write(output: &Path, layers: &[Placed]) -> Written {
    layers.iter().try_for_each(|layer| {
        with_file(&layer_path(output, layer.name, "geojson"), |file| {
            write!(
                file,
                "{{\"type\":\"FeatureCollection\",\"name\":{},\"features\":[",
                serde_json::to_string(layer.name)?
            )?;
            for (index, (geometry, values)) in layer.rows().enumerate() {
                file.write_all(if index == 0 { b"\n" } else { b",\n" })?;
                let properties = Properties(&layer.columns, values);
                serde_json::to_writer(&mut *file, &Feature { properties, geometry: geometry.map(conforming) })?;
            }
            Ok(file.write_all(b"\n]}\n")?)
        })
    })
}

fn conforming(geometry: &Geometry) -> geojson::Geometry {
    let mut geometry = match geometry {
        Geometry::Polygon(polygon) => polygon.orient(Direction::Default).into(),
        Geometry::MultiPolygon(polygons) => polygons.orient(Direction::Default).into(),
        other => other.clone(),
    };
    let round = |degrees: f64| (degrees * ROUNDING).round() / ROUNDING;
    geometry.map_coords_in_place(|point| (round(point.x), round(point.y)).into());
    geojson::Geometry::new((&geometry).into())
}

#[derive(Serialize)]
#[serde(tag = "type")]
struct Feature<'a> {
    properties: Properties<'a>,
    geometry: Option<geojson::Geometry>,
}

struct Properties<'a>(&'a [Column], &'a [Value]);

impl Serialize for Properties<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|column| &column.name).zip(self.1))
    }
}

impl crate::Layer {
    /// Each feature as one line of GeoJSON, in the layer's own CRS. A fault is the foreign member `fault`.
    pub fn geojson_lines(&self) -> impl Iterator<Item = String> {
        self.features.iter().map(|feature| {
            let mut geometry = feature.geometry.as_ref().map(|geometry| geojson::Geometry::new(geometry.into()));
            if let (Some(Geometry::Point(point)), Some(z)) = (&feature.geometry, feature.z) {
                geometry = Some(geojson::Geometry::new_point([point.x(), point.y(), z]));
            }
            let mut json =
                serde_json::json!(Feature { properties: Properties(&self.columns, &feature.values), geometry });
            if let Some(fault) = &feature.fault {
                json["fault"] = fault.as_str().into();
            }
            json.to_string()
        })
    }
}
