//! Finding the node at a place.

use geo::Coord;
use rustc_hash::FxHashMap;

use super::{Reader, SNAP_M};
use crate::fibre::{Network, Route, RouteKind};
use crate::plane::{Foot, LineIndex, ROUNDING_M, apart};

#[derive(Default)]
pub(super) struct Nodes {
    /// By the number that the layers give them. A number has several if lines were moved apart, split or copied.
    numbered: FxHashMap<u32, Vec<usize>>,
    /// Of the routes as they are, made when first needed.
    index: Option<LineIndex>,
    /// The nodes in the middle of each route, at which it is yet to be cut, each after one of its vertices.
    cuts: FxHashMap<usize, Vec<(usize, usize)>>,
}

impl Nodes {
    pub(super) fn find(&self, network: &Network, number: Option<u32>, at: Coord) -> Option<usize> {
        self.numbered.get(&number?)?.iter().copied().find(|&node| apart(network.at(node), at) <= ROUNDING_M)
    }

    /// Wherever it lies now.
    pub(super) fn numbered(&self, number: Option<u32>) -> Option<usize> {
        self.numbered.get(&number?)?.first().copied()
    }

    pub(super) fn find_or_add(&mut self, network: &mut Network, number: Option<u32>, at: Coord) -> usize {
        self.find(network, number, at).unwrap_or_else(|| {
            let node = network.add_node(at);
            if let Some(number) = number {
                self.numbered.entry(number).or_default().push(node);
            }
            node
        })
    }

    /// For each node, whether it is the end of a line that was added.
    pub(super) fn unnumbered(&self, network: &Network) -> Vec<bool> {
        let mut is_new = vec![true; network.nodes.len()];
        self.numbered.values().flatten().for_each(|&node| is_new[node] = false);
        is_new
    }

    /// Lets the numbers of each node name another.
    pub(super) fn rename(&mut self, other: impl Fn(usize) -> usize) {
        self.numbered.values_mut().flatten().for_each(|node| *node = other(*node));
        self.index = None;
    }

    pub(super) fn index(&mut self, network: &Network) -> &LineIndex {
        self.index.get_or_insert_with(|| LineIndex::new(network.routes.iter().map(|route| &route.line[..]).enumerate()))
    }

    /// A node that is within `reach` of a foot on its route, or else a new one there.
    pub(super) fn at_foot(&mut self, network: &mut Network, foot: Foot, reach: f64) -> usize {
        let cuts = self.cuts.get(&foot.line).into_iter().flatten().map(|&(_, node)| node);
        let distance = |node: &usize| apart(network.at(*node), foot.at);
        let known = network.routes[foot.line].ends.into_iter().chain(cuts).filter(|node| distance(node) <= reach);
        known.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or_else(|| {
            let node = network.add_node(foot.at);
            self.cuts.entry(foot.line).or_default().push((foot.segment, node));
            node
        })
    }
}

impl Reader<'_> {
    /// The node of something that stands on the routes, and its place if it is not on them.
    pub(super) fn place(&mut self, number: Option<u32>, at: Coord) -> (usize, Option<Coord>) {
        let network = &mut self.found.network;
        if let Some(node) = self.nodes.find(network, number, at) {
            return (node, None);
        }
        // A hub may have no route.
        if let Some(hub) = network.hubs.iter().find(|hub| apart(network.at(hub.node), at) <= ROUNDING_M) {
            return (hub.node, None);
        }
        let Some(foot) = self.nodes.index(network).outward(at, f64::INFINITY).next() else {
            return (network.add_node(at), None);
        };
        let is_astray = foot.distance > SNAP_M;
        // What was not snapped to a node may still have been aimed at it. On a span, only its poles carry anything.
        let is_span = network.routes[foot.line].terms.kind == RouteKind::Aerial;
        let reach = if is_span { SNAP_M } else { foot.distance.clamp(ROUNDING_M, SNAP_M / 4.0) };
        (self.nodes.at_foot(network, foot, reach), is_astray.then_some(at))
    }

    /// Cuts the routes at the nodes that were put in their middles.
    pub(super) fn cut_routes(&mut self) {
        if self.nodes.cuts.is_empty() {
            return;
        }
        let (network, mut cuts) = (&mut self.found.network, std::mem::take(&mut self.nodes.cuts));
        let whole = std::mem::take(&mut network.routes).into_iter().zip(std::mem::take(&mut self.found.route_rows));
        for (index, (route, row)) in whole.enumerate() {
            let mut cuts = cuts.remove(&index).unwrap_or_default();
            let along = |&(segment, node): &(usize, usize)| apart(route.line[segment], network.at(node));
            cuts.sort_by(|a, b| a.0.cmp(&b.0).then(along(a).total_cmp(&along(b))));
            let (mut start, mut vertex, mut once) = (route.ends[0], 1, (route.terms.fee, route.terms.pieces));
            for (segment, node) in cuts.into_iter().chain([(route.line.len() - 2, route.ends[1])]) {
                let inner = route.line[vertex..=segment].iter().copied();
                let mut line: Vec<Coord> =
                    [network.at(start)].into_iter().chain(inner).chain([network.at(node)]).collect();
                if line.len() > 2 {
                    line.dedup();
                }
                let mut piece =
                    Route { ends: [start, node], length_m: self.frame.length(&line), line, ..route.clone() };
                (piece.terms.fee, piece.terms.pieces) = std::mem::take(&mut once);
                network.routes.push(piece);
                self.found.route_rows.push(row);
                (start, vertex) = (node, segment + 1);
            }
        }
        self.nodes.index = None;
    }
}
