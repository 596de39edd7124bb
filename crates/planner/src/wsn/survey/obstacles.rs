//! Counting the buildings that a link passes through.

use std::collections::BTreeMap;

use geo::LineString;
use spanwright_gis::{Feature, Layer};

use super::ray::Ray;
use super::walls::Walls;
use super::{columns, length, woods};
use crate::attribute::Attribute;
use crate::design::Issues;
use crate::{Inputs, Result, Role, Settings};

/// A building of unknown height is taken to be this high, and above both antennas.
const USUAL_HEIGHT_M: f64 = 12.0;

pub(super) struct Obstacles {
    walls: Walls,
    heights: Vec<Option<f64>>,
}

fn outlines(feature: &Feature) -> impl Iterator<Item = &LineString> {
    let rings =
        feature.polygons().into_iter().flat_map(|polygon| polygon.interiors().iter().chain([polygon.exterior()]));
    rings.chain(feature.lines())
}

/// Which features of a mixed export of OpenStreetMap are tracts of land. In other data such a column describes a building.
fn open_land(layer: &Layer) -> Vec<bool> {
    let (building, rows) = (Attribute::first(layer, "building_tag"), 0..layer.features.len());
    let tags = Attribute::meaning(layer, "land");
    let is_osm = rows.clone().any(|id| building.has(id));
    rows.map(|id| is_osm && !building.has(id) && tags.iter().any(|tag| tag.has(id))).collect()
}

impl Obstacles {
    pub(super) fn new(inputs: &Inputs, settings: &Settings, issues: &mut Issues) -> Result<Option<Self>> {
        let Some(layer) = inputs.layer(Role::Obstacles) else { return Ok(None) };
        let (column, is_wood) = (columns::find(layer, settings, "obstacles.height_column")?, woods::among(layer));
        let mut height = |id: usize| {
            let stated = (!is_wood[id]).then(|| length::metres(column, id, &(0.0..=1000.0), issues)).flatten();
            stated.filter(|&metres| metres > 0.0).or(settings.obstacles.height_m)
        };
        let heights = (0..layer.features.len()).map(&mut height).collect();
        let points =
            layer.features.iter().filter(|feature| feature.geometry.is_some() && outlines(feature).next().is_none());
        if let count @ 1.. = points.count() {
            issues.add(
                "input",
                None,
                format!("The obstacles: {count} are points, which block no link. Give outlines."),
            );
        }
        let is_land = open_land(layer);
        let tracts = layer.features.iter().enumerate().filter(|&(id, _)| is_land[id] && !is_wood[id]);
        if let count @ 1.. = tracts.filter(|(_, feature)| outlines(feature).next().is_some()).count() {
            issues.add("input", None, format!("The obstacles: {count} are land and no buildings, and block no link."));
        }
        let buildings = (0..).zip(&layer.features).filter(|(id, _)| !is_wood[*id as usize] && !is_land[*id as usize]);
        let walls = Walls::new(buildings.flat_map(|(id, feature)| outlines(feature).map(move |line| (id, line))));
        Ok(Some(Self { walls, heights }))
    }

    fn height(&self, building: u32, ray: &Ray) -> f64 {
        let antenna = |end: usize| ray.path.tops[end] - ray.path.grounds[end];
        self.heights[building as usize].unwrap_or(USUAL_HEIGHT_M.max(antenna(0).max(antenna(1)) + 1.0))
    }

    /// The buildings with a wall that the ray passes below the roof. Counting stops just after `enough`.
    pub(super) fn crossed(&self, ray: &Ray, enough: usize) -> usize {
        let mut buildings = Vec::new();
        for (building, share) in self.walls.crossings(ray.line) {
            if !buildings.contains(&building) && ray.height(share) < self.height(building, ray) {
                buildings.push(building);
            }
            if buildings.len() > enough {
                break;
            }
        }
        buildings.len()
    }

    /// From the first wall of each building to its last, with its height.
    pub(super) fn under(&self, ray: &Ray) -> Vec<([f64; 2], f64)> {
        let mut spans = BTreeMap::new();
        for (building, share) in self.walls.crossings(ray.line) {
            let span = spans.entry(building).or_insert([share; 2]);
            *span = [span[0].min(share), span[1].max(share)];
        }
        spans.into_iter().map(|(building, span)| (span, self.height(building, ray))).collect()
    }
}
