//! Polygons from rings that do not say which are holes.

use geo::coordinate_position::{CoordPos, coord_pos_relative_to_ring};
use geo::{Area, BoundingRect, Contains, Geometry, LineString, MultiPolygon, Polygon, Rect};

/// A ring inside an odd number of others is a hole. Their directions are not trusted, as exporters get them wrong.
pub(super) fn assemble(mut rings: Vec<LineString>) -> Geometry {
    if rings.len() == 1 {
        return Polygon::new(rings.remove(0), Vec::new()).into();
    }
    let mut outlines: Vec<Polygon> = rings.into_iter().map(|ring| Polygon::new(ring, Vec::new())).collect();
    let measure =
        |(index, outline): (usize, &Polygon)| Some((index, outline.bounding_rect()?, outline.unsigned_area()));
    let mut by_size: Vec<(usize, Rect, f64)> = outlines.iter().enumerate().filter_map(measure).collect();
    by_size.sort_by(|a, b| b.2.total_cmp(&a.2));
    let mut hole_of = vec![None; outlines.len()];
    for &(ring, bounds, area) in &by_size {
        let larger = &by_size[..by_size.partition_point(|other| other.2 > area)];
        let nearest = larger.iter().rev().find(|(outer, outer_bounds, _)| {
            outer_bounds.contains(&bounds) && encloses(outlines[*outer].exterior(), outlines[ring].exterior())
        });
        hole_of[ring] = nearest.map(|outer| outer.0).filter(|&outer| hole_of[outer].is_none());
    }
    for (ring, outer) in hole_of.into_iter().enumerate() {
        if let Some(outer) = outer {
            let (hole, _) = std::mem::replace(&mut outlines[ring], Polygon::empty()).into_inner();
            outlines[outer].interiors_push(hole);
        }
    }
    outlines.retain(|outline| !outline.exterior().0.is_empty());
    if outlines.len() == 1 { outlines.remove(0).into() } else { MultiPolygon(outlines).into() }
}

/// Rings may touch but do not cross, so one vertex off the outer ring decides.
fn encloses(outer: &LineString, inner: &LineString) -> bool {
    let mut positions = inner.coords().map(|&vertex| coord_pos_relative_to_ring(vertex, outer));
    positions.find(|position| *position != CoordPos::OnBoundary) != Some(CoordPos::Outside)
}
