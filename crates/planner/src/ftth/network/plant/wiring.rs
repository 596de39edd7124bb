//! Assigning every fibre: the joints that lead from a port of the hub to each home.
//!
//! It works from the homes towards the hub. A *lead* is the loose end of a circuit, which is joined to a splitter's
//! output or a cable's fibre and so moves on. A circuit keeps the fibre or port that it had in the earlier design.

use std::collections::BTreeMap;

use super::{Kept, Labels, Plant, Tap};
use crate::ftth::model::Model;
use crate::ftth::network::Tree;

/// One side of a joint. Hubs, cables, splitters and customers are indices; ports, fibres and homes count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::ftth) enum End {
    Hub {
        hub: usize,
        port: u32,
    },
    Cable {
        cable: usize,
        fibre: u32,
    },
    /// Light enters at port 1, and leaves at one of the outputs.
    Splitter {
        splitter: usize,
        port: u32,
    },
    Premise {
        customer: usize,
        home: u32,
    },
}

#[derive(Clone, Copy, Debug)]
pub(in crate::ftth) struct Joint {
    pub(in crate::ftth) node: u32,
    pub(in crate::ftth) from: End,
    pub(in crate::ftth) to: End,
    pub(in crate::ftth) is_splice: bool,
    /// 0 if it has no attenuator.
    pub(in crate::ftth) attenuator_db: f64,
}

#[derive(Clone, Debug)]
pub(in crate::ftth) struct Splitter {
    pub(in crate::ftth) node: u32,
    pub(in crate::ftth) outputs: u32,
    pub(in crate::ftth) label: String,
}

#[derive(Clone, Default)]
pub(in crate::ftth) struct Wiring {
    pub(in crate::ftth) splitters: Vec<Splitter>,
    /// Each after the one that feeds it.
    pub(in crate::ftth) joints: Vec<Joint>,
}

/// What a fibre leads to next, which an earlier design can name too.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Circuit {
    Home { customer: usize, home: u32 },
    Splitter(String),
}

struct Lead {
    circuit: Circuit,
    end: End,
    node: u32,
    is_direct: bool,
    attenuator_db: f64,
}

struct Splicer<'a> {
    plant: &'a Plant,
    labels: &'a Labels,
    kept: Option<&'a Kept>,
    wiring: Wiring,
}

impl Wiring {
    pub(in crate::ftth) fn new(
        model: &Model,
        tree: &Tree,
        plant: &Plant,
        labels: &Labels,
        kept: Option<&Kept>,
    ) -> Self {
        let mut splicer = Splicer { plant, labels, kept, wiring: Self::default() };
        let mut at_hubs: Vec<Vec<_>> = model.town.hubs.iter().map(|_| Vec::new()).collect();
        for (index, cabinet) in plant.cabinets.iter().enumerate() {
            let terminals = cabinet.terminals.iter();
            let leads =
                terminals.map(|&terminal| (splicer.terminal(model, terminal), &plant.terminals[terminal].taps[..]));
            let leads = leads.collect();
            let (mut direct, shared): (Vec<_>, _) = splicer.cable(leads).into_iter().partition(|lead| lead.is_direct);
            let mut leads = splicer.split(shared, &labels.cabinets[index], cabinet.split, true);
            for lead in &mut leads {
                lead.attenuator_db = plant.light.cabinet_db[index];
            }
            leads.append(&mut direct);
            at_hubs[tree.place(cabinet.node).hub as usize].push((leads, &cabinet.taps[..]));
        }
        for (hub, leads) in at_hubs.into_iter().enumerate() {
            let leads = splicer.cable(leads);
            // A hub has any number of ports, but one that is far beyond those in use is not worth keeping.
            let most = (splicer.wiring.joints.len() + leads.len()).min(2 * leads.len() + 64) as u32;
            for (port, lead) in splicer.slots(&labels.hubs[hub], most, &leads).into_iter().zip(&leads) {
                splicer.join(End::Hub { hub, port }, lead, true);
            }
        }
        splicer.wiring.joints.reverse();
        splicer.wiring
    }
}

impl Splicer<'_> {
    /// The leads that a terminal wants fed.
    fn terminal(&mut self, model: &Model, index: usize) -> Vec<Lead> {
        let (terminal, [split_db, unsplit_db]) = (&self.plant.terminals[index], self.plant.light.terminal_db[index]);
        let (mut split, mut unsplit) = (Vec::new(), Vec::new());
        for &number in &terminal.customers {
            let customer = &model.customers[number];
            for home in 1..=customer.demand {
                let is_split = home <= customer.demand - model.unsplit(customer);
                let lead = Lead {
                    circuit: Circuit::Home { customer: number, home },
                    end: End::Premise { customer: number, home },
                    node: terminal.node,
                    is_direct: terminal.is_direct || !is_split,
                    attenuator_db: if is_split { split_db } else { unsplit_db },
                };
                if is_split { &mut split } else { &mut unsplit }.push(lead);
            }
        }
        if terminal.split > 1 {
            split = self.split(split, &self.labels.terminals[index], terminal.split, false);
        }
        split.append(&mut unsplit);
        split
    }

    /// Joins the leads at a place to as few splitters as hold them, and returns the splitters' own leads.
    fn split(&mut self, leads: Vec<Lead>, housing: &str, outputs: u32, is_cabinet: bool) -> Vec<Lead> {
        let Some(&Lead { node, is_direct, attenuator_db, .. }) = leads.first() else { return leads };
        let (prefix, first) = (format!("{housing}-S"), self.wiring.splitters.len());
        let count = (leads.len() as u32).div_ceil(outputs);
        for (slot, lead) in self.slots(&prefix, count * outputs, &leads).into_iter().zip(&leads) {
            let from =
                End::Splitter { splitter: first + ((slot - 1) / outputs) as usize, port: (slot - 1) % outputs + 1 };
            self.join(from, lead, is_cabinet);
        }
        let lead = |number: u32| {
            let label = format!("{prefix}{number}");
            self.wiring.splitters.push(Splitter { node, outputs, label: label.clone() });
            let end = End::Splitter { splitter: self.wiring.splitters.len() - 1, port: 1 };
            Lead { circuit: Circuit::Splitter(label), end, node, is_direct, attenuator_db }
        };
        (1..=count).map(lead).collect()
    }

    /// Takes the leads of some terminals or cabinets, each with its taps, through the cables to their source.
    fn cable(&mut self, takers: Vec<(Vec<Lead>, &[Tap])>) -> Vec<Lead> {
        let mut waiting: BTreeMap<Option<usize>, Vec<Lead>> = BTreeMap::new();
        for (leads, taps) in takers {
            let mut leads = leads.into_iter();
            for tap in taps {
                waiting.entry(tap.cable).or_default().extend(leads.by_ref().take(tap.fibres as usize));
            }
        }
        let mut arrived = waiting.remove(&None).unwrap_or_default();
        let mut from_the_source = Vec::new();
        while let Some((Some(index), mut leads)) = waiting.pop_last() {
            let cable = &self.plant.cables[index];
            for (fibre, lead) in self.slots(&self.labels.cables[index], cable.size, &leads).into_iter().zip(&mut leads)
            {
                let end = End::Cable { cable: index, fibre };
                self.join(end, lead, true);
                (lead.end, lead.node) = (end, cable.nodes[0]);
            }
            match cable.parent {
                Some(_) => waiting.entry(cable.parent).or_default().append(&mut leads),
                None => from_the_source.push(leads),
            }
        }
        arrived.extend(from_the_source.into_iter().rev().flatten());
        arrived
    }

    /// `splices_homes` is false only for a splitter whose outputs are the homes' ports.
    fn join(&mut self, from: End, lead: &Lead, splices_homes: bool) {
        let has_cable = [from, lead.end].iter().any(|end| matches!(end, End::Cable { .. }));
        self.wiring.joints.push(Joint {
            node: lead.node,
            from,
            to: lead.end,
            is_splice: has_cable || (splices_homes && matches!(lead.end, End::Premise { .. })),
            attenuator_db: if matches!(from, End::Hub { .. }) { lead.attenuator_db } else { 0.0 },
        });
    }

    /// A number from 1 to `size` for each lead: the one that it had, or else the lowest that is free.
    fn slots(&self, owner: &str, size: u32, leads: &[Lead]) -> Vec<u32> {
        let earlier = self.kept.and_then(|kept| kept.slots.get(owner));
        let mut taken = rustc_hash::FxHashSet::default();
        let had = |lead: &Lead| earlier?.get(&lead.circuit).copied().filter(|&slot| (1..=size).contains(&slot));
        let kept: Vec<_> = leads.iter().map(|lead| had(lead).filter(|&slot| taken.insert(slot))).collect();
        let mut free = (1..).filter(|slot| !taken.contains(slot));
        kept.into_iter().filter_map(|slot| slot.or_else(|| free.next())).collect()
    }
}
