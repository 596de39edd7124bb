//! Finding fibres for the homes that an edit has left dark, in the cables that the network has.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use spanwright_network::fibre::{End, Kind, Network, Owner};

use super::{Lead, Measures, Splicer};
use crate::ftth::catalogue::Catalogue;
use crate::settings::Pon;

/// Cables from a node towards the light, each with the node at which it starts.
type Chain = Vec<(usize, usize)>;

struct Relighter<'a> {
    network: &'a mut Network,
    pon: &'a Pon,
    splicer: Splicer,
    /// The cables at each node.
    passing: FxHashMap<usize, Vec<usize>>,
    /// For each cable. One that is not fed yet may be fed from either end, and be of either tier.
    is_fed: Vec<bool>,
}

/// Returns how many loose ends it has joined up.
pub(super) fn relight(network: &mut Network, catalogue: &Catalogue) -> usize {
    let pon = &catalogue.settings.pon;
    let measures = Measures::of(network, pon);
    let (mut passing, mut is_fed) = (FxHashMap::<_, Vec<_>>::default(), vec![false; network.cables.len()]);
    for (index, (cable, run)) in network.cables.iter().zip(&measures.runs).enumerate() {
        let nodes = run.path.iter().flat_map(|path| path.iter().map(|step| step.1).chain([cable.ends[0]]));
        nodes.for_each(|node| passing.entry(node).or_default().push(index));
    }
    for joint in &network.joints {
        for end in [joint.from, joint.to] {
            if let Owner::Cable(cable) = end.owner {
                is_fed[cable] = true;
            }
        }
    }
    let loose = loose_ends(network, &measures, pon);
    let splicer = Splicer::new(network, Some(&measures), catalogue);
    let mut relighter = Relighter { network, pon, splicer, passing, is_fed };
    let relit = loose.into_iter().filter(|&loose| relighter.light(loose).is_some()).count();
    for drop in network.drops.iter_mut().filter(|drop| drop.cabinet.is_none()) {
        drop.cabinet = drop.terminal.and_then(|terminal| network.equipment[terminal].cabinet);
    }
    relit
}

/// Where the way back from a home ends before it reaches a hub.
#[derive(Clone, Copy)]
struct Loose {
    end: End,
    drop: usize,
    /// By how much its light may still be split.
    split: u32,
}

fn loose_ends(network: &Network, measures: &Measures, pon: &Pon) -> Vec<Loose> {
    let (mut loose, mut seen) = (Vec::new(), FxHashSet::default());
    for (index, drop) in network.drops.iter().enumerate().filter(|(_, drop)| drop.terminal.is_some()) {
        let unsplit = if pon.unsplit_businesses { drop.businesses } else { 0 };
        for home in 1..=drop.demand {
            let (mut end, mut split) =
                (Owner::Drop(index).port(home), if home > drop.demand - unsplit { 1 } else { pon.split });
            while seen.insert(end) && !matches!(end.owner, Owner::Hub(_)) {
                let Some(&joint) = measures.feeds.get(&end) else {
                    loose.push(Loose { end, drop: index, split });
                    break;
                };
                end = network.joints[joint].from.input();
                if let Owner::Splitter(splitter) = end.owner {
                    split /= network.splitters[splitter].outputs;
                }
            }
        }
    }
    loose
}

impl Relighter<'_> {
    /// `None` if no cables lead there.
    fn light(&mut self, Loose { end, drop, mut split }: Loose) -> Option<()> {
        let network = &*self.network;
        let terminal = network.drops[drop].terminal?;
        let (node, is_in_feeder) = match end.owner {
            Owner::Cable(cable) => {
                (network.cables[cable].ends[0], network.cables[cable].cabinet.is_none() && split <= 1)
            }
            Owner::Splitter(splitter) => {
                let housing = &network.equipment[network.splitters[splitter].housing];
                (housing.node, housing.kind == Kind::Cabinet)
            }
            Owner::Drop(_) | Owner::Hub(_) => (network.equipment[terminal].node, false),
        };
        let mut lead = Lead { end, node, attenuator_db: 0.0, terminal };
        if is_in_feeder {
            return self.feed(lead);
        }
        let in_terminal = self.outputs_in(terminal).unwrap_or(self.pon.terminal_split);
        if matches!(end.owner, Owner::Drop(_)) && split > 1 && in_terminal > 1 {
            let Some(input) = self.split(lead, terminal, in_terminal) else { return Some(()) };
            (lead, split) = (input, split / in_terminal);
        }
        let cabinets = |network: &Network, node: usize| {
            network
                .of_kind(Kind::Cabinet)
                .filter(|(_, item)| item.node == node)
                .map(|found| found.0)
                .collect::<Vec<_>>()
        };
        let own = self.network.drops[drop].cabinet.or(self.network.equipment[terminal].cabinet);
        let to_its_own = own.and_then(|own| self.chain(node, false, |at| self.network.equipment[own].node == at));
        let chain = to_its_own.or_else(|| self.chain(node, false, |at| !cabinets(self.network, at).is_empty()))?;
        let here = cabinets(self.network, chain.last().map_or(node, |step| step.1));
        let cabinet = own.filter(|own| here.contains(own)).unwrap_or(here[0]);
        self.network.drops[drop].cabinet = Some(cabinet);
        self.network.equipment[terminal].cabinet.get_or_insert(cabinet);
        lead = self.carry(lead, &chain, Some(cabinet))?;
        let stated = Some(self.network.equipment[cabinet].split).filter(|&outputs| outputs > 0);
        let outputs = stated.unwrap_or(self.pon.cabinet_split());
        if split > 1 && outputs > 1 {
            let Some(input) = self.split(lead, cabinet, outputs) else { return Some(()) };
            lead = input;
        }
        self.feed(lead)
    }

    fn feed(&mut self, lead: Lead) -> Option<()> {
        let hub_at = |network: &Network, node: usize| network.hubs.iter().position(|hub| hub.node == node);
        let chain = self.chain(lead.node, true, |at| hub_at(self.network, at).is_some())?;
        if let Some(lead) = self.carry(lead, &chain, None) {
            let hub = hub_at(self.network, lead.node)?;
            self.splicer.plug(self.network, lead, hub);
        }
        Some(())
    }

    fn outputs_in(&self, housing: usize) -> Option<u32> {
        self.network.splitters.iter().find(|splitter| splitter.housing == housing).map(|splitter| splitter.outputs)
    }

    fn split(&mut self, lead: Lead, housing: usize, outputs: u32) -> Option<Lead> {
        let mut own = self.network.splitters.iter().enumerate().filter(|(_, splitter)| splitter.housing == housing);
        let roomy = own.find(|(index, splitter)| {
            self.splicer.free_ports(Owner::Splitter(*index), splitter.outputs).next().is_some()
        });
        let mut last = roomy.map(|(index, _)| index);
        self.splicer.split(self.network, lead, (housing, outputs), &mut last)
    }

    fn carry(&mut self, lead: Lead, chain: &Chain, cabinet: Option<usize>) -> Option<Lead> {
        chain.iter().try_fold(lead, |lead, &(index, start)| {
            let cable = &mut self.network.cables[index];
            if !std::mem::replace(&mut self.is_fed[index], true) {
                cable.cabinet = cabinet;
                if cable.ends[0] != start {
                    cable.ends.reverse();
                }
            }
            self.splicer.carry(self.network, lead, index, 1)
        })
    }

    /// The fewest cables of one tier with a spare fibre that lead from a node to a goal.
    fn chain(&self, from: usize, is_feeder: bool, is_goal: impl Fn(usize) -> bool) -> Option<Chain> {
        let (mut waiting, mut seen) = (VecDeque::from([(from, Chain::new())]), FxHashSet::from_iter([from]));
        while let Some((node, chain)) = waiting.pop_front() {
            if is_goal(node) {
                return Some(chain);
            }
            for &index in self.passing.get(&node).into_iter().flatten() {
                let (cable, is_fed) = (&self.network.cables[index], self.is_fed[index]);
                let has_room = cable.size == 0 || self.splicer.has_room(self.network, index);
                let is_usable = has_room
                    && (!is_fed || cable.cabinet.is_none() == is_feeder)
                    && chain.iter().all(|step| step.0 != index);
                let starts = cable.ends[..if is_fed { 1 } else { 2 }].iter().filter(|_| is_usable);
                for &start in starts.filter(|&&start| seen.insert(start)) {
                    waiting.push_back((start, chain.iter().copied().chain([(index, start)]).collect()));
                }
            }
        }
        None
    }
}
