//! Finding segments by place.

use std::ops::ControlFlow;

use geo::{Coord, Line};
use rstar::primitives::{self, GeomWithData};
use rstar::{AABB, RTree, RTreeObject};

use super::{apart, dot};

/// The point of a segment that is nearest to some place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Spot {
    pub(crate) segment: u32,
    pub(crate) at: Coord,
    pub(crate) distance: f64,
}

type Entry = GeomWithData<primitives::Line<[f64; 2]>, u32>;

#[derive(Debug, Default)]
pub(crate) struct SegmentIndex {
    tree: RTree<Entry>,
}

impl SegmentIndex {
    pub(crate) fn new(segments: impl Iterator<Item = (u32, Line)>) -> Self {
        // Projecting on a segment of no length would divide by zero.
        let long = segments.filter(|(_, line)| apart(line.start, line.end) > 1e-9);
        let entries = long.map(|(id, line)| Entry::new(primitives::Line::new(line.start.into(), line.end.into()), id));
        Self { tree: RTree::bulk_load(entries.collect()) }
    }

    /// Each segment that the line crosses, with the place.
    pub(crate) fn crossed_by(&self, line: Line) -> impl Iterator<Item = (u32, Coord)> {
        self.around(line, 0.0).filter_map(move |(id, other)| Some((id, crossing(line, other)?)))
    }

    pub(crate) fn nearest(&self, place: Coord) -> Option<Spot> {
        self.tree.nearest_neighbor(place.into()).map(|entry| spot(entry, place))
    }

    /// The segments within `radius`, nearest first.
    pub(crate) fn outward(&self, place: Coord, radius: f64) -> impl Iterator<Item = Spot> {
        let spots = self.tree.nearest_neighbor_iter(place.into()).map(move |entry| spot(entry, place));
        spots.take_while(move |spot| spot.distance <= radius)
    }

    /// The segments whose boxes come within `margin` of the line's box.
    pub(crate) fn around(&self, line: Line, margin: f64) -> impl Iterator<Item = (u32, Line)> {
        let bounds = AABB::<[f64; 2]>::from_corners(line.start.into(), line.end.into());
        let widened =
            AABB::from_corners(bounds.lower().map(|low| low - margin), bounds.upper().map(|high| high + margin));
        let entries = self.tree.locate_in_envelope_intersecting(widened);
        entries.map(|entry| (entry.data, Line::new(entry.geom().from, entry.geom().to)))
    }
}

/// Visits the entries whose boxes meet this one, without the stack that the tree's iterator keeps.
pub(crate) fn for_each_in<T: RTreeObject>(tree: &RTree<T>, bounds: T::Envelope, mut visit: impl FnMut(&T)) {
    let _: ControlFlow<()> = tree.locate_in_envelope_intersecting_int(bounds, |entry| {
        visit(entry);
        ControlFlow::Continue(())
    });
}

fn spot(entry: &Entry, place: Coord) -> Spot {
    let at = entry.geom().nearest_point(&place.into()).into();
    Spot { segment: entry.data, at, distance: apart(at, place) }
}

/// The point of a line that is nearest to a place.
#[inline]
pub(crate) fn project(place: Coord, line: Line) -> Coord {
    let (step, along) = (line.delta(), dot(place - line.start, line.delta()));
    match dot(step, step) {
        _ if along <= 0.0 => line.start,
        squared if along >= squared => line.end,
        squared => line.start + step * (along / squared),
    }
}

/// The line without a length at each end, unless that leaves nothing. What only touches an end does not cross it.
pub(crate) fn trimmed(line: Line, metres: f64) -> Option<Line> {
    let length = apart(line.start, line.end);
    let step = line.delta() * (metres / length);
    (length > 2.0 * metres).then(|| Line::new(line.start + step, line.end - step))
}

/// Where `line` passes from one side of `other` to the other.
///
/// `line` counts as moved by a hair, always the same way. So two chains that cross exactly at a vertex cross once.
#[inline]
pub(crate) fn crossing(line: Line, other: Line) -> Option<Coord> {
    let side = |of: Line, point: Coord| of.dx() * (point.y - of.start.y) - of.dy() * (point.x - of.start.x);
    let is_left = |of: Line, point: Coord, hair: f64| match side(of, point) {
        0.0 if of.dy() == 0.0 => hair * of.dx() > 0.0,
        0.0 => hair * of.dy() < 0.0,
        side => side > 0.0,
    };
    let straddles = |ends: Line, of: Line, hair: f64| is_left(of, ends.start, hair) != is_left(of, ends.end, hair);
    let (start, end) = (side(other, line.start), side(other, line.end));
    if start * end > 0.0 {
        return None;
    }
    (straddles(line, other, 1.0) && straddles(other, line, -1.0))
        .then(|| line.start + line.delta() * (start / (start - end)))
}
