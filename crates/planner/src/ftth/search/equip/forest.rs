//! A part of the tree in the form that the dynamic programmes work on.

use std::collections::HashMap;

use crate::ftth::layout::Tree;
use crate::ftth::model::Model;

#[derive(Clone, Copy, Debug)]
pub(in crate::ftth::search) struct Vertex {
    /// Of the street graph.
    pub(in crate::ftth::search) node: u32,
    /// An index; its own for a root.
    pub(in crate::ftth::search) parent: usize,
    /// From its parent.
    pub(in crate::ftth::search) length: f64,
    /// From its root.
    pub(in crate::ftth::search) metres: f64,
}

/// Each vertex comes after its parent.
#[derive(Default)]
pub(in crate::ftth::search) struct Forest {
    pub(in crate::ftth::search) vertices: Vec<Vertex>,
}

impl Forest {
    /// Adds a root, or a vertex at some length from its parent, and returns its index.
    pub(in crate::ftth::search) fn add(&mut self, node: u32, parent: Option<(usize, f64)>) -> usize {
        let index = self.vertices.len();
        let (parent, length) = parent.unwrap_or((index, 0.0));
        let metres = self.vertices.get(parent).map_or(0.0, |parent| parent.metres + length);
        self.vertices.push(Vertex { node, parent, length, metres });
        index
    }

    /// The streets of a tree, without the nodes that are neither wanted nor forks, unless they are `step_m` after the
    /// last that was kept. Also returns each kept node's index.
    pub(super) fn of(model: &Model, tree: &Tree, wanted: &[bool], step_m: f64) -> (Self, Vec<usize>) {
        let streets = || tree.links.iter().filter(|link| model.is_street(link.to));
        let (mut leads_on, mut branches) = (wanted.to_vec(), vec![0_u8; wanted.len()]);
        for link in streets().rev() {
            if leads_on[link.to as usize] {
                leads_on[link.from as usize] = true;
                branches[link.from as usize] = branches[link.from as usize].saturating_add(1);
            }
        }
        // For each node, the last vertex on the way to it and the length from there.
        let (mut forest, mut behind) = (Self::default(), vec![(0, 0.0); wanted.len()]);
        for hub in model.hub_nodes() {
            behind[hub as usize] = (forest.add(hub, None), 0.0);
        }
        for link in streets().filter(|link| leads_on[link.to as usize]) {
            let (to, (last, length)) = (link.to as usize, behind[link.from as usize]);
            let length = length + model.way(link.edge).length;
            let is_kept = wanted[to] || branches[to] > 1 || length >= step_m;
            behind[to] = if is_kept { (forest.add(link.to, Some((last, length))), 0.0) } else { (last, length) };
        }
        (forest, behind.into_iter().map(|(index, _)| index).collect())
    }

    /// Every node on the paths from a source to some targets under its hub, which may lie towards the hub as well as
    /// away from it. Also returns each target's index.
    pub(super) fn spanning(model: &Model, tree: &Tree, source: u32, targets: &[u32]) -> (Self, Vec<usize>) {
        let mut forest = Self::default();
        let mut indices = HashMap::from([(source, forest.add(source, None))]);
        let (mut summit, mut path) = (source, Vec::new());
        for &target in targets {
            let mut node = target;
            while !indices.contains_key(&node) {
                let climbs = tree.place(node).depth > tree.place(summit).depth;
                let Some(link) = tree.link_to(if climbs { node } else { summit }) else { break };
                if climbs {
                    path.push(link);
                    node = link.from;
                } else {
                    let length = model.way(link.edge).length;
                    indices.insert(link.from, forest.add(link.from, Some((indices[&summit], length))));
                    summit = link.from;
                }
            }
            while let Some(link) = path.pop() {
                indices.insert(link.to, forest.add(link.to, Some((indices[&link.from], model.way(link.edge).length))));
            }
        }
        (forest, targets.iter().map(|target| indices[target]).collect())
    }

    /// For each vertex, how many have it as their parent.
    pub(super) fn branches(&self) -> Vec<u32> {
        let mut branches = vec![0; self.vertices.len()];
        for (index, vertex) in self.vertices.iter().enumerate() {
            branches[vertex.parent] += u32::from(vertex.parent != index);
        }
        branches
    }

    /// For each vertex, its turn on a walk that finishes each branch before the next.
    pub(super) fn preorder(&self) -> Vec<usize> {
        let mut sizes = vec![1; self.vertices.len()];
        for (index, vertex) in self.vertices.iter().enumerate().rev().filter(|(index, vertex)| vertex.parent != *index)
        {
            sizes[vertex.parent] += sizes[index];
        }
        let (mut turns, mut next, mut next_root) = (vec![0; sizes.len()], vec![0; sizes.len()], 0);
        for (index, vertex) in self.vertices.iter().enumerate() {
            let free = if vertex.parent == index { &mut next_root } else { &mut next[vertex.parent] };
            turns[index] = *free;
            *free += sizes[index];
            next[index] = turns[index] + 1;
        }
        turns
    }
}
