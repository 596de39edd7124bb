//! A tree that can be changed a little at a time, priced as it changes, and put back.

use crate::graph::{EdgeId, NONE, VertexId};
use crate::instance::Instance;
use crate::tree::{RootedTree, Tree};

use super::elimination::Scratch;

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub(super) parent: VertexId,
    pub(super) edge: EdgeId,
    pub(super) degree: u32,
    held: bool,
}

/// A state to return to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    logged: usize,
    root: VertexId,
    change: f64,
}

/// The root moves to wherever the work is, which keeps the walks towards it short. It is never a leaf.
pub(crate) struct Editor<'a> {
    pub(super) instance: &'a Instance,
    pub(super) costs: &'a [f64],
    pub(super) nodes: Vec<Node>,
    pub(super) root: VertexId,
    /// Vertices that have lost an edge, and so may have become useless.
    pub(crate) loosened: Vec<VertexId>,
    pub(super) scratch: Scratch,
    pub(super) work: usize,
    change: f64,
    log: Vec<(VertexId, Node)>,
    committed: Mark,
}

impl<'a> Editor<'a> {
    /// None if the tree has no vertex that may relay.
    pub(crate) fn new(instance: &'a Instance, costs: &'a [f64], tree: &Tree) -> Option<Self> {
        let root = tree.vertices(&instance.graph).find(|&vertex| !instance.is_leaf(vertex))?;
        let rooted = RootedTree::new(&instance.graph, &tree.edges, root);
        let node = |v| Node { parent: rooted.parent(v), edge: rooted.edge(v), degree: 0, held: rooted.holds(v) };
        let mut nodes: Vec<Node> = instance.graph.vertices().map(node).collect();
        for end in tree.edges.iter().flat_map(|&edge| instance.graph.ends(edge)) {
            nodes[end as usize].degree += 1;
        }
        let (scratch, work) = (Scratch::new(nodes.len()), 3 * nodes.len());
        let committed = Mark { logged: 0, root, change: 0.0 };
        let (loosened, log) = (Vec::new(), Vec::new());
        Some(Self { instance, costs, nodes, root, loosened, scratch, work, change: 0.0, log, committed })
    }

    pub(crate) fn tree(&self) -> Tree {
        let edges = self.nodes.iter().map(|node| node.edge).filter(|&edge| edge != NONE).collect();
        Tree { edges, anchor: Some(self.root) }
    }

    #[inline]
    pub(crate) fn holds(&self, vertex: VertexId) -> bool {
        self.nodes[vertex as usize].held
    }

    pub(crate) fn held_neighbours(&self, vertex: VertexId) -> usize {
        self.instance.graph.neighbours(vertex).iter().filter(|next| self.holds(next.vertex)).count()
    }

    /// The change in cost since the last commit.
    pub(crate) fn change(&self) -> f64 {
        self.change
    }

    pub(crate) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark { logged: self.log.len(), root: self.root, change: self.change }
    }

    pub(crate) fn return_to(&mut self, mark: Mark) {
        for (vertex, node) in self.log.drain(mark.logged..).rev() {
            self.nodes[vertex as usize] = node;
        }
        (self.root, self.change) = (mark.root, mark.change);
    }

    pub(crate) fn roll_back(&mut self) {
        self.loosened.clear();
        self.return_to(self.committed);
    }

    pub(crate) fn commit(&mut self) {
        self.log.clear();
        self.loosened.clear();
        self.change = 0.0;
        self.committed = self.mark();
    }

    /// Moves the root for good to the vertex or next to it. False if neither is in the tree.
    pub(crate) fn focus(&mut self, vertex: VertexId) -> bool {
        let around = self.instance.graph.neighbours(vertex).iter().map(|next| next.vertex);
        let found =
            std::iter::once(vertex).chain(around).find(|&near| self.holds(near) && !self.instance.is_leaf(near));
        if let Some(root) = found {
            self.reroot(root);
            self.commit();
        }
        found.is_some()
    }

    #[inline]
    pub(super) fn edit(&mut self, vertex: VertexId) -> &mut Node {
        self.work += 1;
        self.log.push((vertex, self.nodes[vertex as usize]));
        &mut self.nodes[vertex as usize]
    }

    pub(super) fn set_held(&mut self, vertex: VertexId, held: bool) {
        self.edit(vertex).held = held;
        let worth = self.instance.worth[vertex as usize];
        self.change += if held { -worth } else { worth };
    }

    /// Makes the vertex the top of the piece that it is in.
    pub(super) fn evert(&mut self, mut vertex: VertexId) {
        let (mut parent, mut edge) = (NONE, NONE);
        while vertex != NONE {
            let node = self.edit(vertex);
            let above = std::mem::replace(&mut node.parent, parent);
            edge = std::mem::replace(&mut node.edge, edge);
            (parent, vertex) = (vertex, above);
        }
    }

    pub(super) fn reroot(&mut self, root: VertexId) {
        self.evert(root);
        self.root = root;
    }

    /// Hangs the top of a piece from a vertex of another.
    pub(super) fn link(&mut self, top: VertexId, parent: VertexId, edge: EdgeId) {
        let node = self.edit(top);
        (node.parent, node.edge, node.degree) = (parent, edge, node.degree + 1);
        self.edit(parent).degree += 1;
        self.change += self.costs[edge as usize];
    }

    /// Takes away the edge to the vertex's parent.
    pub(super) fn cut(&mut self, vertex: VertexId) {
        let node = self.edit(vertex);
        let Node { parent, edge, .. } = *node;
        (node.parent, node.edge, node.degree) = (NONE, NONE, node.degree - 1);
        self.edit(parent).degree -= 1;
        self.change -= self.costs[edge as usize];
        self.loosened.extend([vertex, parent]);
    }

    pub(super) fn first_child(&mut self, vertex: VertexId) -> Option<VertexId> {
        let neighbours = self.instance.graph.neighbours(vertex);
        self.work += neighbours.len();
        neighbours.iter().map(|next| next.vertex).find(|&next| self.nodes[next as usize].parent == vertex)
    }

    /// Drops loosened vertices that now end a branch and do not pay for their edge. Gives the change in cost since the
    /// last commit.
    pub(crate) fn trim(&mut self) -> f64 {
        while let Some(vertex) = self.loosened.pop() {
            if self.nodes[vertex as usize].degree != 1 || self.instance.is_required(vertex) {
                continue;
            }
            if vertex == self.root {
                let Some(child) = self.first_child(vertex).filter(|&child| !self.instance.is_leaf(child)) else {
                    continue;
                };
                self.reroot(child);
            }
            if self.instance.worth[vertex as usize] < self.costs[self.nodes[vertex as usize].edge as usize] {
                self.cut(vertex);
                self.set_held(vertex, false);
            }
        }
        self.change
    }
}
