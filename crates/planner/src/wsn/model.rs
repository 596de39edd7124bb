//! Prices and limits, laid over the survey: the node-weighted Steiner tree of Sun 2020.

use spanwright_steiner::Problem;

use super::site::{Kind, NONE, Site};
use super::survey::{Graph, Link};

/// Where relays cost nothing, each counts as this share of the dearest gateway, so that few are used.
const FREE_RELAY: f64 = 0.001;

pub(super) struct Model<'a> {
    /// Only the links that can reach a gateway.
    pub(super) graph: Graph<'a>,
    /// The fewest links from a gateway to each site, if everything were installed.
    pub(super) least_hops: Vec<u32>,
    pub(super) max_hops: Option<u32>,
    /// The price that counts as alpha, and what a relay counts as at the least.
    unit_price: f64,
    least_relay: f64,
    /// Whether what was placed by hand must stay.
    keeps_edits: bool,
}

impl<'a> Model<'a> {
    pub(super) fn new(all: &Graph<'a>, max_hops: Option<u32>) -> Self {
        let least_hops = all.levels(|_| true).hops;
        let is_direct = |site: u32| all.kind(site) == Kind::Sensor && least_hops[site as usize] == 1;
        let mut links: Vec<Link> =
            all.links.iter().copied().filter(|link| least_hops[link.ends[0] as usize] != NONE).collect();
        links.retain(|link| least_hops[link.ends[1] as usize] != NONE);
        // A star is a plain choice of gateways, which the solver makes better than a repair would.
        if max_hops == Some(1) && all.sites.iter().all(|site| site.capacity.is_none()) {
            let is_star = all.of(Kind::Sensor).all(|sensor| is_direct(sensor) || least_hops[sensor as usize] == NONE);
            let is_useless = |site: u32| is_star || (is_direct(site) && !all.forwards(site));
            links.retain(|&Link { ends: [far, near], .. }| {
                !is_useless(far) || (is_direct(far) && all.kind(near).is_gateway())
            });
        }
        let highest = |kind| all.of(kind).map(|site| all.sites[site as usize].price).fold(0.0, f64::max);
        let (unit_price, least_relay) = match (highest(Kind::Relay), highest(Kind::GatewaySite)) {
            (0.0, 0.0) => (0.0, 1.0),
            (0.0, gateway) => (gateway, FREE_RELAY),
            (relay, _) => (relay, 0.0),
        };
        Self { graph: Graph::new(all.sites, links), least_hops, max_hops, unit_price, least_relay, keeps_edits: false }
    }

    /// The same, with the sites that were placed by hand installed in any case.
    pub(super) fn keeping_edits(&self) -> Self {
        let graph = Graph::new(self.graph.sites, self.graph.links.clone());
        Self { graph, least_hops: self.least_hops.clone(), keeps_edits: true, ..*self }
    }

    /// Whether a relay or a chosen gateway is installed even if it serves nobody.
    pub(super) fn must_stay(&self, site: &Site) -> bool {
        site.kind.is_optional() && (site.state.is_built() || (site.by_hand && self.keeps_edits))
    }

    /// Whether using it adds nothing to the cost.
    pub(super) fn is_paid(&self, site: &Site) -> bool {
        site.pinned || self.must_stay(site)
    }

    pub(super) fn reaches(&self, site: u32) -> bool {
        self.least_hops[site as usize] != NONE
    }

    pub(super) fn has_capacities(&self) -> bool {
        self.graph.sites.iter().any(|site| site.capacity.is_some())
    }

    /// Whether a limit on hops, on a gateway's sensors or on a link's time could bind.
    pub(super) fn has_limits(&self) -> bool {
        let sensors = self.graph.of(Kind::Sensor).count();
        self.max_hops.is_some()
            || self.has_capacities()
            || self.graph.links.iter().any(|link| (link.capacity as usize) < sensors)
    }

    /// The limit, or the fewest hops that the sensor can have if that is more; [`NONE`] without a limit.
    pub(super) fn allowed_hops(&self, sensor: u32) -> u32 {
        self.max_hops.map_or(NONE, |most| most.max(self.least_hops[sensor as usize]))
    }

    /// What a site counts as at an alpha of 1.
    pub(super) fn weight(&self, site: &Site) -> f64 {
        if !site.kind.is_optional() || self.is_paid(site) {
            return 0.0;
        }
        if self.unit_price == 0.0 { 1.0 } else { (site.price / self.unit_price).max(self.least_relay) }
    }

    /// Vertices are sites and edges are links, whose outage counts by `outage_share`. Sensors that have a link are
    /// required. The sites for gateways hang from one more root, by edges that follow the links.
    pub(super) fn problem(&self, alpha: f64, outage_share: f64) -> Problem {
        let (graph, mut problem) = (&self.graph, Problem::new(self.graph.sites.len()));
        for link in &graph.links {
            problem.add_edge(link.ends[0], link.ends[1], link.outage * outage_share);
        }
        for (id, site) in (0..).zip(graph.sites) {
            problem.set_weight(id, alpha * self.weight(site));
        }
        for gateway in graph.of(Kind::Gateway) {
            problem.add_root(gateway, None);
        }
        if graph.of(Kind::GatewaySite).next().is_some() {
            let backhaul = problem.add_vertex();
            problem.add_root(backhaul, None);
            for site in graph.of(Kind::GatewaySite).filter(|&site| !graph.neighbours(site).is_empty()) {
                problem.add_edge(backhaul, site, 0.0);
            }
        }
        for sensor in graph.of(Kind::Sensor).filter(|&sensor| !graph.neighbours(sensor).is_empty()) {
            problem.require(sensor);
            if !graph.forwards(sensor) {
                problem.set_leaf(sensor);
            }
        }
        problem
    }
}
