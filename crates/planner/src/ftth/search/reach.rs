//! The move that digs short cuts to the homes whose light is too weak or whose route is too long.

use crate::ftth::layout::{Feeds, Layout, Tree};
use crate::ftth::model::{Junctions, Model, Paths};

/// What a metre of route counts as, in metres of new trench, from try to try. The last tries take the shortest routes.
const LENGTH_WEIGHTS: [f64; 6] = [0.05, 0.25, 1.0, 4.0, f64::INFINITY, f64::INFINITY];

/// For each try, the metres of route that a unit of money for new digging counts as.
pub(super) fn thrifts(model: &Model) -> impl Iterator<Item = f64> {
    let usual_price = model.settings.prices.trench_per_m.max(1.0);
    LENGTH_WEIGHTS.map(|weight| 1.0 / (weight * usual_price)).into_iter()
}

/// The tree with shorter routes to the dim homes, if there are any and the capacities allow it.
pub(super) fn shorten(model: &Model, layout: &Layout, thrift: f64) -> Option<Tree> {
    let (tree, plant, pon) = (&layout.tree, layout.plant.as_ref()?, &model.settings.pon);
    let longest = |index: usize| {
        let (door, signal) = (model.customers[index].door, plant.light.signals[index]?);
        Some((door, tree.place(door).metres - signal.excess_m(pon)))
    };
    let doors: Vec<(u32, f64)> = layout.too_dim(model).into_iter().filter_map(longest).collect();
    doors.first()?;
    let mut unbuilt = vec![1.0; model.ways.len()];
    for link in &tree.links {
        unbuilt[link.edge as usize] = 0.0;
    }
    let weight = |id: u32| model.way(id).length + thrift * unbuilt[id as usize] * model.way(id).cost();
    let paths = Junctions::new(model).paths(model, model.hub_nodes(), weight);
    graft(model, tree, &paths, doors).tree(model, |index| tree.holds(model.customers[index].door)).ok()
}

/// Moves doors, each with the longest route that it may have, on to their paths. The nearest go first, as a short cut
/// for one brings those beyond it closer too.
fn graft(model: &Model, tree: &Tree, paths: &Paths, mut doors: Vec<(u32, f64)>) -> Feeds {
    let mut feeds = Feeds::new(model, &tree.links);
    let mut grafted = vec![false; paths.via.len()];
    // A path that is still too long may do with a cabinet nearer to the door, so any gain is worth a try.
    doors.retain(|&(door, _)| paths.metres[door as usize] < tree.place(door).metres - 1.0);
    doors.sort_by(|a, b| tree.place(a.0).metres.total_cmp(&tree.place(b.0).metres));
    for (door, longest) in doors {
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
