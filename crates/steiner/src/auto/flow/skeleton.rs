//! The part of a network in which there is a choice: dead ends are folded in, and plain chains become one edge.

use crate::chains::for_each_chain;
use crate::dead_ends::{Peeled, peel};
use crate::flow::{EdgeFlow, Flow, Load};
use crate::graph::{EdgeId, Graph, NONE, VertexId};
use crate::instance::{Instance, REQUIRED};
use crate::tree::Tree;

use super::network::Network;

/// A tree costs the same here and in the whole network.
pub(super) struct Skeleton {
    pub(super) instance: Instance,
    /// The whole network's edges that every tree has.
    forced: Vec<EdgeId>,
    /// The whole network's edges in each edge.
    chains: Vec<Vec<EdgeId>>,
    whole_edge_count: usize,
    whole_root: VertexId,
}

impl Skeleton {
    pub(super) fn new(network: Network) -> Self {
        let (graph, root) = (&network.instance.graph, network.root);
        let (Peeled { gone, degree }, mut folded) = fold_dead_ends(network);
        let is_link = |vertex: VertexId| {
            let at = vertex as usize;
            let is_plain =
                folded.worth[at] <= 0.0 && folded.demands[at].customers == 0 && !network.instance.is_leaf(vertex);
            let is_hard = |edge: EdgeId| network.flow.edges[edge as usize].overflow_cost.is_none();
            let mut left = graph.neighbours(vertex).iter().filter(|next| !gone[next.vertex as usize]);
            degree[at] == 2 && is_plain && left.all(|next| is_hard(next.edge))
        };
        // Each would hide a cycle from the count by which the search's work is set.
        let is_stray = |v: VertexId| v != root && degree[v as usize] == 0 && folded.worth[v as usize] <= 0.0;
        let mut new_id = vec![NONE; graph.vertex_count()];
        let kept: Vec<VertexId> =
            graph.vertices().filter(|&v| !gone[v as usize] && !is_link(v) && !is_stray(v)).collect();
        (0..).zip(&kept).for_each(|(new, &old)| new_id[old as usize] = new);

        let (mut ends, mut costs, mut terms, mut chains) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for_each_chain(
            graph,
            &gone,
            |vertex| new_id[vertex as usize] != NONE,
            |start, steps| {
                let (passed, end) = (&steps[..steps.len() - 1], steps[steps.len() - 1].vertex);
                if start < end {
                    let weights: f64 = passed.iter().map(|step| network.instance.weight(step.vertex)).sum();
                    let chain: Vec<EdgeId> = steps.iter().map(|step| step.edge).collect();
                    ends.push([new_id[start as usize], new_id[end as usize]]);
                    costs.push(weights + chain.iter().map(|&edge| network.instance.cost(edge)).sum::<f64>());
                    terms.extend(chain.iter().map(|&edge| network.flow.edges[edge as usize]).reduce(in_series));
                    chains.push(chain);
                }
            },
        );
        let demands = kept.iter().map(|&old| folded.demands[old as usize]).collect();
        let instance = Instance {
            graph: Graph::new(kept.len(), ends),
            costs,
            worth: kept.iter().map(|&old| folded.worth[old as usize]).collect(),
            leaf: kept.iter().map(|&old| network.instance.is_leaf(old)).collect(),
            root: Some(new_id[root as usize]),
            root_is_added: network.instance.root_is_added,
            offset: folded.offset,
            flow: Some(Flow { edges: terms, demands, kind_prices: network.flow.kind_prices }),
        };
        let forced = std::mem::take(&mut folded.forced);
        Self { instance, forced, chains, whole_edge_count: graph.edge_count(), whole_root: root }
    }

    /// The tree must hold all the required vertices.
    pub(super) fn lift(&self, tree: &Tree) -> Tree {
        let edges = tree.edges.iter().flat_map(|&edge| &self.chains[edge as usize]).chain(&self.forced);
        Tree { edges: edges.copied().collect(), anchor: Some(self.whole_root) }
    }

    /// The edges whose whole chain the tree has.
    pub(super) fn project(&self, tree: &Tree) -> Tree {
        let mut used = vec![false; self.whole_edge_count];
        tree.edges.iter().for_each(|&edge| used[edge as usize] = true);
        let whole = (0..).zip(&self.chains).filter(|(_, chain)| chain.iter().all(|&edge| used[edge as usize]));
        Tree { edges: whole.map(|(edge, _)| edge).collect(), anchor: self.instance.root }
    }
}

fn in_series(a: EdgeFlow, b: EdgeFlow) -> EdgeFlow {
    let least = |a: Option<u32>, b: Option<u32>| a.into_iter().chain(b).min();
    EdgeFlow {
        unit_cost: a.unit_cost + b.unit_cost,
        reuse_cost: a.reuse_cost + b.reuse_cost,
        capacity: least(a.capacity, b.capacity),
        kind_capacity: std::array::from_fn(|kind| least(a.kind_capacity[kind], b.kind_capacity[kind])),
        overflow_cost: None,
    }
}

/// What is left to pay and to serve once the dead ends are gone.
struct Folded {
    worth: Vec<f64>,
    demands: Vec<Load>,
    offset: f64,
    forced: Vec<EdgeId>,
}

/// Useless dead ends go, and required ones move into their neighbours.
fn fold_dead_ends(Network { instance, flow, root }: Network) -> (Peeled, Folded) {
    let (worth, demands) = (instance.worth.clone(), flow.demands.clone());
    let mut folded = Folded { worth, demands, offset: instance.offset, forced: Vec::new() };
    let peeled = peel(&instance.graph, vec![false; instance.graph.vertex_count()], |tip, next| {
        let (worth, load) = (folded.worth[tip as usize], folded.demands[tip as usize]);
        let fits = flow.hard_excess(next.edge, load) == 0 && !instance.is_leaf(next.vertex);
        let is_forced = tip != root && worth == REQUIRED && fits;
        if is_forced {
            let worth = std::mem::replace(&mut folded.worth[next.vertex as usize], REQUIRED);
            folded.offset += instance.cost(next.edge) + flow.cost(next.edge, load) + (-worth).max(0.0);
            folded.demands[next.vertex as usize] += load;
            folded.forced.push(next.edge);
        }
        is_forced || worth <= 0.0
    });
    (peeled, folded)
}
