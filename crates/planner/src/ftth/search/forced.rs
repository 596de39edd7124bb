//! The move that leads the network through a forced stretch, which the solver had for nothing but need not have used.

use crate::ftth::layout::{Feeds, Tree};
use crate::ftth::model::{Junctions, Model};

fn is_used(model: &Model, tree: &Tree, ways: &[u32]) -> bool {
    let feeds = |from: u32, to: u32| tree.link_to(to).is_some_and(|link| link.from == from);
    ways.iter().map(|&id| model.way(id).ends).all(|[a, b]| feeds(a, b) || feeds(b, a))
}

/// The numbers of the forced stretches that the tree does not run along from end to end.
pub(in crate::ftth) fn unused(model: &Model, tree: &Tree) -> Vec<u32> {
    let stretches = model.forced_stretches().into_iter();
    stretches.filter(|(_, ways)| !is_used(model, tree, ways)).map(|(number, _)| number).collect()
}

/// The trees that run through a stretch, from either end, where somebody can be served that way.
pub(super) fn lead_through(model: &Model, tree: &Tree, ways: &[u32]) -> Vec<Tree> {
    if is_used(model, tree, ways) {
        return Vec::new();
    }
    let junctions = Junctions::new(model);
    let mut ends: Vec<u32> = ways.iter().flat_map(|&id| model.way(id).ends).collect();
    ends.sort_unstable();
    let tips = ends.chunk_by(|a, b| a == b).filter(|visits| visits.len() == 1).map(|visits| visits[0]);
    tips.filter_map(|start| lead_from(model, &junctions, tree, ways, start)).collect()
}

/// Feeds the stretch from its end `start`, and from its other end the nearest part of the network.
fn lead_from(model: &Model, junctions: &Junctions, tree: &Tree, ways: &[u32], start: u32) -> Option<Tree> {
    let mut feeds = Feeds::new(model, &tree.links);
    let (mut tip, mut last, mut barred) = (start, None, vec![false; model.problem.vertex_count()]);
    while let Some(id) = junctions.at(tip).find(|id| Some(*id) != last && ways.binary_search(id).is_ok()) {
        (tip, last) = (model.way(id).other_end(tip), Some(id));
        feeds.hang(tip, id);
        barred[tip as usize] = true;
    }
    let price = |id: u32, barred: &[bool], open: u32| match model.way(id) {
        way if way.ends.iter().any(|&end| barred[end as usize] && end != open) => f64::INFINITY,
        way if way.ends.iter().any(|&end| tree.link_to(end).is_some_and(|link| link.edge == id)) => 0.0,
        way => way.cost(),
    };

    let inward = junctions.paths(model, model.hub_nodes(), |id| price(id, &barred, start));
    let mut vertex = Some(start).filter(|&start| inward.weights[start as usize].is_finite())?;
    while let Some(id) = inward.via[vertex as usize] {
        barred[vertex as usize] = true;
        feeds.hang(vertex, id);
        vertex = model.way(id).other_end(vertex);
    }
    model.hub_nodes().for_each(|hub| barred[hub as usize] = true);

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
