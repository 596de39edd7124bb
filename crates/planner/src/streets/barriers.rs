//! Lines that may not be crossed, or only at a price, and areas that may not be dug.

use geo::{Coord, Line, LineString, Polygon};
use rayon::prelude::*;

use super::index::crossing;
use super::{Edge, Kind, SegmentIndex, Spot, StreetGraph, Zones, apart};

/// How much road on each side of a barrier counts as the crossing, in metres.
const MARGIN_M: f64 = 1.0;

#[derive(Clone, Copy)]
struct Border {
    /// `None` if it may not be crossed.
    fee: Option<f64>,
    /// The outline of an area that may not be dug, which also binds bridges, but not spans between poles.
    no_dig: bool,
}

#[derive(Default)]
pub(crate) struct Barriers {
    index: SegmentIndex,
    borders: Vec<Border>,
    no_dig: Zones,
}

impl Barriers {
    /// Each line and area comes with the price of crossing it, if it may be crossed.
    pub(crate) fn new(lines: &[(&LineString, Option<f64>)], areas: &[(&Polygon, Option<f64>)]) -> Self {
        let mut outlines: Vec<_> = lines.iter().map(|&(line, fee)| (line, Border { fee, no_dig: false })).collect();
        for &(area, fee) in areas {
            // Half the price on the way in, and half on the way out.
            let border = Border { fee: fee.map(|fee| fee / 2.0), no_dig: fee.is_none() };
            outlines.extend([area.exterior()].into_iter().chain(area.interiors()).map(|ring| (ring, border)));
        }
        let segments = (0..).zip(&outlines).flat_map(|(id, (line, _))| line.lines().map(move |segment| (id, segment)));
        Self {
            index: SegmentIndex::new(segments),
            borders: outlines.iter().map(|&(_, border)| border).collect(),
            no_dig: Zones::new(areas.iter().filter(|(_, fee)| fee.is_none()).map(|&(area, _)| area)),
        }
    }

    /// Whether a drop, a gap or a lead-in may run straight between two points.
    pub(crate) fn allow_digging(&self, from: Coord, to: Coord) -> bool {
        self.crossings(Line::new(from, to)).next().is_none() && !self.no_dig.contain(from)
    }

    /// What it costs to hang a span between two points, if that is allowed.
    pub(crate) fn aerial_fee(&self, from: Coord, to: Coord) -> Option<f64> {
        self.crossings(Line::new(from, to)).filter(|(_, border)| !border.no_dig).map(|(_, border)| border.fee).sum()
    }

    fn crossings(&self, line: Line) -> impl Iterator<Item = (Coord, Border)> {
        self.index
            .around(line, 0.0)
            .filter_map(move |(id, other)| Some((crossing(line, other)?, self.borders[id as usize])))
    }

    /// Bridges and tunnels are how roads already get past railways and water.
    fn met_by(&self, edge: &Edge, line: Line) -> impl Iterator<Item = (Coord, Border)> {
        let on_the_ground = edge.level == 0;
        self.crossings(line).filter(move |(_, border)| on_the_ground || border.no_dig)
    }
}

impl StreetGraph {
    /// Removes what may not be dug, and prices the crossings.
    pub(crate) fn apply_barriers(&mut self, barriers: &Barriers) {
        if barriers.borders.is_empty() {
            return;
        }
        let mut cuts = Vec::new();
        for (segment, edge) in (0..).zip(&self.edges) {
            let line = self.line(edge);
            let length = apart(line.start, line.end);
            for (at, _) in barriers.met_by(edge, line) {
                for margin in [-MARGIN_M, MARGIN_M] {
                    let share = ((apart(line.start, at) + margin) / length).clamp(0.0, 1.0);
                    cuts.push(Spot { segment, at: line.start + line.delta() * share, distance: 0.0 });
                }
            }
        }
        self.split(&cuts);
        let usable = self.edges.par_iter().filter_map(|edge| {
            let line = self.line(edge);
            let fees: Vec<f64> = barriers.met_by(edge, line).map(|(_, border)| border.fee).collect::<Option<_>>()?;
            let crossing = Edge { kind: Kind::Crossing, fee: fees.iter().sum(), ..*edge };
            (!barriers.no_dig.contain((line.start + line.end) / 2.0)).then_some(if fees.is_empty() {
                *edge
            } else {
                crossing
            })
        });
        self.edges = usable.collect();
    }
}
