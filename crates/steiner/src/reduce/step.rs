//! The way back from one step of reduction.

use crate::graph::{EdgeId, NONE, VertexId};
use crate::tree::Tree;

/// A set of the old instance's edges: [`NONE`], one edge's id, or a higher number for the union of two bundles.
pub(super) type Bundle = u32;

#[derive(Clone, Debug, Default)]
pub(super) struct Bundles {
    edge_count: u32,
    unions: Vec<[Bundle; 2]>,
}

impl Bundles {
    pub(super) fn new(edge_count: usize) -> Self {
        Self { edge_count: edge_count as u32, unions: Vec::new() }
    }

    pub(super) fn union(&mut self, parts: [Bundle; 3]) -> Bundle {
        let pair = |a: Bundle, b: Bundle| {
            self.unions.push([a, b]);
            self.edge_count + self.unions.len() as u32 - 1
        };
        parts.into_iter().filter(|&part| part != NONE).reduce(pair).unwrap_or(NONE)
    }

    pub(super) fn unpack(&self, mut pending: Vec<Bundle>) -> Vec<EdgeId> {
        let mut edges = Vec::new();
        while let Some(bundle) = pending.pop() {
            match bundle.checked_sub(self.edge_count) {
                None => edges.push(bundle),
                Some(index) if bundle != NONE => pending.extend(self.unions[index as usize]),
                Some(_) => {}
            }
        }
        edges
    }
}

#[derive(Clone, Debug)]
pub(super) struct Step {
    pub(super) bundles: Bundles,
    /// For each new edge, its new ends and the old edges that it stands for.
    pub(super) edges: Vec<([VertexId; 2], Bundle)>,
    /// For each new vertex, an old one in it and the old edges that were contracted into it.
    pub(super) vertices: Vec<(VertexId, Bundle)>,
}

impl Step {
    pub(super) fn lift(&self, tree: &Tree) -> Tree {
        let mut seen = vec![false; self.vertices.len()];
        let ends = tree.edges.iter().flat_map(|&edge| self.edges[edge as usize].0).chain(tree.anchor);
        let vertices = ends.filter(|&vertex| !std::mem::replace(&mut seen[vertex as usize], true));
        let inside = vertices.map(|vertex| self.vertices[vertex as usize].1);
        let bundles = inside.chain(tree.edges.iter().map(|&edge| self.edges[edge as usize].1)).collect();
        Tree { edges: self.bundles.unpack(bundles), anchor: tree.anchor.map(|vertex| self.vertices[vertex as usize].0) }
    }
}
