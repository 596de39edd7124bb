//! The polygons among the buildings that are tracts of land: a street's parcel, a block, the bounds of the job.

use geo::{Area, BoundingRect, Contains, Distance, Euclidean, Line, Point, Polygon};
use rayon::prelude::*;
use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};
use spanwright_gis::Layer;

use crate::Settings;
use crate::attribute::Attribute;
use crate::ftth::streets_on_the_ground;
use crate::streets::{SegmentIndex, apart};

/// No tract is smaller, in square metres.
const LEAST_M2: f64 = 200.0;
/// Smaller ones, in square metres, may be stairs and plant on a roof.
const LEAST_FOOTPRINT_M2: f64 = 30.0;
const MANY_FOOTPRINTS: usize = 3;
/// Footprints that cover more of an outline than this are the parts of a building.
const MOST_COVERED: f64 = 0.7;
/// A building may be drawn over a street for less than this, in metres.
const STREET_M: f64 = 40.0;
/// With an address, it is a street's land only if it is no wider than this beside it, in metres.
const WIDEST_STREET_M: f64 = 25.0;
/// A street is tested this often, and counts where it is this far from the edge, in metres. Parcels may meet on it.
const STEP_M: f64 = 5.0;
const INSIDE_M: f64 = 1.5;

type Middle = GeomWithData<[f64; 2], (usize, f64)>;

/// Each with what it is. Only features that `count` are looked at, or counted as footprints.
pub(super) fn find(layer: &Layer, roads: Option<&Layer>, counts: impl Fn(usize) -> bool) -> Vec<(usize, &'static str)> {
    let tag = Attribute::first(layer, "building_tag");
    // A register of buildings has no land, but a mixed export may.
    if layer.keeps_all_rows() || (layer.profiles().next().is_some() && tag.name().is_none()) {
        return Vec::new();
    }
    let parts = |keep: &dyn Fn(usize) -> bool| -> Vec<(usize, &Polygon, f64)> {
        let features = layer.features.iter().enumerate().filter(|&(index, _)| counts(index) && keep(index));
        features
            .flat_map(|(index, row)| row.polygons().into_iter().map(move |part| (index, part, part.unsigned_area())))
            .collect()
    };
    let mut large = parts(&|index| !tag.has(index));
    large.retain(|&(.., area)| area >= LEAST_M2);
    if large.is_empty() {
        return Vec::new();
    }
    let middles = parts(&|_| true)
        .into_iter()
        .filter(|&(.., area)| area >= LEAST_FOOTPRINT_M2)
        .filter_map(|(index, part, area)| Some(Middle::new(part.bounding_rect()?.center().into(), (index, area))));
    let (middles, usual) = (RTree::bulk_load(middles.collect()), Settings::default());
    let streets = SegmentIndex::new((0..).zip(streets_on_the_ground(roads, &usual).unwrap_or_default()));
    let addresses = Attribute::all(layer, &usual, "columns.address").unwrap_or_default();
    let what = |&(index, part, area): &(usize, &Polygon, f64)| {
        let metres = street_metres(part, &streets);
        let is_a_plot = addresses.iter().any(|column| column.has(index)) && area > metres * WIDEST_STREET_M;
        let by_streets = (metres >= STREET_M && !is_a_plot).then_some("land that holds a street");
        by_streets.or(holds_footprints((index, part, area), &middles).then_some("land that holds buildings"))
    };
    large.par_iter().filter_map(|part| Some((part.0, what(part)?))).collect()
}

fn holds_footprints((index, part, area): (usize, &Polygon, f64), middles: &RTree<Middle>) -> bool {
    let Some(bounds) = part.bounding_rect() else { return false };
    let near = middles.locate_in_envelope(AABB::from_corners(bounds.min().into(), bounds.max().into()));
    let inside = near.filter(|other| {
        other.data.0 != index && other.data.1 < area / 2.0 && part.contains(&Point::from(*other.geom()))
    });
    let (count, covered) = inside.fold((0, 0.0), |(count, covered), other| (count + 1, covered + other.data.1));
    count >= MANY_FOOTPRINTS && covered < MOST_COVERED * area
}

fn street_metres(part: &Polygon, streets: &SegmentIndex) -> f64 {
    let Some(bounds) = part.bounding_rect() else { return 0.0 };
    let is_inside =
        |at: &Point| bounds.contains(at) && part.contains(at) && Euclidean.distance(at, part.exterior()) >= INSIDE_M;
    let inside = |line: Line| {
        let length = apart(line.start, line.end);
        let steps = (length / STEP_M).ceil().clamp(1.0, 1000.0);
        let places = (0..steps as u32).map(|step| Point(line.start + line.delta() * ((f64::from(step) + 0.5) / steps)));
        places.filter(is_inside).count() as f64 * length / steps
    };
    streets.around(Line::new(bounds.min(), bounds.max()), 0.0).map(|(_, line)| inside(line)).sum()
}
