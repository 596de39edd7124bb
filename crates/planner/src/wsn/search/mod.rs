//! Choosing the relays and the gateways: a Steiner tree first, and then what a tree alone cannot say.

mod allowance;
mod chance;
mod forest;
mod goal;
mod hop_limit;
mod objective;
mod redundancy;
mod revise;
#[cfg(test)]
mod tests;
mod tree;

use allowance::Allowance;
use goal::CHEAPEST;
pub(super) use goal::Goal;
pub(super) use objective::objective;
pub(super) use revise::{Fresh, Revised, revise};
use spanwright_steiner::{Control, Options};
pub(super) use tree::warm_start;

use super::model::Model;
use super::network::{Network, routes};
use super::site::{Kind, Site};
use crate::Result;

/// The share of a time limit that the tree gets if other searches may follow.
const SHARE_OF_TREE: f64 = 0.5;

pub(super) struct Placement<'a> {
    pub(super) network: Network<'a>,
    pub(super) objective: f64,
    pub(super) lower_bound: Option<f64>,
    /// Whether limits or second routes, which the bound does not know, have changed the tree.
    pub(super) is_constrained: bool,
    pub(super) converged: Option<bool>,
}

/// `control` hears of the first tree's progress, and `quiet` only stops the other searches.
pub(super) fn place<'a>(
    model: &Model<'a>,
    goal: Goal,
    options: &Options,
    [control, quiet]: [&Control; 2],
) -> Result<Placement<'a>> {
    let graph = &model.graph;
    let (allowance, has_limits) = (Allowance::new(options, quiet), model.has_limits());
    let mut for_tree = options.clone();
    if has_limits || goal.two_routes {
        for_tree.time_limit = options.time_limit.map(|limit| limit * SHARE_OF_TREE);
    }
    let tree = tree::solve(model, goal, &for_tree, [control, quiet])?;
    let mut installed = tree.installed;
    let mut is_changed = model.max_hops.is_some() && hop_limit::keep(model, &mut installed);
    let report_through = |installed: &[bool]| {
        let present: Vec<bool> = graph
            .sites
            .iter()
            .zip(installed)
            .map(|(site, &is)| is || model.is_paid(site) || !site.kind.is_optional())
            .collect();
        routes::first(&graph.among(&present), model.max_hops)
    };
    let mut uplinks = report_through(&installed);

    let weights = weights(model, goal);
    let first = Network::new(graph, &uplinks, None);
    if is_changed || !forest::fits(&first) {
        uplinks = forest::search(model, &weights, &first, allowance.part(if goal.two_routes { 0.5 } else { 1.0 }));
        installed = Network::new(graph, &uplinks, None).installed;
        // With room to spare, the routes of least outage may fit after all.
        let best = Network::new(graph, &report_through(&installed), None);
        if forest::fits(&best) {
            uplinks = report_through(&installed);
        }
        is_changed = true;
    }
    let staying: Vec<bool> = graph.sites.iter().map(|site| model.must_stay(site)).collect();
    let mut network = Network::keeping(graph, &uplinks, &staying, false);
    if goal.two_routes {
        // First routes that keep a limit, or that were bought for their outage, must stay.
        let keeps_routes = has_limits || goal.alpha < CHEAPEST;
        let is_at_hand = |site: &Site| model.is_paid(site) || (site.was_chosen() && goal.inertia.is_some());
        let mut standby = redundancy::search(model, &weights, &network, keeps_routes, is_at_hand, allowance.part(1.0));
        standby.iter_mut().zip(&staying).for_each(|(is_installed, stays)| *is_installed |= stays);
        network = Network::new(graph, &if keeps_routes { uplinks } else { report_through(&standby) }, Some(&standby));
    }

    let is_constrained = is_changed || goal.two_routes;
    let objective = if is_constrained { objective(model, goal.alpha, &network, true) } else { tree.objective };
    let lower_bound = tree.lower_bound.filter(|_| unserved(model, &network) == 0);
    Ok(Placement { network, objective, lower_bound, is_constrained, converged: tree.converged })
}

/// What each site counts as in the searches, against the outage of the links.
fn weights(model: &Model, goal: Goal) -> Vec<f64> {
    let alpha = if goal.alpha >= CHEAPEST { tree::overriding_alpha(model, goal.alpha) } else { goal.alpha };
    let share = |site: &Site| if site.was_chosen() { 1.0 - goal.inertia.unwrap_or(0.0) } else { 1.0 };
    model.graph.sites.iter().map(|site| alpha * model.weight(site) * share(site)).collect()
}

/// The sensors that could be reached and are not. A bound is of trees that leave none.
fn unserved(model: &Model, network: &Network) -> usize {
    model.graph.of(Kind::Sensor).filter(|&sensor| !network.installed[sensor as usize] && model.reaches(sensor)).count()
}
