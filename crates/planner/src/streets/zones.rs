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
        for polygon in zones {
            let bounds =
                polygon.bounding_rect().map(|rect| Rectangle::from_corners(rect.min().into(), rect.max().into()));
            boxes.extend(bounds.map(|bounds| GeomWithData::new(bounds, polygons.len())));
            polygons.push(IntervalTreeMultiPolygon::new(&polygon.clone().into()));
        }
        Self { boxes: RTree::bulk_load(boxes), polygons }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.polygons.is_empty()
    }

    pub(crate) fn contain(&self, point: Coord) -> bool {
        self.holding(point).next().is_some()
    }

    /// The positions of the zones that hold the point.
    pub(crate) fn holding(&self, point: Coord) -> impl Iterator<Item = usize> {
        let near = self.boxes.locate_all_at_point(point.into()).map(|entry| entry.data);
        near.filter(move |&zone| self.polygons[zone].intersects(&point))
    }
}
