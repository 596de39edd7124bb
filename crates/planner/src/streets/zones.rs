//! Asking many points whether they lie in any of many polygons.

use geo::indexed::IntervalTreeMultiPolygon;
use geo::{BoundingRect, Coord, Intersects, Polygon};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

#[derive(Default)]
pub(crate) struct Zones {
    boxes: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
    /// Indexed one by one, as they may overlap.
    polygons: Vec<IntervalTreeMultiPolygon<f64>>,
}

impl Zones {
    pub(crate) fn new<'a>(zones: impl IntoIterator<Item = &'a Polygon>) -> Self {
        let (mut boxes, mut polygons) = (Vec::new(), Vec::new());
        for (polygon, bounds) in zones.into_iter().filter_map(|polygon| Some((polygon, polygon.bounding_rect()?))) {
            boxes.push(GeomWithData::new(
                Rectangle::from_corners(bounds.min().into(), bounds.max().into()),
                polygons.len(),
            ));
            polygons.push(IntervalTreeMultiPolygon::new(&polygon.clone().into()));
        }
        Self { boxes: RTree::bulk_load(boxes), polygons }
    }

    pub(crate) fn contain(&self, point: Coord) -> bool {
        self.boxes.locate_all_at_point(point.into()).any(|entry| self.polygons[entry.data].intersects(&point))
    }
}
