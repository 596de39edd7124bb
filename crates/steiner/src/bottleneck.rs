//! Finds what keeps each unserved vertex out of a tree.

use crate::flow::{Flow, Load};
use crate::graph::{EdgeId, NONE, VertexId};
use crate::instance::Instance;
use crate::shortest_paths::ShortestPaths;
use crate::tree::{RootedTree, Tree};

/// Each required vertex that the tree lacks, with the nearest edge on its cheapest route that has no room for it.
pub(crate) fn bottlenecks(instance: &Instance, tree: &Tree) -> Vec<(VertexId, EdgeId)> {
    let Some(routes) = Routes::to_missing(instance, tree) else { return Vec::new() };
    routes.missing.iter().filter_map(|&vertex| Some((vertex, routes.full_edge(vertex)?))).collect()
}

/// Joins missing required vertices until each that is left has a bottleneck.
pub(crate) fn serve_where_room(instance: &Instance, mut tree: Tree) -> Tree {
    while let Some(routes) = Routes::to_missing(instance, &tree)
        && let Some(mut vertex) = routes.missing.iter().copied().find(|&vertex| routes.full_edge(vertex).is_none())
    {
        while !routes.served.holds(vertex) {
            tree.edges.push(routes.all.edge(vertex));
            vertex = routes.all.parent(vertex);
        }
    }
    tree
}

/// A tree, extended by the cheapest path to every other vertex whatever the capacities.
struct Routes<'a> {
    flow: &'a Flow,
    served: RootedTree,
    all: RootedTree,
    loads: Vec<Load>,
    /// For each vertex, the next one towards the root (or itself) whose edge has a hard limit.
    limited: Vec<VertexId>,
    missing: Vec<VertexId>,
}

impl<'a> Routes<'a> {
    fn to_missing(instance: &'a Instance, tree: &Tree) -> Option<Self> {
        let (graph, flow, root) = (&instance.graph, instance.flow.as_ref()?, instance.root?);
        let held = tree.vertex_mask(graph);
        let missing: Vec<VertexId> = instance.required().filter(|&vertex| !held[vertex as usize]).collect();
        if missing.is_empty() {
            return None;
        }
        let served = RootedTree::new(graph, &tree.edges, root);
        let relays = served.order.iter().copied().filter(|&vertex| !instance.is_leaf(vertex));
        let paths = ShortestPaths::new(instance, &instance.costs, relays);
        let outside = graph.vertices().filter(|&vertex| !held[vertex as usize]);
        let edges = outside.map(|vertex| paths.via[vertex as usize]).filter(|&edge| edge != NONE);
        let all = RootedTree::new(graph, &edges.chain(tree.edges.iter().copied()).collect::<Vec<_>>(), root);
        let limited = all.nearest_above(|edge| flow.edges[edge as usize].is_hard_limited());
        Some(Self { flow, loads: served.loads(flow), served, all, limited, missing })
    }

    fn full_edge(&self, missing: VertexId) -> Option<EdgeId> {
        let (mut vertex, mut extra) = (missing, Load::default());
        let overfills = |vertex: VertexId, load: Load| self.flow.hard_excess(self.all.edge(vertex), load) > 0;
        // Any demand on the way would have to be served as well.
        while !self.served.holds(vertex) {
            extra += self.flow.demands[vertex as usize];
            if overfills(vertex, extra) {
                return Some(self.all.edge(vertex));
            }
            vertex = self.all.parent(vertex);
        }
        let limited = |vertex: VertexId| Some(self.limited[vertex as usize]).filter(|&found| found != NONE);
        let mut above = std::iter::successors(limited(vertex), |&below| limited(self.all.parent(below)));
        above.find(|&vertex| overfills(vertex, self.loads[vertex as usize] + extra)).map(|vertex| self.all.edge(vertex))
    }
}
