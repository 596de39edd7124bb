//! A passive optical network on a tree of trenches: cabinets, splitters, cables and each home's loss.

mod areas;
mod branching;
mod cables;

use areas::Area;
use branching::Branching;
use cables::{Cable, Cabling, Tier};
use rayon::prelude::*;

use super::tree::Tree;
use crate::ftth::model::Model;
use crate::settings::Pon;

pub(in crate::ftth) struct Cabinet {
    pub(in crate::ftth) node: u32,
    pub(in crate::ftth) pinned: bool,
    pub(in crate::ftth) demand: u32,
    pub(in crate::ftth) drops: u32,
    /// Its size in the catalogue.
    pub(in crate::ftth) size: u32,
    /// More than one where a single building outgrows the largest.
    pub(in crate::ftth) units: u32,
    /// The outputs of each of its splitters.
    pub(in crate::ftth) split: u32,
}

impl Cabinet {
    pub(in crate::ftth) fn capacity(&self) -> u32 {
        self.size * self.units
    }

    pub(in crate::ftth) fn splitters(&self) -> u32 {
        self.demand.div_ceil(self.split)
    }
}

/// How light reaches a customer.
#[derive(Clone, Copy)]
pub(in crate::ftth) struct Signal {
    /// The index of its cabinet.
    pub(in crate::ftth) cabinet: usize,
    /// From the hub through the cabinet to the building.
    pub(in crate::ftth) metres: f64,
    pub(in crate::ftth) loss_db: f64,
}

pub(in crate::ftth) struct Layout {
    pub(in crate::ftth) cabinets: Vec<Cabinet>,
    pub(in crate::ftth) cables: Vec<Cable>,
    /// The closures where cables are joined.
    pub(in crate::ftth) joints: usize,
    /// For each customer that is served.
    pub(in crate::ftth) signals: Vec<Option<Signal>>,
    /// For each node, the fibres in use along the link that feeds it.
    pub(in crate::ftth) fibres: Vec<u32>,
}

impl Layout {
    pub(in crate::ftth) fn new(model: &Model, tree: &Tree) -> Self {
        let pon = &model.settings.pon;
        let areas = areas::areas(model, tree);
        let distribution: Vec<_> = areas
            .par_iter()
            .map(|area| Tiered::new(area.seen_from(tree, area.node), Tier::Distribution, pon))
            .collect();
        let mut layout = Self {
            cabinets: areas.iter().map(|area| cabinet(area, pon)).collect(),
            cables: Vec::new(),
            joints: 0,
            signals: vec![None; model.customers.len()],
            fibres: vec![0; model.town.graph.nodes.len()],
        };
        // Smaller splitters need more feeder fibres, which can change the splices and so the loss: repeat until none shrinks.
        let feeders = loop {
            let feeders = layout.feeders(model, tree);
            let mut shrunk = false;
            for (index, (area, cables)) in areas.iter().zip(&distribution).enumerate() {
                let feeder = &feeders[tree.place(area.node).hub as usize];
                shrunk |= layout.light(index, area, feeder, cables, pon);
            }
            if !shrunk {
                break feeders;
            }
        };
        for Tiered { branching, cabling } in feeders.into_iter().chain(distribution) {
            for twig in &branching.twigs[1..] {
                let before = branching.twigs[twig.parent].node;
                let lower = if tree.place(twig.node).depth > tree.place(before).depth { twig.node } else { before };
                layout.fibres[lower as usize] += twig.fibres;
            }
            layout.cables.extend(cabling.cables);
            layout.joints += cabling.closures;
        }
        layout
    }

    /// The customers beyond the budget or the reach even so, in rising order.
    pub(in crate::ftth) fn too_dim(&self, pon: &Pon) -> Vec<usize> {
        let is_dim = |signal: Signal| signal.loss_db > pon.budget() || signal.metres > pon.reach_m + 1e-6;
        (0..self.signals.len()).filter(|&index| self.signals[index].is_some_and(is_dim)).collect()
    }

    /// One for each hub.
    fn feeders(&self, model: &Model, tree: &Tree) -> Vec<Tiered> {
        let mut targets = vec![Vec::new(); model.town.hubs.len()];
        for cabinet in &self.cabinets {
            targets[tree.place(cabinet.node).hub as usize].push((cabinet.node, cabinet.splitters()));
        }
        let branchings =
            model.town.hubs.iter().zip(targets).map(|(hub, targets)| Branching::new(tree, hub.node, targets));
        branchings.map(|branching| Tiered::new(branching, Tier::Feeder, &model.settings.pon)).collect()
    }

    /// Works out the signals of an area. If one is too weak, takes the next smaller splitter and says so.
    fn light(&mut self, index: usize, area: &Area, feeder: &Tiered, distribution: &Tiered, pon: &Pon) -> bool {
        let split = self.cabinets[index].split;
        let (feeder_m, feeder_splices) = feeder.route_to(area.node);
        let mut worst = 0.0_f64;
        for member in &area.members {
            let (metres, splices) = distribution.route_to(member.node);
            let metres = feeder_m + metres + member.drop_m;
            let loss_db =
                pon.splitter_loss_db[&split] + pon.route_loss(metres, feeder_splices + splices + Pon::FIXED_SPLICES);
            self.signals[member.customer] = Some(Signal { cabinet: index, metres, loss_db });
            worst = worst.max(loss_db);
        }
        let smaller = pon.splitter_loss_db.range(..split).next_back().filter(|_| worst > pon.budget());
        self.cabinets[index].split = smaller.map_or(split, |(&smaller, _)| smaller);
        smaller.is_some()
    }
}

/// The routes from one hub or cabinet, with their cables.
struct Tiered {
    branching: Branching,
    cabling: Cabling,
}

impl Tiered {
    fn new(branching: Branching, tier: Tier, pon: &Pon) -> Self {
        Self { cabling: cables::lay(&branching, tier, pon), branching }
    }

    /// The metres and the splices on the way to a node.
    fn route_to(&self, node: u32) -> (f64, u32) {
        (self.branching.metres_to(node), self.cabling.splices[self.branching.index(node)])
    }
}

fn cabinet(area: &Area, pon: &Pon) -> Cabinet {
    let demand: u32 = area.members.iter().map(|member| member.demand).sum();
    let largest = pon.cabinets.keys().copied().max().unwrap_or(1);
    let units = demand.div_ceil(largest).max(1);
    let size = pon.cabinets.keys().copied().find(|size| size * units >= demand).unwrap_or(largest);
    Cabinet {
        node: area.node,
        pinned: area.pinned,
        demand,
        drops: area.members.len() as u32,
        size,
        units,
        split: pon.split,
    }
}
