//! Where links cross outlines.

use geo::{Line, LineString};

use crate::streets::{SegmentIndex, apart, crossing};

/// A long link is looked up in pieces of this length, as its own box would hold half the town.
const PIECE_M: f64 = 60.0;
const MOST_PIECES: f64 = 500.0;

/// The edges of some outlines.
pub(super) struct Walls {
    index: SegmentIndex,
    /// The outline that each edge belongs to.
    owners: Vec<u32>,
}

impl Walls {
    pub(super) fn new<'a>(outlines: impl Iterator<Item = (u32, &'a LineString)>) -> Self {
        let (owners, edges): (Vec<_>, Vec<_>) =
            outlines.flat_map(|(id, outline)| outline.lines().map(move |edge| (id, edge))).unzip();
        Self { index: SegmentIndex::new((0..).zip(edges)), owners }
    }

    /// Each crossing once, as its outline and the share of the way; roughly from the line's start on.
    pub(super) fn crossings(&self, line: Line) -> impl Iterator<Item = (u32, f64)> {
        let length = apart(line.start, line.end);
        let pieces = (length / PIECE_M).ceil().min(MOST_PIECES);
        (0..pieces as u32).map(f64::from).flat_map(move |piece| {
            let [start, end] = [piece, piece + 1.0].map(|count| line.start + line.delta() * (count / pieces));
            self.index.around(Line::new(start, end), 1e-6).filter_map(move |(edge, wall)| {
                let share = apart(line.start, crossing(line, wall)?) / length;
                ((share * pieces).floor().min(pieces - 1.0) == piece).then(|| (self.owners[edge as usize], share))
            })
        })
    }
}
