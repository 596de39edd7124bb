//! The street graph: every straight piece of route that a cable may take, in the job's metric frame.

mod barriers;
mod ducts;
mod gaps;
mod graph;
mod index;
mod noding;
mod poles;
mod snap;
mod stretch;
#[cfg(test)]
mod tests;
mod zones;

pub(crate) use barriers::Barriers;
pub(crate) use graph::{Edge, Kind, StreetGraph};
pub(crate) use index::{SegmentIndex, Spot, crossing, project};
pub(crate) use noding::RoadLine;
pub(crate) use zones::Zones;

use geo::Coord;

/// Points closer than this, in metres, are one point.
pub(crate) const SAME_POINT_M: f64 = 0.01;

/// The distance in the frame's plane: good for tolerances, while prices use ground lengths.
pub(crate) fn apart(a: Coord, b: Coord) -> f64 {
    let step = a - b;
    (step.x * step.x + step.y * step.y).sqrt()
}
