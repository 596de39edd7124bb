//! Trees in a graph, as a list of edges or hung from a root.

use crate::flow::{Flow, Load};
use crate::graph::{EdgeId, Graph, NONE, VertexId};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tree {
    pub(crate) edges: Vec<EdgeId>,
    /// Any one of its vertices, since a tree may have no edge. The empty tree has none.
    pub(crate) anchor: Option<VertexId>,
}

impl Tree {
    pub(crate) fn single(vertex: VertexId) -> Self {
        Self { edges: Vec::new(), anchor: Some(vertex) }
    }

    /// Each vertex once for each of its edges, then the anchor.
    pub(crate) fn vertices(&self, graph: &Graph) -> impl Iterator<Item = VertexId> {
        self.edges.iter().flat_map(|&edge| graph.ends(edge)).chain(self.anchor)
    }

    pub(crate) fn vertex_mask(&self, graph: &Graph) -> Vec<bool> {
        let mut held = vec![false; graph.vertex_count()];
        for vertex in self.vertices(graph) {
            held[vertex as usize] = true;
        }
        held
    }
}

/// A tree with parent links, in arrays as long as the graph.
#[derive(Clone, Debug)]
pub(crate) struct RootedTree {
    /// Depth-first order from the root, so each subtree is one run of it.
    pub(crate) order: Vec<VertexId>,
    parents: Vec<VertexId>,
    edges: Vec<EdgeId>,
}

impl RootedTree {
    /// Spans the part of `edges` that `root` reaches; edges that close a cycle are left out.
    pub(crate) fn new(graph: &Graph, edges: &[EdgeId], root: VertexId) -> Self {
        let count = graph.vertex_count();
        let forest = Graph::new(count, edges.iter().map(|&edge| graph.ends(edge)).collect());
        let mut tree =
            Self { order: Vec::with_capacity(edges.len() + 1), parents: vec![NONE; count], edges: vec![NONE; count] };
        let mut pending = vec![root];
        while let Some(vertex) = pending.pop() {
            tree.order.push(vertex);
            for next in forest.neighbours(vertex) {
                if next.vertex != root && tree.parents[next.vertex as usize] == NONE {
                    tree.parents[next.vertex as usize] = vertex;
                    tree.edges[next.vertex as usize] = edges[next.edge as usize];
                    pending.push(next.vertex);
                }
            }
        }
        tree
    }

    /// [`NONE`] for the root and for vertices outside the tree.
    #[inline]
    pub(crate) fn parent(&self, vertex: VertexId) -> VertexId {
        self.parents[vertex as usize]
    }

    /// The edge to the vertex's parent.
    #[inline]
    pub(crate) fn edge(&self, vertex: VertexId) -> EdgeId {
        self.edges[vertex as usize]
    }

    #[inline]
    pub(crate) fn holds(&self, vertex: VertexId) -> bool {
        self.parent(vertex) != NONE || vertex == self.order[0]
    }

    /// All vertices but the root, parents first.
    pub(crate) fn below_root(&self) -> impl DoubleEndedIterator<Item = VertexId> {
        self.order[1..].iter().copied()
    }

    /// The demand of each vertex's subtree.
    pub(crate) fn loads(&self, flow: &Flow) -> Vec<Load> {
        let mut loads = flow.demands.clone();
        for vertex in self.below_root().rev() {
            let load = loads[vertex as usize];
            loads[self.parent(vertex) as usize] += load;
        }
        loads
    }

    /// For each vertex, the first one from it towards the root whose edge passes the test, or [`NONE`].
    pub(crate) fn nearest_above(&self, test: impl Fn(EdgeId) -> bool) -> Vec<VertexId> {
        let mut nearest = vec![NONE; self.parents.len()];
        for vertex in self.below_root() {
            nearest[vertex as usize] =
                if test(self.edge(vertex)) { vertex } else { nearest[self.parent(vertex) as usize] };
        }
        nearest
    }

    /// The subtree under `top`, less the branches whose first vertex `keep` refuses.
    pub(crate) fn subtree(&self, top: VertexId, keep: impl Fn(VertexId) -> bool) -> Tree {
        let mut kept = vec![false; self.parents.len()];
        kept[top as usize] = true;
        let mut tree = Tree::single(top);
        for vertex in self.below_root() {
            if kept[self.parent(vertex) as usize] && keep(vertex) {
                kept[vertex as usize] = true;
                tree.edges.push(self.edge(vertex));
            }
        }
        tree
    }
}
