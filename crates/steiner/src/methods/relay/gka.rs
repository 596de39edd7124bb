//! GKA (Guha and Khuller 1999), as Sun 2020 uses it: buys spiders, or a forest of short paths, until all is joined.

use std::cell::Cell;

use crate::budget::Budget;
use crate::control::Run;
use crate::graph::EdgeId;
use crate::instance::Instance;
use crate::methods::effort::work_allowed;
use crate::methods::reach::{Reach, within_reach};
use crate::methods::relay::bought::Bought;
use crate::methods::relay::spider::{Legs, best_spiders};
use crate::methods::{Outcome, sph};
use crate::tree::{RootedTree, Tree};

/// The edges that the searches look at, at normal effort.
const WORK: f64 = 1e9;

pub(crate) fn solve(instance: &Instance, run: &Run) -> Outcome {
    let finished = Cell::new(true);
    let tree = within_reach(instance, |reach| {
        let mut bought = Bought::new(instance, reach.wanted(instance).chain([reach.centre]));
        let mut legs = Legs::new(instance.graph.vertex_count(), Budget::new(run, work_allowed(run, WORK) as u64));
        while bought.count > 1 && !legs.budget.is_spent() {
            for path in purchase(&bought, reach, &mut legs) {
                bought.buy(&path);
            }
        }
        finished.set(bought.count == 1);
        let piece = RootedTree::new(&instance.graph, &bought.edges, reach.centre).subtree(reach.centre, |_| true);
        if finished.get() { piece } else { join_rest(&bought, piece) }
    });
    Outcome { converged: Some(finished.get()), ..tree.into() }
}

fn purchase(bought: &Bought, reach: &Reach, legs: &mut Legs) -> Vec<Vec<EdgeId>> {
    if bought.count == 2 {
        return short_paths(bought, reach, legs, f64::INFINITY).0;
    }
    let [any, large] = best_spiders(bought, reach, legs);
    if any.size >= 3 || legs.budget.is_spent() {
        return any.paths(bought, reach, legs);
    }
    let components = bought.count as f64;
    let (forest, cost) = short_paths(bought, reach, legs, (8.0 * any.ratio / 3.0).min(2.0 * large.ratio));
    let by_forest =
        if forest.is_empty() { f64::INFINITY } else { cost / -(1.0 - forest.len() as f64 / components).ln() };
    let (by_pair, by_large) = (2.0 * components * any.ratio, 1.5 * components * large.ratio);
    if by_forest <= by_pair.min(by_large) {
        forest
    } else {
        (if by_pair <= by_large { any } else { large }).paths(bought, reach, legs)
    }
}

/// Each component's path to its nearest other, once for each pair, if it costs at most `limit`; and their total cost.
fn short_paths(bought: &Bought, reach: &Reach, legs: &mut Legs, limit: f64) -> (Vec<Vec<EdgeId>>, f64) {
    let mut found = Vec::new();
    for component in bought.instance.graph.vertices().filter(|&vertex| !bought.members(vertex).is_empty()) {
        legs.start(bought, reach, component);
        if let Some((length, foot)) = legs.next(bought, reach, limit.next_up()) {
            let other = bought.component(foot).unwrap_or(foot);
            found.push(([component.min(other), component.max(other)], length, legs.path(bought, foot)));
        }
    }
    found.sort_by_key(|path| path.0);
    found.dedup_by_key(|path| path.0);
    found.sort_by(|a, b| a.1.total_cmp(&b.1));
    // Ties can close a cycle, which one path fewer joins as well.
    found.truncate(bought.count - 1);
    let cost = found.iter().map(|path| path.1).sum();
    (found.into_iter().map(|path| path.2).collect(), cost)
}

/// Finishes a stopped run by shortest paths, on which what is bought is free.
fn join_rest(bought: &Bought, piece: Tree) -> Tree {
    let mut costs = bought.instance.costs.clone();
    for &edge in &bought.edges {
        costs[edge as usize] = 0.0;
    }
    sph::extend_by(bought.instance, piece, |edge, to| costs[edge as usize] + bought.price(to))
}
