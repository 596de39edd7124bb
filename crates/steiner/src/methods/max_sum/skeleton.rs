//! A graph without its dead ends and chains. Memory is edges times depth, and on streets these are most of both.

use crate::dead_ends::{Peeled, peel};
use crate::graph::{EdgeId, NONE, Neighbour, VertexId};
use crate::instance::Instance;

pub(super) struct Skeleton {
    /// Vertex 0 is the one that had to be kept.
    pub(super) instance: Instance,
    /// The original edges of each edge.
    chains: Vec<Vec<EdgeId>>,
    dead_ends: Vec<EdgeId>,
}

impl Skeleton {
    /// The component of `kept`, in which a dead end's gain has moved to where it starts. Without `contract`, it is
    /// only renumbered.
    pub(super) fn new(instance: &Instance, kept: VertexId, contract: bool) -> Self {
        let graph = &instance.graph;
        let mut worth = instance.worth.clone();
        let mut used = vec![false; graph.edge_count()];
        let take_edge = |used: &mut [bool], vertex: VertexId| -> Option<Neighbour> {
            graph
                .neighbours(vertex)
                .iter()
                .copied()
                .find(|next| !std::mem::replace(&mut used[next.edge as usize], true))
        };

        let mut dead_ends = Vec::new();
        let Peeled { degree, .. } = peel(graph, vec![false; graph.vertex_count()], |tip, next| {
            let goes = contract && tip != kept;
            if goes {
                worth[next.vertex as usize] += (worth[tip as usize] - instance.cost(next.edge)).max(0.0);
                used[next.edge as usize] = true;
                dead_ends.push(next.edge);
            }
            goes
        });

        let passes = |v: VertexId| contract && v != kept && degree[v as usize] == 2 && worth[v as usize] <= 0.0;
        let (mut originals, mut ids) = (vec![kept], vec![NONE; graph.vertex_count()]);
        let (mut ends, mut costs, mut chains) = (Vec::new(), Vec::new(), Vec::new());
        ids[kept as usize] = 0;
        let mut done = 0;
        while let Some(&from) = originals.get(done) {
            done += 1;
            for &(mut step) in graph.neighbours(from) {
                if std::mem::replace(&mut used[step.edge as usize], true) {
                    continue;
                }
                let (mut chain, mut cost) = (vec![step.edge], instance.cost(step.edge));
                while let Some(next) = Some(step.vertex).filter(|&v| passes(v)).and_then(|v| take_edge(&mut used, v)) {
                    cost += instance.cost(next.edge) - worth[step.vertex as usize];
                    chain.push(next.edge);
                    step = next;
                }
                if ids[step.vertex as usize] == NONE {
                    ids[step.vertex as usize] = originals.len() as VertexId;
                    originals.push(step.vertex);
                }
                ends.push([ids[from as usize], ids[step.vertex as usize]]);
                costs.push(cost);
                chains.push(chain);
            }
        }
        let worth = originals.iter().map(|&vertex| worth[vertex as usize]).collect();
        Self { instance: Instance::plain(ends, costs, worth), chains, dead_ends }
    }

    /// A forest of the original graph: the tree with these edges, and every dead end.
    pub(super) fn expand(&self, edges: &[EdgeId]) -> Vec<EdgeId> {
        edges.iter().flat_map(|&edge| &self.chains[edge as usize]).chain(&self.dead_ends).copied().collect()
    }
}
