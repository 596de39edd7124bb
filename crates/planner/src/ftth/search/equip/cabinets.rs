//! Placing the cabinets among the terminals.

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;

use super::cables::Cabling;
use super::forest::Forest;
use super::grouping::{Demand, Facilities, Group, Terms};
use super::{Equipper, PIN_BONUS, Setting, Tier};
use crate::ftth::catalogue::USUAL_RUN_M;
use crate::ftth::layout::{Cabinet, LEEWAY_M, Terminal};
use crate::ftth::model::{Ground, Limit};

/// Between terminals and forks, a cabinet is tried about this often, in metres.
const STEP_M: f64 = 200.0;
/// How many other sites a cabinet's cables are priced for.
const TRIALS: usize = 8;

struct CabinetPrices<'a> {
    equipper: &'a Equipper<'a>,
    terms: Terms,
    pins: Vec<u32>,
    /// The existing cabinets that no kept area uses.
    vacant: HashMap<u32, u32>,
    /// For each node, whether a terminal's chamber is there.
    has_chamber: &'a [bool],
    /// Of a home in a cabinet, on average.
    shared_fibres: f64,
}

impl Facilities for CabinetPrices<'_> {
    fn terms(&self) -> Terms {
        self.terms
    }

    fn reach(&self, node: u32) -> [f64; 2] {
        [self.equipper.model.settings.pon.cabinet_reach_m, self.equipper.left_at(node)]
    }

    fn price(&self, node: u32, load: u32, is_first: bool) -> f64 {
        let model = self.equipper.model;
        let (pon, catalogue) = (&model.settings.pon, &model.catalogue);
        let is_there = is_first && self.vacant.get(&node).is_some_and(|&room| load <= room);
        let chamber = if self.has_chamber[node as usize] { 0.0 } else { model.chamber_price(node, true) };
        let housing = if is_there { 0.0 } else { model.catalogue.cabinets.price(load) + chamber };
        let feeder_m = self.equipper.tree.place(node).metres * pon.slack();
        let feeder = if feeder_m > 0.0 { 2.0 * catalogue.splice() } else { 0.0 };
        let port = catalogue.splitter(pon.cabinet_split())
            + catalogue.port()
            + feeder
            + feeder_m * model.catalogue.cables.least_for_each();
        let splitters = (f64::from(load) * self.shared_fibres / f64::from(pon.cabinet_split()) - 1e-9).ceil();
        housing + port * splitters - if is_first && self.pins.contains(&node) { PIN_BONUS } else { 0.0 }
    }

    fn is_special(&self, node: u32) -> bool {
        self.pins.contains(&node) || self.vacant.contains_key(&node)
    }

    fn room(&self, node: u32) -> Option<u32> {
        self.vacant.get(&node).copied().filter(|_| !self.pins.contains(&node))
    }
}

impl Equipper<'_> {
    /// The cabinets, with no splitters or cables yet.
    pub(super) fn cabinets(&self, terminals: &[Terminal], Setting { has_chamber, limits }: Setting) -> Vec<Cabinet> {
        let (model, pon) = (self.model, &self.model.settings.pon);
        let demands: Vec<Demand> = terminals.iter().map(|terminal| self.demand(terminal)).collect();
        let earlier = self.earlier_areas(terminals);
        let mut vacant: HashMap<u32, u32> = model.town.sites.cabinets.clone().into_iter().collect();
        vacant.retain(|node, _| earlier.iter().all(|group| group.node != *node));
        vacant.retain(|node, _| self.stock.is_none_or(|stock| !stock.joining.contains_key(node)));
        let sum =
            |count: fn(&Terminal) -> u32| terminals.iter().map(|terminal| f64::from(count(terminal))).sum::<f64>();
        let (pins, shared_fibres) =
            (self.pins(true), sum(Terminal::shared_fibres) / sum(|terminal| terminal.used).max(1.0));
        let prices = CabinetPrices { equipper: self, terms: self.terms(), pins, vacant, has_chamber, shared_fibres };
        let (nodes, step_m) =
            (terminals.iter().map(|terminal| terminal.node).collect(), STEP_M.min(pon.cabinet_reach_m / 4.0));
        let tier = Tier { demands: demands.clone(), nodes, earlier, pins: prices.pins.clone(), step_m, limits };
        let (mut areas, kept) = self.group(tier, [], &prices);
        if self.guide.moves_cabinets {
            let sites: Vec<u32> = {
                let feeds = self.feeds(&areas);
                let site = |(index, area): (usize, &Group)| {
                    let is_free = index >= kept && !prices.is_special(area.node);
                    if is_free {
                        self.best_site(index, area, (terminals, &demands), &feeds, &prices)
                    } else {
                        area.node
                    }
                };
                areas.par_iter().enumerate().map(site).collect()
            };
            areas.iter_mut().zip(sites).for_each(|(area, site)| area.node = site);
        }

        let cabinet = |Group { node, members }| Cabinet::new(node, members, terminals, pon.cabinet_split());
        let mut cabinets: Vec<Cabinet> = areas.into_iter().map(cabinet).collect();
        let (mut by_size, mut taken): (Vec<&mut Cabinet>, HashSet<u32>) =
            (cabinets.iter_mut().collect(), HashSet::new());
        by_size.sort_by_key(|cabinet| std::cmp::Reverse(cabinet.demand));
        taken.extend(self.stock.into_iter().flat_map(|stock| stock.joining.keys().copied()));
        for cabinet in by_size {
            let room = model.town.sites.cabinets.get(&cabinet.node).copied();
            cabinet.existing = room.filter(|&room| cabinet.demand <= room && taken.insert(cabinet.node));
        }
        cabinets
    }

    fn terms(&self) -> Terms {
        let (pon, catalogue) = (&self.model.settings.pon, &self.model.catalogue);
        let cable = catalogue.cables.price(1) * pon.slack() + catalogue.bundles.least_for_each();
        let homes = self.tree.homes(self.model).clamp(1, u32::MAX.into()) as u32;
        let existing = self.model.town.sites.cabinets.values().map(|&room| room.min(homes));
        Terms {
            capacity: existing.fold(catalogue.cabinets.most(), u32::max),
            per_load: catalogue.cabinets.least_for_each()
                + catalogue.splitter(pon.cabinet_split()) / f64::from(pon.split),
            carry_per_m: self.guide.carry * catalogue.cables.least_for_each() * pon.slack(),
            cross_per_m: 0.75 * cable,
            supply_per_m: cable,
            fork: catalogue.closure().min(4.0 * USUAL_RUN_M * cable),
            weighs_cables: false,
        }
    }

    pub(super) fn demand(&self, terminal: &Terminal) -> Demand {
        let (model, tree) = (self.model, self.tree);
        let uses = terminal.customers.iter().filter_map(|&customer| {
            let drop = tree.link_to(model.customers[customer].door)?;
            let along = tree.metres_between(terminal.node, drop.from);
            // With no light to spare for a second cable, it needs the cabinet at its terminal.
            let is_last = self.handicaps[customer] > 0.0 && self.left_at(drop.to) < 0.0;
            Some([
                if is_last { f64::INFINITY } else { along },
                along + model.way(drop.edge).length + self.handicaps[customer],
            ])
        });
        let uses = uses.fold([0.0_f64; 2], |most, uses| [most[0].max(uses[0]), most[1].max(uses[1])]);
        Demand { vertex: 0, load: terminal.used, weight: terminal.reserved(&model.catalogue).into(), uses }
    }

    /// Each earlier cabinet, with today's terminals whose first customer it served.
    pub(super) fn earlier_areas(&self, terminals: &[Terminal]) -> Vec<Group> {
        let Some(kept) = self.kept else { return Vec::new() };
        let mut area_of = vec![None; self.model.customers.len()];
        for (area, (_, members)) in kept.cabinets.iter().enumerate() {
            members.iter().flat_map(|&member| &kept.terminals[member].1).for_each(|&of| area_of[of] = Some(area));
        }
        let mut areas: Vec<Group> =
            kept.cabinets.iter().map(|&(node, _)| Group { node, members: Vec::new() }).collect();
        for (index, terminal) in terminals.iter().enumerate() {
            let mut earlier = terminal.customers.iter().filter_map(|&customer| area_of[customer]);
            if let Some(area) = earlier.next() {
                areas[area].members.push(index);
            }
        }
        areas
    }

    /// For each node on a feeder's way: the one area that it feeds, or `None` if it feeds several.
    fn feeds(&self, areas: &[Group]) -> HashMap<u32, Option<usize>> {
        let mut feeds = HashMap::new();
        for (index, area) in areas.iter().enumerate() {
            for node in std::iter::successors(Some(area.node), |&node| Some(self.tree.link_to(node)?.from)) {
                let is_shared = feeds.contains_key(&node);
                if feeds.insert(node, Some(index).filter(|_| !is_shared)) == Some(None) {
                    break;
                }
            }
        }
        feeds
    }

    /// Of an area's site and the nearest others, the one where its real cables, its feeder and itself cost least.
    fn best_site(
        &self,
        index: usize,
        area: &Group,
        (terminals, demands): (&[Terminal], &[Demand]),
        feeds: &HashMap<u32, Option<usize>>,
        prices: &CabinetPrices,
    ) -> u32 {
        let (model, tree) = (self.model, self.tree);
        let load = area.members.iter().map(|&member| demands[member].load).sum();
        let nodes: Vec<u32> = area.members.iter().map(|&member| terminals[member].node).collect();
        let takers: Vec<_> = area.members.iter().map(|&member| self.target(&terminals[member])).collect();
        let cost = |site: u32| {
            let (forest, targets) = Forest::spanning(model, tree, site, &nodes);
            let reach = prices.reach(site);
            let reaches = |(&member, &target): (&usize, &usize)| {
                (0..2).all(|kind| forest.vertices[target].metres + demands[member].uses[kind] <= reach[kind] + LEEWAY_M)
            };
            if site != area.node && !area.members.iter().zip(&targets).all(reaches) {
                return f64::INFINITY;
            }
            let is_its_own = |node: &u32| feeds.get(node).is_none_or(|&feeds| feeds == Some(index));
            let own_feeder = std::iter::successors(tree.link_to(site), |link| tree.link_to(link.from));
            let metres: f64 =
                own_feeder.take_while(|link| is_its_own(&link.to)).map(|link| model.way(link.edge).length).sum();
            let cables = Cabling::new(
                (model, false),
                (forest, &targets),
                &takers,
                |node| self.joint_price(node, prices.has_chamber),
                |_| Limit::NONE,
            );
            prices.price(site, load, false) + metres * prices.terms.supply_per_m + cables.cost
        };
        let (forest, targets) = Forest::spanning(model, tree, area.node, &nodes);
        let mut branches = forest.branches();
        for &target in &targets {
            branches[target] = 2;
        }
        let is_site = |node: u32| model.town.sites.ground(node) != Ground::Sealed;
        let others =
            forest.vertices.iter().zip(branches).skip(1).filter(|(other, count)| *count > 1 && is_site(other.node));
        let mut others: Vec<_> = others.map(|(other, _)| other).collect();
        others.sort_by(|a, b| a.metres.total_cmp(&b.metres));
        let sites = [area.node].into_iter().chain(others.into_iter().take(TRIALS).map(|other| other.node));
        sites.map(|site| (site, cost(site))).min_by(|a, b| a.1.total_cmp(&b.1)).map_or(area.node, |(site, _)| site)
    }
}
