//! MSTG (Algorithm 4 of Sun 2019): the minimum spanning tree, optimally pruned.

use std::collections::VecDeque;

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
    match instance.required().next() {
        None => richest_subtree(instance, &edges),
        anchor => prune(instance, &Tree { edges, anchor }),
    }
}

/// A vertex while leaves are peeled off. With one edge left, each exclusive or over its edges is that edge's own value.
#[derive(Clone, Copy, Default)]
struct Peeled {
    edges_left: u32,
    edge: EdgeId,
    neighbour: VertexId,
    cost_bits: u64,
    /// The worth of the best subtree among the vertex and those peeled off below it.
    gain: f64,
}

impl Peeled {
    fn toggle(&mut self, edge: EdgeId, neighbour: VertexId, cost_bits: u64) {
        self.edge ^= edge;
        self.neighbour ^= neighbour;
        self.cost_bits ^= cost_bits;
    }

    fn surplus(&self) -> f64 {
        self.gain - f64::from_bits(self.cost_bits)
    }
}

/// GPrA with no required vertex. It needs no adjacency lists, which on a large graph cost more than all the rest.
fn richest_subtree(instance: &Instance, edges: &[EdgeId]) -> Tree {
    let graph = &instance.graph;
    let mut all: Vec<Peeled> = instance.worth.iter().map(|&gain| Peeled { gain, ..Peeled::default() }).collect();
    for &edge in edges {
        let [u, v] = graph.ends(edge);
        for (end, other) in [(u, v), (v, u)] {
            all[end as usize].edges_left += 1;
            all[end as usize].toggle(edge, other, instance.cost(edge).to_bits());
        }
    }
    let mut leaves: VecDeque<VertexId> = graph.vertices().filter(|&v| all[v as usize].edges_left == 1).collect();
    let mut paying = Vec::new();
    while let Some(vertex) = leaves.pop_front() {
        let leaf @ Peeled { edges_left: 1, .. } = all[vertex as usize] else { continue };
        let parent = &mut all[leaf.neighbour as usize];
        parent.edges_left -= 1;
        parent.toggle(leaf.edge, vertex, leaf.cost_bits);
        leaves.extend((parent.edges_left == 1).then_some(leaf.neighbour));
        if leaf.surplus() > 0.0 {
            parent.gain += leaf.surplus();
            paying.push((vertex, leaf.neighbour, leaf.edge));
        }
    }

    let richest = graph.vertices().max_by(|&a, &b| all[a as usize].gain.total_cmp(&all[b as usize].gain));
    let Some(top) = richest.filter(|&top| all[top as usize].gain >= 0.0) else { return Tree::default() };
    let (mut tree, mut kept) = (Tree::single(top), vec![false; all.len()]);
    kept[top as usize] = true;
    for (vertex, parent, edge) in paying.into_iter().rev() {
        if kept[parent as usize] {
            kept[vertex as usize] = true;
            tree.edges.push(edge);
        }
    }
    tree.edges.sort_unstable();
    tree
}
