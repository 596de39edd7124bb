//! Keeping to the most cables in a route, by tolls on the routes that have more. The cabling then splices them into fewer.

use rustc_hash::FxHashMap;

use crate::ftth::layout::{Cable, Tree};
use crate::ftth::model::Model;

/// The first toll, for each cable on a metre of route. It grows fourfold in each round.
const FIRST_TOLL_PER_M: f64 = 0.5;
const ROUNDS: i32 = 7;
/// A very short link counts as this long, in metres.
const SHORTEST_M: f64 = 2.0;

/// A link is named by its lower node.
#[derive(Default)]
pub(super) struct Tolls {
    tolls: FxHashMap<u32, f64>,
    round: i32,
}

fn lower(tree: &Tree, [a, b]: [u32; 2]) -> u32 {
    if tree.place(b).depth > tree.place(a).depth { b } else { a }
}

/// The links that a cable lies in.
pub(super) fn links<'a>(tree: &'a Tree, cable: &'a Cable) -> impl Iterator<Item = u32> + 'a {
    cable.nodes.windows(2).map(|pair| lower(tree, [pair[0], pair[1]]))
}

/// The links that have too many cables, some of them new, in rising order.
pub(super) fn crowded<'a>(model: &Model, tree: &Tree, cables: impl Iterator<Item = &'a Cable>) -> Vec<u32> {
    let Some(most) = model.settings.pon.max_cables else { return Vec::new() };
    let mut counts = vec![0; model.town.graph.nodes.len()];
    for cable in cables {
        links(tree, cable).for_each(|link| counts[link as usize] += 1);
    }
    let held = |node: u32| tree.link_to(node).map_or(0, |link| model.held_cables(link.edge));
    (0..).zip(counts).filter(|&(node, count)| count > 0 && count + held(node) > most).map(|(node, _)| node).collect()
}

impl Tolls {
    /// For a cable between two neighbours in the tree.
    pub(super) fn between(&self, tree: &Tree, nodes: [u32; 2]) -> f64 {
        if self.tolls.is_empty() { 0.0 } else { self.tolls.get(&lower(tree, nodes)).copied().unwrap_or_default() }
    }

    /// False if there is no such link, or no round is left.
    pub(super) fn raise(&mut self, model: &Model, tree: &Tree, crowded: &[u32]) -> bool {
        if crowded.is_empty() || self.round == ROUNDS {
            return false;
        }
        for link in crowded.iter().filter_map(|&node| tree.link_to(node)) {
            let metres = model.way(link.edge).length.max(SHORTEST_M);
            *self.tolls.entry(link.to).or_default() += FIRST_TOLL_PER_M * 4.0_f64.powi(self.round) * metres;
        }
        self.round += 1;
        true
    }
}
