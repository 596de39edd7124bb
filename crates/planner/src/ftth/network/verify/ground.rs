//! What the routes hold, and the chambers along them.

use rustc_hash::FxHashMap;
use spanwright_network::Origin;
use spanwright_network::fibre::{Ground, Kind, Part, RouteKind};

use super::Inspector;

impl Inspector<'_> {
    /// A crowded stretch is named once, at its start.
    pub(super) fn check_contents(&mut self) {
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
    pub(super) fn check_room(&mut self) {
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
    pub(super) fn check_bundles(&mut self) {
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

    /// A chamber holds one terminal, and the other equipment of its node.
    pub(super) fn check_chambers(&mut self) {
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

    pub(super) fn check_spacing(&mut self) {
        let (network, spacing) = (self.network, self.catalogue.settings.pon.chamber_spacing_m);
        // Records that have no chambers at all leave them out.
        if network.is_received() && network.of_kind(Kind::Chamber).all(|(_, item)| item.mark.origin != Origin::Recorded)
        {
            return;
        }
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
            if through > spacing + self.leeway_m {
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
