//! For each part of a network, the set of areas that it is there for. Equal sets are stored once, and are few.

use rustc_hash::FxHashMap;

use super::Areas;
use crate::ftth::bill::Part;
use crate::ftth::model::Model;
use crate::ftth::network::Network;
use crate::ftth::network::plant::{Plant, Source};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Claim {
    /// The area's light passes through it.
    Uses,
    /// It must stand before the area is lit. A feeder cable is laid whole, and so needs its trenches beyond the area too.
    Needs,
}

/// The empty set comes first, and then each area alone.
const NOBODY: u32 = 0;

pub(super) struct Sharing {
    /// Each in rising order.
    pub(super) sets: Vec<Vec<u32>>,
    ids: FxHashMap<Vec<u32>, u32>,
    unions: FxHashMap<[u32; 2], u32>,
    routes: Vec<u32>,
    customers: Vec<u32>,
    cables: Vec<u32>,
    closures: Vec<u32>,
    housings: Vec<u32>,
    chambers: Vec<u32>,
}

fn alone(area: usize) -> u32 {
    area as u32 + 1
}

impl Sharing {
    pub(super) fn new(model: &Model, network: &Network, areas: &Areas, claim: Claim) -> Self {
        let sets = [Vec::new()].into_iter().chain((0..areas.homes.len() as u32).map(|area| vec![area])).collect();
        let customers = areas.of_customer.iter().map(|&area| alone(area as usize)).collect();
        let (ids, unions, cables, closures, housings, chambers) = Default::default();
        let routes = vec![NOBODY; model.town.graph.nodes.len()];
        let mut sharing = Self { sets, ids, unions, routes, customers, cables, closures, housings, chambers };
        let mut housed = FxHashMap::default();
        if let Some(plant) = &network.plant {
            housed = sharing.share_plant(plant, claim);
            for (cable, index) in plant.cables.iter().zip(0..).filter(|_| claim == Claim::Needs) {
                cable.ends().into_iter().for_each(|end| sharing.reach(end, sharing.cables[index]));
            }
            for node in plant.nodes() {
                sharing.reach(node, housed.get(&node).copied().unwrap_or(NOBODY));
            }
        }
        for (index, _, drop) in network.tree.served(model) {
            sharing.reach(drop.from, sharing.customers[index]);
        }
        for link in network.tree.links.iter().rev().filter(|link| model.is_street(link.to)) {
            sharing.reach(link.from, sharing.routes[link.to as usize]);
        }
        // A chamber is built with its trench, since the cables are pulled through it.
        let chamber =
            |node: u32| housed.get(&node).filter(|_| claim == Claim::Uses).unwrap_or(&sharing.routes[node as usize]);
        let chambers = network.plant.iter().flat_map(|plant| &plant.chambers).map(|each| *chamber(each.node)).collect();
        Self { chambers, ..sharing }
    }

    /// The index of its set.
    pub(super) fn of(&self, part: Part) -> usize {
        (match part {
            Part::Route(node) => self.routes[node as usize],
            Part::Customer(index) => self.customers[index],
            Part::Cabinet(index) => alone(index),
            Part::Housing(index) => self.housings[index],
            Part::Cable(index) => self.cables[index],
            Part::Closure(index) => self.closures[index],
            Part::Chamber(index) => self.chambers[index],
        }) as usize
    }

    /// Shares out the cables and closures, and returns whose equipment stands at each node.
    fn share_plant(&mut self, plant: &Plant, claim: Claim) -> FxHashMap<u32, u32> {
        let own = |source| if let Source::Cabinet(index) = source { alone(index) } else { NOBODY };
        self.cables = plant.cables.iter().map(|cable| own(cable.source)).collect();
        for (index, cabinet) in plant.cabinets.iter().enumerate() {
            for cable in cabinet.taps.iter().filter_map(|tap| tap.cable) {
                self.cables[cable] = self.union(self.cables[cable], alone(index));
            }
        }
        let mut joined = FxHashMap::default();
        for (index, cable) in plant.cables.iter().enumerate().rev() {
            let Some(parent) = cable.parent else { continue };
            self.cables[parent] = self.union(self.cables[parent], self.cables[index]);
            let set = joined.entry(cable.nodes[0]).or_insert(NOBODY);
            *set = self.union(*set, self.cables[index]);
        }
        self.closures = plant.closures.iter().map(|node| joined.get(node).copied().unwrap_or(NOBODY)).collect();
        for (index, cabinet) in plant.cabinets.iter().enumerate() {
            let guests = joined.get(&cabinet.node).filter(|_| claim == Claim::Needs);
            let set = self.union(alone(index), guests.copied().unwrap_or(NOBODY));
            self.housings.push(set);
        }
        let terminals = plant.terminals.iter().map(|terminal| (terminal.node, terminal.cabinet));
        let mut housed = joined;
        for (node, area) in terminals.chain(plant.cabinets.iter().map(|cabinet| cabinet.node).zip(0..)) {
            let set = housed.entry(node).or_insert(NOBODY);
            *set = self.union(*set, alone(area));
        }
        housed
    }

    fn reach(&mut self, node: u32, set: u32) {
        self.routes[node as usize] = self.union(self.routes[node as usize], set);
    }

    fn union(&mut self, a: u32, b: u32) -> u32 {
        if a == b || a.min(b) == NOBODY {
            return a.max(b);
        }
        *self.unions.entry([a, b]).or_insert_with(|| {
            let mut areas = [&self.sets[a as usize][..], &self.sets[b as usize]].concat();
            areas.sort_unstable();
            areas.dedup();
            *self.ids.entry(areas).or_insert_with_key(|areas| {
                self.sets.push(areas.clone());
                self.sets.len() as u32 - 1
            })
        })
    }
}
