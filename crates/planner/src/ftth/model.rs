//! The town priced as a Steiner problem.

use spanwright_gis::Frame;
use spanwright_steiner::{EdgeFlow, Problem};

use super::town::{Premise, Town};
use crate::Settings;
use crate::streets::{Edge, Kind};

const HOMES: u8 = 0;
const BUSINESSES: u8 = 1;

/// What an edge of the problem stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Use {
    /// This edge of the street graph, dug or in its duct.
    Street { edge: u32, kind: Kind },
    /// One of a premise's entries.
    Drop { entry: usize },
    /// From a building's homes to its businesses, as a vertex has only one kind of demand.
    Indoors,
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

    pub(super) fn other_end(&self, end: u32) -> u32 {
        self.ends[usize::from(self.ends[0] == end)]
    }
}

/// A premise that a drop can reach.
#[derive(Clone, Copy, Debug)]
pub(super) struct Customer {
    pub(super) premise: usize,
    /// The vertex at which its drop ends.
    pub(super) door: u32,
    /// The vertex that the tree must hold to serve all of it.
    pub(super) vertex: u32,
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
    /// The price of a metre of fibre for a home, and for a business.
    pub(super) fibre_prices: [f64; 2],
}

impl<'a> Model<'a> {
    pub(super) fn new(town: &'a Town, settings: &'a Settings, frame: &Frame) -> Self {
        let prices = &settings.prices;
        let fibre_prices = if settings.is_pon() {
            [super::pon::least_fibre_price(&settings.pon); 2]
        } else {
            [prices.fibre_per_m, prices.business_fibre_per_m.unwrap_or(prices.fibre_per_m)]
        };
        let problem = Problem::new(town.graph.nodes.len());
        let mut model = Self { town, settings, problem, ways: Vec::new(), customers: Vec::new(), fibre_prices };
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
        model
    }

    pub(super) fn way(&self, id: u32) -> &Way {
        &self.ways[id as usize]
    }

    pub(super) fn premise(&self, customer: &Customer) -> &'a Premise {
        &self.town.premises[customer.premise]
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
            _ => None,
        };
        [id.wrapping_sub(1), id + 1].into_iter().find(|&other| edge(id).is_some() && edge(other) == edge(id))
    }

    /// What a way along a street charges for the connections through it, and how many it holds.
    pub(super) fn flow(&self, way: &Way) -> EdgeFlow {
        let (limits, [home, business]) = (&self.settings.capacity, self.fibre_prices);
        let mut flow = EdgeFlow::new(way.length * home.max(business)).with_capacity(way.capacity);
        flow.reuse_cost = way.length * self.settings.prices.reuse_per_m;
        if !matches!(way.usage, Use::Street { kind: Kind::LeadIn, .. }) {
            flow.kind_capacity[usize::from(HOMES)] = limits.homes;
            flow.kind_capacity[usize::from(BUSINESSES)] = limits.businesses;
        }
        let limited = way.capacity.or(limits.homes).or(limits.businesses).is_some();
        flow.overflow_cost = limits.overflow_per_m.filter(|_| limited).map(|price| way.length * price);
        flow
    }

    fn add_way(&mut self, way: Way) -> u32 {
        self.ways.push(way);
        self.problem.add_edge(way.ends[0], way.ends[1], way.cost())
    }

    fn add_street(&mut self, id: u32, edge: &Edge, length: f64) {
        let (prices, limits) = (&self.settings.prices, &self.settings.capacity);
        let built = match (edge.kind, edge.road.map(|road| &self.town.roads[road as usize])) {
            (Kind::Duct, _) => None,
            (Kind::Aerial, _) => Some((Kind::Aerial, prices.aerial_per_m, edge.fee, limits.aerial)),
            (kind, Some(road)) => Some((kind, road.price_per_m, edge.fee, road.capacity)),
            // A limit on a hub's lead-in would only be a second limit on the hub.
            (Kind::LeadIn, None) => Some((Kind::LeadIn, prices.trench_per_m, 0.0, None)),
            (kind, None) => Some((kind, prices.trench_per_m, 0.0, limits.trench)),
        };
        let duct = edge
            .duct
            .map(|duct| self.town.ducts[duct as usize])
            .map(|duct| (Kind::Duct, duct.price_per_m, 0.0, duct.capacity));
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
        let homes = premise.demand() - businesses;
        let mixed = homes > 0 && businesses > 0;

        let door = self.problem.add_vertex();
        self.problem.set_demand(door, homes);
        let unpriced =
            Way { ends: [door; 2], usage: Use::Indoors, length: 0.0, price_per_m: 0.0, fee: 0.0, capacity: None };
        // A door with two drops must be a leaf, lest the network pass through the building; a mixed one cannot be.
        let entries = premise.entries.iter().enumerate().filter_map(|(entry, found)| Some((entry, (*found)?)));
        for (count, (entry, found)) in entries.take(if mixed { 1 } else { 2 }).enumerate() {
            let length = frame.distance(self.town.graph.at(found.node), found.wall);
            let price_per_m = self.settings.prices.drop_per_m;
            self.add_way(Way { ends: [found.node, door], usage: Use::Drop { entry }, length, price_per_m, ..unpriced });
            if count > 0 {
                self.problem.set_leaf(door);
            }
        }
        let vertex = if mixed { self.problem.add_vertex() } else { door };
        if mixed {
            self.add_way(Way { ends: [door, vertex], ..unpriced });
        }
        if businesses > 0 {
            self.problem.set_demand(vertex, businesses);
            self.problem.set_demand_kind(vertex, BUSINESSES);
        }
        self.customers.push(Customer { premise: index, door, vertex, demand: premise.demand() });
    }
}
