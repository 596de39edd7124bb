//! Aerial spans between existing poles.

use geo::{Coord, Line};
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::snap::Snapper;
use super::{Barriers, Edge, Kind, SAME_POINT_M, Spot, StreetGraph, apart, middle};
use crate::settings::Poles;

/// Spans go to this many neighbours at most, which keeps the graph linear in size where poles crowd.
const NEIGHBOURS: usize = 8;
/// A pole this near to a road stands at it, in metres.
const ROADSIDE_M: f64 = 10.0;

impl StreetGraph {
    /// Adds the poles, the spans between them and a lead-in from each to its road. Returns the poles' nodes.
    ///
    /// `is_blocked` says whether a building stands in the way of a span, and is told if that cuts through a block from one
    /// street to another.
    pub(crate) fn add_poles(
        &mut self,
        positions: &[Coord],
        settings: &Poles,
        barriers: &Barriers,
        is_blocked: &(dyn Fn(Line, bool) -> bool + Sync),
    ) -> Vec<u32> {
        let roads = self.index(|edge| edge.kind == Kind::New && edge.level == 0);
        let (first, mut snapper) = (self.nodes.len() as u32, Snapper::new(0.0));
        for &at in positions {
            snapper.node(self, at, 0);
        }
        let poles: Vec<u32> = (first..self.nodes.len() as u32).collect();

        let tree = RTree::bulk_load(
            poles.iter().map(|&pole| GeomWithData::new(<[f64; 2]>::from(self.at(pole)), pole)).collect(),
        );
        let graph = &*self;
        let spans = poles.par_iter().flat_map_iter(|&pole| {
            let at = graph.at(pole);
            let neighbours = tree.nearest_neighbor_iter(at.into()).skip(1).take(NEIGHBOURS).map(|other| other.data);
            neighbours.take_while(move |&other| apart(at, graph.at(other)) <= settings.max_span_m).filter_map(
                move |other| {
                    Some(Edge {
                        toll: barriers.aerial_toll(at, graph.at(other))?,
                        ..Edge::new(pole, other, Kind::Aerial)
                    })
                },
            )
        });
        let mut spans: Vec<Edge> = spans.collect();
        spans.sort_by_key(Edge::pair);
        spans.dedup_by_key(|span| span.pair());
        let is_within = |at: Coord, metres: f64| roads.outward(at, metres).next().is_some();
        let is_clear = |span: &Edge| {
            let line = self.line(span);
            let joins_streets = is_within(line.start, ROADSIDE_M) && is_within(line.end, ROADSIDE_M);
            !is_blocked(line, joins_streets && !is_within(middle(line), 2.0 * ROADSIDE_M))
        };
        let spans: Vec<Edge> = spans.into_par_iter().filter(is_clear).collect();

        let (standing, feet): (Vec<u32>, Vec<Spot>) = poles
            .par_iter()
            .filter_map(|&pole| {
                let at = self.at(pole);
                Some((pole, roads.outward(at, settings.lead_in_m).find(|spot| barriers.allow_digging(at, spot.at))?))
            })
            .unzip();
        let mut nodes = poles;
        for (foot, pole) in self.split(&feet).into_iter().zip(standing) {
            if apart(self.at(foot), self.at(pole)) <= SAME_POINT_M {
                nodes[(pole - first) as usize] = foot;
            } else {
                self.edges.push(Edge::new(foot, pole, Kind::LeadIn));
            }
        }
        self.edges.extend(
            spans.iter().map(|span| Edge { ends: span.ends.map(|pole| nodes[(pole - first) as usize]), ..*span }),
        );
        nodes
    }
}
