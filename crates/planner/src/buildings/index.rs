//! Finding the footprint that a point lies in.

use geo::{Area, BoundingRect, Coord, Distance, Euclidean, Point, Polygon};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use spanwright_gis::Layer;

/// An entrance is mapped on its wall, and rounding puts it this far to either side, in metres.
const ON_THE_WALL_M: f64 = 0.1;

type Part<'a> = GeomWithData<Rectangle<[f64; 2]>, (usize, &'a Polygon)>;

pub(crate) struct FootprintIndex<'a>(RTree<Part<'a>>);

impl<'a> FootprintIndex<'a> {
    pub(crate) fn new(layer: &'a Layer, is_building: impl Fn(usize) -> bool) -> Self {
        let features = layer.features.iter().enumerate().filter(|&(index, _)| is_building(index));
        let parts = features.flat_map(|(index, feature)| feature.polygons().into_iter().map(move |part| (index, part)));
        let boxed = parts.filter_map(|(index, part)| {
            let bounds = part.bounding_rect()?;
            Some(Part::new(Rectangle::from_corners(bounds.min().into(), bounds.max().into()), (index, part)))
        });
        Self(RTree::bulk_load(boxed.collect()))
    }

    /// The footprint round a point; of several, the smallest.
    pub(crate) fn holding(&self, at: Coord) -> Option<usize> {
        self.within(at, ON_THE_WALL_M).first().copied()
    }

    /// Those within some metres of a point, the nearest first.
    pub(crate) fn within(&self, at: Coord, metres: f64) -> Vec<usize> {
        let near = AABB::from_corners([at.x - metres, at.y - metres], [at.x + metres, at.y + metres]);
        let parts = self.0.locate_in_envelope_intersecting(near).map(|part| part.data);
        let ranked = parts.map(|(index, part)| (Euclidean.distance(&Point(at), part), part.unsigned_area(), index));
        let mut ranked: Vec<_> = ranked.filter(|&(distance, ..)| distance <= metres).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)).then(a.2.cmp(&b.2)));
        ranked.into_iter().map(|(.., index)| index).collect()
    }
}
