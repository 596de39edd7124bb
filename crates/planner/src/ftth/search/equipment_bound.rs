//! The least equipment that each customer of a PON needs, whatever the tree and whoever else is served.
//!
//! Each home is given a price, such that no terminal anywhere could serve any homes for less than their prices add up
//! to, drop cables included. These are duals of the facility location problem, found by ascent (Erlenkotter 1978).
//! Distances are those of the whole graph, which no tree undercuts. Cables but for a feeder's share, closures and the
//! chambers for spacing count as nothing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use spanwright_network::fibre::{Equipment, Kind};
use spanwright_steiner::{Effort, Method};

use crate::ftth::catalogue::Size;
use crate::ftth::layout::LEEWAY_M;
use crate::ftth::model::{Customer, Ground, Held, Junctions, Model};

const PASSES: usize = 8;
/// With more pairs of a customer and a site in its reach than this, or larger terminals, each home gets one price.
const MOST_PAIRS: usize = 40_000_000;
const MOST_PORTS: u32 = 32;
/// Covers the rounding of a price that is kept in single precision, as a share of it.
const ROUNDING: f64 = 1e-5;

pub(super) struct Floor {
    /// For each customer.
    pub(super) each: Vec<f64>,
    /// What existing cabinets can save on the sum.
    pub(super) credit: f64,
}

impl Floor {
    pub(super) fn none(model: &Model) -> Self {
        Self { each: vec![0.0; model.customers.len()], credit: 0.0 }
    }

    /// The solver weighs each route whole, so what even the shortest weighs is taken off here.
    pub(super) fn new(model: &Model) -> Self {
        let mut floor = Self::of_equipment(model);
        for (least, customer) in floor.each.iter_mut().zip(&model.customers) {
            *least -= f64::from(customer.demand) * model.least_weights[customer.premise];
        }
        floor
    }

    /// All nothing, but for a PON.
    fn of_equipment(model: &Model) -> Self {
        let (solver, catalogue) = (&model.settings.solver, &model.catalogue);
        if !model.settings.is_pon() {
            return Self::none(model);
        }
        if let Some(held) =
            model.held.filter(|held| held.network.equipment.iter().any(|item| item.kind != Kind::Chamber))
        {
            return Self { each: beyond_spares(model, held), credit: 0.0 };
        }
        let prices = Prices::new(model);
        let is_worth_it = solver.method == Method::Auto && solver.effort != Effort::Fast;
        let reaches =
            (is_worth_it && catalogue.most_on_a_terminal() <= MOST_PORTS).then(|| Reaches::new(model)).flatten();
        let (per_home, exemption) = if let Some(reaches) = reaches {
            let per_home = reaches.ascend(&prices);
            let exemption = reaches.exemption(&prices, &per_home);
            (per_home, exemption)
        } else {
            (plain_prices(model, &prices), 0.0)
        };
        let in_cabinet = |size: &Size| (size.price - exemption) / f64::from(size.holds);
        let in_cabinet = catalogue.cabinets.sizes().iter().map(in_cabinet).reduce(f64::min).unwrap_or_default();
        // A cabinet that is cheaper than what it can exempt would pay for itself; then the exemption is counted in full.
        let (in_cabinet, exempt) = if in_cabinet < 0.0 { (0.0, prices.exempt) } else { (in_cabinet, 0.0) };
        let least = |(customer, per_home): (&Customer, f64)| {
            let homes = f64::from(customer.demand);
            let at_terminal =
                if shares_a_terminal(model, customer) { (per_home - exempt) * homes } else { alone(model, customer) };
            (at_terminal.max(0.0) + in_cabinet * homes) * (1.0 - ROUNDING)
        };
        let credit = model.town.sites.cabinets.values().map(|&room| f64::from(room) * in_cabinet + exemption).sum();
        Self { each: model.customers.iter().zip(per_home).map(least).collect(), credit }
    }
}

/// Beside held plant, a home needs a splice unless a splitter in its terminal feeds it. One that no held terminal with a
/// free port reaches needs its share of a new one too, with a chamber unless it may reach one that is free.
fn beyond_spares(model: &Model, held: &Held) -> Vec<f64> {
    let (pon, catalogue, network) = (&model.settings.pon, &model.catalogue, &held.network);
    let junctions = Junctions::new(model);
    let within_reach = |nodes: Vec<u32>| {
        let paths = junctions.paths(model, nodes, |way| model.way(way).length);
        move |customer: &Customer| {
            model
                .premise(customer)
                .entries
                .iter()
                .any(|entry| paths.weights[entry.node as usize] <= pon.drop_reach_m + 0.1)
        }
    };
    let has_ports = |&(index, terminal): &(usize, &Equipment)| {
        !terminal.mark.state.is_built() || held.measures.used[index] < terminal.size
    };
    let has_a_terminal = within_reach(
        network
            .of_kind(Kind::Terminal)
            .filter(has_ports)
            .filter_map(|(_, terminal)| model.town.overlay.nodes[terminal.node])
            .collect(),
    );
    let has_a_chamber = within_reach(
        (0..model.town.graph.nodes.len() as u32).filter(|&node| model.chamber_price(node, true) == 0.0).collect(),
    );
    let shares = |chamber: f64| {
        let loads = 1..=catalogue.most_on_a_terminal();
        loads.map(|load| (catalogue.terminals.price(load) + chamber) / f64::from(load)).fold(f64::INFINITY, f64::min)
    };
    let ([without, with], has_splitters) = (
        [0.0, catalogue.chamber()].map(shares),
        network.splitters.iter().any(|splitter| network.equipment[splitter.housing].kind == Kind::Terminal),
    );
    let least = |customer: &Customer| {
        let homes = f64::from(customer.demand);
        let is_small = customer.demand <= catalogue.most_on_a_terminal();
        let splices =
            if is_small && pon.terminal_split == 1 && !has_splitters { homes * catalogue.splice() } else { 0.0 };
        let terminal = match () {
            () if has_a_terminal(customer)
                || held.drops.get(&customer.premise).is_some_and(|&drop| network.drops[drop].demand > 0) =>
            {
                0.0
            }
            () if is_small => homes * if has_a_chamber(customer) { without } else { with },
            () => catalogue.terminals.price(customer.demand),
        };
        (splices + terminal) * (1.0 - ROUNDING)
    };
    model.customers.iter().map(least).collect()
}

/// The least for a home on any terminal: without a chamber for those that may reach a pole, a hub or an existing one.
fn plain_prices(model: &Model, prices: &Prices) -> Vec<f64> {
    let (pon, nodes) = (&model.settings.pon, 0..model.town.graph.nodes.len() as u32);
    let free =
        nodes.filter(|&node| matches!(model.town.sites.ground(node), Ground::Pole | Ground::Chamber | Ground::Hub));
    let paths = Junctions::new(model).paths(model, free, |way| model.way(way).length);
    let [without, with] = [0.0, model.catalogue.chamber()].map(|chamber| prices.least_at_a_cabinet(chamber));
    let is_near = |node: u32| paths.weights[node as usize] <= pon.drop_reach_m + 2.0 * LEEWAY_M;
    let is_spared = |customer| model.premise(customer).entries.iter().any(|entry| is_near(entry.node));
    model.customers.iter().map(|customer| if is_spared(customer) { without } else { with }).collect()
}

/// Whether the ascent prices a customer. Unsplit fibres need no splitters, so a terminal's price would be wrong for them.
fn shares_a_terminal(model: &Model, customer: &Customer) -> bool {
    customer.demand <= model.catalogue.most_on_a_terminal() && model.unsplit(customer) == 0
}

/// The least that any other customer needs, its cabinet aside. It may share a chamber.
fn alone(model: &Model, customer: &Customer) -> f64 {
    let (pon, terminals) = (&model.settings.pon, &model.catalogue.terminals);
    if customer.demand <= model.catalogue.most_on_a_terminal() {
        return 0.0;
    }
    let in_two_stages =
        model.catalogue.least_for_an_output(pon.cabinet_split()) + model.catalogue.splitter(pon.terminal_split);
    let each = model.catalogue.least_for_an_output(pon.split).min(in_two_stages / f64::from(pon.terminal_split));
    terminals.price(customer.demand) + f64::from(customer.demand - model.unsplit(customer)) * each
}

/// What a terminal costs, with its fibres' splices and their share of the splitters and hub ports.
struct Prices<'a> {
    model: &'a Model<'a>,
    /// For each load, without the chamber.
    by_load: Vec<f64>,
    /// What each fibre saves in splices where the terminal stands at its cabinet.
    exempt: f64,
}

impl<'a> Prices<'a> {
    fn new(model: &'a Model<'a>) -> Self {
        let (pon, catalogue) = (&model.settings.pon, &model.catalogue);
        let fibre = catalogue.distribution_fibre();
        let price =
            |load: u32| model.catalogue.terminals.price(load) + fibre * f64::from(load.div_ceil(pon.terminal_split));
        let exempt = catalogue.splice() * if pon.terminal_split > 1 { 2.0 } else { 1.0 };
        Self { model, by_load: (0..=model.catalogue.most_on_a_terminal()).map(price).collect(), exempt }
    }

    fn chamber(&self, node: usize) -> f64 {
        self.model.chamber_price(node as u32, true)
    }

    /// The least for a home on a terminal that stands at its cabinet.
    fn least_at_a_cabinet(&self, chamber: f64) -> f64 {
        let fibres = |load: u32| f64::from(load.div_ceil(self.model.settings.pon.terminal_split));
        let each = (1..)
            .zip(&self.by_load[1..])
            .map(|(load, price)| (price + chamber - self.exempt * fibres(load)) / f64::from(load));
        each.fold(f64::INFINITY, f64::min)
    }
}

/// Each site within a customer's reach, with what its drop cable from there costs for each of its homes.
struct Reaches {
    by_customer: Vec<Vec<(u32, f32)>>,
    by_site: Vec<Vec<(u32, f32)>>,
    homes: Vec<u32>,
}

impl Reaches {
    fn new(model: &Model) -> Option<Self> {
        let (junctions, pairs, nodes) = (Junctions::new(model), AtomicUsize::new(0), model.town.graph.nodes.len());
        let sites = |metres: &mut Vec<f64>, customer: &Customer| {
            let sites = if shares_a_terminal(model, customer) {
                sites(model, &junctions, customer, metres)
            } else {
                Vec::new()
            };
            (pairs.fetch_add(sites.len(), Ordering::Relaxed) + sites.len() <= MOST_PAIRS).then_some(sites)
        };
        let by_customer = model.customers.par_iter().with_min_len(256).map_init(|| vec![f64::INFINITY; nodes], sites);
        let by_customer: Vec<_> = by_customer.collect::<Option<_>>()?;
        let mut counts = vec![0; nodes];
        by_customer.iter().flatten().for_each(|&(site, _)| counts[site as usize] += 1);
        let mut by_site: Vec<_> = counts.into_iter().map(Vec::with_capacity).collect();
        for (customer, sites) in (0..).zip(&by_customer) {
            for &(site, cost) in sites {
                by_site[site as usize].push((customer, cost));
            }
        }
        Some(Self { by_customer, by_site, homes: model.customers.iter().map(|customer| customer.demand).collect() })
    }

    /// The price of each customer's homes. In each pass all rise that still can, as far as every site allows.
    fn ascend(&self, prices: &Prices) -> Vec<f64> {
        let mut duals = vec![0.0; self.homes.len()];
        let mut rising: Vec<bool> = self.by_customer.iter().map(|sites| !sites.is_empty()).collect();
        for _ in 0..PASSES {
            let room = |(site, near): (usize, &Vec<(u32, f32)>)| {
                let any_rises = near.iter().any(|&(customer, _)| rising[customer as usize]);
                if any_rises {
                    self.room(near, (&duals, &rising), &prices.by_load, prices.chamber(site))
                } else {
                    (0.0, 0.0)
                }
            };
            let rooms: Vec<(f64, f64)> = self.by_site.par_iter().enumerate().map(room).collect();
            (&mut duals, &mut rising, &self.by_customer).into_par_iter().for_each(|(dual, rises, sites)| {
                let allowed = |&(site, cost): &(u32, f32)| {
                    let (rise, level) = rooms[site as usize];
                    (*dual + rise).max(level + f64::from(cost))
                };
                if *rises {
                    let raised = sites.iter().map(allowed).fold(f64::INFINITY, f64::min);
                    (*rises, *dual) = (raised > *dual * 1.001, raised);
                }
            });
        }
        duals
    }

    /// How much all the rising homes near a site may rise, and the gain up to which the lesser of them may rise instead.
    /// A home's *gain* is its price less its drop cable.
    fn room(
        &self,
        near: &[(u32, f32)],
        (duals, rising): (&[f64], &[bool]),
        by_load: &[f64],
        chamber: f64,
    ) -> (f64, f64) {
        let most = by_load.len() - 1;
        // The highest gains of the fixed homes and of the rising ones, in order.
        let mut gains = [[f64::NEG_INFINITY; MOST_PORTS as usize]; 2];
        for &(customer, cost) in near {
            let best = &mut gains[usize::from(rising[customer as usize])][..most];
            let gain = duals[customer as usize] - f64::from(cost);
            for _ in 0..self.homes[customer as usize] {
                if gain <= best[most - 1] {
                    break;
                }
                // Each moves down a place if it is less, without a branch.
                let mut carried = gain;
                for kept in &mut *best {
                    (*kept, carried) = if *kept < carried { (carried, *kept) } else { (*kept, carried) };
                }
            }
        }
        let [fixed, mut raised] =
            gains.map(|best| best.into_iter().take_while(|gain| gain.is_finite()).collect::<Vec<_>>());
        let mut rise = f64::INFINITY;
        for (count, sum) in sums(&raised).enumerate().skip(1) {
            for (others, other_sum) in sums(&fixed).enumerate().take(most - count + 1) {
                rise = rise.min((by_load[count + others] + chamber - sum - other_sum) / count as f64);
            }
        }
        for gain in &mut raised {
            *gain += rise.max(0.0);
        }
        raised.extend(fixed);
        raised.sort_unstable_by(|a, b| b.total_cmp(a));
        let mut level = f64::INFINITY;
        for (load, price) in by_load.iter().enumerate().skip(1).take(raised.len()) {
            for (count, sum) in sums(&raised).enumerate().take(load) {
                level = level.min((price + chamber - sum) / (load - count) as f64);
            }
        }
        (rise.max(0.0), level)
    }

    /// The most that the terminals at one cabinet's node can undercut their homes' prices by, as they need fewer splices.
    fn exemption(&self, prices: &Prices, duals: &[f64]) -> f64 {
        let at = |(site, near): (usize, &Vec<(u32, f32)>)| {
            let least = prices.least_at_a_cabinet(prices.chamber(site));
            let gain = |&(customer, cost): &(u32, f32)| {
                (duals[customer as usize] - f64::from(cost) - least).max(0.0) * f64::from(self.homes[customer as usize])
            };
            near.iter().map(gain).sum::<f64>()
        };
        self.by_site.par_iter().enumerate().map(at).reduce(|| 0.0, f64::max)
    }
}

/// Of none, of the first, of the first two, and so on.
fn sums(values: &[f64]) -> impl Iterator<Item = f64> {
    let running = values.iter().scan(0.0, |sum, value| {
        *sum += value;
        Some(*sum)
    });
    [0.0].into_iter().chain(running)
}

/// `metres` has infinity for each node, and is left so.
fn sites(model: &Model, junctions: &Junctions, customer: &Customer, metres: &mut [f64]) -> Vec<(u32, f32)> {
    let (pon, homes) = (&model.settings.pon, f64::from(customer.demand));
    // The solver's problem has charged for a share of the fibre on that way already.
    let per_m = (model.catalogue.drop_cable_per_m() * pon.slack() / homes - model.fibre_prices[0]).max(0.0);
    let entries = model.premise(customer).entries.iter();
    let (mut heap, mut found): (BinaryHeap<_>, _) =
        (entries.map(|entry| Reverse((0, entry.node))).collect(), Vec::new());
    while let Some(Reverse((bits, node))) = heap.pop() {
        let reached = f64::from_bits(bits);
        if metres[node as usize].is_finite() {
            continue;
        }
        metres[node as usize] = reached;
        found.push((node, (per_m * reached) as f32));
        for way in junctions.at(node).map(|way| model.way(way)) {
            let (next, further) = (way.other_end(node), reached + way.length);
            if model.is_street(next)
                && metres[next as usize].is_infinite()
                && further <= pon.drop_reach_m + 2.0 * LEEWAY_M
            {
                heap.push(Reverse((further.to_bits(), next)));
            }
        }
    }
    for &(node, _) in &found {
        metres[node as usize] = f64::INFINITY;
    }
    found.retain(|&(node, _)| model.town.sites.ground(node) != Ground::Sealed);
    found
}
