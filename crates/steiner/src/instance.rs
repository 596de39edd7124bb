//! A problem as the solvers see it: one root at most, and one number for each vertex.

use crate::flow::Flow;
use crate::graph::{Graph, VertexId};
use crate::tree::{RootedTree, Tree};

/// The worth of a vertex that the tree must hold.
pub(crate) const REQUIRED: f64 = f64::INFINITY;

#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub(crate) graph: Graph,
    /// Each edge's fixed cost.
    pub(crate) costs: Vec<f64>,
    /// Prize minus weight, or [`REQUIRED`].
    pub(crate) worth: Vec<f64>,
    pub(crate) leaf: Vec<bool>,
    /// Where flow starts. It is required, and not a leaf.
    pub(crate) root: Option<VertexId>,
    /// Whether the root only ties the caller's roots together. With flow, these must be fed by it and by nothing else.
    pub(crate) root_is_added: bool,
    /// The part of the objective that every tree pays.
    pub(crate) offset: f64,
    pub(crate) flow: Option<Flow>,
}

impl Instance {
    pub(crate) fn without_flow(graph: Graph, costs: Vec<f64>, worth: Vec<f64>, leaf: Vec<bool>, offset: f64) -> Self {
        Self { graph, costs, worth, leaf, root: None, root_is_added: false, offset, flow: None }
    }

    #[inline]
    pub(crate) fn cost(&self, edge: u32) -> f64 {
        self.costs[edge as usize]
    }

    #[inline]
    pub(crate) fn is_required(&self, vertex: VertexId) -> bool {
        self.worth[vertex as usize] == REQUIRED
    }

    /// Required, or with a prize.
    #[inline]
    pub(crate) fn is_wanted(&self, vertex: VertexId) -> bool {
        self.worth[vertex as usize] > 0.0
    }

    #[inline]
    pub(crate) fn is_leaf(&self, vertex: VertexId) -> bool {
        self.leaf[vertex as usize]
    }

    /// What leaving the vertex out costs; infinite if it is required.
    #[inline]
    pub(crate) fn prize(&self, vertex: VertexId) -> f64 {
        self.worth[vertex as usize].max(0.0)
    }

    /// What using the vertex costs.
    #[inline]
    pub(crate) fn weight(&self, vertex: VertexId) -> f64 {
        (-self.worth[vertex as usize]).max(0.0)
    }

    pub(crate) fn required(&self) -> impl Iterator<Item = VertexId> {
        self.graph.vertices().filter(|&vertex| self.is_required(vertex))
    }

    pub(crate) fn required_leaves(&self) -> impl Iterator<Item = VertexId> {
        self.required().filter(|&vertex| self.is_leaf(vertex))
    }

    pub(crate) fn has_prizes(&self) -> bool {
        self.worth.iter().any(|&worth| worth > 0.0 && worth < REQUIRED)
    }

    /// An instance with no root, leaves or flow.
    pub(crate) fn plain(ends: Vec<[VertexId; 2]>, costs: Vec<f64>, worth: Vec<f64>) -> Self {
        let (graph, leaf) = (Graph::new(worth.len(), ends), vec![false; worth.len()]);
        Self::without_flow(graph, costs, worth, leaf, 0.0)
    }

    /// Where to grow a tree from: the root, else a required vertex (one that is no leaf, if possible), else the largest
    /// prize.
    pub(crate) fn start(&self) -> Option<VertexId> {
        let largest_prize = || {
            let wanted = self.graph.vertices().filter(|&vertex| self.is_wanted(vertex));
            wanted.min_by(|&a, &b| self.prize(b).total_cmp(&self.prize(a)))
        };
        self.root.or_else(|| self.required().min_by_key(|&vertex| self.is_leaf(vertex))).or_else(largest_prize)
    }

    /// A vertex that every tree holds, and that may relay.
    pub(crate) fn required_root(&self) -> Option<VertexId> {
        self.start().filter(|&vertex| self.is_required(vertex) && !self.is_leaf(vertex))
    }

    /// The root with, if it was added, the caller's roots.
    pub(crate) fn seed_tree(&self, start: VertexId) -> Tree {
        let hubs = if self.root_is_added { self.graph.neighbours(start) } else { &[] };
        Tree { edges: hubs.iter().map(|hub| hub.edge).collect(), anchor: Some(start) }
    }

    /// Whether the tree holds every required vertex, and passes through no leaf.
    pub(crate) fn admits(&self, tree: &Tree) -> bool {
        let mut degree = vec![0u32; self.graph.vertex_count()];
        for end in tree.edges.iter().flat_map(|&edge| self.graph.ends(edge)) {
            degree[end as usize] += 1;
        }
        (0..).zip(degree).all(|(vertex, degree)| match degree {
            0 => !self.is_required(vertex) || tree.anchor == Some(vertex),
            1 => true,
            _ => !self.is_leaf(vertex),
        })
    }

    /// The objective without flow, if the edges had these costs.
    pub(crate) fn fixed_cost(&self, costs: &[f64], tree: &Tree) -> f64 {
        let held = tree.vertex_mask(&self.graph);
        let vertex_cost = |vertex: VertexId| match (held[vertex as usize], self.is_required(vertex)) {
            (true, _) => self.weight(vertex),
            (false, true) => 0.0,
            (false, false) => self.prize(vertex),
        };
        let edges: f64 = tree.edges.iter().map(|&edge| costs[edge as usize]).sum();
        self.offset + edges + self.graph.vertices().map(vertex_cost).sum::<f64>()
    }

    /// The tree's full cost. Missing required vertices and broken hard capacities are not priced.
    pub(crate) fn objective(&self, tree: &Tree) -> f64 {
        let mut total = self.fixed_cost(&self.costs, tree);
        if let (Some(flow), Some(root)) = (&self.flow, self.root) {
            let rooted = RootedTree::new(&self.graph, &tree.edges, root);
            let loads = rooted.loads(flow);
            total += rooted.below_root().map(|v| flow.cost(rooted.edge(v), loads[v as usize])).sum::<f64>();
        }
        total
    }
}
