//! Keeping to the room in ducts and spans, where gathering the cables is not enough or too dear: digging beside a duct,
//! going another way, and at the last leaving buildings out.

use std::collections::BTreeMap;

use spanwright_steiner::{Link, Obstacle};

use super::plan::Plan;
use super::solver::{Search, Step};
use crate::Result;
use crate::ftth::layout::{Feeds, Tree};
use crate::ftth::model::Model;

/// How often the routes are solved for again.
const ROUNDS: usize = 3;
/// Of the buildings beyond a full route, one in this many is left out at a time.
const LEFT_OUT_AT_ONCE: usize = 16;

/// The tree with the twin of each of some links; `None` if that breaks a capacity.
fn with_twins<'a>(model: &Model, tree: &Tree, links: impl Iterator<Item = &'a Link>) -> Option<Tree> {
    let mut feeds = Feeds::new(model, &tree.links);
    links.for_each(|link| feeds.hang(link.to, model.twin(link.edge).unwrap_or(link.edge)));
    feeds.tree(model, |_| true).ok()
}

/// `None` if no trench can take the place of any of the overfull links.
pub(super) fn dig_beside(model: &Model, tree: &Tree, overfull: &[u32]) -> Option<Tree> {
    let links = overfull.iter().filter_map(|&node| tree.link_to(node));
    let mut ducts = links.filter(|link| model.trench_beside(link.edge).is_some()).peekable();
    ducts.peek()?;
    // A trench that overflows a capacity in homes is never turned back into its duct, so each round digs more.
    with_twins(model, tree, ducts)
}

/// The duct that a link was dug beside, if its room is limited.
fn duct_beside(model: &Model, link: &Link) -> Option<u32> {
    model.twin(link.edge).filter(|&duct| model.trench_beside(duct).is_some())
}

/// Solves for the routes again, now that it is known which ducts and spans cannot be had at their price.
pub(super) fn go_round(search: &Search, plan: &mut Plan) -> Result<()> {
    let (model, mut prices) = (search.model, BTreeMap::new());
    let mut last: Option<Plan> = None;
    for _ in (0..ROUNDS).take_while(|_| !search.is_over()) {
        let (known, latest) = (prices.len(), last.as_ref().unwrap_or(plan));
        let tree = &latest.layout.tree;
        let full = latest.overfull().iter().filter_map(|&node| Some(tree.link_to(node)?.edge));
        for way in tree.links.iter().filter_map(|link| duct_beside(model, link)).chain(full) {
            prices.extend((!model.way(way).is_held).then(|| (way, model.way(way).cost() + model.limit(way).overfull)));
        }
        if prices.len() == known {
            break;
        }
        let serves = |door: u32| plan.layout.tree.holds(door);
        let mut problem = plan.problem(search);
        for (&way, &price) in &prices {
            problem.set_cost(way, price);
        }
        let found = search.call(&problem, Step { from: Some(&plan.layout.tree), ..Step::rough(0.1) })?.tree;
        if model.customers.iter().any(|customer| found.holds(customer.door) != serves(customer.door)) {
            break;
        }
        let rival = Plan::priced(search, found, plan.style);
        last = if rival.beats(plan, 1e-6) {
            plan.try_plan(rival, 0.0);
            None
        } else {
            Some(rival)
        };
    }
    Ok(())
}

/// Tries the duct of each stretch that was dug, and the trench of each whose duct is full. The dearest come first.
pub(super) fn try_twins(search: &Search, plan: &mut Plan, most: usize) {
    let (model, Some(plant)) = (search.model, &plan.layout.plant) else { return };
    let mut stretches: BTreeMap<_, (f64, Vec<Link>)> = BTreeMap::new();
    for link in &plan.layout.tree.links {
        let is_full = |_: &u32| plant.contents[link.to as usize].tubes() >= model.limit(link.edge).room;
        let duct = duct_beside(model, link).or(model.trench_beside(link.edge).filter(is_full).map(|_| link.edge));
        if let Some((duct, edge)) = duct.zip(model.street(model.way(link.edge))) {
            let stretch = stretches.entry((duct == link.edge, edge.duct, edge.stretch)).or_default();
            stretch.0 += model.limit(duct).overfull;
            stretch.1.push(*link);
        }
    }
    // Digging pays only where it is cheap, and a duct most where digging is dear.
    let mut stretches: Vec<_> = stretches
        .into_iter()
        .map(|((is_duct, ..), (price, links))| (if is_duct { price } else { -price }, links))
        .collect();
    stretches.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (_, links) in stretches.iter().take(most).take_while(|_| !search.is_over()) {
        let tree = &plan.layout.tree;
        let is_there = |link: &&Link| tree.link_to(link.to).is_some_and(|now| now.edge == link.edge);
        let rival = with_twins(model, tree, links.iter().filter(is_there));
        plan.try_trees(search, rival);
    }
}

/// The farthest of the customers beyond each overfull link, each with that link, in the order of the customers.
pub(super) fn crowded_out(model: &Model, tree: &Tree, overfull: &[u32]) -> Vec<(u32, Obstacle)> {
    // For each vertex, the first overfull way on its route.
    let mut behind = vec![None; model.problem.vertex_count()];
    for link in &tree.links {
        behind[link.to as usize] =
            behind[link.from as usize].or(overfull.binary_search(&link.to).ok().map(|_| link.edge));
    }
    let mut blocked: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
    for (_, customer, _) in tree.served(model) {
        behind[customer.door as usize].into_iter().for_each(|way| blocked.entry(way).or_default().push(customer.door));
    }
    let mut out = Vec::new();
    for (way, mut doors) in blocked {
        doors.sort_by(|&a, &b| tree.place(b).metres.total_cmp(&tree.place(a).metres));
        doors.truncate(doors.len().div_ceil(LEFT_OUT_AT_ONCE));
        out.extend(doors.into_iter().map(|door| (door, Obstacle::FullEdge(way))));
    }
    out.sort_by_key(|out| out.0);
    out
}
