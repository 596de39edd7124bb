//! Keeping every route within the reach of the optics.

use super::model::{Customer, Model};
use super::paths::{Junctions, Paths};
use super::tree::{Feeds, Tree};

/// How much a metre of route counts against the price of a metre of trench, from round to round.
const HASTE: [f64; 4] = [0.05, 0.25, 1.0, 4.0];

fn from_hubs(model: &Model, junctions: &Junctions, weight: impl Fn(u32) -> f64) -> Paths {
    junctions.paths(model, model.town.hubs.iter().map(|hub| hub.node), weight)
}

/// Takes out the customers whose shortest route is too long. Returns their premises, each with that length.
pub(super) fn remove_distant(model: &mut Model, longest: f64) -> Vec<(usize, f64)> {
    let paths = from_hubs(model, &Junctions::new(model), |way| model.way(way).length);
    let metres = |customer: &Customer| paths.metres[customer.door as usize];
    let distant = model.customers.extract_if(.., |customer| metres(customer) > longest);
    distant.map(|customer| (customer.premise, metres(&customer))).collect()
}

/// Digs short cuts until no route is too long, as far as capacities allow.
///
/// Each round weighs length more against new digging, and the last takes the shortest routes.
pub(super) fn shorten(model: &Model, mut tree: Tree, longest: f64) -> Tree {
    let too_far = |tree: &Tree| -> Vec<u32> {
        tree.served(model)
            .map(|(_, customer, _)| customer.door)
            .filter(|&door| tree.place(door).metres > longest)
            .collect()
    };
    if too_far(&tree).is_empty() {
        return tree;
    }
    let junctions = Junctions::new(model);
    let usual_price = model.settings.prices.trench_per_m.max(1.0);
    for thrift in HASTE.map(|haste| 1.0 / (haste * usual_price)).into_iter().chain([0.0]) {
        let doors = too_far(&tree);
        if doors.is_empty() {
            break;
        }
        let mut unbuilt = vec![1.0; model.ways.len()];
        for link in &tree.links {
            unbuilt[link.edge as usize] = 0.0;
        }
        let paths = from_hubs(model, &junctions, |id| {
            model.way(id).length + thrift * unbuilt[id as usize] * model.way(id).cost()
        });
        let feeds = graft(model, &tree, &paths, doors, longest);
        if let Ok(shorter) = feeds.tree(model, |_| true) {
            tree = shorter;
        }
    }
    tree
}

/// Moves doors on to their paths, nearest first, as a short cut for one brings those beyond it closer too.
fn graft(model: &Model, tree: &Tree, paths: &Paths, mut doors: Vec<u32>, longest: f64) -> Feeds {
    let mut feeds = Feeds::new(model, &tree.links);
    let mut grafted = vec![false; paths.via.len()];
    doors.retain(|&door| paths.metres[door as usize] <= longest);
    doors.sort_by(|&a, &b| tree.place(a).metres.total_cmp(&tree.place(b).metres));
    for door in doors {
        let mut joint = door;
        while let Some(link) = tree.link_to(joint).filter(|_| !grafted[joint as usize]) {
            joint = link.from;
        }
        if paths.metres[joint as usize] + tree.place(door).metres - tree.place(joint).metres <= longest {
            continue;
        }
        let mut vertex = door;
        while let Some(way) = paths.via[vertex as usize].filter(|_| !grafted[vertex as usize]) {
            grafted[vertex as usize] = true;
            feeds.hang(vertex, way);
            vertex = model.way(way).other_end(vertex);
        }
    }
    feeds
}
