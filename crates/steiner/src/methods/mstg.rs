//! MSTG (Algorithm 4 of Sun 2019): the minimum spanning tree, optimally pruned.

use crate::graph::{EdgeId, VertexId};
use crate::instance::Instance;
use crate::methods::reach::within_reach;
use crate::prune::prune;
use crate::spanning::spanning_forest;
use crate::tree::Tree;

pub(crate) fn solve(instance: &Instance) -> Tree {
    if instance.leaf.contains(&true) {
        return within_reach(instance, |reach| reach.span(instance, &instance.costs));
    }
    prune_forest(instance, spanning_forest(instance, &instance.costs, instance.graph.edges()))
}

/// The cheapest subtree of a forest: in the tree with the required vertices or, with none, in any.
pub(crate) fn prune_forest(instance: &Instance, mut edges: Vec<EdgeId>) -> Tree {
    // In order, they are read from memory much faster.
    edges.sort_unstable();
    let anchor = instance.required().next().or_else(|| richest(instance, &edges));
    prune(instance, &Tree { edges, anchor })
}

/// A vertex of the forest's best subtree (steps 3 to 14 of GPrA).
fn richest(instance: &Instance, edges: &[EdgeId]) -> Option<VertexId> {
    let graph = &instance.graph;
    // With one edge left at a vertex, the exclusive or of its edges is that edge.
    let mut left = vec![(0u32, 0); graph.vertex_count()];
    for &edge in edges {
        for end in graph.ends(edge) {
            left[end as usize] = (left[end as usize].0 + 1, left[end as usize].1 ^ edge);
        }
    }
    let mut gain = instance.worth.clone();
    for mut vertex in graph.vertices() {
        while let (1, edge) = left[vertex as usize] {
            let parent = graph.other_end(edge, vertex);
            gain[parent as usize] += (gain[vertex as usize] - instance.cost(edge)).max(0.0);
            left[vertex as usize].0 = 0;
            left[parent as usize] = (left[parent as usize].0 - 1, left[parent as usize].1 ^ edge);
            vertex = parent;
        }
    }
    graph.vertices().max_by(|&a, &b| gain[a as usize].total_cmp(&gain[b as usize]))
}
