//! Telling sheds and garages from homes, where the map gives them no type.
//!
//! Size alone will not do, since some villages have only small houses. An outbuilding belongs to a larger building nearby.

use geo::{BoundingRect, Distance, Euclidean, Line};
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use spanwright_gis::Layer;

use crate::ftth::survey::footprints::widened;
use crate::streets::SegmentIndex;

pub(in crate::ftth) const OUTBUILDING: &str = "It looks like an outbuilding";

/// In square metres: a shed is smaller than the first, a double garage than the second, and a barn than the third.
const SHED_M2: f64 = 40.0;
const GARAGE_M2: f64 = 50.0;
const BARN_M2: f64 = 100.0;
/// The smallest footprint of a house in a row.
const HOUSE_M2: f64 = 32.0;
/// How far from the wall of its house a shed may stand, and a double garage, in metres.
const SHED_M: f64 = 40.0;
const GARAGE_M: f64 = 15.0;
/// A building stands behind a house if it is this much farther from the street, and this near to it, in metres.
const BEHIND_M: f64 = 10.0;
const BACK_YARD_M: f64 = 25.0;
/// How many times as large as a shed its house is at least, and as a double garage.
const OVER_A_SHED: f64 = 1.6;
const OVER_A_GARAGE: f64 = 2.0;
/// Footprints nearer than this, in metres, share a wall.
const SHARED_WALL_M: f64 = 0.5;
/// How far round a footprint its neighbourhood reaches, in metres.
const NEIGHBOURHOOD_M: f64 = 50.0;
/// With more small footprints than this for each large one, the small ones are the houses.
const MOST_FOR_A_HOUSE: usize = 8;
/// The least number, and share, of the large neighbours that have an address where a missing one tells something.
const LEAST_ADDRESSED: (usize, f64) = (3, 0.8);

/// A footprint that would get fibre.
#[derive(Clone, Copy)]
pub(super) struct Footprint {
    pub(super) index: usize,
    pub(super) area: f64,
    pub(super) has_address: bool,
    /// Whether its type or its homes are stated.
    pub(super) is_described: bool,
    /// Whether it is a church, a school or the like. The small buildings round one are not its sheds.
    pub(super) is_public: bool,
}

/// The indices of those that are outbuildings.
pub(super) fn find(layer: &Layer, footprints: &[Footprint], streets: &[Line]) -> Vec<usize> {
    let is_in_doubt = |own: &&Footprint| own.area < BARN_M2 && !own.has_address && !own.is_described;
    if !footprints.iter().any(|own| is_in_doubt(&own)) {
        return Vec::new();
    }
    let geometry = |footprint: &Footprint| layer.features[footprint.index].geometry.as_ref();
    let bounds = |footprint: &Footprint| {
        let rect = geometry(footprint)?.bounding_rect()?;
        Some(AABB::<[f64; 2]>::from_corners(rect.min().into(), rect.max().into()))
    };
    let boxes = footprints.iter().filter_map(|&own| Some(GeomWithData::new(Rectangle::from(bounds(&own)?), own)));
    let tree = RTree::bulk_load(boxes.collect());
    let streets = SegmentIndex::new((0..).zip(streets.iter().copied()));
    let any_address = footprints.iter().any(|footprint| footprint.has_address);
    let is_outbuilding = |own: &Footprint| {
        let (shape, bounds) = (geometry(own)?, bounds(own)?);
        let around = |metres: f64| {
            let near = tree.locate_in_envelope_intersecting(widened(bounds, metres)).map(|entry| entry.data);
            near.filter(|other| other.index != own.index)
        };
        let has_within = |metres: f64, fits: &dyn Fn(&Footprint) -> bool| {
            let is_near =
                |other: Footprint| geometry(&other).is_some_and(|other| Euclidean.distance(shape, other) < metres);
            around(metres).filter(|other| fits(other)).any(is_near)
        };
        let middle = |footprint: &Footprint| layer.features[footprint.index].position().unwrap_or_default();
        let shares_its_block = |other: &Footprint| {
            !other.is_public && streets.crossed_by(Line::new(middle(own), middle(other))).next().is_none()
        };
        let setback = |footprint: &Footprint| streets.nearest(middle(footprint)).map_or(0.0, |spot| spot.distance);
        let (mut small, mut large, mut addressed) = (1, 0, 0);
        for other in around(NEIGHBOURHOOD_M) {
            let is_large = other.area >= GARAGE_M2;
            small += usize::from(!is_large);
            large += usize::from(
                is_large && (other.area >= BARN_M2 || other.has_address || !any_address || own.area < GARAGE_M2),
            );
            addressed += usize::from(other.has_address);
        }
        let lacks_its_address = addressed >= LEAST_ADDRESSED.0 && addressed as f64 >= LEAST_ADDRESSED.1 * large as f64;
        if lacks_its_address
            && has_within(SHED_M, &|house| {
                house.has_address && house.area >= OVER_A_SHED * own.area && shares_its_block(house)
            })
        {
            return Some(true);
        }
        let is_its_house = |times: f64| {
            move |house: &Footprint| house.area >= GARAGE_M2.max(times * own.area) && shares_its_block(house)
        };
        let is_its_twin = |other: &Footprint| (HOUSE_M2..OVER_A_SHED * own.area).contains(&other.area);
        let stands_before_it =
            |house: &Footprint| is_its_house(OVER_A_SHED)(house) && setback(own) > setback(house) + BEHIND_M;
        Some(match own.area {
            _ if small > MOST_FOR_A_HOUSE * large => false,
            HOUSE_M2..GARAGE_M2 if has_within(BACK_YARD_M, &stands_before_it) => true,
            // A terraced or semi-detached house is no larger.
            HOUSE_M2..GARAGE_M2 if has_within(SHARED_WALL_M, &is_its_twin) => false,
            ..SHED_M2 => has_within(SHED_M, &is_its_house(OVER_A_SHED)),
            SHED_M2..GARAGE_M2 => has_within(GARAGE_M, &is_its_house(OVER_A_GARAGE)),
            _ => false,
        })
    };
    let in_doubt = footprints.par_iter().filter(is_in_doubt).filter(|own| any_address || own.area < GARAGE_M2);
    in_doubt.filter(|own| is_outbuilding(own) == Some(true)).map(|own| own.index).collect()
}
