//! One round of annealing: several chains start from one tree, and their gains are merged.

use rand::seq::IndexedRandom;
use rayon::prelude::*;

use crate::budget::Budget;
use crate::control::Run;
use crate::tree::Tree;

use super::super::patch::{Patch, merge};
use super::anneal::Annealer;
use super::network::{Network, compare};

/// It is fixed, so that the number of threads changes nothing.
const CHAINS: usize = 4;
/// A network with fewer cycles is too small to share out.
const FEWEST_TO_SHARE: u64 = 200;

/// Gives a tree that is no worse, after about `work` steps.
pub(super) fn anneal(network: Network, tree: &Tree, number: u64, work: u64, run: &Run) -> Tree {
    let mut forks = network.rooted(tree).order;
    forks.retain(|&vertex| network.instance.graph.neighbours(vertex).len() > 2 || vertex == network.root);
    let chain = |index: usize| {
        let (mut random, mut budget) = (run.random(number * 64 + index as u64), Budget::new(run, work / CHAINS as u64));
        // Runs of the depth-first order are branches of the tree, so the chains seldom meet.
        let share = forks.len() * index / CHAINS..forks.len() * (index + 1) / CHAINS;
        let own = if network.cycle_count() < FEWEST_TO_SHARE { &forks[..] } else { &forks[share] };
        let mut annealer = Annealer::new(network, tree);
        let mut patches: Vec<Patch> = Vec::new();
        while let Some(&centre) = own.choose(&mut random).filter(|_| !budget.is_spent()) {
            patches.extend(annealer.anneal_around(centre, &mut random, &mut budget));
        }
        let tree = annealer.tree();
        (network.rank(&tree), tree, patches)
    };
    let mut chains: Vec<_> = (0..CHAINS).into_par_iter().map(chain).collect();
    chains.sort_by(|a, b| compare(a.0, b.0));
    let (_, best, _) = chains.remove(0);
    let patches: Vec<Patch> = chains.into_iter().flat_map(|chain| chain.2).collect();
    merge(network.instance, best, &patches, |tree| network.rank(tree), run).0
}
