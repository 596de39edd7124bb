//! Search for instances whose cost lies in their vertices, as in relay placement. Prizes are not covered.

mod access;
mod cover;
mod cuts;
mod potentials;
mod prices;
mod refit;
mod shape;
mod sites;
#[cfg(test)]
mod tests;
mod wander;

use rand::Rng;

use crate::budget::Budget;
use crate::control::{Random, Run};
use crate::instance::Instance;
use crate::local_search::improve_for;
use crate::tree::Tree;

use super::anneal::anneal;
use super::scale::is_dense;

use cover::Cover;
pub(super) use potentials::Potentials;
use refit::Refitter;
use sites::{QUICK_STEPS, Sites};

/// With fewer leaves for each relay of a good tree, dual ascent is quick and gives the best bound.
const CROWDED: usize = 3;
/// Between these shares of the weights in a tree's cost, the work moves from annealing to lightening.
const WEIGHTY: [f64; 2] = [0.65, 0.85];
/// Annealing starts at up to this share of what a relay and its edges cost.
const HEAT: f64 = 0.008;

/// Whether the graph is dense and has no prizes, and either optional vertices are dear or most required ones are leaves.
pub(super) fn suits(instance: &Instance) -> bool {
    let required = instance.required().count();
    let leaves = instance.required_leaves().count();
    let weights: f64 = instance.graph.vertices().map(|vertex| instance.weight(vertex)).sum();
    let mean_edge = instance.costs.iter().sum::<f64>() / instance.costs.len() as f64;
    let are_dear = weights > 2.0 * mean_edge * (instance.graph.vertex_count() - required) as f64;
    is_dense(instance) && !instance.has_prizes() && (are_dear || (weights > 0.0 && 2 * leaves > required))
}

/// The number of the tree's vertices that have a weight; 1 at least.
pub(super) fn count(instance: &Instance, tree: &Tree) -> usize {
    weights(instance, tree).filter(|&weight| weight > 0.0).count().max(1)
}

/// The weight of each of the tree's vertices.
fn weights(instance: &Instance, tree: &Tree) -> impl Iterator<Item = f64> {
    let held = tree.vertex_mask(&instance.graph);
    instance.graph.vertices().filter(move |&vertex| held[vertex as usize]).map(|vertex| instance.weight(vertex))
}

/// No tree costs less. It takes about `work` steps, and is not sought without a root or where leaves are few.
pub(super) fn bound(instance: &Instance, tree: &Tree, work: u64, run: &Run) -> Option<f64> {
    let leaves = instance.required_leaves().count();
    (leaves < instance.required().count() && leaves >= CROWDED * count(instance, tree)).then(|| {
        let sites = Sites::new(instance);
        let access = access::by_access(&sites, run);
        if weight_share(instance, tree) < WEIGHTY[0] {
            access
        } else {
            access.max(prices::by_prices(&sites, work, run))
        }
    })
}

/// Whether the tree's edges cost little beside its weights.
pub(super) fn is_weighty(instance: &Instance, tree: &Tree) -> bool {
    weight_share(instance, tree) >= WEIGHTY[1]
}

fn weight_share(instance: &Instance, tree: &Tree) -> f64 {
    weights(instance, tree).sum::<f64>() / (instance.objective(tree) - instance.offset).max(f64::MIN_POSITIVE)
}

/// Searches for about `work` steps, and gives a tree that may be better, and the work done.
pub(super) fn search(instance: &Instance, tree: &Tree, work: u64, random: &mut Random, run: &Run) -> (Tree, u64) {
    let lightening = ((weight_share(instance, tree) - WEIGHTY[0]) / (WEIGHTY[1] - WEIGHTY[0])).clamp(0.0, 1.0);
    let light_work = (lightening * work as f64) as u64;
    let (mut tree, done) =
        if light_work > 0 { lighten(instance, tree, light_work, random, run) } else { (tree.clone(), 0) };
    let mut budget = Budget::unlimited(run);
    if light_work < work {
        // Annealing scales its heat by an edge, but a move here changes all the edges of a relay.
        let heat = HEAT * random.random_range(0.5..1.0) * tree.edges.len() as f64 / count(instance, &tree) as f64;
        tree = anneal(instance, &tree, heat, QUICK_STEPS * (work - light_work), random, &mut budget);
        tree = improve_for(instance, &instance.costs, tree, 1, &mut budget);
    }
    (tree, done + budget.spent() / QUICK_STEPS)
}

/// Looks for lighter relays, whatever their edges cost.
fn lighten(instance: &Instance, tree: &Tree, work: u64, random: &mut Random, run: &Run) -> (Tree, u64) {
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
