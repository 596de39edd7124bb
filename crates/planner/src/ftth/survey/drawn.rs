//! The routes and barriers that the user draws, as further features of their layers.

use std::borrow::Cow;

use geo::{Coord, LineString};
use spanwright_gis::{Layer, Shape, Value};

use crate::streets::{apart, project};
use crate::{Edit, Error, Inputs, Position, Result, Role};

/// The end of a drawn route joins a road this near, in metres.
const SNAP_M: f64 = 12.0;

pub(super) fn lines(edits: &[Edit], role: Role) -> impl Iterator<Item = &Vec<Position>> {
    edits.iter().filter_map(move |edit| match (edit, role) {
        (Edit::DrawRoute { line }, Role::Roads) | (Edit::DrawBarrier { line }, Role::Barriers) => Some(line),
        _ => None,
    })
}

/// The roads or the barriers with the drawn ones after them; `None` if there are neither.
pub(super) fn layer<'a>(inputs: &'a Inputs, edits: &[Edit], role: Role) -> Result<Option<Cow<'a, Layer>>> {
    let mut layer = inputs.layer(role).map(Cow::Borrowed);
    for line in lines(edits, role) {
        let mut points = inputs.locate_all(line)?;
        let Some(last) = points.len().checked_sub(1).filter(|&last| last > 0) else {
            return Err(Error::project("a drawn line has fewer than two points. Draw it again."));
        };
        let empty = || Cow::Owned(Layer::new(&role.to_string(), Shape::Line, Some(inputs.frame().crs().clone()), &[]));
        let layer = layer.get_or_insert_with(empty).to_mut();
        for end in [0, last].into_iter().filter(|_| role == Role::Roads) {
            points[end] = snapped(points[end], layer);
        }
        layer.push(Some(LineString(points).into()), vec![Value::Null; layer.columns.len()]);
    }
    Ok(layer)
}

fn snapped(end: Coord, roads: &Layer) -> Coord {
    let segments = roads.features.iter().flat_map(|road| road.lines()).flat_map(LineString::lines);
    let near = segments.map(|segment| project(end, segment)).filter(|&at| apart(at, end) <= SNAP_M);
    near.min_by(|&a, &b| apart(a, end).total_cmp(&apart(b, end))).unwrap_or(end)
}
