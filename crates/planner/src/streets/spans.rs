//! Overhead and façade routes that are given as lines. Each vertex is a pole or an anchor.

use geo::{Coord, LineString};

use super::snap::Snapper;
use super::{Edge, Kind, SAME_POINT_M, Spot, StreetGraph, apart};

/// A pole this near to a span carries it, in metres.
pub(crate) const ON_THE_SPAN_M: f64 = 2.0;

impl StreetGraph {
    /// Adds the spans, each with its feature's index, to a graph that has none. Returns the poles that carry none of them.
    pub(super) fn add_spans(&mut self, spans: &[(u32, &LineString)], poles: &[Coord], snap_m: f64) -> Vec<Coord> {
        if spans.is_empty() {
            return poles.to_vec();
        }
        let mut snapper = Snapper::new(snap_m);
        for &(span, line) in spans {
            let supports: Vec<u32> = line.0.iter().map(|&at| snapper.node(self, at, 0)).collect();
            let steps = supports.windows(2).filter(|pair| pair[0] != pair[1]);
            self.edges.extend(steps.map(|pair| Edge { span: Some(span), ..Edge::new(pair[0], pair[1], Kind::Aerial) }));
        }
        self.join_branches(Kind::Aerial, snap_m.max(SAME_POINT_M));

        let index = self.index(|edge| edge.kind == Kind::Aerial);
        let (mut between, mut free): (Vec<Spot>, Vec<Coord>) = Default::default();
        for &pole in poles {
            let near: Vec<Spot> = index.outward(pole, ON_THE_SPAN_M).collect();
            let mut supports = near.iter().flat_map(|spot| self.edge(spot.segment).ends);
            match near.first() {
                Some(_) if supports.any(|end| apart(self.at(end), pole) <= ON_THE_SPAN_M) => {}
                Some(&spot) => between.push(spot),
                None => free.push(pole),
            }
        }
        self.split(&between);
        free
    }
}
