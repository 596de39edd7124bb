//! The plots of land that the user gives, and which of them are private.

use std::collections::BTreeMap;

use geo::{Area, Coord, Line};
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use rustc_hash::FxHashSet;
use spanwright_gis::Layer;

use super::footprints::{Outline, widened};
use crate::design::Issues;
use crate::streets::{SegmentIndex, apart, for_each_in, heading};

/// A parcel holds a street, or a road runs through it, with more of it than this, in metres.
const THROUGH_M: f64 = 10.0;
/// The land that a street takes, in metres.
const STREET_WIDTH_M: f64 = 10.0;
/// This near to the centre line of a street, in metres, land is public whichever parcel holds it.
const CARRIAGEWAY_M: f64 = 3.0;
/// Boundaries are drawn no truer than this, in metres, so a line may cut that much off a corner.
const CLIP_M: f64 = 0.5;
/// A building stands on each parcel that holds a corner of it, moved inward by this, in metres.
const INSET_M: f64 = 1.5;

pub(in crate::ftth) struct Parcels {
    /// One for each feature.
    outlines: Vec<Outline>,
    private: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
    /// Those that drops start in the middle of. None where they start at the kerbs.
    streets: SegmentIndex,
}

impl Parcels {
    /// `streets` are the pieces of the public carriageways.
    pub(super) fn new(
        layer: &Layer,
        (streets, has_kerbs): (&[Line], bool),
        homes: impl Iterator<Item = Coord>,
        issues: &mut Issues,
    ) -> Self {
        let outlines: Vec<Outline> = layer
            .features
            .par_iter()
            .map(|parcel| Outline::new(Some(parcel), parcel.position().unwrap_or_default()))
            .collect();
        let mut boxes = Vec::new();
        for (index, (parcel, outline)) in layer.features.iter().zip(&outlines).enumerate() {
            if outline.has_walls() {
                boxes.push(GeomWithData::new(outline.bounds().into(), index));
            } else if parcel.geometry.is_some() {
                let message = format!("Parcel {} is no polygon, and is not used.", layer.row(index));
                issues.add("not_an_area", parcel.position(), message);
            }
        }
        let mut parcels = Self {
            outlines,
            private: RTree::bulk_load(boxes.clone()),
            streets: SegmentIndex::new((0..).zip(streets.iter().copied()).filter(|_| !has_kerbs)),
        };
        let mut street_m = vec![0.0; layer.features.len()];
        for (parcel, metres) in streets.iter().flat_map(|&street| parcels.under(street)) {
            street_m[parcel] += metres;
        }
        let lived_on: FxHashSet<usize> = homes.flat_map(|home| parcels.holding(home)).collect();
        // A lane that ends in someone's yard does not make that public.
        let is_a_yard = |parcel: usize| {
            let area = || layer.features[parcel].polygons().into_iter().map(Area::unsigned_area).sum::<f64>();
            lived_on.contains(&parcel) && street_m[parcel] * STREET_WIDTH_M < area() / 2.0
        };
        boxes.retain(|parcel| street_m[parcel.data] <= THROUGH_M || is_a_yard(parcel.data));
        parcels.private = RTree::bulk_load(boxes);
        parcels
    }

    pub(super) fn outline(&self, parcel: usize) -> &Outline {
        &self.outlines[parcel]
    }

    /// The private parcels that a line passes through, each with the metres in it.
    fn under(&self, line: Line) -> Vec<(usize, f64)> {
        let mut found = Vec::new();
        for_each_in(&self.private, AABB::from_corners(line.start.into(), line.end.into()), |entry| {
            let metres = self.outlines[entry.data].metres_inside(line);
            found.extend((metres > 0.0).then_some((entry.data, metres)));
        });
        found
    }

    /// Whether a road lies on private land.
    pub(super) fn hold(&self, road: impl Iterator<Item = Line>) -> bool {
        let (mut inside, mut whole) = (0.0, 0.0);
        for line in road {
            inside += self.under(line).iter().map(|parcel| parcel.1).sum::<f64>();
            whole += apart(line.start, line.end);
        }
        inside > THROUGH_M && inside > whole / 2.0
    }

    fn holding(&self, at: Coord) -> impl Iterator<Item = usize> {
        let near = self.private.locate_all_at_point(at.into()).map(|entry| entry.data);
        near.filter(move |&parcel| self.outlines[parcel].holds(at))
    }

    /// The private parcels that share a boundary or a corner with one, or lie within a hair of it.
    pub(super) fn adjoining(&self, parcel: usize) -> Vec<usize> {
        let (own, mut found) = (&self.outlines[parcel], Vec::new());
        let touches = |a: &Outline, b: &Outline| a.vertices().any(|corner| b.is_nearer(corner, CLIP_M));
        for_each_in(&self.private, widened(own.bounds(), CLIP_M), |entry| {
            let other = &self.outlines[entry.data];
            found.extend((entry.data != parcel && (touches(own, other) || touches(other, own))).then_some(entry.data));
        });
        found
    }

    /// The private parcels that a building stands on. Flats may each have one, on top of one another.
    pub(super) fn of_building(&self, building: &Outline) -> Vec<usize> {
        let corners = building.vertices().map(|corner| corner + heading(corner, building.middle) * INSET_M);
        let mut own: Vec<usize> = corners.chain([building.middle]).flat_map(|at| self.holding(at)).collect();
        own.sort_unstable();
        own.dedup();
        own
    }

    /// The private parcels that some lines cross, but for those that are `allowed`, each with the metres in it.
    pub(super) fn crossed(&self, lines: impl IntoIterator<Item = Line>, allowed: &[usize]) -> BTreeMap<usize, f64> {
        let mut crossed = BTreeMap::new();
        for line in lines {
            let is_crossed = |(parcel, metres): &(usize, f64)| *metres > CLIP_M && !allowed.contains(parcel);
            if self.under(line).iter().any(is_crossed) {
                let under = self.off_the_street(line).into_iter().flat_map(|line| self.under(line));
                under.filter(is_crossed).for_each(|(parcel, metres)| *crossed.entry(parcel).or_default() += metres);
            }
        }
        crossed
    }

    /// A line from where it leaves the carriageway that it starts on.
    fn off_the_street(&self, line: Line) -> Option<Line> {
        let (length, way) = (apart(line.start, line.end), heading(line.start, line.end));
        let steps = (0..).map(|step| f64::from(step) * CLIP_M).take_while(|&metres| metres < length);
        let mut points = steps.map(|metres| line.start + way * metres);
        points
            .find(|&at| self.streets.outward(at, CARRIAGEWAY_M).next().is_none())
            .map(|start| Line::new(start, line.end))
    }
}
