//! Choosing the relays and the gateways: a Steiner tree first, and then what a tree alone cannot say.

mod allowance;
mod chance;
mod forest;
mod goal;
mod hop_limit;
mod redundancy;
#[cfg(test)]
mod tests;
mod tree;

use allowance::Allowance;
use goal::CHEAPEST;
pub(super) use goal::Goal;
use spanwright_steiner::{Control, Options};
pub(super) use tree::warm_start;

use super::model::Model;
use super::network::{Network, routes};
use super::site::Kind;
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
            .map(|(site, &is)| is || site.pinned || !site.kind.is_optional())
            .collect();
        routes::first(&graph.among(&present), model.max_hops)
    };
    let mut uplinks = report_through(&installed);

    let alpha = if goal.alpha >= CHEAPEST { tree::overriding_alpha(model, goal.alpha) } else { goal.alpha };
    let weights: Vec<f64> = (graph.sites.iter())
        .map(|site| alpha * model.weight(site) * if site.earlier { 1.0 - goal.inertia.unwrap_or(0.0) } else { 1.0 })
        .collect();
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
    let mut network = Network::new(graph, &uplinks, None);
    if goal.two_routes {
        // First routes that keep a limit, or that were bought for their outage, must stay.
        let keeps_routes = has_limits || goal.alpha < CHEAPEST;
        let standby = redundancy::search(model, &weights, &network, keeps_routes, allowance.part(1.0));
        network = Network::new(graph, &if keeps_routes { uplinks } else { report_through(&standby) }, Some(&standby));
    }

    let mut objective = tree.objective;
    if is_changed || goal.two_routes {
        let bought =
            graph.sites.iter().zip(&network.installed).filter(|site| *site.1).map(|(site, _)| model.weight(site));
        objective = goal.alpha * bought.sum::<f64>() + network.hops().map(|(_, link)| link.outage).sum::<f64>();
    }
    // The bound is of trees that serve everyone.
    let serves_all = graph.of(Kind::Sensor).all(|sensor| network.installed[sensor as usize] || !model.reaches(sensor));
    Ok(Placement {
        network,
        is_constrained: is_changed || goal.two_routes,
        objective,
        lower_bound: tree.lower_bound.filter(|_| serves_all),
        converged: tree.converged,
    })
}
