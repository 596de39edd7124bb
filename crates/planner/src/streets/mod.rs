//! The street graph: every straight piece of route that a cable may take, in the job's metric frame.

mod barriers;
mod carriageways;
mod course;
mod duct_pools;
mod ducts;
mod gaps;
mod graph;
mod index;
mod noding;
mod overpasses;
mod poles;
mod sealed_ducts;
mod sides;
mod snap;
mod spans;
mod stretch;
#[cfg(test)]
mod tests;
mod zones;

pub(crate) use barriers::{Barrier, Barriers, Obstacle, Severed, Toll};
pub(crate) use carriageways::{Carriageway, Carriageways, CentreLines};
pub(crate) use course::{Course, Span};
pub(crate) use graph::{Edge, Kind, Side, StreetGraph};
pub(crate) use index::{SegmentIndex, Spot, crossing, for_each_in, project, trimmed};
pub(crate) use noding::RoadLine;
pub(crate) use overpasses::lift_overpasses;
pub(crate) use poles::Overhead;
pub(crate) use spans::ON_THE_SPAN_M;
pub(crate) use zones::Zones;

use geo::Coord;

/// Points closer than this, in metres, are one point.
pub(crate) const SAME_POINT_M: f64 = 0.01;

/// The distance in the frame's plane: good for tolerances, while prices use ground lengths.
pub(crate) fn apart(a: Coord, b: Coord) -> f64 {
    let step = a - b;
    (step.x * step.x + step.y * step.y).sqrt()
}

pub(crate) fn dot(a: Coord, b: Coord) -> f64 {
    a.x * b.x + a.y * b.y
}

/// Positive if `b` points to the left of `a`.
pub(crate) fn cross(a: Coord, b: Coord) -> f64 {
    a.x * b.y - a.y * b.x
}

/// The direction from one point to another, as a step of one metre; none if they coincide.
pub(crate) fn heading(from: Coord, to: Coord) -> Coord {
    (to - from) / apart(from, to).max(f64::MIN_POSITIVE)
}

pub(crate) fn middle(line: geo::Line) -> Coord {
    (line.start + line.end) / 2.0
}
