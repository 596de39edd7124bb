//! Finds the features that are one building: a footprint given twice, a point in its footprint, flats on one point.

use geo::{Area, BooleanOps, MultiPolygon};
use rstar::RTree;
use rstar::primitives::GeomWithData;
use spanwright_gis::Layer;

use super::Building;
use crate::buildings::FootprintIndex;

/// Points this close, in metres, are one.
const SAME_POINT_M: f64 = 0.05;
/// Two footprints are one if they share this much of the larger: two surveys of a house differ by a metre or two.
const SHARED_AREA: f64 = 2.0 / 3.0;
/// Footprints that share so much have their middles within this share of the side of a square of their area.
const NEAR_MIDDLES: f64 = 0.3;

/// How a feature repeats another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::ftth) enum Repeat {
    SameFootprint,
    InFootprint,
    SamePoint,
}

/// Sets `part_of`. `areas` is `None` for points, and `is_building` false for what is neither house nor address.
pub(super) fn find(layer: &Layer, buildings: &mut [Building], areas: &[Option<f64>], is_building: &[bool]) {
    let placed = buildings.iter().enumerate().filter(|&(index, _)| is_building[index]);
    let middles = placed.filter_map(|(index, building)| Some(GeomWithData::new(<[f64; 2]>::from(building.at?), index)));
    let middles: Vec<_> = middles.collect();
    let tree = RTree::bulk_load(middles.clone());
    let outline = |index: usize| MultiPolygon(layer.features[index].polygons().into_iter().cloned().collect());

    for middle in &middles {
        let first = middle.data;
        let Some(area) = areas[first].filter(|_| buildings[first].part_of.is_none()) else { continue };
        for near in tree.locate_within_distance(*middle.geom(), NEAR_MIDDLES * NEAR_MIDDLES * area) {
            let other = near.data;
            let is_same = |other_area: f64| {
                let (own, theirs) = (outline(first), outline(other));
                own == theirs || own.intersection(&theirs).unsigned_area() >= SHARED_AREA * area.max(other_area)
            };
            let is_rival = other > first && buildings[other].part_of.is_none();
            if is_rival
                && areas[other].is_some_and(|other_area| {
                    other_area.min(area) >= SHARED_AREA * other_area.max(area) && is_same(other_area)
                })
            {
                buildings[other].part_of = Some((first, Repeat::SameFootprint));
            }
        }
    }

    let points: Vec<_> =
        middles.iter().filter(|point| areas[point.data].is_none() && buildings[point.data].is_inhabited()).collect();
    if points.is_empty() {
        return;
    }
    let footprints = FootprintIndex::new(layer, |index| is_building[index] && buildings[index].part_of.is_none());
    for point in &points {
        buildings[point.data].part_of =
            footprints.holding((*point.geom()).into()).map(|own| (own, Repeat::InFootprint));
    }
    for point in points {
        if buildings[point.data].part_of.is_some() {
            continue;
        }
        for near in tree.locate_within_distance(*point.geom(), SAME_POINT_M * SAME_POINT_M) {
            let other = &mut buildings[near.data];
            if near.data > point.data && areas[near.data].is_none() && other.is_inhabited() && other.part_of.is_none() {
                other.part_of = Some((point.data, Repeat::SamePoint));
            }
        }
    }
}
