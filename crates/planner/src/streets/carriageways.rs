//! The surfaces that vehicles drive on, under which digging costs more.

use geo::{Coord, Line};
use rstar::RTree;

use super::{Kind, SegmentIndex, Spot, StreetGraph, apart, cross, crossing, heading, middle, trimmed};

/// A point this near to the kerb, in metres, is off the carriageway.
const KERB_M: f64 = 0.15;
/// A slanting crossing is paid for at most this many widths.
const MOST_WIDTHS: f64 = 3.0;
/// A crossing this near to a junction, in metres, is at it.
const JUNCTION_M: f64 = 20.0;

/// A straight piece of a carriageway.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Carriageway {
    pub(crate) centre: Line,
    pub(crate) level: i8,
    /// 0 where streets are taken as their centre lines.
    pub(crate) width: f64,
}

#[derive(Default)]
pub(crate) struct Carriageways {
    pieces: Vec<Carriageway>,
    index: SegmentIndex,
    widest: f64,
}

/// A few carriageways, to test many lines against.
pub(crate) struct CentreLines(Vec<Line>);

impl CentreLines {
    pub(crate) fn are_crossed_by(&self, line: Line) -> bool {
        trimmed(line, KERB_M).is_some_and(|inner| self.0.iter().any(|&centre| crossing(inner, centre).is_some()))
    }
}

impl Carriageways {
    pub(crate) fn new(pieces: Vec<Carriageway>) -> Self {
        Self {
            index: SegmentIndex::new((0..).zip(&pieces).map(|(id, piece)| (id, piece.centre))),
            widest: pieces.iter().map(|piece| piece.width).fold(0.0, f64::max),
            pieces,
        }
    }

    /// The width of the carriageway that a point lies on.
    pub(crate) fn width_at(&self, at: Coord, level: i8) -> Option<f64> {
        let near = self.index.outward(at, self.widest / 2.0).map(|spot| (spot, &self.pieces[spot.segment as usize]));
        let mut under = near.filter(|(spot, piece)| piece.level == level && spot.distance < piece.width / 2.0 - KERB_M);
        under.next().map(|(_, piece)| piece.width)
    }

    /// The piece on this level whose kerb is nearest to a point, with the nearest point of its centre line.
    pub(super) fn beside(&self, at: Coord, level: i8) -> Option<Spot> {
        let off = |spot: &Spot| (spot.distance - self.pieces[spot.segment as usize].width / 2.0).abs();
        let near = self.index.outward(at, self.widest / 2.0 + 1.0);
        near.filter(|spot| self.pieces[spot.segment as usize].level == level).min_by(|a, b| off(a).total_cmp(&off(b)))
    }

    /// For each carriageway whose centre line a line crosses, the part of the line that lies under it, in metres from
    /// its start. That may reach past its ends.
    pub(crate) fn crossed_by(&self, line: Line, level: i8) -> impl Iterator<Item = [f64; 2]> {
        let inner = trimmed(line, KERB_M).into_iter();
        inner.flat_map(|inner| self.index.crossed_by(inner)).filter_map(move |(id, at)| {
            let Carriageway { centre, width, .. } =
                self.pieces.get(id as usize).filter(|piece| piece.level == level)?;
            let sine = cross(heading(line.start, line.end), heading(centre.start, centre.end)).abs();
            let half = width / 2.0 / sine.max(1.0 / MOST_WIDTHS);
            Some([-half, half].map(|offset| apart(line.start, at) + offset))
        })
    }

    /// The centre lines on the ground in a box, given by its diagonal.
    pub(crate) fn within(&self, diagonal: Line) -> CentreLines {
        let on_the_ground = self.index.around(diagonal, 0.0).filter(|&(id, _)| self.pieces[id as usize].level == 0);
        CentreLines(on_the_ground.map(|(_, centre)| centre).collect())
    }

    fn is_crossed(&self, line: Line, level: i8) -> bool {
        let mut near = self.index.around(line, 0.0);
        near.any(|(id, centre)| self.pieces[id as usize].level == level && crossing(line, centre).is_some())
    }
}

impl StreetGraph {
    /// Makes a street crossing of whatever is dug under a carriageway, among the edges from `first` on.
    pub(crate) fn mark_street_crossings(&mut self, carriageways: &Carriageways, first: usize) {
        if carriageways.widest == 0.0 {
            return;
        }
        let is_dug = |kind: Kind| matches!(kind, Kind::New | Kind::Gap | Kind::LeadIn | Kind::Step | Kind::Crossing);
        let mut cuts = Vec::new();
        for (segment, edge) in (0..).zip(&self.edges).skip(first).filter(|(_, edge)| is_dug(edge.kind)) {
            let line = self.line(edge);
            for metres in carriageways.crossed_by(line, edge.level).flatten() {
                let at = line.start + heading(line.start, line.end) * metres.clamp(0.0, apart(line.start, line.end));
                cuts.push(Spot { segment, at, distance: 0.0 });
            }
        }
        self.split(&cuts);
        for id in first..self.edges.len() {
            let (edge, line) = (self.edges[id], self.line(&self.edges[id]));
            // A kerb is off its own street by its making, and a pole's foot is wherever the pole stands.
            let may_lie_on = edge.side.is_none() && edge.kind != Kind::LeadIn;
            let lies_on = || may_lie_on && carriageways.width_at(middle(line), edge.level).is_some();
            let is_under = is_dug(edge.kind) || edge.kind == Kind::StreetCrossing;
            let is_set_up = is_under && carriageways.is_crossed(line, edge.level);
            if is_dug(edge.kind) && (is_set_up || lies_on()) {
                (self.edges[id].kind, self.edges[id].side) = (Kind::StreetCrossing, None);
            }
            self.edges[id].is_set_up = is_set_up;
        }
    }

    /// The places where three or more roads meet.
    pub(crate) fn junctions(&self) -> Vec<[f64; 2]> {
        self.nodes.iter().zip(self.degrees()).filter(|(_, arms)| *arms >= 3).map(|(&at, _)| at.into()).collect()
    }

    /// Marks the street crossings that are far from all `junctions`. A hub or a pole has no choice of side.
    pub(crate) fn mark_mid_block(&mut self, junctions: &[[f64; 2]]) {
        let crossings: Vec<usize> =
            (0..self.edges.len()).filter(|&id| self.edges[id].is_set_up && !self.edges[id].leads_in).collect();
        let junctions = RTree::bulk_load(if crossings.is_empty() { Vec::new() } else { junctions.to_vec() });
        for id in crossings {
            let at = middle(self.line(&self.edges[id]));
            self.edges[id].is_mid_block =
                junctions.locate_within_distance(at.into(), JUNCTION_M.powi(2)).next().is_none();
        }
    }
}
