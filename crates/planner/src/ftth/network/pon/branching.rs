//! A part of the tree, seen from a hub or a cabinet.

use std::collections::HashMap;

use crate::ftth::network::Tree;

#[derive(Clone, Copy)]
pub(super) struct Twig {
    pub(super) node: u32,
    /// The index of the twig before it; the source's own for the source.
    pub(super) parent: usize,
    /// Its distance from the source.
    pub(super) metres: f64,
    /// The fibres that end at it or beyond.
    pub(super) fibres: u32,
}

/// The paths from a source to some nodes of its tree. They may run towards the hub as well as away from it.
pub(super) struct Branching {
    /// The source, then each twig after its parent.
    pub(super) twigs: Vec<Twig>,
    indices: HashMap<u32, usize>,
}

impl Branching {
    /// `targets` are nodes under the source's hub, each with the fibres that end there.
    pub(super) fn new(tree: &Tree, source: u32, targets: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let twigs = vec![Twig { node: source, parent: 0, metres: 0.0, fibres: 0 }];
        let mut branching = Self { twigs, indices: HashMap::from([(source, 0)]) };
        let above = |node: u32| tree.link_to(node).map_or(node, |link| link.from);
        let (mut summit, mut path) = (source, Vec::new());
        for (target, fibres) in targets {
            let mut node = target;
            while !branching.indices.contains_key(&node) {
                if tree.place(node).depth > tree.place(summit).depth {
                    path.push(node);
                    node = above(node);
                } else {
                    branching.add(tree, summit, above(summit));
                    summit = above(summit);
                }
            }
            while let Some(next) = path.pop() {
                branching.add(tree, node, next);
                node = next;
            }
            let index = branching.index(target);
            branching.twigs[index].fibres += fibres;
        }
        for index in (1..branching.twigs.len()).rev() {
            let twig = branching.twigs[index];
            branching.twigs[twig.parent].fibres += twig.fibres;
        }
        branching
    }

    pub(super) fn index(&self, node: u32) -> usize {
        self.indices[&node]
    }

    pub(super) fn metres_to(&self, node: u32) -> f64 {
        self.twigs[self.index(node)].metres
    }

    fn add(&mut self, tree: &Tree, from: u32, node: u32) {
        let parent = self.index(from);
        let metres = self.twigs[parent].metres + (tree.place(node).metres - tree.place(from).metres).abs();
        self.indices.insert(node, self.twigs.len());
        self.twigs.push(Twig { node, parent, metres, fibres: 0 });
    }
}
