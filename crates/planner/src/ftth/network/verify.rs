//! The one verifier of a network, whoever made it. It shares no logic with the search.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use spanwright_network::Violation;
use spanwright_network::fibre::{Drop, End, Equipment, Ground, Kind, Network, Owner, Part, RouteKind};
use spanwright_network::plane::middle;

use super::{Allotments, Measures};
use crate::design::{grouped, length_text};
use crate::ftth::catalogue::{Catalogue, Sizes};
use crate::settings::DuctAccess;

/// Room for rounding, in metres or dB.
const TOLERANCE: f64 = 1e-4;
/// A design that was written and read again may be this much longer, in metres.
const LEEWAY_M: f64 = 0.02;

/// A broken rule.
#[derive(Clone, Debug)]
pub(in crate::ftth) struct Breach {
    pub(in crate::ftth) violation: Violation,
    /// Whether a design may have it: it is of something built or edited by hand, or cannot always be avoided.
    pub(in crate::ftth) is_inherited: bool,
}

/// What breaks a rule: its label, its place, and whether it is fixed.
type Culprit = (String, geo::Coord, bool);

struct Inspector<'a> {
    network: &'a Network,
    measures: &'a Measures,
    catalogue: &'a Catalogue<'a>,
    breaches: Vec<Breach>,
}

pub(in crate::ftth) fn verify(network: &Network, measures: &Measures, catalogue: &Catalogue) -> Vec<Breach> {
    let mut inspector = Inspector { network, measures, catalogue, breaches: Vec::new() };
    inspector.check_capacities();
    inspector.check_drops();
    if network.is_pon {
        inspector.check_equipment();
        inspector.check_cables();
        inspector.check_allotments();
        inspector.check_contents();
        inspector.check_room();
        inspector.check_bundles();
        inspector.check_joints();
        inspector.check_light();
        inspector.check_differential_reach();
        inspector.check_chambers();
        inspector.check_spacing();
    }
    inspector.breaches
}

impl Inspector<'_> {
    fn report(&mut self, kind: &str, (label, at, is_inherited): Culprit, message: impl Into<String>) {
        self.breaches.push(Breach { violation: Violation::new(kind, label, Some(at), message), is_inherited });
    }

    fn metres(&self, metres: f64) -> String {
        length_text(metres, self.catalogue.settings.output.units)
    }

    fn equipment(&self, item: &Equipment) -> Culprit {
        (item.label.clone(), self.network.at(item.node), item.mark.is_fixed())
    }

    fn building(&self, drop: &Drop) -> Culprit {
        let network = self.network;
        let is_moved = drop.terminal.into_iter().chain(drop.cabinet).any(|index| network.equipment[index].mark.by_hand);
        let routes = self
            .measures
            .forest
            .hub(drop.node)
            .and_then(|hub| self.measures.forest.path(network.hubs[hub].node, drop.node));
        let is_redrawn = routes.into_iter().flatten().any(|(route, _)| network.routes[route].mark.by_hand);
        let is_built = drop.built_demand > 0;
        (format!("Building {}", drop.premise), drop.wall(), is_built || drop.mark.by_hand || is_moved || is_redrawn)
    }

    fn route(&self, index: usize) -> Culprit {
        let route = &self.network.routes[index];
        (format!("Trench {}", index + 1), middle(&route.line), route.mark.is_fixed())
    }

    fn check_capacities(&mut self) {
        let (network, measures, settings) = (self.network, self.measures, self.catalogue.settings);
        for &index in measures.forest.order.iter().filter(|_| settings.capacity.overflow_per_m.is_none()) {
            let (route, load) = (&network.routes[index], measures.loads[network.routes[index].ends[1]]);
            if load.exceeds(&route.terms, settings) {
                let message = format!("It carries {} connections, which is over its capacity.", load.demand());
                self.report("capacity", self.route(index), message);
            }
        }
        for hub in &network.hubs {
            let demand = measures.loads[hub.node].demand();
            if let Some(capacity) = hub.capacity.filter(|&capacity| demand > capacity) {
                let is_built = measures.built_loads[hub.node].demand() > capacity;
                let message = format!("It serves {demand} homes, and has room for {capacity}.");
                self.report("capacity", (hub.label.clone(), network.at(hub.node), is_built), message);
            }
        }
    }

    fn check_drops(&mut self) {
        let (network, longest) = (self.network, self.catalogue.settings.drops.max_m);
        for drop in network.drops.iter().filter(|drop| drop.demand > 0) {
            if self.measures.forest.hub(drop.node).is_none() {
                self.report("unserved", self.building(drop), "No trench leads from a hub to its drop.");
            }
            let span_m = self.catalogue.settings.poles.max_drop_m;
            if drop
                .overhead
                .is_some_and(|poles| drop.line.len() > 2 || drop.length_m > f64::from(poles + 1) * span_m + LEEWAY_M)
            {
                let message = format!(
                    "Its drop hangs, so it must be straight and within poles.max_drop_m ({span_m} m) of a pole. Bury it, or add a pole."
                );
                self.report("overhead_drop", self.building(drop), message);
            }
            // The survey measures drops in the plane, and may turn one square to its house.
            if drop.length_m > 1.01 * longest + 2.0 {
                let message =
                    format!("Its drop is {} long, and drops.max_m is {longest} m.", self.metres(drop.length_m));
                self.report("drop_length", self.building(drop), message);
            }
        }
    }

    /// `words` name the setting of the sizes, that of the spares, and what is counted.
    fn check_size(
        &mut self,
        culprit: Culprit,
        sizes: &Sizes,
        [size, used]: [u32; 2],
        is_built: bool,
        words: [&str; 3],
    ) {
        let [listed, spares, unit] = words;
        if used > size {
            self.report("size", culprit, format!("It needs {used} {unit}, and has {size}. Make it larger."));
        } else if !is_built {
            match sizes.holds(size, used) {
                None => {
                    let message = format!(
                        "`{listed}` has no size {size}, so it is priced as a larger one. Add that size, or choose another."
                    );
                    self.report("catalogue", culprit, message);
                }
                Some(most) if used > most => {
                    let message = format!(
                        "It uses {used} of its {size} {unit}, and may use {most} with `{spares}`. Make it larger."
                    );
                    self.report("spares", culprit, message);
                }
                Some(_) => {}
            }
        }
    }

    fn check_equipment(&mut self) {
        let (network, catalogue) = (self.network, self.catalogue);
        for (item, &used) in network.equipment.iter().zip(&self.measures.used) {
            if item.kind != Kind::Chamber && network.nodes[item.node].ground == Ground::Sealed {
                let message = "It stands where its duct cannot be entered. Move it to a chamber.";
                self.report("no_access", self.equipment(item), message);
            }
            let words = match item.kind {
                Kind::Terminal => ["pon.terminals", "pon.terminal_spare_percent", "ports"],
                Kind::Cabinet => ["pon.cabinets", "pon.cabinet_spare_percent", "homes' room"],
                Kind::Closure | Kind::Chamber => continue,
            };
            let is_there = item.mark.state.is_built() || item.is_existing;
            self.check_size(self.equipment(item), catalogue.sizes(item.kind), [item.size, used], is_there, words);
        }
        for splitter in
            network.splitters.iter().filter(|splitter| catalogue.settings.pon.splitter_loss(splitter.outputs) == 0.0)
        {
            if !catalogue.settings.pon.splitter_loss_db.contains_key(&splitter.outputs) {
                let culprit = (
                    splitter.label.clone(),
                    network.at(network.equipment[splitter.housing].node),
                    splitter.mark.is_fixed(),
                );
                let message = format!(
                    "`pon.splitter_loss_db` has no 1:{} splitter, so its loss is not counted. Add it.",
                    splitter.outputs
                );
                self.report("catalogue", culprit, message);
            }
        }
    }

    fn check_cables(&mut self) {
        let (network, settings) = (self.network, self.catalogue.settings);
        for (cable, run) in network.cables.iter().zip(&self.measures.runs) {
            let culprit = || (cable.label.clone(), network.at(cable.ends[1]), cable.mark.is_fixed());
            let Some(path) = &run.path else {
                self.report("disconnected", culprit(), "No trenches join its ends.");
                continue;
            };
            let words = ["pon.cables", "pon.spare_percent", "fibres"];
            // Whole tubes are the spares of their cable.
            let has_spares = cable.mark.state.is_built()
                || (settings.pon.whole_tubes
                    && cable.cabinet.is_some()
                    && settings.pon.cables.contains_key(&cable.size));
            self.check_size(culprit(), &self.catalogue.cables, [cable.size, run.used], has_spares, words);
            let can_be_cut = |&(route, node): &(usize, usize)| {
                let is_closed = match network.routes[route].terms.kind {
                    RouteKind::Duct => settings.streets.duct_access == DuctAccess::Chambers,
                    kind => kind == RouteKind::Aerial && network.routes[route].line.len() == 2,
                };
                !is_closed || (node != cable.ends[1] && network.nodes[node].ground != Ground::Sealed)
            };
            if run.laid_m > settings.pon.drum_m + LEEWAY_M && path.iter().any(can_be_cut) {
                let is_redrawn = path.iter().any(|&(route, _)| network.routes[route].mark.by_hand);
                let (label, at, is_fixed) = culprit();
                let message = format!(
                    "It is {} long as laid, and pon.drum_m is {} m.",
                    self.metres(run.laid_m),
                    settings.pon.drum_m
                );
                self.report("drum", (label, at, is_fixed || is_redrawn), message);
            }
        }
    }

    fn check_allotments(&mut self) {
        if !self.catalogue.reserves() {
            return;
        }
        let (network, Allotments { shared, short, .. }) =
            (self.network, Allotments::of(self.network, self.measures, self.catalogue));
        let faults = [
            (shared, "Two terminals share one of its tubes, against pon.whole_tubes."),
            (
                short,
                "It has too few fibres for the spares of its terminals (pon.whole_tubes, pon.fibres_per_home). Make it larger.",
            ),
        ];
        for (cables, message) in faults {
            for cable in
                cables.into_iter().map(|index| &network.cables[index]).filter(|cable| !cable.mark.state.is_built())
            {
                self.report("tubes", (cable.label.clone(), network.at(cable.ends[1]), cable.mark.by_hand), message);
            }
        }
    }

    /// A crowded stretch is named once, at its start.
    fn check_contents(&mut self) {
        let (network, measures) = (self.network, self.measures);
        let Some(most) = self.catalogue.settings.pon.max_cables else { return };
        let is_crowded = |&route: &usize| measures.contents[route].cables > most;
        for index in measures.forest.order.iter().copied().filter(is_crowded) {
            if !measures.forest.route_to(network.routes[index].ends[0]).is_some_and(|last| is_crowded(&last)) {
                let message =
                    format!("It holds {} cables, and pon.max_cables is {most}.", measures.contents[index].cables);
                // Where the only street has to carry more, the homes are served and the planner is told.
                let (label, at, _) = self.route(index);
                self.report("max_cables", (label, at, true), message);
            }
        }
    }

    /// An overfull stretch is named once, at its start.
    fn check_room(&mut self) {
        let (network, measures) = (self.network, self.measures);
        let room = |route: usize| {
            let route = &network.routes[route];
            let beside = route.tubes.filter(|_| route.terms.kind == RouteKind::Duct);
            Some(route.terms.room?.saturating_add(beside.unwrap_or(0)))
        };
        let is_overfull = |&route: &usize| room(route).is_some_and(|room| measures.contents[route].tubes() > room);
        for index in measures.forest.order.iter().copied().filter(is_overfull) {
            if !measures.forest.route_to(network.routes[index].ends[0]).is_some_and(|last| is_overfull(&last)) {
                let message = format!(
                    "It holds {} cables with the drop cables, and has room for {}. Gather them, or dig a trench.",
                    measures.contents[index].tubes(),
                    room(index).unwrap_or_default()
                );
                self.report("room", self.route(index), message);
            }
        }
    }

    /// A stretch with too few tubes is named once, at its start.
    fn check_bundles(&mut self) {
        let (network, measures, pon) = (self.network, self.measures, &self.catalogue.settings.pon);
        let is_new_trench =
            |route: usize| network.routes[route].terms.kind.is_dug() && !network.is_built(Part::Route(route));
        let new_tubes = |route: usize| network.routes[route].tubes.filter(|_| is_new_trench(route));
        let is_short = |route: usize| {
            new_tubes(route).is_some_and(|tubes| tubes < measures.contents[route].tubes() + pon.spare_tubes)
        };
        let mut leaving = vec![0; network.nodes.len()];
        measures.forest.order.iter().for_each(|&route| leaving[network.routes[route].ends[0]] += 1);
        for &route in &measures.forest.order {
            let Some(tubes) = new_tubes(route) else { continue };
            let start = network.routes[route].ends[0];
            let before = measures.forest.route_to(start);
            if is_short(route) && !before.is_some_and(is_short) {
                let (used, spare) = (measures.contents[route].tubes(), pon.spare_tubes);
                let message = format!(
                    "It has {tubes} tubes, and needs {used} and {spare} spare (pon.spare_tubes). Make its `bundle` larger."
                );
                self.report("bundle", self.route(route), message);
            }
            let other = before.and_then(new_tubes).filter(|&other| other != tubes && leaving[start] == 1);
            if let Some(other) = other.filter(|_| pon.one_bundle_size) {
                let message = format!(
                    "Its bundle changes from {other} to {tubes} tubes where nothing forks, against pon.one_bundle_size."
                );
                self.report("bundle", self.route(route), message);
            }
        }
    }

    fn check_joints(&mut self) {
        let (network, measures) = (self.network, self.measures);
        let joining = network.equipment.iter().filter(|item| matches!(item.kind, Kind::Closure | Kind::Cabinet));
        let mut housed: FxHashSet<usize> =
            joining.map(|item| item.node).chain(network.hubs.iter().map(|hub| hub.node)).collect();
        let mut sources = FxHashSet::with_capacity_and_hasher(network.joints.len(), rustc_hash::FxBuildHasher);
        for (index, joint) in network.joints.iter().enumerate() {
            let is_cable = |end: &End| matches!(end.owner, Owner::Cable(_));
            let fault = if measures.feeds[&joint.to] != index {
                Some((joint.to, "is fed twice"))
            } else if !sources.insert(joint.from) {
                Some((joint.from, "feeds two things"))
            } else if let Some(end) =
                [(joint.from, true), (joint.to, false)].into_iter().find(|&end| !self.is_at(end, joint.node))
            {
                Some((end.0, "is joined where it does not exist"))
            } else {
                [joint.from, joint.to]
                    .into_iter()
                    .find(|end| is_cable(end) && !joint.is_splice)
                    .map(|end| (end, "is not spliced"))
            };
            let culprit = |end: End| (network.name_of(end.owner), network.at(joint.node), joint.state.is_built());
            if let Some((end, fault)) = fault {
                self.report("joint", culprit(end), format!("Its fibre or port {} {fault}.", end.port));
            }
            if is_cable(&joint.from) && is_cable(&joint.to) && housed.insert(joint.node) {
                let message =
                    format!("It is spliced to {} where no closure stands. Add one.", network.name_of(joint.from.owner));
                self.report("no_closure", culprit(joint.to), message);
            }
        }
    }

    /// Whether an end, at which light leaves or enters, is there to be joined at a node.
    fn is_at(&self, (end, leaves): (End, bool), node: usize) -> bool {
        let network = self.network;
        match end.owner {
            Owner::Hub(hub) => leaves && network.hubs[hub].node == node,
            Owner::Cable(cable) => {
                let run = &self.measures.runs[cable];
                let is_on_it = if leaves {
                    run.path.is_none() || run.fibre_to(node).is_some()
                } else {
                    network.cables[cable].ends[0] == node
                };
                // A cable that is too small for its fibres is named once, for its size.
                is_on_it && end.port <= network.cables[cable].size.max(run.used)
            }
            Owner::Splitter(splitter) => {
                let splitter = &network.splitters[splitter];
                network.equipment[splitter.housing].node == node
                    && end.port <= if leaves { splitter.outputs } else { 1 }
            }
            Owner::Drop(drop) => {
                let drop = &network.drops[drop];
                !leaves
                    && end.port <= drop.demand
                    && drop.terminal.is_some_and(|terminal| network.equipment[terminal].node == node)
            }
        }
    }

    fn check_light(&mut self) {
        let (network, measures, pon) = (self.network, self.measures, &self.catalogue.settings.pon);
        for (drop, signal) in network.drops.iter().zip(&measures.signals) {
            if drop.demand == 0 || measures.forest.hub(drop.node).is_none() {
                continue;
            }
            let Some(terminal) = drop.terminal.map(|terminal| &network.equipment[terminal]) else {
                self.report("unserved", self.building(drop), "No terminal within reach has ports for it. Add one.");
                continue;
            };
            if signal.lit < drop.demand {
                let message =
                    format!("No light reaches it: no cable with a spare fibre leads from a hub to {}.", terminal.label);
                self.report("unserved", self.building(drop), message);
                continue;
            }
            let cabinet = drop.cabinet.map(|cabinet| &network.equipment[cabinet]);
            let reaches =
                [(Some(terminal), "drop_reach", pon.drop_reach_m), (cabinet, "cabinet_reach", pon.cabinet_reach_m)];
            for (item, kind, reach) in reaches {
                let Some(item) = item else { continue };
                let metres = measures.forest.metres_between(item.node, drop.node);
                if metres > reach + LEEWAY_M {
                    let message = format!(
                        "Its drop starts {} from {}, and pon.{kind}_m is {reach} m.",
                        self.metres(metres),
                        item.label
                    );
                    self.report(kind, self.building(drop), message);
                }
            }
            let unsplit = if pon.unsplit_businesses { drop.businesses } else { 0 };
            let faults = [
                (signal.fibre_m > pon.reach_m + LEEWAY_M).then(|| {
                    (
                        "reach",
                        format!(
                            "Its fibre is {} long, and pon.reach_m is {} m.",
                            self.metres(signal.fibre_m),
                            grouped(pon.reach_m)
                        ),
                    )
                }),
                (signal.loss_db > pon.budget() + TOLERANCE).then(|| {
                    (
                        "loss",
                        format!("It loses {:.2} dB, which is over the budget of {} dB.", signal.loss_db, pon.budget()),
                    )
                }),
                (signal.least_db < pon.least_loss() - TOLERANCE).then(|| {
                    (
                        "least_loss",
                        format!(
                            "It gets too much light: it loses {:.2} dB, and the optics need {}.",
                            signal.least_db,
                            pon.least_loss()
                        ),
                    )
                }),
                (signal.split > pon.split).then(|| {
                    ("split", format!("Its light is split 1:{}, and pon.split is {}.", signal.split, pon.split))
                }),
                (signal.unsplit < unsplit)
                    .then(|| ("split", "Its businesses share a fibre, against pon.unsplit_businesses.".to_owned())),
            ];
            for (kind, message) in faults.into_iter().flatten() {
                self.report(kind, self.building(drop), message);
            }
        }
    }

    /// A port's ranging window holds only so much difference between its nearest and its farthest home.
    fn check_differential_reach(&mut self) {
        let (network, measures) = (self.network, self.measures);
        let mut ports: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (joint, light) in network.joints.iter().zip(&measures.lights) {
            if let (Owner::Drop(drop), Some(light)) = (joint.to.owner, light) {
                ports.entry(light.first).or_default().push(drop);
            }
        }
        let (metres, most) =
            (|drop: usize| measures.signals[drop].fibre_m, self.catalogue.settings.pon.differential_reach_m);
        for drops in ports.values_mut() {
            drops.sort_by(|&a, &b| metres(a).total_cmp(&metres(b)));
            let [nearest, farthest] = [drops[0], drops[drops.len() - 1]];
            if metres(farthest) - metres(nearest) > most + LEEWAY_M {
                let message = format!(
                    "Its fibre is {} longer than that of building {} on the same port, and pon.differential_reach_m is {} m. \
                     Lower pon.cabinet_reach_m.",
                    self.metres(metres(farthest) - metres(nearest)),
                    network.drops[nearest].premise,
                    grouped(most)
                );
                // The search does not keep to it, as a cabinet's reach is usually far less.
                let (label, at, _) = self.building(&network.drops[farthest]);
                self.report("differential_reach", (label, at, true), message);
            }
        }
    }

    /// A chamber holds one terminal, and the other equipment of its node.
    fn check_chambers(&mut self) {
        let network = self.network;
        let mut chambers: FxHashMap<usize, usize> = FxHashMap::default();
        network.of_kind(Kind::Chamber).for_each(|(_, chamber)| *chambers.entry(chamber.node).or_default() += 1);
        for item in network.equipment.iter().filter(|item| item.kind != Kind::Chamber && !item.is_existing) {
            let has_one = match chambers.get_mut(&item.node) {
                Some(left) if item.kind == Kind::Terminal && !item.is_own => {
                    left.checked_sub(1).map(|fewer| *left = fewer).is_some()
                }
                found => found.is_some(),
            };
            if !has_one && item.astray.is_none() && !network.nodes[item.node].ground.is_above() {
                self.report("no_chamber", self.equipment(item), "It has no chamber. Add one at its place.");
            }
        }
    }

    fn check_spacing(&mut self) {
        let (network, spacing) = (self.network, self.catalogue.settings.pon.chamber_spacing_m);
        let mut is_open: Vec<bool> = network.nodes.iter().map(|node| node.ground != Ground::Open).collect();
        let openings = network.equipment.iter().filter(|item| item.kind == Kind::Chamber || item.is_existing);
        openings.for_each(|item| is_open[item.node] = true);
        // For each node, the longest way on along trenches that passes no chamber, and whether a part of it is fixed.
        let mut longest = vec![(0.0_f64, false); network.nodes.len()];
        for &index in
            self.measures.forest.order.iter().rev().filter(|&&index| network.routes[index].terms.kind.is_dug())
        {
            let (route, [from, to]) = (&network.routes[index], network.routes[index].ends);
            let (metres, is_fixed) = (longest[to].0 + route.length_m, longest[to].1 || route.mark.is_fixed());
            let through = metres + longest[from].0;
            if through > spacing + LEEWAY_M {
                let (label, at, _) = self.route(index);
                let message = format!(
                    "It runs {} without a chamber, and pon.chamber_spacing_m is {spacing} m. Add one.",
                    self.metres(through)
                );
                self.report("chamber_spacing", (label, at, is_fixed || longest[from].1), message);
            } else if !is_open[from] && metres > longest[from].0 {
                longest[from] = (metres, is_fixed);
            }
        }
    }
}
