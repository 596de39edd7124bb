//! The part of a network in which there is a choice: dead ends are folded in, and plain chains become one edge.

use crate::chains::for_each_chain;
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
        let mut peeled = Peeled::new(network);
        let is_link = |vertex: VertexId| {
            let at = vertex as usize;
            let is_plain =
                peeled.worth[at] <= 0.0 && peeled.demands[at].customers == 0 && !network.instance.is_leaf(vertex);
            let is_hard = |edge: EdgeId| network.flow.edges[edge as usize].overflow_cost.is_none();
            peeled.degree[at] == 2 && is_plain && peeled.edges_at(graph, vertex).all(is_hard)
        };
        let mut new_id = vec![NONE; graph.vertex_count()];
        let kept: Vec<VertexId> = graph.vertices().filter(|&v| !peeled.gone[v as usize] && !is_link(v)).collect();
        (0..).zip(&kept).for_each(|(new, &old)| new_id[old as usize] = new);

        let (mut ends, mut costs, mut terms, mut chains) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for_each_chain(
            graph,
            &peeled.gone,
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
        let demands = kept.iter().map(|&old| peeled.demands[old as usize]).collect();
        let instance = Instance {
            graph: Graph::new(kept.len(), ends),
            costs,
            worth: kept.iter().map(|&old| peeled.worth[old as usize]).collect(),
            leaf: kept.iter().map(|&old| network.instance.is_leaf(old)).collect(),
            root: Some(new_id[root as usize]),
            root_is_added: network.instance.root_is_added,
            offset: peeled.offset,
            flow: Some(Flow { edges: terms, demands, kind_prices: network.flow.kind_prices }),
        };
        let forced = std::mem::take(&mut peeled.forced);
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

/// The network without its useless dead ends, and with its required ones moved into their neighbours.
struct Peeled {
    gone: Vec<bool>,
    degree: Vec<u32>,
    worth: Vec<f64>,
    demands: Vec<Load>,
    offset: f64,
    forced: Vec<EdgeId>,
}

impl Peeled {
    fn new(Network { instance, flow, root }: Network) -> Self {
        let graph = &instance.graph;
        let mut peeled = Self {
            gone: vec![false; graph.vertex_count()],
            degree: graph.vertices().map(|vertex| graph.neighbours(vertex).len() as u32).collect(),
            worth: instance.worth.clone(),
            demands: flow.demands.clone(),
            offset: instance.offset,
            forced: Vec::new(),
        };
        let mut pending: Vec<VertexId> = graph.vertices().collect();
        while let Some(vertex) = pending.pop() {
            let at = vertex as usize;
            if peeled.gone[at] || peeled.degree[at] != 1 || vertex == root {
                continue;
            }
            let Some(edge) = peeled.edges_at(graph, vertex).next() else { continue };
            let (next, load) = (graph.other_end(edge, vertex), peeled.demands[at]);
            if peeled.worth[at] == REQUIRED && flow.hard_excess(edge, load) == 0 && !instance.is_leaf(next) {
                let worth = std::mem::replace(&mut peeled.worth[next as usize], REQUIRED);
                peeled.offset += instance.cost(edge) + flow.cost(edge, load) + (-worth).max(0.0);
                peeled.demands[next as usize] += load;
                peeled.forced.push(edge);
            } else if peeled.worth[at] > 0.0 {
                continue;
            }
            peeled.gone[at] = true;
            peeled.degree[next as usize] -= 1;
            pending.push(next);
        }
        peeled
    }

    fn edges_at(&self, graph: &Graph, vertex: VertexId) -> impl Iterator<Item = EdgeId> {
        graph.neighbours(vertex).iter().filter(|next| !self.gone[next.vertex as usize]).map(|next| next.edge)
    }
}
