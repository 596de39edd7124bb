//! One layer in longitude and latitude.

use std::collections::{BTreeSet, HashSet};

use geo::{BoundingRect, Coord, CoordsIter, Intersects, MapCoordsInPlace, Rect, coord};
use serde::Serialize;
use spanwright_gis::{Crs, Layer, Value};

use super::encode::{Kind, LayerWriter, Path};
use super::tile::{PIXEL, Tile};
use crate::failure::Result;

/// Plain metres are drawn on the equator, where the map's scale bar is true for them. The page has the same figure.
pub(super) const METRES_PER_DEGREE: f64 = 111_195.08;
/// The columns that styles read. The rest are fetched on a click.
const STYLED: [&str; 8] = ["kind", "status", "role", "through", "change", "fibres", "cabinet", "outage"];
/// From this zoom on, no feature gives way to another.
const FULL_DETAIL: u8 = 16;

/// Longitude and latitude.
pub(crate) type Position = [f64; 2];

#[derive(Serialize)]
pub(crate) struct Row {
    pub(crate) at: Option<Position>,
    values: serde_json::Map<String, serde_json::Value>,
}

pub(crate) struct Sheet {
    layer: Layer,
    boxes: Vec<Option<Rect>>,
    /// Longitudes lie within half a turn of this one, so a town on the 180th meridian stays in one piece.
    meridian: f64,
    styled: Vec<usize>,
}

impl Sheet {
    pub(super) fn new(mut layer: Layer) -> Result<Self> {
        let mut scale = 1.0;
        match &layer.crs {
            Some(crs) if !crs.is_local() => layer.reproject(&Crs::wgs84())?,
            _ => scale /= METRES_PER_DEGREE,
        }
        let first = layer.features.iter().find_map(|feature| feature.geometry.as_ref()?.coords_iter().next());
        let meridian = first.map_or(0.0, |place| place.x * scale);
        let place = |at: Coord| {
            let at = at * scale;
            coord! { x: at.x + 360.0 * ((meridian - at.x) / 360.0).round(), y: at.y }
        };
        let boxes = (layer.features.iter_mut())
            .map(|feature| {
                let geometry = feature.geometry.as_mut()?;
                geometry.map_coords_in_place(place);
                geometry.bounding_rect()
            })
            .collect();
        let is_styled = |name: &str| match name {
            "id" => layer.name.starts_with("cabinet"),
            "label" => matches!(layer.name.as_str(), "cabinets" | "terminals"),
            name => STYLED.contains(&name),
        };
        let styled = (0..layer.columns.len()).filter(|&at| is_styled(&layer.columns[at].name)).collect();
        Ok(Self { layer, boxes, meridian, styled })
    }

    pub(super) fn name(&self) -> &str {
        &self.layer.name
    }

    pub(super) fn bounds(&self) -> Option<Rect> {
        self.layer.bounds()
    }

    pub(crate) fn rows(&self) -> Vec<Row> {
        (0..self.boxes.len()).filter_map(|index| self.row(index)).collect()
    }

    pub(crate) fn row(&self, index: usize) -> Option<Row> {
        let feature = self.layer.features.get(index)?;
        let names = self.layer.columns.iter().map(|column| column.name.clone());
        let values = names.zip(feature.values.iter().map(|value| serde_json::json!(value))).collect();
        Some(Row { at: self.position(index), values })
    }

    pub(crate) fn position(&self, index: usize) -> Option<Position> {
        Some(self.layer.features.get(index)?.position()?.into())
    }

    /// Each feature's text in a column, empty where it has none.
    pub(crate) fn texts(&self, column: &str) -> impl Iterator<Item = &str> {
        let column = self.layer.find_column(column);
        self.layer
            .features
            .iter()
            .map(move |feature| column.and_then(|at| label(&feature.values[at])).unwrap_or_default())
    }

    pub(super) fn labels(&self) -> BTreeSet<&str> {
        ["kind", "status", "role", "through"].into_iter().flat_map(|column| self.texts(column)).collect()
    }

    /// A feature's lines and outer rings.
    pub(crate) fn outline(&self, index: usize) -> Vec<Vec<Position>> {
        let Some(feature) = self.layer.features.get(index) else { return Vec::new() };
        let lines = feature.lines().into_iter().chain(feature.polygons().into_iter().map(geo::Polygon::exterior));
        lines.map(|line| line.coords_iter().map(Position::from).collect()).collect()
    }

    pub(super) fn tile(&self, tile: Tile) -> Vec<u8> {
        let tile = tile.nearest(self.meridian);
        let window = tile.window();
        let mut writer = LayerWriter::default();
        let mut taken = HashSet::new();
        for (index, (feature, bounds)) in self.layer.features.iter().zip(&self.boxes).enumerate() {
            if !bounds.is_some_and(|bounds| bounds.intersects(&window)) {
                continue;
            }
            let (kind, paths) = tile.cut(feature);
            let values = || self.styled.iter().map(|&column| &feature.values[column]);
            // Of specks that would be drawn alike on one spot, the first stands for all.
            let hidden = tile.z < FULL_DETAIL
                && speck(kind, &paths)
                    .is_some_and(|spot| !taken.insert((spot, values().filter_map(label).collect::<Vec<_>>())));
            if !hidden && !paths.is_empty() {
                writer.add(index, kind, &paths, values());
            }
        }
        writer.finish(self.name(), self.styled.iter().map(|&column| self.layer.columns[column].name.as_str()))
    }
}

fn label(value: &Value) -> Option<&str> {
    if let Value::Text(text) = value { Some(text) } else { None }
}

/// Where a feature is, if it is too small for its shape to show. Lines keep both ends, so that a route stays unbroken.
fn speck(kind: Kind, paths: &[Path]) -> Option<[[i32; 2]; 2]> {
    let [path] = paths else { return None };
    let (first, last) = (*path.first()?, *path.last()?);
    let cell = |point: [i32; 2]| point.map(|value| value.div_euclid(2 * PIXEL));
    let is_small = path.iter().all(|point| (point[0] - first[0]).abs().max((point[1] - first[1]).abs()) <= 2 * PIXEL);
    is_small.then(|| [cell(first), cell(if kind == Kind::Lines { last } else { first })])
}
