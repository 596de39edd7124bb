//! The one verifier of a network, whoever made it. It shares no logic with the search.

mod ground;
mod light;

use spanwright_network::Violation;
use spanwright_network::fibre::{Drop, Equipment, Ground, Kind, Network, RouteKind};
use spanwright_network::plane::middle;

use super::{Allotments, Measures};
use crate::design::length_text;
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
    /// By how much a length may exceed its limit.
    leeway_m: f64,
    breaches: Vec<Breach>,
}

pub(in crate::ftth) fn verify(network: &Network, measures: &Measures, catalogue: &Catalogue) -> Vec<Breach> {
    let leeway_m = if network.is_received() { catalogue.settings.received.leeway_m() } else { LEEWAY_M };
    let mut inspector = Inspector { network, measures, catalogue, leeway_m, breaches: Vec::new() };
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
        (
            format!("Building {}", drop.premise),
            drop.wall(),
            is_built || drop.mark.by_hand || drop.mark.origin.is_received() || is_moved || is_redrawn,
        )
    }

    fn route(&self, index: usize) -> Culprit {
        let route = &self.network.routes[index];
        (
            route.terms.label.clone().unwrap_or_else(|| format!("Trench {}", index + 1)),
            middle(&route.line),
            route.mark.is_fixed(),
        )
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
            if drop.overhead.is_some_and(|poles| {
                drop.line.len() > 2 || drop.length_m > f64::from(poles + 1) * span_m + self.leeway_m
            }) {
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
            if run.laid_m > settings.pon.drum_m + self.leeway_m && path.iter().any(can_be_cut) {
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
}
