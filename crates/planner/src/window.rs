//! The part of the world that a job with an area needs, so that a regional extract is not held whole.

use geo::{BoundingRect, Coord, Intersects, MultiPoint, Rect, coord};
use spanwright_gis::{self as gis, Crs, Layer};

use crate::inputs::is_degrees;
use crate::{Edit, Project};

/// Routes may leave the area, and the straight way to a hub, by this many metres.
const MARGIN_M: f64 = 2000.0;
const METRES_PER_DEGREE: f64 = 111_000.0;

/// The box in degrees round the area and the sites that files give, with its margin.
pub(crate) fn round<'a>(layers: impl Iterator<Item = &'a Layer>) -> Option<Rect> {
    let mut corners = Vec::new();
    for (bounds, crs) in layers.filter_map(|layer| layer.bounds().zip(layer.crs.as_ref())) {
        let mut own = bounds.to_polygon().exterior().0.clone();
        gis::transform(&mut own, crs, &Crs::wgs84()).ok()?;
        corners.extend(own);
    }
    with_margin(corners)
}

/// The window, grown round any site or area that an edit puts outside it.
pub(crate) fn with_edits(window: Rect, project: &Project) -> Option<Rect> {
    let moves_the_job =
        |edit: &&Edit| matches!(edit.parts().0, Edit::Place { .. } | Edit::Move { .. } | Edit::Area { .. });
    let places = project.edits.iter().filter(moves_the_job).flat_map(|edit| edit.clone().places_mut().to_vec());
    let outside = places.filter(|&place| is_degrees(place)).map(Coord::from).filter(|place| !window.intersects(place));
    let Some(more) = with_margin(outside.collect()) else { return Some(window) };
    MultiPoint::from(vec![window.min(), window.max(), more.min(), more.max()]).bounding_rect()
}

fn with_margin(points: Vec<Coord>) -> Option<Rect> {
    let bounds = MultiPoint::from(points).bounding_rect().filter(|bounds| bounds.width().is_finite())?;
    let degrees = MARGIN_M / METRES_PER_DEGREE;
    let margin = coord! { x: degrees / bounds.center().y.to_radians().cos().max(0.01), y: degrees };
    Some(Rect::new(bounds.min() - margin, bounds.max() + margin))
}
