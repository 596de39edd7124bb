//! Routes that the user forces. The solver gets them for nothing, and a repair afterwards leads the network through.

use std::collections::BTreeMap;

use spanwright_steiner::Problem;

use super::model::Model;
use super::paths::Junctions;
use super::tree::{Feeds, Tree};

/// The cheaper way along each forced edge, by the number of its stretch.
fn stretches(model: &Model) -> BTreeMap<u32, Vec<u32>> {
    let mut stretches: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
    for (id, way) in (0..).zip(&model.ways) {
        let Some(number) = model.street(way).and_then(|edge| edge.forced) else { continue };
        let ways = stretches.entry(number).or_default();
        match ways.last_mut().filter(|twin| model.way(**twin).ends == way.ends) {
            Some(twin) if way.cost() < model.way(*twin).cost() => *twin = id,
            Some(_) => {}
            None => ways.push(id),
        }
    }
    stretches
}

/// Takes the price of the forced routes off the problem, and returns it.
pub(super) fn prepay(model: &Model, problem: &mut Problem) -> f64 {
    let mut prepaid = 0.0;
    for id in stretches(model).into_values().flatten() {
        let way = model.way(id);
        for twin in model.twin(id).into_iter().chain([id]) {
            problem.set_cost(twin, (model.way(twin).cost() - way.cost()).max(0.0));
        }
        prepaid += way.cost();
    }
    prepaid
}

fn is_used(model: &Model, tree: &Tree, ways: &[u32]) -> bool {
    let feeds = |from: u32, to: u32| tree.link_to(to).is_some_and(|link| link.from == from);
    ways.iter().map(|&id| model.way(id).ends).all(|[a, b]| feeds(a, b) || feeds(b, a))
}

/// The numbers of the forced stretches that the tree does not run along from end to end.
pub(super) fn unused(model: &Model, tree: &Tree) -> Vec<u32> {
    stretches(model).into_iter().filter(|(_, ways)| !is_used(model, tree, ways)).map(|(number, _)| number).collect()
}

/// Leads the network through each forced stretch, where somebody can be served that way.
pub(super) fn enforce(model: &Model, mut tree: Tree) -> Tree {
    if unused(model, &tree).is_empty() {
        return tree;
    }
    let junctions = Junctions::new(model);
    for ways in stretches(model).into_values() {
        let missing = unused(model, &tree).len();
        if is_used(model, &tree, &ways) {
            continue;
        }
        let mut ends: Vec<u32> = ways.iter().flat_map(|&id| model.way(id).ends).collect();
        ends.sort_unstable();
        let tips = ends.chunk_by(|a, b| a == b).filter(|visits| visits.len() == 1).map(|visits| visits[0]);
        let led = tips.filter_map(|start| lead_through(model, &junctions, &tree, &ways, start));
        let best = led.filter(|led| unused(model, led).len() < missing).min_by(|a, b| a.cost.total_cmp(&b.cost));
        tree = best.unwrap_or(tree);
    }
    tree
}

/// Feeds the stretch from its end `start`, and from its other end the nearest part of the network.
fn lead_through(model: &Model, junctions: &Junctions, tree: &Tree, ways: &[u32], start: u32) -> Option<Tree> {
    let mut feeds = Feeds::new(model, &tree.links);
    let (mut tip, mut last, mut barred) = (start, None, vec![false; model.problem.vertex_count()]);
    while let Some(id) = junctions.at(tip).find(|id| Some(*id) != last && ways.binary_search(id).is_ok()) {
        (tip, last) = (model.way(id).other_end(tip), Some(id));
        feeds.hang(tip, id);
        barred[tip as usize] = true;
    }
    let hubs = || model.town.hubs.iter().map(|hub| hub.node);
    let price = |id: u32, barred: &[bool], open: u32| match model.way(id) {
        way if way.ends.iter().any(|&end| barred[end as usize] && end != open) => f64::INFINITY,
        way if way.ends.iter().any(|&end| tree.link_to(end).is_some_and(|link| link.edge == id)) => 0.0,
        way => way.cost(),
    };

    let inward = junctions.paths(model, hubs(), |id| price(id, &barred, start));
    let mut vertex = Some(start).filter(|&start| inward.weights[start as usize].is_finite())?;
    while let Some(id) = inward.via[vertex as usize] {
        barred[vertex as usize] = true;
        feeds.hang(vertex, id);
        vertex = model.way(id).other_end(vertex);
    }
    hubs().for_each(|hub| barred[hub as usize] = true);

    // The nearest door decides; whoever is served along the way to it comes too.
    let onward = junctions.paths(model, [tip], |id| price(id, &barred, tip) + model.way(id).length * 1e-6);
    let doors = tree.served(model).map(|(_, customer, _)| customer.door);
    let mut vertex = doors.min_by(|&a, &b| onward.weights[a as usize].total_cmp(&onward.weights[b as usize]))?;
    while let Some(id) = onward.via[vertex as usize] {
        feeds.hang(vertex, id);
        vertex = model.way(id).other_end(vertex);
    }
    feeds.tree(model, |_| true).ok()
}
