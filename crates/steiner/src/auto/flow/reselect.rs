//! Chooses anew who is served, where prizes compete for room: ruin and recreate (Schrimpf and others, 2000).
//!
//! The other moves keep the set of customers. This one cuts branches off, and lets greed fill the room again, the larger
//! prizes first. Every tree that it holds keeps the capacities.

use rand::Rng;
use rand::seq::IndexedRandom;

use crate::budget::Budget;
use crate::control::Random;
use crate::graph::VertexId;
use crate::methods::csph;
use crate::tree::Tree;

use super::anneal::Annealer;
use super::network::Network;

/// The work of the greedy searches in one try, for each edge.
const GREED_WORK: usize = 40;

/// A cheaper tree than one that keeps the capacities, if the budget finds one.
pub(super) fn reselect(network: Network, tree: &Tree, random: &mut Random, budget: &mut Budget) -> Option<Tree> {
    if !is_short_of_room(network, tree) {
        return None;
    }
    let (mut best, mut rank) = (None, network.rank(tree));
    while !budget.is_spent() {
        let ruined = ruin(network, best.as_ref().unwrap_or(tree), random);
        let mut annealer = Annealer::new(network, &recreate(network, &ruined, random));
        annealer.descend(2, random, budget);
        let tried = network.make_feasible(&annealer.tree());
        budget.spend(GREED_WORK * network.instance.graph.edge_count());
        let tried_rank = network.rank(&tried);
        if tried_rank < rank {
            (best, rank) = (Some(tried), tried_rank);
        }
    }
    best
}

/// Whether some edge of the tree has no room for the largest demand that is left out.
fn is_short_of_room(network: Network, tree: &Tree) -> bool {
    let (Network { instance, flow, .. }, rooted) = (network, network.rooted(tree));
    let left_out = instance.graph.vertices().filter(|&vertex| instance.is_wanted(vertex) && !rooted.holds(vertex));
    let Some(largest) = left_out.map(|vertex| flow.demands[vertex as usize]).max_by_key(|load| load.total()) else {
        return false;
    };
    let loads = rooted.loads(flow);
    rooted.below_root().any(|vertex| flow.hard_excess(rooted.edge(vertex), loads[vertex as usize] + largest) > 0)
}

fn ruin(network: Network, tree: &Tree, random: &mut Random) -> Tree {
    let rooted = network.rooted(tree);
    let seed = network.instance.seed_tree(network.root).vertex_mask(&network.instance.graph);
    let below: Vec<VertexId> = rooted.below_root().filter(|&vertex| !seed[vertex as usize]).collect();
    let count = random.random_range(1..=4);
    let cut: Vec<VertexId> = below.choose_multiple(random, count).copied().collect();
    rooted.subtree(network.root, |vertex| !cut.contains(&vertex))
}

fn recreate(network: Network, tree: &Tree, random: &mut Random) -> Tree {
    let Network { instance, flow, .. } = network;
    let prizes: Vec<f64> = (instance.graph.vertices())
        .filter(|&vertex| instance.is_wanted(vertex))
        .map(|vertex| instance.prize(vertex))
        .collect();
    let least = prizes.choose(random).copied().unwrap_or(0.0);
    let comes_first: Vec<bool> = (instance.graph.vertices())
        .map(|vertex| instance.is_wanted(vertex) && instance.prize(vertex) >= least && random.random_bool(0.8))
        .collect();
    let foresight = random.random_range(0.0..3.0f64).exp2();
    let required = csph::grow(instance, flow, foresight, tree, &|vertex| instance.is_required(vertex));
    network.complete(1.0, &csph::grow(instance, flow, foresight, &required, &|vertex| comes_first[vertex as usize]))
}
