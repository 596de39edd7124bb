//! Choosing the relays: the node-weighted Steiner tree of Sun 2020.

use spanwright_steiner::{Control, Options, Problem, solve};

use super::hop_limit;
use super::network::{NONE, Network};
use super::routes::Routes;
use super::sites::{Kind, Site};
use crate::Result;

pub(super) struct Model<'a> {
    /// Only the links that can reach a gateway.
    pub(super) network: Network<'a>,
    /// The fewest links from a gateway to each site, if every relay were installed.
    pub(super) least_hops: Vec<u32>,
    pub(super) max_hops: Option<u32>,
    highest_price: f64,
}

pub(super) struct Placement<'a> {
    pub(super) routes: Routes<'a>,
    pub(super) objective: f64,
    pub(super) lower_bound: Option<f64>,
    pub(super) converged: Option<bool>,
}

/// Vertices are sites and edges are links. Sensors that have a link are required.
pub(super) fn outage_problem(network: &Network) -> Problem {
    let mut problem = Problem::new(network.sites.len());
    for link in &network.links {
        problem.add_edge(link.ends[0], link.ends[1], link.outage);
    }
    for gateway in network.of(Kind::Gateway) {
        problem.add_root(gateway, None);
    }
    for sensor in network.of(Kind::Sensor).filter(|&sensor| !network.neighbours(sensor).is_empty()) {
        problem.require(sensor);
        problem.set_leaf(sensor);
    }
    problem
}

impl<'a> Model<'a> {
    pub(super) fn new(all: &Network<'a>, max_hops: Option<u32>) -> Self {
        let least_hops = all.levels(|_| true).hops;
        let network = all.among(&least_hops.iter().map(|&hops| hops != NONE).collect::<Vec<_>>());
        let highest_price = all.of(Kind::Relay).map(|relay| all.sites[relay as usize].price).fold(0.0, f64::max);
        Self { network, least_hops, max_hops, highest_price }
    }

    pub(super) fn reaches(&self, site: u32) -> bool {
        self.least_hops[site as usize] != NONE
    }

    /// A pinned relay is paid for already. If all are free they count alike, so that few are used.
    fn weight(&self, site: &Site, alpha: f64) -> f64 {
        match site.kind {
            Kind::Relay if !site.pinned => {
                alpha * if self.highest_price > 0.0 { site.price / self.highest_price } else { 1.0 }
            }
            _ => 0.0,
        }
    }

    pub(super) fn problem(&self, alpha: f64) -> Problem {
        let mut problem = outage_problem(&self.network);
        for (id, site) in (0..).zip(self.network.sites) {
            problem.set_weight(id, self.weight(site, alpha));
        }
        problem
    }

    pub(super) fn place(&self, alpha: f64, options: &Options, control: &Control) -> Result<Placement<'a>> {
        let (sites, solution) = (self.network.sites, solve(&self.problem(alpha), options, control)?);
        let mut installed: Vec<bool> = sites.iter().map(|site| site.pinned).collect();
        for &site in &solution.vertices {
            installed[site as usize] = true;
        }
        let changed = self.max_hops.is_some_and(|most| hop_limit::keep(self, most, &mut installed));
        let routes = Routes::new(&self.network.among(&installed), self.max_hops)?;
        let mut objective = solution.objective;
        if changed {
            objective = routes.hops().map(|(site, link)| link.outage + self.weight(&sites[site as usize], alpha)).sum();
        }
        Ok(Placement { routes, objective, lower_bound: solution.lower_bound, converged: solution.converged })
    }
}
