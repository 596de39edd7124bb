//! The one place where a network is priced.

use rustc_hash::{FxHashMap, FxHashSet};
use spanwright_network::fibre::{Costs, Kind, Network, Owner, Part, RouteKind, Terms};

use crate::design::Bill;
use crate::ftth::catalogue::{Catalogue, Item, Quantities};
use crate::ftth::network::{Load, Measures, Scope};

/// A network that has been worked out, and the prices to bill it at.
#[derive(Clone, Copy)]
pub(in crate::ftth) struct Billing<'a> {
    pub(in crate::ftth) network: &'a Network,
    pub(in crate::ftth) measures: &'a Measures,
    pub(in crate::ftth) catalogue: &'a Catalogue<'a>,
    pub(in crate::ftth) scope: Scope,
}

impl<'a> Billing<'a> {
    pub(in crate::ftth) fn bill(self) -> Bill {
        let mut quantities = Quantities::totalled(self.catalogue);
        self.itemise(&mut |item, _, quantity| quantities.add(item, quantity));
        quantities.priced(self.catalogue)
    }

    /// The bill as `count` bills, each with the parts for which `key` gives its index.
    pub(in crate::ftth) fn split(self, count: usize, key: impl Fn(Part) -> usize) -> Vec<Bill> {
        let mut quantities = vec![Quantities::default(); count];
        self.itemise(&mut |item, part, quantity| {
            if quantity > 0.0 {
                quantities[key(part)].add(item, quantity);
            }
        });
        quantities.into_iter().map(|quantities| quantities.priced(self.catalogue)).collect()
    }

    /// Calls `pay` with what each part costs, item by item.
    pub(in crate::ftth) fn for_each_cost(self, mut pay: impl FnMut(Part, f64)) {
        self.itemise(&mut |item, part, quantity| pay(part, quantity * self.catalogue.price(item)));
    }

    pub(in crate::ftth) fn costs(self) -> Costs {
        let network = self.network;
        let mut costs = Costs {
            routes: vec![0.0; network.routes.len()],
            drops: vec![0.0; network.drops.len()],
            equipment: vec![0.0; network.equipment.len()],
            cables: vec![0.0; network.cables.len()],
            splitters: vec![0.0; network.splitters.len()],
            joints: vec![0.0; network.joints.len()],
        };
        self.for_each_cost(|part, cost| match part {
            Part::Route(index) => costs.routes[index] += cost,
            Part::Drop(index) => costs.drops[index] += cost,
            Part::Equipment(index) => costs.equipment[index] += cost,
            Part::Cable(index) => costs.cables[index] += cost,
            Part::Splitter(index) => costs.splitters[index] += cost,
            Part::Joint(index) => costs.joints[index] += cost,
        });
        costs
    }

    pub(in crate::ftth) fn is_billed(self, part: Part) -> bool {
        self.scope == Scope::All || !self.network.is_built(part)
    }

    /// What it costs to make a route, without what is laid in it.
    pub(in crate::ftth) fn route_cost(self, index: usize) -> f64 {
        let route = &self.network.routes[index];
        let price = self.catalogue.route_price(&route.terms, route.length_m);
        if self.is_billed(Part::Route(index)) { price } else { 0.0 }
    }

    /// The same for a drop.
    pub(in crate::ftth) fn drop_cost(self, index: usize) -> f64 {
        let price = self.catalogue.drop_price(&self.network.drops[index]);
        if self.is_billed(Part::Drop(index)) { price } else { 0.0 }
    }

    /// The homes that the work connects.
    pub(in crate::ftth) fn homes(self) -> u64 {
        self.network.drops.iter().map(|drop| u64::from(self.scope.demand(drop))).sum()
    }

    /// What lay beyond a node before the work.
    pub(in crate::ftth) fn load_before(self, node: usize) -> Load {
        if self.scope == Scope::New { self.measures.built_loads[node] } else { Load::default() }
    }

    fn itemise(self, buy: &mut impl FnMut(Item<'a>, Part, f64)) {
        self.routes(buy);
        self.drops(buy);
        self.equipment(buy);
        self.fibres(buy);
    }

    fn routes(self, buy: &mut impl FnMut(Item<'a>, Part, f64)) {
        let Self { network, measures, catalogue, .. } = self;
        let is_span =
            |index: usize| matches!(network.routes[index].terms, Terms { kind: RouteKind::Aerial, pieces: 1.., .. });
        let starts_a_line = |index: usize| {
            is_span(index) && !measures.forest.route_to(network.routes[index].ends[0]).is_some_and(is_span)
        };
        let mut first_spans: FxHashMap<usize, f64> = FxHashMap::default();
        for index in
            (0..network.routes.len()).filter(|&index| starts_a_line(index) && self.is_billed(Part::Route(index)))
        {
            *first_spans.entry(network.routes[index].ends[0]).or_default() += 1.0;
        }
        for (index, route) in network.routes.iter().enumerate() {
            let (part, metres, terms) = (Part::Route(index), route.length_m, &route.terms);
            if self.is_billed(part) {
                buy(catalogue.route(terms), part, metres);
                if let Some((item, quantity)) = catalogue.besides(terms.kind, metres, terms.pieces) {
                    // Each span adds the pole at its far end. The first spans of a line share the one that they start at.
                    let sharing = first_spans.get(&route.ends[0]).filter(|_| starts_a_line(index));
                    buy(item, part, quantity + sharing.map_or(0.0, |count| 1.0 / count));
                }
                if terms.fee > 0.0 {
                    buy(Item::BarrierCrossing(terms.fee.into()), part, 1.0);
                }
            }
            if measures.forest.route_to(route.ends[1]) != Some(index) {
                continue;
            }
            let (load, before, settings) =
                (measures.loads[route.ends[1]], self.load_before(route.ends[1]), catalogue.settings);
            if settings.capacity.overflow_per_m.is_some()
                && load.exceeds(terms, settings)
                && !before.exceeds(terms, settings)
            {
                buy(Item::Overflow, part, metres);
            }
            // Each building beyond a route but the first pays for it again.
            if settings.prices.reuse_per_m > 0.0 {
                buy(Item::Reuse, part, f64::from(load.users.saturating_sub(before.users.max(1))) * metres);
            }
            let (is_duct, built) = (terms.kind == RouteKind::Duct, route.built_tubes.unwrap_or(0));
            if is_duct && route.tubes.unwrap_or(0) > if self.is_billed(part) { 0 } else { built } {
                buy(Item::BesideDuct(catalogue.usual_per_m(RouteKind::New).into()), part, metres);
            }
            let Some(tubes) = route.tubes.filter(|_| !catalogue.bundles.sizes().is_empty()) else { continue };
            let needed = if is_duct { tubes } else { measures.tubes_to_lay[index] };
            let built_bundles = catalogue
                .bundles
                .bought_as(built, needed.min(built))
                .into_iter()
                .filter(|_| built > 0 && self.is_billed(part));
            let new_bundles =
                (tubes > built).then(|| catalogue.bundles.bought_as(tubes - built, needed.saturating_sub(built)));
            for (size, count) in built_bundles.chain(new_bundles.into_iter().flatten()) {
                buy(Item::Bundle(size.size, size.price.into()), part, metres * f64::from(count));
            }
            if tubes > built && !self.is_billed(part) && !is_duct {
                buy(Item::Redigging(catalogue.route_per_m(terms).into()), part, metres);
            }
        }
    }

    fn drops(self, buy: &mut impl FnMut(Item<'a>, Part, f64)) {
        for (index, (drop, signal)) in self.network.drops.iter().zip(&self.measures.signals).enumerate() {
            let (part, demand) = (Part::Drop(index), self.scope.demand(drop));
            if self.is_billed(part) {
                self.catalogue.drop_items(drop).for_each(|(item, quantity)| buy(item, part, quantity));
            }
            if !self.network.is_pon {
                let (metres, businesses) = (self.measures.forest.metres(drop.node), self.scope.businesses(drop));
                buy(Item::HomeFibre, part, metres * f64::from(demand - businesses));
                buy(Item::BusinessFibre, part, metres * f64::from(businesses));
            } else if demand > 0 {
                buy(Item::DropCable, part, signal.along_m * self.catalogue.settings.pon.slack());
            }
        }
    }

    fn equipment(self, buy: &mut impl FnMut(Item<'a>, Part, f64)) {
        let Self { network, measures, catalogue, .. } = self;
        let is_in_a_closure = |joint: &&spanwright_network::fibre::Joint| {
            matches!([joint.from.owner, joint.to.owner], [Owner::Cable(_), Owner::Cable(_)])
        };
        let new_joints = network.joints.iter().filter(|joint| self.scope == Scope::New && !joint.state.is_built());
        let opened: FxHashSet<usize> = new_joints.filter(is_in_a_closure).map(|joint| joint.node).collect();
        for (index, item) in network.equipment.iter().enumerate() {
            let part = Part::Equipment(index);
            match item.kind {
                Kind::Closure if !self.is_billed(part) => {
                    buy(Item::Reopening, part, opened.contains(&item.node).into());
                }
                _ if !self.is_billed(part) => {}
                Kind::Closure => buy(Item::Closure, part, 1.0),
                Kind::Chamber => buy(if item.is_existing { Item::ExistingChamber } else { Item::Chamber }, part, 1.0),
                Kind::Cabinet if item.is_existing => buy(Item::ExistingCabinet, part, 1.0),
                Kind::Cabinet | Kind::Terminal => {
                    let named = if item.kind == Kind::Cabinet { Item::Cabinet } else { Item::Terminal };
                    for (size, count) in catalogue.sizes(item.kind).bought_as(item.size, measures.used[index]) {
                        buy(named(size.size, size.price.into()), part, count.into());
                    }
                }
            }
        }
    }

    fn fibres(self, buy: &mut impl FnMut(Item<'a>, Part, f64)) {
        let Self { network, measures, catalogue, .. } = self;
        for (index, (cable, run)) in network
            .cables
            .iter()
            .zip(&measures.runs)
            .enumerate()
            .filter(|&(index, _)| self.is_billed(Part::Cable(index)))
        {
            let named = if cable.cabinet.is_some() { Item::DistributionCable } else { Item::FeederCable };
            for (size, count) in catalogue.cables.bought_as(cable.size, run.used) {
                buy(named(size.size, size.price.into()), Part::Cable(index), run.laid_m * f64::from(count));
            }
        }
        for (index, splitter) in network.splitters.iter().enumerate() {
            buy(Item::Splitter(splitter.outputs), Part::Splitter(index), self.is_billed(Part::Splitter(index)).into());
        }
        for (index, joint) in network.joints.iter().enumerate() {
            let is_billed = self.is_billed(Part::Joint(index));
            if joint.is_splice && is_billed {
                buy(Item::Splice, Part::Joint(index), 1.0);
            }
            if !matches!(joint.from.owner, Owner::Hub(_)) {
                continue;
            }
            // A port is paid for with what it lights, which may come a phase later than the feeder's splices.
            let (part, is_new) =
                match measures.purposes[index].map(|purpose| (purpose.circuit.owner, purpose.circuit.port)) {
                    Some((Owner::Splitter(splitter), _)) => {
                        (Part::Splitter(splitter), self.is_billed(Part::Splitter(splitter)))
                    }
                    Some((Owner::Drop(drop), home)) => {
                        (Part::Drop(drop), self.scope.homes(&network.drops[drop]).contains(&home))
                    }
                    _ => continue,
                };
            buy(Item::HubPort, part, is_new.into());
            buy(Item::Attenuator, part, (joint.attenuator_db > 0.0 && (is_new || is_billed)).into());
        }
    }
}
