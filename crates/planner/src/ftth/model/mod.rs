//! Prices, capacities and edits laid over the survey, as a Steiner problem.

mod catalogue;
mod drops;
mod fit;
mod forced;
mod full_ducts;
mod hubs;
mod merging;
mod paths;
mod premises;
mod prices;
mod proposal;
mod services;
mod sites;
mod steering;
mod town;

use catalogue::Catalogues;
pub(super) use catalogue::Size;
pub(super) use hubs::Hub;
pub(super) use paths::{Junctions, Paths};
pub(super) use premises::{Entry, LeftOut, Premise, Status, premises};
use prices::RoadPrice;
pub(super) use prices::road_prices;
pub(super) use services::Service;
pub(super) use sites::{Ground, ROUNDING_M};
use spanwright_gis::Frame;
use spanwright_steiner::{EdgeFlow, Problem};
pub(super) use steering::read_area;
pub(super) use town::{Precedent, Town};

use crate::Settings;
use crate::design::Issues;
use crate::streets::{Edge, Kind};

const HOMES: u8 = 0;
const BUSINESSES: u8 = 1;

/// What an edge of the problem stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Use {
    /// This edge of the street graph, dug or in its duct.
    Street { edge: u32, kind: Kind },
    /// One of a premise's entries.
    Drop { premise: u32, entry: u32 },
}

/// An edge of the problem.
#[derive(Clone, Copy, Debug)]
pub(super) struct Way {
    pub(super) ends: [u32; 2],
    pub(super) usage: Use,
    pub(super) length: f64,
    pub(super) price_per_m: f64,
    pub(super) fee: f64,
    pub(super) capacity: Option<u32>,
}

impl Way {
    pub(super) fn cost(&self) -> f64 {
        self.length * self.price_per_m + self.fee
    }

    /// Whether a new trench is dug for it.
    pub(super) fn is_dug(&self) -> bool {
        matches!(self.usage, Use::Street { kind, .. } if !matches!(kind, Kind::Duct | Kind::Aerial))
    }

    pub(super) fn other_end(&self, end: u32) -> u32 {
        self.ends[usize::from(self.ends[0] == end)]
    }
}

/// A premise that a drop can reach.
#[derive(Clone, Copy, Debug)]
pub(super) struct Customer {
    pub(super) premise: usize,
    /// The vertex at which its drops end.
    pub(super) door: u32,
    pub(super) demand: u32,
}

/// The vertices are the street graph's nodes, then those of the customers.
pub(super) struct Model<'a> {
    pub(super) town: &'a Town,
    pub(super) settings: &'a Settings,
    /// With true prices, and nobody required yet.
    pub(super) problem: Problem,
    pub(super) ways: Vec<Way>,
    pub(super) customers: Vec<Customer>,
    pub(super) catalogues: Catalogues,
    /// The price of a metre of fibre for a home, and for a business. In a PON, the least that it can be.
    pub(super) fibre_prices: [f64; 2],
    /// The premises that are no customers as they are beyond the optics' reach, each with its shortest route's length.
    pub(super) distant: Vec<(usize, f64)>,
    /// What the prices of connecting a home count for, against those of passing it.
    connecting: f64,
    /// One for each of the survey's roads.
    road_prices: Vec<RoadPrice>,
}

impl<'a> Model<'a> {
    pub(super) fn new(town: &'a Town, settings: &'a Settings, frame: &Frame, issues: &mut Issues) -> Self {
        Self::weighted(town, settings, frame, issues, 1.0)
    }

    /// For the highest NPV: drops are built later and for some homes only, so they weigh less than their price.
    /// Its ways and customers are those of [`new`](Self::new).
    pub(super) fn discounted(town: &'a Town, settings: &'a Settings, frame: &Frame) -> Option<Self> {
        let values = settings.business.goal()?;
        Some(Self::weighted(town, settings, frame, &mut Issues::default(), values.connecting / values.passing))
    }

    fn weighted(town: &'a Town, settings: &'a Settings, frame: &Frame, issues: &mut Issues, connecting: f64) -> Self {
        let (prices, pon) = (&settings.prices, &settings.pon);
        let catalogues = Catalogues::new(pon);
        let fibre_prices = if settings.is_pon() {
            // A home's light passes each trench before it, in a feeder fibre that it shares or in a drop cable.
            let in_feeder = catalogues.cables.least_for_each() / f64::from(pon.split);
            let in_drop_cable = connecting * pon.drop_cable_per_m / f64::from(catalogues.most_on_a_terminal());
            [pon.slack() * in_feeder.min(in_drop_cable); 2]
        } else {
            [prices.fibre_per_m, prices.business_fibre_per_m.unwrap_or(prices.fibre_per_m)]
        };
        let problem = Problem::new(town.graph.nodes.len());
        let road_prices = road_prices(&town.survey.roads, prices, issues);
        let (ways, customers, distant) = Default::default();
        let mut model = Self {
            town,
            settings,
            problem,
            ways,
            customers,
            catalogues,
            fibre_prices,
            distant,
            connecting,
            road_prices,
        };
        let dearest = fibre_prices[0].max(fibre_prices[1]);
        if dearest > 0.0 {
            model.problem.set_kind_price(HOMES, fibre_prices[0] / dearest);
            model.problem.set_kind_price(BUSINESSES, fibre_prices[1] / dearest);
        }
        for hub in &town.hubs {
            model.problem.add_root(hub.node, hub.capacity);
        }
        for (id, edge) in (0..).zip(&town.graph.edges) {
            let line = town.graph.line(edge);
            model.add_street(id, edge, frame.distance(line.start, line.end));
        }
        for (index, premise) in town.premises.iter().enumerate().filter(|(_, premise)| premise.left_out.is_none()) {
            model.add_customer(index, premise, frame);
        }
        model.let_ducts_overflow();
        if settings.is_pon() {
            model.remove_distant();
        }
        model
    }

    fn remove_distant(&mut self) {
        let paths = Junctions::new(self).paths(self, self.hub_nodes(), |way| self.way(way).length);
        let metres = |customer: &Customer| paths.metres[customer.door as usize];
        let (pon, premises) = (&self.settings.pon, &self.town.premises);
        let [split, unsplit] = [pon.least_splitter_loss(pon.split), 0.0].map(|loss| pon.longest_route(loss, 0));
        let is_unsplit = |customer: &Customer| pon.unsplit_businesses && premises[customer.premise].homes == 0;
        let longest = |customer: &Customer| if is_unsplit(customer) { unsplit } else { split };
        let distant = self.customers.extract_if(.., |customer| metres(customer) > longest(customer));
        self.distant = distant.map(|customer| (customer.premise, metres(&customer))).collect();
    }

    pub(super) fn hub_nodes(&self) -> impl Iterator<Item = u32> + use<'a> {
        self.town.hubs.iter().map(|hub| hub.node)
    }

    /// Whether any route or hub has a capacity.
    pub(super) fn is_limited(&self) -> bool {
        let (routes, hubs) = (self.ways.iter().map(|way| way.capacity), self.town.hubs.iter().map(|hub| hub.capacity));
        let by_kind = [self.settings.capacity.homes, self.settings.capacity.businesses];
        routes.chain(hubs).chain(by_kind).any(|limit| limit.is_some())
    }

    /// The entry that a drop's way stands for.
    pub(super) fn entry(&self, way: u32) -> Option<&'a Entry> {
        let Use::Drop { premise, entry } = self.way(way).usage else { return None };
        Some(&self.town.premises[premise as usize].entries[entry as usize])
    }

    /// The road that sets an edge's price: of several on one line, the cheapest.
    pub(super) fn priced_road(&self, edge: &Edge) -> Option<(u32, &RoadPrice)> {
        let roads = self.town.graph.roads_along(edge).map(|road| (road, &self.road_prices[road as usize]));
        roads.min_by(|a, b| a.1.per_m.total_cmp(&b.1.per_m))
    }

    pub(super) fn drop_per_m(&self) -> f64 {
        self.connecting * self.settings.prices.drop_per_m
    }

    pub(super) fn drop_cable_per_m(&self) -> f64 {
        self.connecting * self.settings.pon.drop_cable_per_m
    }

    /// What a metre of drop under a carriageway costs on top of its price.
    pub(super) fn surcharge_per_m(&self) -> f64 {
        (self.connecting * self.settings.prices.street_crossing_per_m - self.drop_per_m()).max(0.0)
    }

    pub(super) fn way(&self, id: u32) -> &Way {
        &self.ways[id as usize]
    }

    pub(super) fn premise(&self, customer: &Customer) -> &'a Premise {
        &self.town.premises[customer.premise]
    }

    /// A customer's businesses that get a fibre of their own in a PON.
    pub(super) fn unsplit(&self, customer: &Customer) -> u32 {
        if self.settings.pon.unsplit_businesses { self.premise(customer).businesses } else { 0 }
    }

    pub(super) fn is_street(&self, vertex: u32) -> bool {
        (vertex as usize) < self.town.graph.nodes.len()
    }

    /// The edge of the street graph that a way runs along.
    pub(super) fn street(&self, way: &Way) -> Option<&'a Edge> {
        if let Use::Street { edge, .. } = way.usage { Some(self.town.graph.edge(edge)) } else { None }
    }

    /// The trench beside a duct, or the duct beside a trench. They are neighbours in the list.
    pub(super) fn twin(&self, id: u32) -> Option<u32> {
        let edge = |id: u32| match self.ways.get(id as usize)?.usage {
            Use::Street { edge, .. } => Some(edge),
            Use::Drop { .. } => None,
        };
        [id.wrapping_sub(1), id + 1].into_iter().find(|&other| edge(id).is_some() && edge(other) == edge(id))
    }

    /// What a way along a street charges for the connections through it, and how many it holds.
    pub(super) fn flow(&self, way: &Way) -> EdgeFlow {
        let (limits, [home, business]) = (&self.settings.capacity, self.fibre_prices);
        let mut flow = EdgeFlow::new(way.length * home.max(business)).with_capacity(way.capacity);
        flow.reuse_cost = way.length * self.settings.prices.reuse_per_m;
        if !self.street(way).is_some_and(|edge| edge.leads_in) {
            flow.kind_capacity[usize::from(HOMES)] = limits.homes;
            flow.kind_capacity[usize::from(BUSINESSES)] = limits.businesses;
        }
        let limited = way.capacity.or(limits.homes).or(limits.businesses).is_some();
        flow.overflow_cost = limits.overflow_per_m.filter(|_| limited).map(|price| way.length * price);
        flow
    }

    fn add_way(&mut self, way: Way) -> u32 {
        self.ways.push(way);
        let tube = self.catalogues.bundles.cheapest(1).filter(|_| self.settings.is_pon() && way.is_dug());
        self.problem.add_edge(way.ends[0], way.ends[1], way.cost() + tube.map_or(0.0, |tube| tube.price * way.length))
    }

    fn add_street(&mut self, id: u32, edge: &Edge, length: f64) {
        let (prices, limits) = (&self.settings.prices, &self.settings.capacity);
        let survey = &self.town.survey;
        let fee = edge.toll.stated + f64::from(edge.toll.unstated) * prices.crossing.unwrap_or(0.0);
        let road = self.priced_road(edge).map(|(road, price)| (price.per_m, survey.roads[road as usize].capacity));
        let (trench_price, capacity) = road.unwrap_or((prices.trench_per_m, None));
        let capacity = capacity.or(limits.trench);
        let built = match edge.kind {
            Kind::Duct => None,
            kind if kind == Kind::Aerial || survey.has_assumed_poles(edge) => {
                Some((Kind::Aerial, prices.aerial_per_m, fee, limits.aerial))
            }
            // A limit on a hub's lead-in would only be a second limit on the hub.
            Kind::LeadIn => Some((Kind::LeadIn, trench_price, fee, None)),
            Kind::StreetCrossing => {
                Some((edge.kind, prices.street_crossing_per_m, fee, capacity.filter(|_| !edge.leads_in)))
            }
            Kind::Step => Some((Kind::New, trench_price, fee, capacity)),
            kind => Some((kind, trench_price, fee, capacity)),
        };
        let duct = edge.duct.map(|pool| prices::pooled(&survey.ducts[pool as usize], prices));
        let duct = duct.map(|(price_per_m, capacity)| (Kind::Duct, price_per_m, 0.0, capacity));
        for (kind, price_per_m, fee, capacity) in built.into_iter().chain(duct) {
            let way =
                Way { ends: edge.ends, usage: Use::Street { edge: id, kind }, length, price_per_m, fee, capacity };
            let id = self.add_way(way);
            self.problem.set_flow(id, self.flow(&way));
        }
    }

    fn add_customer(&mut self, index: usize, premise: &Premise, frame: &Frame) {
        let limits = &self.settings.capacity;
        let kinds_differ = self.fibre_prices[0] != self.fibre_prices[1]
            || limits.homes.or(limits.businesses).is_some()
            || self.settings.prices.reuse_per_m > 0.0;
        let businesses = if kinds_differ { premise.businesses } else { 0 };
        let door = self.problem.add_vertex();
        self.problem.add_demand(door, HOMES, premise.demand() - businesses);
        self.problem.add_demand(door, BUSINESSES, businesses);
        // The network may not pass through a building, in by one drop and out by another.
        if premise.entries.len() > 1 {
            self.problem.set_leaf(door);
        }
        for (number, entry) in (0..).zip(&premise.entries) {
            self.add_way(Way {
                ends: [entry.node, door],
                usage: Use::Drop { premise: index as u32, entry: number },
                length: frame.length(&entry.points(&self.town.graph)),
                price_per_m: self.drop_per_m(),
                fee: entry.route.crossed_m * self.surcharge_per_m(),
                capacity: None,
            });
        }
        self.customers.push(Customer { premise: index, door, demand: premise.demand() });
    }
}
