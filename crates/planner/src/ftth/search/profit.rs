//! The move that leaves out the branches of a PON that do not pay for their equipment.

use super::plan::Plan;
use super::solver::Search;
use crate::Result;
use crate::ftth::layout::{Feeds, Shares, Tree};
use crate::ftth::model::Model;

/// The parts of its share of the plant that leaving a building out is taken to save, from try to try.
const SAVINGS: [f64; 3] = [1.0, 0.6, 0.3];
const ROUNDS: usize = 4;

/// Afterwards the plan earns at least as much as serving only those who must be served.
pub(super) fn trim(search: &Search, plan: &mut Plan) -> Result<()> {
    let model = search.model;
    if model.customers.iter().all(|customer| model.stake(customer).is_none()) {
        return Ok(());
    }
    for _ in 0..ROUNDS {
        let (tree, shares) = (&plan.layout.tree, Shares::new(model, &plan.layout));
        let mut trees: Vec<Tree> =
            SAVINGS.iter().map(|&saving| paying(model, tree, &shares, saving)).collect::<Result<_>>()?;
        trees.retain(|other| other.links.len() < tree.links.len());
        trees.dedup_by_key(|other| other.links.len());
        if search.is_over() || !plan.try_trees(search, trees) {
            break;
        }
    }
    let required = |index: usize| model.stake(&model.customers[index]).is_none();
    let least = Feeds::new(model, &plan.layout.tree.links).tree(model, required)?;
    plan.try_trees(search, [least]);
    Ok(())
}

/// The tree without the branches that cost more than they earn.
fn paying(model: &Model, tree: &Tree, shares: &Shares, saving: f64) -> Result<Tree> {
    let mut earnings = vec![0.0; model.problem.vertex_count()];
    for (index, customer, _) in tree.served(model) {
        earnings[customer.door as usize] = model.stake(customer).unwrap_or(f64::INFINITY) - saving * shares.each[index];
    }
    let mut feeds = Feeds::new(model, &tree.links);
    for link in tree.links.iter().rev() {
        let way = model.way(link.edge);
        let cables = if model.is_street(link.to) && !way.is_held { saving * shares.per_m * way.length } else { 0.0 };
        earnings[link.to as usize] -= way.cost() + cables;
        earnings[link.from as usize] += earnings[link.to as usize].max(0.0);
    }
    for link in &tree.links {
        let is_cut = tree.link_to(link.from).is_some() && feeds.way(link.from).is_none();
        if is_cut || earnings[link.to as usize] <= 0.0 {
            feeds.cut(link.to);
        }
    }
    feeds.tree(model, |_| true)
}
