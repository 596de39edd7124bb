//! The elite trees of one local optimisation.

use rand::seq::IndexedRandom;

use crate::control::Random;
use crate::tree::Tree;

#[derive(Clone)]
pub(super) struct Priced {
    pub(super) tree: Tree,
    pub(super) cost: f64,
}

pub(super) struct Pool {
    /// Never empty. Each tree's edges are sorted.
    members: Vec<Priced>,
}

impl Pool {
    pub(super) fn new(mut first: Priced) -> Self {
        first.tree.edges.sort_unstable();
        Self { members: vec![first] }
    }

    pub(super) fn best(&self) -> &Priced {
        self.members.iter().fold(&self.members[0], |best, member| if member.cost < best.cost { member } else { best })
    }

    pub(super) fn any(&self, random: &mut Random) -> &Priced {
        self.members.choose(random).unwrap_or(&self.members[0])
    }

    /// In a full pool, a newcomer replaces the most similar tree that is no better.
    pub(super) fn offer(&mut self, mut newcomer: Priced, room: usize) {
        newcomer.tree.edges.sort_unstable();
        if self.members.iter().any(|member| member.tree.edges == newcomer.tree.edges) {
            return;
        }
        if self.members.len() < room {
            return self.members.push(newcomer);
        }
        let difference = |tree: &Tree| {
            let shared = tree.edges.iter().filter(|edge| newcomer.tree.edges.binary_search(edge).is_ok()).count();
            tree.edges.len() + newcomer.tree.edges.len() - 2 * shared
        };
        let no_better = self.members.iter_mut().filter(|member| member.cost >= newcomer.cost);
        if let Some(similar) = no_better.min_by_key(|member| difference(&member.tree)) {
            *similar = newcomer;
        }
    }
}
