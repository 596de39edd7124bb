//! Counting the buildings that a link passes through.

use geo::{Line, LineString};
use spanwright_gis::{Feature, Layer};

use crate::attribute::Attribute;
use crate::design::Issues;
use crate::streets::{SegmentIndex, apart, crossing};

/// A long link is looked up in pieces of this length, as its own box would hold half the town.
const PIECE_M: f64 = 60.0;
const MOST_PIECES: f64 = 500.0;

pub(in crate::wsn) struct Obstacles {
    walls: SegmentIndex,
    /// Infinite where the layer states none.
    heights: Vec<f64>,
}

fn outlines(feature: &Feature) -> impl Iterator<Item = &LineString> {
    let rings =
        feature.polygons().into_iter().flat_map(|polygon| polygon.interiors().iter().chain([polygon.exterior()]));
    rings.chain(feature.lines())
}

impl Obstacles {
    pub(in crate::wsn) fn new(layer: &Layer, issues: &mut Issues) -> Self {
        let height = Attribute::named(layer, "height");
        let heights = (0..layer.features.len()).map(|id| height.amount(id, issues).filter(|&metres| metres > 0.0));
        let heights = heights.map(|height| height.unwrap_or(f64::INFINITY)).collect();
        let points =
            layer.features.iter().filter(|feature| feature.geometry.is_some() && outlines(feature).next().is_none());
        if let count @ 1.. = points.count() {
            issues.add(
                "input",
                None,
                format!("The obstacles: {count} are points, which block no link. Give outlines."),
            );
        }
        let walls = (0..)
            .zip(&layer.features)
            .flat_map(|(id, feature)| outlines(feature).flat_map(LineString::lines).map(move |wall| (id, wall)));
        Self { walls: SegmentIndex::new(walls), heights }
    }

    /// The buildings with a wall that the link passes below the roof. Counting stops soon after `enough`.
    pub(super) fn crossed(&self, link: Line, antennas: [f64; 2], enough: usize) -> usize {
        let length = apart(link.start, link.end);
        let pieces = (length / PIECE_M).ceil().min(MOST_PIECES);
        let mut buildings = Vec::new();
        for piece in (0..pieces as u32).map(f64::from) {
            let [start, end] = [piece, piece + 1.0].map(|count| link.start + link.delta() * (count / pieces));
            for (building, wall) in self.walls.around(Line::new(start, end), 0.0) {
                let height_at = |at| antennas[0] + (antennas[1] - antennas[0]) * apart(link.start, at) / length;
                let is_blocked =
                    || crossing(link, wall).is_some_and(|at| height_at(at) < self.heights[building as usize]);
                if !buildings.contains(&building) && is_blocked() {
                    buildings.push(building);
                }
                if buildings.len() > enough {
                    return buildings.len();
                }
            }
        }
        buildings.len()
    }
}
