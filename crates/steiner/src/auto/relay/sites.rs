//! An instance seen as relays and the leaves that they serve.

use crate::graph::VertexId;
use crate::instance::Instance;
use crate::prune::prune;
use crate::spanning::spanning_forest;
use crate::tree::Tree;

/// Steps on the sites read flat lists, and this many take as long as one elsewhere.
pub(super) const QUICK_STEPS: u64 = 4;

pub(super) struct Sites<'a> {
    pub(super) instance: &'a Instance,
    /// Each vertex's neighbours that may relay, once each, with the cost of the cheapest edge.
    pub(super) relays: Vec<Vec<(VertexId, f64)>>,
    /// The required leaves.
    pub(super) leaves: Vec<VertexId>,
}

impl<'a> Sites<'a> {
    pub(super) fn new(instance: &'a Instance) -> Self {
        let relays_of = |vertex: VertexId| {
            let near = instance.graph.neighbours(vertex).iter().filter(|next| !instance.is_leaf(next.vertex));
            let mut near: Vec<(VertexId, f64)> = near.map(|next| (next.vertex, instance.cost(next.edge))).collect();
            near.sort_unstable_by_key(|&(relay, cost)| (relay, cost.abs().to_bits()));
            near.dedup_by_key(|near| near.0);
            near
        };
        let leaves = instance.required_leaves().collect();
        Self { instance, relays: instance.graph.vertices().map(relays_of).collect(), leaves }
    }

    /// Each relay's leaves, but for those that a required relay reaches.
    pub(super) fn served(&self) -> Vec<Vec<VertexId>> {
        let mut served = vec![Vec::new(); self.relays.len()];
        for &leaf in &self.leaves {
            let near = &self.relays[leaf as usize];
            if near.iter().all(|near| !self.instance.is_required(near.0)) {
                for &(relay, _) in near {
                    served[relay as usize].push(leaf);
                }
            }
        }
        served
    }

    pub(super) fn relays_of(&self, tree: &Tree) -> Vec<VertexId> {
        let (graph, held) = (&self.instance.graph, tree.vertex_mask(&self.instance.graph));
        graph.vertices().filter(|&vertex| held[vertex as usize] && !self.instance.is_leaf(vertex)).collect()
    }

    pub(super) fn weight(&self, relays: &[VertexId]) -> f64 {
        relays.iter().map(|&relay| self.instance.weight(relay)).sum()
    }

    /// The cheapest tree on relays that hang together and reach every leaf.
    pub(super) fn tree(&self, relays: &[VertexId]) -> Tree {
        let instance = self.instance;
        let mut held = vec![false; self.relays.len()];
        relays.iter().chain(&self.leaves).for_each(|&vertex| held[vertex as usize] = true);
        let held = &held;
        let edges = relays.iter().flat_map(|&relay| {
            let is_new = move |next: VertexId| held[next as usize] && (relay < next || instance.is_leaf(next));
            instance.graph.neighbours(relay).iter().filter(move |next| is_new(next.vertex)).map(|next| next.edge)
        });
        prune(
            instance,
            &Tree { edges: spanning_forest(instance, &instance.costs, edges), anchor: relays.first().copied() },
        )
    }
}
