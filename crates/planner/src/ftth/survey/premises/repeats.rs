//! The points that are one building by where they lie: in a footprint, beside one, or on one point.

use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::Building;
use crate::buildings::FootprintIndex;

/// Points this close, in metres, are one.
const SAME_POINT_M: f64 = 0.05;

/// How a feature repeats another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::ftth) enum Repeat {
    SameFootprint,
    InFootprint,
    BesideFootprint,
    SamePoint,
    Part,
    SamePremise,
    /// It is the address of a block, whose flats are listed too.
    Parent,
}

impl Repeat {
    /// Whether it only says again what another does. That one may in turn be a part of a third.
    pub(in crate::ftth) fn is_echo(self) -> bool {
        matches!(self, Self::Part | Self::SamePremise | Self::Parent)
    }
}

/// Gives each point to the nearest footprint within some metres that `lacks_addresses`.
pub(super) fn beside_footprints(
    buildings: &mut [Building],
    points: &[usize],
    (footprints, metres): (&FootprintIndex, f64),
    lacks_addresses: impl Fn(usize, usize) -> bool,
) {
    for &point in points.iter().filter(|_| metres > 0.0) {
        let Some(at) = buildings[point].at.filter(|_| buildings[point].part_of.is_none()) else { continue };
        let near = footprints
            .within(at, metres)
            .into_iter()
            .map(|part| buildings[part].part_of.map_or(part, |(whole, _)| whole));
        let found = near.into_iter().find(|&footprint| lacks_addresses(footprint, point));
        buildings[point].part_of = found.map(|footprint| (footprint, Repeat::BesideFootprint));
        // It may be one door of many, so it does not lower the footprint's own count.
        buildings[point].entrances = buildings[point].entrances.max(found.is_some().into());
    }
}

pub(super) fn on_one_point(buildings: &mut [Building], points: &[usize]) {
    let placed = |&index: &usize| Some(GeomWithData::new(<[f64; 2]>::from(buildings[index].at?), index));
    let points: Vec<_> =
        points.iter().filter(|&&index| buildings[index].part_of.is_none()).filter_map(placed).collect();
    let tree = RTree::bulk_load(points.clone());
    for point in points {
        if buildings[point.data].part_of.is_some() {
            continue;
        }
        for near in tree.locate_within_distance(*point.geom(), SAME_POINT_M * SAME_POINT_M) {
            if near.data > point.data {
                buildings[near.data].part_of.get_or_insert((point.data, Repeat::SamePoint));
            }
        }
    }
}
