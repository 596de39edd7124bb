//! The check of a finished plant. It follows the light through the joints, and shares no logic with the search.

use rustc_hash::{FxHashMap, FxHashSet};

use super::wiring::Joint;
use super::{Cable, End, Plant, Wiring};
use crate::ftth::model::{Ground, Model};
use crate::ftth::network::Tree;

/// Room for rounding, in metres or dB.
const TOLERANCE: f64 = 1e-4;

type Verdict<T = ()> = Result<T, String>;

macro_rules! require {
    ($condition:expr, $($fault:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($fault)*));
        }
    };
}

/// The first rule that the plant breaks, or else the [loss at each joint](Inspector::losses).
pub(in crate::ftth) fn verify(model: &Model, tree: &Tree, plant: &Plant, wiring: &Wiring) -> Verdict<Vec<f64>> {
    let mut inspector =
        Inspector { model, tree, plant, wiring, feeds: FxHashMap::default(), stops: FxHashMap::default() };
    inspector.check_housings()?;
    inspector.check_joints()?;
    inspector.check_cables()?;
    inspector.check_light()?;
    inspector.check_chambers()?;
    Ok(inspector.losses())
}

struct Inspector<'a> {
    model: &'a Model<'a>,
    tree: &'a Tree,
    plant: &'a Plant,
    wiring: &'a Wiring,
    /// The joint that feeds each fibre, splitter and home.
    feeds: FxHashMap<End, usize>,
    /// For each cable and node at which it is opened: the fibre from the cable's start, with slack and loops.
    stops: FxHashMap<(usize, u32), f64>,
}

impl Inspector<'_> {
    fn check_housings(&self) -> Verdict {
        let (model, tree, plant, pon) = (self.model, self.tree, self.plant, &self.model.settings.pon);
        let terminals = plant.terminals.iter().map(|terminal| terminal.node);
        let cabinets = plant.cabinets.iter().map(|cabinet| cabinet.node);
        for node in terminals.chain(cabinets).chain(plant.closures.iter().copied()) {
            let is_site = tree.holds(node) && model.town.sites.ground(node) != Ground::Sealed;
            require!(is_site, "equipment stands at node {node}, where the network cannot be entered");
        }
        let mut demands = vec![0; plant.cabinets.len()];
        for (index, terminal) in plant.terminals.iter().enumerate() {
            let used: u32 = terminal.customers.iter().map(|&customer| model.customers[customer].demand).sum();
            let has_room = used <= model.catalogues.terminals.most() || terminal.customers.len() == 1;
            require!(used > 0 && used == terminal.used && has_room, "terminal {index} misstates or exceeds its ports");
            demands[terminal.cabinet] += used;
            for drop in terminal.customers.iter().map(|&customer| tree.link_to(model.customers[customer].door)) {
                let metres = |from: u32| drop.map_or(f64::INFINITY, |drop| tree.metres_between(from, drop.from));
                let reach = if terminal.is_own { 0.0 } else { pon.drop_reach_m };
                require!(metres(terminal.node) <= reach + TOLERANCE, "a drop is beyond the reach of terminal {index}");
                let cabinet = plant.cabinets[terminal.cabinet].node;
                require!(metres(cabinet) <= pon.cabinet_reach_m + TOLERANCE, "a drop is beyond its cabinet's reach");
            }
        }
        let mut reused = FxHashSet::default();
        for (index, (cabinet, demand)) in plant.cabinets.iter().zip(demands).enumerate() {
            require!(demand > 0 && demand == cabinet.demand, "cabinet {index} misstates its homes");
            let room = model.town.sites.cabinets.get(&cabinet.node);
            let fits = cabinet.existing.is_none() || (room >= Some(&demand) && reused.insert(cabinet.node));
            require!(fits, "cabinet {index} is not there already, or is over its capacity");
        }
        Ok(())
    }

    fn check_joints(&mut self) -> Verdict {
        let (plant, wiring) = (self.plant, self.wiring);
        let housings: FxHashSet<u32> = (self.model.hub_nodes().chain(plant.closures.iter().copied()))
            .chain(plant.cabinets.iter().map(|cabinet| cabinet.node))
            .collect();
        let mut sources = FxHashSet::default();
        for (index, &Joint { node, from, to, is_splice, .. }) in wiring.joints.iter().enumerate() {
            require!(self.feeds.insert(to, index).is_none(), "{to:?} is fed twice");
            require!(sources.insert(from), "{from:?} feeds two things");
            for end in [from, to] {
                require!(self.is_at(end, node), "{end:?} does not exist at node {node}");
                if let End::Cable { cable, .. } = end {
                    require!(is_splice, "{end:?} is not spliced");
                    self.stops.insert((cable, node), f64::NAN);
                }
            }
            let joins_cables = matches!([from, to], [End::Cable { .. }, End::Cable { .. }]);
            require!(!joins_cables || housings.contains(&node), "cables are joined at node {node} with no closure");
        }
        let splices = wiring.joints.iter().filter(|joint| joint.is_splice).count() as u64;
        require!(splices == plant.splices(), "{splices} splices are made, but {} are counted", plant.splices());
        let ports = wiring.joints.iter().filter(|joint| matches!(joint.from, End::Hub { .. }));
        let (attenuated, ports) = (ports.clone().filter(|joint| joint.attenuator_db > 0.0).count(), ports.count());
        let counted = [plant.hub_ports(), plant.light.attenuators(&plant.terminals, &plant.cabinets)];
        require!([ports as u32, attenuated as u32] == counted, "the hubs' ports or attenuators are miscounted");
        let splitters: u32 = plant.splitters().map(|(_, count)| count).sum();
        require!(splitters as usize == wiring.splitters.len(), "the splitters are miscounted");
        Ok(())
    }

    fn is_at(&self, end: End, node: u32) -> bool {
        match end {
            End::Hub { hub, port } => port > 0 && self.model.town.hubs[hub].node == node,
            // Whether the cable passes the node is checked along the cable.
            End::Cable { cable, fibre } => (1..=self.plant.cables[cable].size).contains(&fibre),
            End::Splitter { splitter, port } => {
                let splitter = &self.wiring.splitters[splitter];
                splitter.node == node && (1..=splitter.outputs).contains(&port)
            }
            End::Premise { customer, home } => {
                let terminal = self.plant.light.signals[customer].map(|signal| &self.plant.terminals[signal.terminal]);
                let is_its = terminal.is_some_and(|at| at.node == node && at.customers.contains(&customer));
                is_its && (1..=self.model.customers[customer].demand).contains(&home)
            }
        }
    }

    fn check_cables(&mut self) -> Verdict {
        let (pon, mut lit) = (&self.model.settings.pon, vec![0; self.plant.cables.len()]);
        for joint in &self.wiring.joints {
            if let End::Cable { cable, .. } = joint.to {
                require!(joint.node == self.plant.cables[cable].nodes[0], "cable {cable} is not fed at its start");
                lit[cable] += 1;
            }
        }
        for (index, cable) in self.plant.cables.iter().enumerate() {
            let size = self.model.catalogues.cables.sizes().iter().find(|size| size.size == cable.size);
            let has_room = size.is_some_and(|size| lit[index] <= size.holds);
            require!(lit[index] == cable.used() && has_room, "cable {index} misstates or exceeds its fibres");
            let laid_m = self.measure(index, cable)?;
            require!((laid_m - cable.laid_m).abs() <= TOLERANCE, "cable {index} misstates its length");
            let can_be_cut = |&node: &u32| self.model.town.sites.ground(node) != Ground::Sealed;
            let inner = &cable.nodes[1..cable.nodes.len() - 1];
            require!(
                laid_m <= pon.drum_m + TOLERANCE || !inner.iter().any(can_be_cut),
                "cable {index} outruns its drum"
            );
        }
        require!(!self.stops.values().any(|metres| metres.is_nan()), "a joint is not on its cable");
        Ok(())
    }

    /// The cable's length as it is laid. Notes how far along it each of its stops is.
    fn measure(&mut self, index: usize, cable: &Cable) -> Verdict<f64> {
        let (pon, [first, last]) = (&self.model.settings.pon, cable.ends());
        let (mut laid_m, mut metres) = (pon.slack_loop_m, 0.0);
        self.stops.insert((index, first), 0.0);
        for pair in cable.nodes.windows(2) {
            let feeding = |from: u32, to: u32| self.tree.link_to(to).filter(|link| link.from == from);
            let link = feeding(pair[0], pair[1]).or(feeding(pair[1], pair[0]));
            let length = self.model.way(link.ok_or(format!("cable {index} leaves the trenches"))?.edge).length;
            (laid_m, metres) = (laid_m + length * pon.slack(), metres + length);
            if let Some(stop) = self.stops.get_mut(&(index, pair[1])) {
                laid_m += pon.slack_loop_m;
                *stop = laid_m;
            }
        }
        require!(first != last && self.stops.contains_key(&(index, last)), "cable {index} ends at nothing");
        require!((metres - cable.metres).abs() <= TOLERANCE, "cable {index} misstates its route");
        Ok(laid_m)
    }

    fn check_light(&self) -> Verdict {
        let (pon, mut lit) = (&self.model.settings.pon, vec![false; self.wiring.joints.len()]);
        for (number, customer, drop) in self.tree.served(self.model) {
            let premise = customer.premise + 1;
            let signal = self.plant.light.signals[number].ok_or(format!("premise {premise} has no terminal"))?;
            let along = self.tree.metres_between(self.plant.terminals[signal.terminal].node, drop.from);
            let drop_cable_m = (along + self.model.way(drop.edge).length) * pon.slack();
            let is_measured =
                (drop_cable_m - signal.drop_cable_m).abs().max((along - signal.along_m).abs()) <= TOLERANCE;
            require!(is_measured, "premise {premise} misstates its drop cable");
            for home in 1..=customer.demand {
                let path = self.trace(End::Premise { customer: number, home }, &mut lit)?;
                let fibre_m = path.fibre_m + drop_cable_m;
                let loss = path.fixed_db + pon.path_loss(fibre_m, path.splices);
                let is_unsplit = home > customer.demand - self.model.unsplit(customer);
                require!(
                    path.hub == self.tree.place(drop.from).hub as usize,
                    "premise {premise} is lit from another hub"
                );
                require!(path.split <= if is_unsplit { 1 } else { pon.split }, "premise {premise} is split too often");
                require!(fibre_m <= pon.reach_m + TOLERANCE, "premise {premise} is beyond the reach");
                require!(loss <= signal.loss_db + TOLERANCE, "premise {premise} loses {loss} dB, more than is stated");
                require!(signal.loss_db <= pon.budget(), "premise {premise} is over the budget");
                require!(
                    loss - pon.reserve_db >= pon.least_loss() - TOLERANCE,
                    "premise {premise} gets too much light"
                );
            }
        }
        require!(lit.iter().all(|&is_lit| is_lit), "a joint leads to no home");
        Ok(())
    }

    /// From the hub's port to just past each joint. At a home it is the whole loss, with the connectors and no reserve.
    fn losses(&self) -> Vec<f64> {
        let (pon, mut losses) = (&self.model.settings.pon, Vec::<f64>::with_capacity(self.wiring.joints.len()));
        for joint in &self.wiring.joints {
            let before = match joint.from {
                End::Cable { cable, .. } => {
                    losses[self.feeds[&joint.from]] + self.stops[&(cable, joint.node)] / 1000.0 * pon.fibre_db_per_km
                }
                End::Splitter { splitter, .. } => {
                    let input = self.feeds[&End::Splitter { splitter, port: 1 }];
                    losses[input] + pon.splitter_loss(self.wiring.splitters[splitter].outputs)
                }
                End::Hub { .. } | End::Premise { .. } => 0.0,
            };
            let signal =
                if let End::Premise { customer, .. } = joint.to { self.plant.light.signals[customer] } else { None };
            let to_the_home = signal.map_or(0.0, |signal| pon.path_loss(signal.drop_cable_m, 0) - pon.reserve_db);
            losses.push(before + joint.attenuator_db + f64::from(joint.is_splice) * pon.splice_db + to_the_home);
        }
        losses
    }

    fn trace(&self, mut end: End, lit: &mut [bool]) -> Verdict<Path> {
        let mut path = Path { hub: 0, fibre_m: 0.0, splices: 0, fixed_db: 0.0, split: 1 };
        for _ in &self.wiring.joints {
            let index = *self.feeds.get(&end).ok_or_else(|| format!("{end:?} gets no light"))?;
            let joint = &self.wiring.joints[index];
            lit[index] = true;
            path.splices += u32::from(joint.is_splice);
            path.fixed_db += joint.attenuator_db;
            end = joint.from;
            match end {
                End::Hub { hub, .. } => return Ok(Path { hub, ..path }),
                End::Cable { cable, .. } => path.fibre_m += self.stops[&(cable, joint.node)],
                End::Splitter { splitter, .. } => {
                    let outputs = self.wiring.splitters[splitter].outputs;
                    path.fixed_db += self.model.settings.pon.splitter_loss(outputs);
                    path.split = path.split.saturating_mul(outputs);
                    end = End::Splitter { splitter, port: 1 };
                }
                End::Premise { .. } => break,
            }
        }
        Err(format!("the way from {end:?} leads to no hub"))
    }

    fn check_chambers(&self) -> Verdict {
        let (model, plant, sites) = (self.model, self.plant, &self.model.town.sites);
        let mut chambers: FxHashMap<u32, usize> = FxHashMap::default();
        for chamber in &plant.chambers {
            let count = chambers.entry(chamber.node).or_default();
            let is_there = *count == 0 && sites.ground(chamber.node) == Ground::Chamber;
            require!(is_there || !chamber.is_existing, "there is no existing chamber at node {}", chamber.node);
            *count += 1;
        }
        let is_above_ground = |node: u32| matches!(sites.ground(node), Ground::Pole | Ground::Hub);
        let mut spare = chambers.clone();
        let terminals = |is_own| {
            plant.terminals.iter().filter(move |terminal| terminal.is_own == is_own).map(|terminal| terminal.node)
        };
        for node in terminals(false).filter(|&node| !is_above_ground(node)) {
            let left = spare.entry(node).or_default();
            *left = left.checked_sub(1).ok_or(format!("a terminal at node {node} has no chamber"))?;
        }
        let cabinets = plant.cabinets.iter().filter(|cabinet| cabinet.existing.is_none()).map(|cabinet| cabinet.node);
        for node in cabinets.chain(plant.closures.iter().copied()).chain(terminals(true)) {
            require!(is_above_ground(node) || chambers.contains_key(&node), "node {node} has no chamber");
        }
        // For each node, the longest way back along new trenches that passes no chamber.
        let mut longest = vec![0.0_f64; model.town.graph.nodes.len()];
        let is_open = |node: u32| {
            chambers.contains_key(&node) || sites.ground(node) != Ground::Open || sites.cabinets.contains_key(&node)
        };
        for link in self.tree.links.iter().rev().filter(|link| model.way(link.edge).is_dug()) {
            let metres = longest[link.to as usize] + model.way(link.edge).length;
            let through = metres + longest[link.from as usize];
            require!(through <= model.settings.pon.chamber_spacing_m + TOLERANCE, "chambers are {through} m apart");
            if !is_open(link.from) {
                longest[link.from as usize] = longest[link.from as usize].max(metres);
            }
        }
        Ok(())
    }
}

struct Path {
    hub: usize,
    fibre_m: f64,
    splices: u32,
    /// Of its splitters and its attenuator.
    fixed_db: f64,
    split: u32,
}
