//! GeoJSON as RFC 7946 has it: a file for each layer, in WGS 84, outer rings anticlockwise.

use std::io::Write;
use std::path::Path;

use geo::orient::Direction;
use geo::{Geometry, MapCoordsInPlace, Orient};
use spanwright_files::GeoJsonFeature;

use super::{Placed, Written, layer_path, with_file};

/// Nine decimals of a degree are a tenth of a millimetre.
const ROUNDING: f64 = 1e9;

pub(super) fn write(output: &Path, layers: &[Placed], credit: Option<&str>) -> Written {
    let credit = credit.map(|credit| format!("\"attribution\":{},", serde_json::json!(credit))).unwrap_or_default();
    layers.iter().try_for_each(|layer| {
        with_file(&layer_path(output, layer.name, "geojson"), |file| {
            write!(
                file,
                "{{\"type\":\"FeatureCollection\",\"name\":{},{credit}\"features\":[",
                serde_json::to_string(layer.name)?
            )?;
            for (index, (geometry, values)) in layer.rows().enumerate() {
                file.write_all(if index == 0 { b"\n" } else { b",\n" })?;
                let feature = GeoJsonFeature::new(&layer.columns, values, geometry.map(conforming));
                serde_json::to_writer(&mut *file, &feature)?;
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
