//! The part of a graph that one tree can use, given that leaves do not relay.

use crate::graph::{EdgeId, VertexId};
use crate::instance::Instance;
use crate::methods::start::grow_from_start;
use crate::spanning::spanning_forest;
use crate::tree::Tree;

pub(crate) struct Reach {
    /// A vertex that may relay, and that reaches all required vertices.
    pub(crate) centre: VertexId,
    holds: Vec<bool>,
    /// The edges between its vertices, but for those between two leaves.
    pub(crate) edges: Vec<EdgeId>,
}

/// Prunes the tree that `build` makes of the reach of the instance's start.
pub(crate) fn within_reach(instance: &Instance, build: impl Fn(&Reach) -> Tree) -> Tree {
    grow_from_start(instance, |seed| {
        let reach = seed.anchor.filter(|&centre| !instance.is_leaf(centre)).map(|centre| Reach::new(instance, centre));
        reach.filter(|reach| instance.required().all(|vertex| reach.holds(vertex))).map_or(seed, |reach| build(&reach))
    })
}

impl Reach {
    fn new(instance: &Instance, centre: VertexId) -> Self {
        let graph = &instance.graph;
        let mut holds = vec![false; graph.vertex_count()];
        holds[centre as usize] = true;
        let mut pending = vec![centre];
        while let Some(vertex) = pending.pop() {
            for next in graph.neighbours(vertex) {
                if !std::mem::replace(&mut holds[next.vertex as usize], true) && !instance.is_leaf(next.vertex) {
                    pending.push(next.vertex);
                }
            }
        }
        let usable = |[u, v]: [VertexId; 2]| {
            holds[u as usize] && holds[v as usize] && !(instance.is_leaf(u) && instance.is_leaf(v))
        };
        let edges = graph.edges().filter(|&edge| usable(graph.ends(edge))).collect();
        Self { centre, holds, edges }
    }

    pub(crate) fn holds(&self, vertex: VertexId) -> bool {
        self.holds[vertex as usize]
    }

    /// The vertices in reach that are required or have a prize.
    pub(crate) fn wanted(&self, instance: &Instance) -> impl Iterator<Item = VertexId> {
        instance.graph.vertices().filter(|&vertex| self.holds(vertex) && instance.is_wanted(vertex))
    }

    /// Its minimum spanning tree.
    pub(crate) fn span(&self, instance: &Instance, costs: &[f64]) -> Tree {
        Tree { edges: spanning_forest(instance, costs, self.edges.iter().copied()), anchor: Some(self.centre) }
    }
}
