//! Giving each item its label, such as `H1-C03-T012`.
//!
//! An item is the one of an earlier network that served most of the same buildings, wherever it stands and whatever its
//! size. Any other gets a label that no item has ever had.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{End, Forest, Kind, Network, Owner};
use crate::plane::{ROUNDING_M, apart};

/// What an item has to do with, by a name that both networks know.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Tie {
    Premise(u32),
    Label(String),
    /// To the decimetre.
    Place([i64; 2]),
}

/// An item with its label, or else how that is to begin.
struct Candidate {
    index: usize,
    label: String,
    ties: Vec<Tie>,
}

/// Labels the items that have no label. The earlier network names its buildings as this one does.
pub fn relabel(network: &mut Network, earlier: Option<&Network>) {
    if let Some(earlier) = earlier {
        network.revision.note_all(&earlier.revision);
    }
    label_hubs(network, earlier);
    let forest = Forest::of(network);
    let hubs: Vec<String> = network.hubs.iter().map(|hub| hub.label.clone()).collect();
    let hub_of = |node: usize| hubs[forest.hub(node).unwrap_or(0)].clone();
    let owner = |network: &Network, cabinet: Option<usize>, node: usize| {
        cabinet.map_or_else(|| hub_of(node), |cabinet| network.equipment[cabinet].label.clone())
    };
    let label_equipment = |network: &mut Network, kind: Kind, letter: char, digits: usize| {
        let prefix = |network: &Network, index: usize| {
            let item = &network.equipment[index];
            format!("{}-{letter}", owner(network, item.cabinet, item.node))
        };
        for (index, label) in choose(network, earlier, |network, ties| equipment(network, kind, ties), prefix, digits) {
            network.equipment[index].label = label;
        }
    };
    label_equipment(network, Kind::Cabinet, 'C', 2);
    label_equipment(network, Kind::Terminal, 'T', 3);
    let prefix = |network: &Network, index: usize| {
        let cable = &network.cables[index];
        format!("{}-{}", owner(network, cable.cabinet, cable.ends[0]), if cable.cabinet.is_some() { 'D' } else { 'F' })
    };
    for (index, label) in choose(network, earlier, cables, prefix, 2) {
        network.cables[index].label = label;
    }
    label_equipment(network, Kind::Closure, 'J', 3);
    label_equipment(network, Kind::Chamber, 'M', 4);
    let prefix =
        |network: &Network, index: usize| format!("{}-S", network.equipment[network.splitters[index].housing].label);
    for (index, label) in choose(network, earlier, splitters, prefix, 1) {
        network.splitters[index].label = label;
    }
}

/// A hub keeps the label of the one at its place, or else of the one with its id.
fn label_hubs(network: &mut Network, earlier: Option<&Network>) {
    let before = earlier.into_iter().flat_map(|earlier| earlier.hubs.iter().map(|hub| (hub, earlier.at(hub.node))));
    let mut before: Vec<_> = before.filter(|(hub, _)| network.hubs.iter().all(|own| own.label != hub.label)).collect();
    for is_by_place in [true, false] {
        for hub in network.hubs.iter_mut().filter(|hub| hub.label.is_empty()) {
            let at = network.nodes[hub.node].at;
            let found =
                before.iter().position(
                    |(other, place)| if is_by_place { apart(*place, at) <= ROUNDING_M } else { other.id == hub.id },
                );
            hub.label = found.map(|index| before.remove(index).0.label.clone()).unwrap_or_default();
        }
    }
    for hub in network.hubs.iter_mut().filter(|hub| hub.label.is_empty()) {
        // Its id, if that was never a hub's.
        network.revision.note(&format!("H{}", hub.id.saturating_sub(1)));
        hub.label = network.revision.issue("H", 1);
    }
}

/// A label for each item that lacks one. `items` lists them, with their ties if asked.
fn choose(
    network: &mut Network,
    earlier: Option<&Network>,
    items: impl Fn(&Network, bool) -> Vec<Candidate>,
    prefix: impl Fn(&Network, usize) -> String,
    digits: usize,
) -> Vec<(usize, String)> {
    let (labelled, mut own): (Vec<_>, Vec<_>) =
        items(network, false).into_iter().partition(|item| !item.label.is_empty());
    let mut chosen = vec![None; own.len()];
    if let Some(earlier) = earlier.filter(|_| !own.is_empty()) {
        own = items(network, true).into_iter().filter(|item| item.label.is_empty()).collect();
        let taken: FxHashSet<&str> = labelled.iter().map(|item| &*item.label).collect();
        let before: Vec<_> = items(earlier, true).into_iter().filter(|item| !taken.contains(&*item.label)).collect();
        let mut is_taken = vec![false; before.len()];
        for (item, other) in by_shared_ties(&own, &before) {
            let label = &before[other].label;
            // A label says whose an item is, unless it is one that the user made up.
            let fits = || label.starts_with(&prefix(network, own[item].index)) || !is_ours(label);
            if chosen[item].is_none() && !is_taken[other] && !label.is_empty() && fits() {
                (chosen[item], is_taken[other]) = (Some(label.clone()), true);
            }
        }
    }
    let label = |(item, chosen): (Candidate, Option<String>)| {
        let issue = || {
            let prefix = prefix(network, item.index);
            network.revision.issue(&prefix, digits)
        };
        (item.index, chosen.unwrap_or_else(issue))
    };
    own.into_iter().zip(chosen).map(label).collect()
}

/// Whether it begins with a hub's number, as in `H2-`.
fn is_ours(label: &str) -> bool {
    let hub = label.strip_prefix('H').and_then(|rest| rest.split_once('-'));
    hub.is_some_and(|(number, _)| number.parse::<u32>().is_ok())
}

/// The pairs that have a tie in common, those with the most first.
fn by_shared_ties(own: &[Candidate], before: &[Candidate]) -> Vec<(usize, usize)> {
    let mut holders: FxHashMap<&Tie, Vec<usize>> = FxHashMap::default();
    for (index, item) in before.iter().enumerate() {
        item.ties.iter().for_each(|tie| holders.entry(tie).or_default().push(index));
    }
    let mut shared: FxHashMap<(usize, usize), u32> = FxHashMap::default();
    for (index, item) in own.iter().enumerate() {
        let others = item.ties.iter().filter_map(|tie| holders.get(tie)).flatten();
        others.for_each(|&other| *shared.entry((index, other)).or_default() += 1);
    }
    let mut pairs: Vec<_> = shared.into_iter().collect();
    pairs.sort_unstable_by_key(|&(pair, count)| (Reverse(count), pair));
    pairs.into_iter().map(|(pair, _)| pair).collect()
}

fn place(network: &Network, node: usize) -> Tie {
    let at = network.at(node);
    // The offset keeps round coordinates off the edge of a cell.
    Tie::Place([at.x, at.y].map(|metres| (metres * 10.0 + 0.317).floor() as i64))
}

fn equipment(network: &Network, kind: Kind, with_ties: bool) -> Vec<Candidate> {
    let mut ties = vec![Vec::new(); network.equipment.len()];
    if with_ties {
        let mut at_node: FxHashMap<usize, Vec<Tie>> = FxHashMap::default();
        let mut stands = |node: usize, label: &String| at_node.entry(node).or_default().push(Tie::Label(label.clone()));
        match kind {
            Kind::Cabinet | Kind::Terminal => {
                for drop in &network.drops {
                    let owner = if kind == Kind::Cabinet { drop.cabinet } else { drop.terminal };
                    if let Some(owner) = owner {
                        ties[owner].push(Tie::Premise(drop.premise));
                    }
                }
            }
            Kind::Closure => network.cables.iter().for_each(|cable| stands(cable.ends[0], &cable.label)),
            Kind::Chamber => {
                let housed = network.equipment.iter().filter(|item| item.kind != Kind::Chamber);
                housed.for_each(|item| stands(item.node, &item.label));
            }
        }
        for (index, item) in network.of_kind(kind) {
            ties[index].extend(at_node.get(&item.node).into_iter().flatten().cloned());
            // A closure or chamber that has not moved is the same, whatever it now holds.
            let weight = if matches!(kind, Kind::Closure | Kind::Chamber) { 3 } else { 1 };
            ties[index].extend(std::iter::repeat_n(place(network, item.node), weight));
        }
    }
    let candidate = |(index, item): (usize, &super::Equipment)| Candidate {
        index,
        label: item.label.clone(),
        ties: std::mem::take(&mut ties[index]),
    };
    network.of_kind(kind).map(candidate).collect()
}

fn cables(network: &Network, with_ties: bool) -> Vec<Candidate> {
    let mut ties = vec![Vec::new(); network.cables.len()];
    for joint in network.joints.iter().filter(|_| with_ties) {
        let Owner::Cable(cable) = joint.from.owner else { continue };
        let enclosure = match joint.to.owner {
            Owner::Drop(drop) => network.drops[drop].terminal,
            Owner::Splitter(splitter) => Some(network.splitters[splitter].housing),
            Owner::Cable(_) | Owner::Hub(_) => None,
        };
        let tie =
            enclosure.map_or_else(|| place(network, joint.node), |at| Tie::Label(network.equipment[at].label.clone()));
        if !ties[cable].contains(&tie) {
            ties[cable].push(tie);
        }
    }
    let candidate = |(index, mut ties): (usize, Vec<Tie>)| {
        let cable = &network.cables[index];
        ties.extend(with_ties.then(|| place(network, cable.ends[1])));
        Candidate { index, label: cable.label.clone(), ties }
    };
    ties.into_iter().enumerate().map(candidate).collect()
}

/// Its buildings tell one splitter from the others in its housing.
fn splitters(network: &Network, with_ties: bool) -> Vec<Candidate> {
    let housing = |splitter: &super::Splitter| {
        let tie = Tie::Label(network.equipment[splitter.housing].label.clone());
        if with_ties { vec![tie] } else { Vec::new() }
    };
    let mut ties: Vec<Vec<Tie>> = network.splitters.iter().map(housing).collect();
    let onward: FxHashMap<End, End> =
        network.joints.iter().filter(|_| with_ties).map(|joint| (joint.from, joint.to)).collect();
    for (&from, &to) in &onward {
        if let (Owner::Splitter(splitter), Owner::Drop(drop)) =
            (from.owner, super::renumber::circuit(&onward, to).owner)
        {
            ties[splitter].push(Tie::Premise(network.drops[drop].premise));
        }
    }
    let candidate =
        |(index, ties): (usize, _)| Candidate { index, label: network.splitters[index].label.clone(), ties };
    ties.into_iter().enumerate().map(candidate).collect()
}
