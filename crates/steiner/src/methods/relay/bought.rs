//! What GKA has bought so far, as components that grow together.

use crate::graph::{EdgeId, NONE, VertexId};
use crate::instance::Instance;

pub(super) struct Bought<'a> {
    pub(super) instance: &'a Instance,
    /// Each vertex's component, named by one of its vertices; [`NONE`] if it is not bought.
    component: Vec<VertexId>,
    members: Vec<Vec<VertexId>>,
    pub(super) count: usize,
    pub(super) edges: Vec<EdgeId>,
}

impl<'a> Bought<'a> {
    pub(super) fn new(instance: &'a Instance, terminals: impl Iterator<Item = VertexId>) -> Self {
        let size = instance.graph.vertex_count();
        let mut bought = Self {
            instance,
            component: vec![NONE; size],
            members: vec![Vec::new(); size],
            count: 0,
            edges: Vec::new(),
        };
        for terminal in terminals {
            bought.add(terminal);
        }
        bought
    }

    pub(super) fn component(&self, vertex: VertexId) -> Option<VertexId> {
        Some(self.component[vertex as usize]).filter(|&component| component != NONE)
    }

    /// Empty unless the vertex names a component.
    pub(super) fn members(&self, vertex: VertexId) -> &[VertexId] {
        &self.members[vertex as usize]
    }

    /// Whether the vertex can take another edge: it may relay, or is a leaf that still stands alone.
    pub(super) fn is_open(&self, vertex: VertexId) -> bool {
        !self.instance.is_leaf(vertex) || self.members(vertex).len() == 1
    }

    pub(super) fn price(&self, vertex: VertexId) -> f64 {
        if self.component(vertex).is_some() { 0.0 } else { self.instance.weight(vertex) }
    }

    /// Buys a path, unless an earlier one has taken the only edge of a leaf at its end.
    pub(super) fn buy(&mut self, path: &[EdgeId]) {
        let graph = &self.instance.graph;
        if path.iter().flat_map(|&edge| graph.ends(edge)).all(|end| self.is_open(end)) {
            for &edge in path {
                self.join(edge);
            }
        }
    }

    fn add(&mut self, vertex: VertexId) -> VertexId {
        self.component(vertex).unwrap_or_else(|| {
            (self.component[vertex as usize], self.members[vertex as usize]) = (vertex, vec![vertex]);
            self.count += 1;
            vertex
        })
    }

    fn join(&mut self, edge: EdgeId) {
        let [a, b] = self.instance.graph.ends(edge).map(|end| self.add(end));
        if a != b {
            let (large, small) = if self.members(a).len() >= self.members(b).len() { (a, b) } else { (b, a) };
            for member in std::mem::take(&mut self.members[small as usize]) {
                self.component[member as usize] = large;
                self.members[large as usize].push(member);
            }
            self.count -= 1;
            self.edges.push(edge);
        }
    }
}
