//! Poles and anchors, the spans between them, and their ways down to the ground.

use geo::{Coord, Line, LineString};
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::snap::Snapper;
use super::spans::ON_THE_SPAN_M;
use super::{Barriers, Edge, Kind, SAME_POINT_M, SegmentIndex, Spot, StreetGraph, apart, middle};
use crate::Settings;
use crate::settings::DuctAccess;

/// Spans go to this many neighbours at most, which keeps the graph linear in size where poles crowd.
const NEIGHBOURS: usize = 8;
/// A pole this near to a road stands at it, in metres.
const ROADSIDE_M: f64 = 10.0;

/// What the map has above the ground.
pub(crate) struct Overhead<'a> {
    pub(crate) poles: Vec<Coord>,
    /// Each with its feature's index.
    pub(crate) spans: Vec<(u32, &'a LineString)>,
    /// The ends of the ducts as they are drawn. One at a pole rises up it.
    pub(crate) duct_ends: Vec<Coord>,
}

/// Whether a building stands in the way of a span. It is told if that cuts through a block from one street to another.
type IsBlocked<'a> = &'a (dyn Fn(Line, bool) -> bool + Sync);

impl StreetGraph {
    /// Adds the spans that are drawn, spans from each other pole to its neighbours, and a lead-in from each pole or anchor
    /// to its road or duct. Returns the nodes of the poles and anchors.
    pub(crate) fn add_poles(
        &mut self,
        overhead: &Overhead,
        settings: &Settings,
        barriers: &Barriers,
        is_blocked: IsBlocked,
    ) -> Vec<u32> {
        let roads = self.index(|edge| edge.kind == Kind::New && edge.level == 0);
        let (first, first_edge) = (self.nodes.len() as u32, self.edges.len());
        let free = self.add_spans(&overhead.spans, &overhead.poles, settings.streets.snap_m);
        let (first_free, degrees, mut snapper) = (self.nodes.len() as u32, self.degrees(), Snapper::new(0.0));
        for at in free {
            snapper.node(self, at, 0);
        }
        let all = first..self.nodes.len() as u32;
        let poles: Vec<u32> = all.clone().filter(|&node| node >= first_free || degrees[node as usize] > 0).collect();
        let mut spans = self.edges.split_off(first_edge);
        spans.extend(self.likely_spans((&poles, first_free), &roads, settings, barriers, is_blocked));

        let (standing, feet): (Vec<_>, Vec<Spot>) =
            self.feet(&poles, &roads, overhead, settings, barriers).into_iter().unzip();
        // A pole that stands on its route becomes a node of that.
        let mut nodes: Vec<u32> = all.collect();
        for (foot, (pole, duct)) in self.split(&feet).into_iter().zip(standing) {
            let node = &mut nodes[(pole - first) as usize];
            if *node == pole && apart(self.at(foot), self.at(pole)) <= SAME_POINT_M {
                *node = foot;
            } else if *node != foot {
                self.edges.push(Edge { duct, ..Edge::new(foot, *node, Kind::LeadIn) });
            }
        }
        let node = |pole: u32| nodes[(pole - first) as usize];
        let placed = spans.iter().map(|span| Edge { ends: span.ends.map(node), ..*span });
        self.edges.extend(placed.filter(|span| span.ends[0] != span.ends[1]));
        poles.into_iter().map(node).collect()
    }

    /// From each pole that carries no drawn span, as those from `first_free` on do not, to its neighbours.
    fn likely_spans(
        &self,
        (poles, first_free): (&[u32], u32),
        roads: &SegmentIndex,
        settings: &Settings,
        barriers: &Barriers,
        is_blocked: IsBlocked,
    ) -> Vec<Edge> {
        let tree = RTree::bulk_load(
            poles.iter().map(|&pole| GeomWithData::new(<[f64; 2]>::from(self.at(pole)), pole)).collect(),
        );
        let spans = poles.par_iter().filter(|&&pole| pole >= first_free).flat_map_iter(|&pole| {
            let at = self.at(pole);
            let neighbours = tree.nearest_neighbor_iter(at.into()).skip(1).take(NEIGHBOURS).map(|other| other.data);
            let within = neighbours.take_while(move |&other| apart(at, self.at(other)) <= settings.poles.max_span_m);
            within.filter_map(move |other| {
                Some(Edge { toll: barriers.aerial_toll(at, self.at(other))?, ..Edge::new(pole, other, Kind::Aerial) })
            })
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
        spans.into_par_iter().filter(is_clear).collect()
    }

    /// Where each pole meets the routes in the ground, the nearer first, with the pool of a duct that leads there.
    fn feet(
        &self,
        poles: &[u32],
        roads: &SegmentIndex,
        overhead: &Overhead,
        Settings { streets, poles: rules, .. }: &Settings,
        barriers: &Barriers,
    ) -> Vec<((u32, Option<u32>), Spot)> {
        let ducts = self.index(|edge| edge.duct.is_some());
        let ends = RTree::<[f64; 2]>::bulk_load(overhead.duct_ends.iter().map(|&at| at.into()).collect());
        let feet = |&pole: &u32| {
            let at = self.at(pole);
            let can_dig = |spot: &Spot| barriers.allow_digging(at, spot.at);
            let has_duct_end = ends.locate_within_distance(at.into(), ON_THE_SPAN_M.powi(2)).next().is_some();
            let riser = ducts.outward(at, streets.duct_beside_m + ON_THE_SPAN_M).find(|_| has_duct_end);
            let is_served = riser.is_some_and(|spot| self.edge(spot.segment).kind == Kind::New);
            let is_open =
                |spot: &Spot| streets.duct_access == DuctAccess::Anywhere && self.edge(spot.segment).kind == Kind::Duct;
            let duct =
                || ducts.outward(at, rules.lead_in_m).find(|spot| riser.is_none() && is_open(spot) && can_dig(spot));
            let dug = roads.outward(at, rules.lead_in_m).find(can_dig).or_else(duct).filter(|_| !is_served);
            let riser = riser.map(|spot| ((pole, self.edge(spot.segment).duct), spot));
            let mut feet: Vec<_> = riser.into_iter().chain(dug.map(|spot| ((pole, None), spot))).collect();
            feet.sort_by(|a, b| a.1.distance.total_cmp(&b.1.distance));
            feet
        };
        poles.par_iter().flat_map_iter(feet).collect()
    }
}
