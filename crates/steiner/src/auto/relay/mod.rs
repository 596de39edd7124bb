//! Search for instances whose cost lies in their vertices, as in relay placement. Prizes are not covered.

mod bound;
mod cover;
mod cuts;
mod refit;
mod shape;
mod sites;
#[cfg(test)]
mod tests;
mod wander;

use crate::budget::Budget;
use crate::control::{Random, Run};
use crate::instance::Instance;
use crate::tree::Tree;

use cover::Cover;
use refit::Refitter;
use sites::Sites;

pub(super) use bound::priced_bound;

/// The steps here read flat lists, and this many take as long as one elsewhere.
const QUICK_STEPS: u64 = 4;

/// Whether the graph is dense, there are no prizes, and an optional vertex costs well more than an edge.
pub(super) fn suits(instance: &Instance) -> bool {
    let optional = instance.graph.vertex_count() - instance.required().count();
    let weights: f64 = instance.graph.vertices().map(|vertex| instance.weight(vertex)).sum();
    let mean_edge = instance.costs.iter().sum::<f64>() / instance.costs.len() as f64;
    super::is_dense(instance) && !instance.has_prizes() && weights > 2.0 * mean_edge * optional as f64
}

/// The number of the tree's vertices that have a weight; 1 at least.
pub(super) fn count(instance: &Instance, tree: &Tree) -> usize {
    let held = tree.vertex_mask(&instance.graph);
    instance.graph.vertices().filter(|&vertex| held[vertex as usize] && instance.weight(vertex) > 0.0).count().max(1)
}

/// Looks for lighter relays for about `work` steps, and gives their tree and the work done. Its edges may cost more.
pub(super) fn search(instance: &Instance, tree: &Tree, work: u64, random: &mut Random, run: &Run) -> (Tree, u64) {
    let sites = Sites::new(instance);
    let mut relays = sites.relays_of(tree);
    if relays.is_empty() {
        return (tree.clone(), 1);
    }
    // With few leaves, relays form chains; with many, they cover an area.
    let covering = (0.6 * (sites.leaves.len() as f64 / relays.len() as f64 - 1.0)).clamp(0.0, 0.9);
    let allow = |share: f64| Budget::new(run, (share * (QUICK_STEPS * work) as f64) as u64);
    let (mut wandering, mut covering) = (allow(1.0 - covering), allow(covering));
    let mut refitter = Refitter::new(&sites);
    relays = wander::wander(&sites, &mut refitter, relays, random, &mut wandering);
    relays = Cover::new(&sites, &relays).search(random, &mut covering).unwrap_or(relays);
    for _ in (0..3).take_while(|_| !run.should_stop()) {
        relays = refitter.settle(&relays);
    }
    let steps = wandering.spent() + covering.spent() + refitter.take_work() as u64;
    (sites.tree(&relays), 3 * instance.graph.edge_count() as u64 + steps / QUICK_STEPS)
}
