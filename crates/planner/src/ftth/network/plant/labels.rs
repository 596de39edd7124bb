//! The name of each item, such as `H1-C03-T012`. One that stands where it stood keeps its number, and a new one gets a
//! number that the earlier design did not have.

use rustc_hash::FxHashSet;

use super::{Kept, Plant, Source};
use crate::ftth::model::Model;
use crate::ftth::network::Tree;

/// What makes an item the same from one design to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Spot {
    At(u32),
    /// A terminal's node, and one of its customers.
    Serving(u32, usize),
    /// A cable's ends and size.
    Along([u32; 2], u32),
}

/// In the order of the plant's lists.
pub(in crate::ftth) struct Labels {
    pub(in crate::ftth) hubs: Vec<String>,
    pub(in crate::ftth) cabinets: Vec<String>,
    pub(in crate::ftth) terminals: Vec<String>,
    pub(in crate::ftth) cables: Vec<String>,
    pub(in crate::ftth) closures: Vec<String>,
    pub(in crate::ftth) chambers: Vec<String>,
}

impl Labels {
    pub(in crate::ftth) fn new(model: &Model, tree: &Tree, plant: &Plant, kept: Option<&Kept>) -> Self {
        let (mut highest, mut taken) =
            (kept.map(|kept| kept.highest.clone()).unwrap_or_default(), FxHashSet::default());
        let mut label = |parent: &str, letter: char, digits: usize, spots: &[Spot]| {
            let prefix = format!("{parent}-{letter}");
            let mut earlier = spots.iter().filter_map(|&spot| kept?.numbers.get(&(prefix.clone(), spot))).flatten();
            let number =
                earlier.find(|&&number| taken.insert((prefix.clone(), number))).copied().unwrap_or_else(|| {
                    let highest = highest.entry(prefix.clone()).or_default();
                    *highest = highest.saturating_add(1);
                    *highest
                });
            format!("{prefix}{number:0digits$}")
        };
        let hubs: Vec<String> = model.town.hubs.iter().map(|hub| format!("H{}", hub.id())).collect();
        let mut under_its_hub =
            |node: u32, letter, digits| label(&hubs[tree.place(node).hub as usize], letter, digits, &[Spot::At(node)]);
        let cabinets: Vec<String> = plant.cabinets.iter().map(|cabinet| under_its_hub(cabinet.node, 'C', 2)).collect();
        let closures = plant.closures.iter().map(|&node| under_its_hub(node, 'J', 3)).collect();
        let chambers = plant.chambers.iter().map(|chamber| under_its_hub(chamber.node, 'M', 4)).collect();
        let terminals = plant.terminals.iter();
        let terminals = terminals.map(|terminal| {
            let spots: Vec<_> =
                terminal.customers.iter().map(|&customer| Spot::Serving(terminal.node, customer)).collect();
            label(&cabinets[terminal.cabinet], 'T', 3, &spots)
        });
        let terminals = terminals.collect();
        let cables = plant.cables.iter().map(|cable| match (cable.source, Spot::Along(cable.ends(), cable.size)) {
            (Source::Hub(hub), spot) => label(&hubs[hub], 'F', 2, &[spot]),
            (Source::Cabinet(cabinet), spot) => label(&cabinets[cabinet], 'D', 2, &[spot]),
        });
        let cables = cables.collect();
        Self { hubs, cabinets, terminals, cables, closures, chambers }
    }
}

/// What comes before a label's number, and that number.
pub(super) fn split_label(label: &str) -> Option<(String, u32)> {
    let prefix = label.trim_end_matches(|letter: char| letter.is_ascii_digit());
    Some((prefix.to_owned(), label[prefix.len()..].parse().ok()?))
}
