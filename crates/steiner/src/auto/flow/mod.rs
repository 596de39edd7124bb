//! `auto` for problems with flow: fixed costs, flow costs and capacities are optimised together.

mod anneal;
mod bound;
mod branching;
mod capacities;
mod chord;
mod detours;
mod earlier;
mod exchange;
mod junctions;
mod network;
mod reselect;
mod round;
mod screen;
mod search;
mod skeleton;
mod stages;
mod state;
#[cfg(test)]
mod tests;

use crate::bottleneck::serve_where_room;
use crate::control::Run;
use crate::instance::Instance;
use crate::methods::Outcome;
use crate::tree::Tree;

use network::Network;

/// None if the instance has no flow.
pub(super) fn solve(instance: &Instance, warm: Option<&Tree>, run: &Run) -> Option<Outcome> {
    let network = Network::of(instance)?;
    let mut everyone = search::solve(network, warm, run)?;
    if let Some(edges) = run.options.warm_start.as_ref().filter(|_| run.options.inertia > 0.0) {
        everyone.tree = earlier::keep_served(network, edges, everyone.tree, run.options.inertia);
    }
    if instance.admits(&everyone.tree) {
        return Some(everyone);
    }
    // That search strove to fit everyone in. Now that it is known who fits, serve those cheaply, and bound that.
    let held = everyone.tree.vertex_mask(&instance.graph);
    let mut fewer = instance.clone();
    instance.required().filter(|&vertex| !held[vertex as usize]).for_each(|vertex| fewer.worth[vertex as usize] = 0.0);
    let mut outcome = search::solve(Network::of(&fewer)?, Some(&everyone.tree), run)?;
    outcome.tree = serve_where_room(instance, outcome.tree);
    Some(outcome)
}
