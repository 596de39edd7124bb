//! Passes over the edges whose move is not worth pricing. Pricing walks a whole cycle, and where customers are leaves
//! with a choice of edges, most edges are of two kinds that need no such walk.

use crate::graph::{EdgeId, VertexId};

use super::state::State;

/// A leaf's edge is tried if it costs at most this many temperatures more than it saves.
const REACH: f64 = 3.0;

pub(super) struct Screen {
    /// What a unit of flow paid to reach each vertex in the first tree. Later moves change that little.
    routes: Vec<f64>,
    /// Whether a vertex has two edges, those to leaves aside.
    is_through: Vec<bool>,
    /// Prizes can leave whole districts unserved, where a search for the tree is long. Every chord also ends on the tree.
    skips_unserved: bool,
    has_capacities: bool,
}

impl Screen {
    pub(super) fn new(state: &State) -> Self {
        let (instance, flow) = (state.network.instance, state.network.flow);
        let rooted = state.network.rooted(&state.tree());
        let mut routes = vec![f64::NAN; instance.graph.vertex_count()];
        routes[state.network.root as usize] = 0.0;
        for vertex in rooted.below_root() {
            routes[vertex as usize] =
                routes[rooted.parent(vertex) as usize] + flow.edges[rooted.edge(vertex) as usize].unit_cost;
        }
        let is_through = |vertex: VertexId| {
            let edges = instance.graph.neighbours(vertex);
            edges.len() > 2 && edges.iter().filter(|next| !instance.is_leaf(next.vertex)).count() == 2
        };
        let has_capacities = flow.edges.iter().any(|terms| terms.is_limited() || terms.reuse_cost > 0.0);
        let is_through = instance.graph.vertices().map(is_through).collect();
        Self { routes, is_through, skips_unserved: instance.has_prizes(), has_capacities }
    }

    pub(super) fn admits(&self, state: &State, edge: EdgeId, temperature: f64) -> bool {
        let (instance, flow) = (state.network.instance, state.network.flow);
        let [a, b] = instance.graph.ends(edge);
        let (leaf, foot) = if instance.is_leaf(a) { (a, b) } else { (b, a) };
        if !instance.is_leaf(leaf) {
            // The middle of an unused street closes the same cycle as its ends.
            let is_fork = |end: VertexId| !self.skips_unserved && !self.is_through[end as usize];
            return [a, b].iter().any(|&end| state.holds(end) || is_fork(end));
        }
        if !state.holds(leaf) || self.has_capacities {
            return state.holds(leaf);
        }
        let (mut freed, mut vertex) = (0.0, leaf);
        loop {
            let node = &state.nodes[vertex as usize];
            freed += instance.cost(node.edge) + instance.weight(vertex);
            vertex = node.parent;
            if state.nodes[vertex as usize].children != 1 || !state.network.is_plain(vertex) {
                break;
            }
        }
        let route = |vertex: VertexId| self.routes[vertex as usize];
        let by_now =
            route(state.nodes[leaf as usize].parent) + flow.edges[state.nodes[leaf as usize].edge as usize].unit_cost;
        // Where a route is unknown, the difference is not a number, and `max` gives 0.
        let shorter = flow.priced(flow.demands[leaf as usize]) * (by_now - route(foot)).max(0.0);
        instance.cost(edge) <= freed + shorter + REACH * temperature
    }
}
