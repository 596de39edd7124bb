//! A forest of routes that sensors can join and leave one by one. A site is in it only while some route uses it.

use crate::wsn::model::Model;
use crate::wsn::site::{Kind, NONE};

#[derive(Clone, Copy)]
pub(super) struct Node {
    /// The link towards the gateway, and that gateway; [`NONE`] outside the forest.
    pub(super) via: u32,
    pub(super) gateway: u32,
    pub(super) hops: u32,
    /// The sensors whose routes use the site, its own among them.
    pub(super) sensors: u32,
}

const OUTSIDE: Node = Node { via: NONE, gateway: NONE, hops: 0, sensors: 0 };

#[derive(Clone)]
pub(super) struct Forest<'a> {
    model: &'a Model<'a>,
    weights: &'a [f64],
    pub(super) nodes: Vec<Node>,
    served: usize,
    /// The hops by which all routes together exceed their limits.
    excess: u32,
    /// The same for the sensors on each link.
    overload: u32,
    pub(super) cost: f64,
}

impl<'a> Forest<'a> {
    pub(super) fn new(model: &'a Model, weights: &'a [f64]) -> Self {
        let mut nodes = vec![OUTSIDE; weights.len()];
        model.graph.of(Kind::Gateway).for_each(|gateway| nodes[gateway as usize].gateway = gateway);
        Self { model, weights, nodes, served: 0, excess: 0, overload: 0, cost: 0.0 }
    }

    /// What counts before the cost; less is better.
    pub(super) fn faults(&self) -> (usize, u32, u32) {
        (self.nodes.len() - self.served, self.excess, self.overload)
    }

    pub(super) fn is_better_than(&self, other: &Self) -> bool {
        (self.faults(), self.cost) < (other.faults(), other.cost)
    }

    pub(super) fn holds(&self, site: u32) -> bool {
        self.nodes[site as usize].gateway != NONE
    }

    pub(super) fn above(&self, site: u32) -> Option<u32> {
        self.model.graph.links.get(self.nodes[site as usize].via as usize).map(|link| link.other_end(site))
    }

    /// How many more sensors a gateway, or a site for one, can take.
    pub(super) fn room(&self, gateway: u32) -> u32 {
        let capacity = self.model.graph.sites[gateway as usize].capacity;
        capacity.map_or(NONE, |most| most.saturating_sub(self.nodes[gateway as usize].sensors))
    }

    /// How many more sensors a site's link towards the gateway has time for; below 0 if it has too many.
    pub(super) fn time_at(&self, site: u32) -> i64 {
        let node = self.nodes[site as usize];
        i64::from(self.model.graph.links.get(node.via as usize).map_or(NONE, |link| link.capacity))
            - i64::from(node.sensors)
    }

    /// Whether every link from a site to its gateway has time for so many more sensors.
    pub(super) fn has_time(&self, site: u32, sensors: u32) -> bool {
        std::iter::successors(Some(site), |&site| self.above(site)).all(|site| self.time_at(site) >= sensors.into())
    }

    /// Hangs a site from the other end of a link, which is in the forest or else the site of a new gateway.
    pub(super) fn hang(&mut self, site: u32, via: u32) {
        let link = self.model.graph.links[via as usize];
        let above = link.other_end(site);
        if !self.holds(above) {
            self.nodes[above as usize].gateway = above;
            self.cost += self.weights[above as usize];
        }
        let Node { gateway, hops, .. } = self.nodes[above as usize];
        self.nodes[site as usize] = Node { via, gateway, hops: hops + 1, sensors: 0 };
        self.cost += self.weights[site as usize] + link.outage;
        if self.model.graph.kind(site) == Kind::Sensor {
            self.served += 1;
            self.excess += (hops + 1).saturating_sub(self.model.allowed_hops(site));
            let mut next = Some(site);
            while let Some(site) = next {
                self.nodes[site as usize].sensors += 1;
                self.overload += u32::from(self.time_at(site) < 0);
                next = self.above(site);
            }
        }
    }

    /// Takes out a sensor that nothing hangs from, and the sites that served it alone.
    pub(super) fn release(&mut self, sensor: u32) {
        self.served -= 1;
        self.excess -= self.nodes[sensor as usize].hops.saturating_sub(self.model.allowed_hops(sensor));
        let (graph, mut next) = (&self.model.graph, Some(sensor));
        while let Some(site) = next {
            next = self.above(site);
            self.overload -= u32::from(self.time_at(site) < 0);
            let node = &mut self.nodes[site as usize];
            node.sensors -= 1;
            if node.sensors == 0 && graph.kind(site) != Kind::Gateway {
                self.cost -=
                    self.weights[site as usize] + graph.links.get(node.via as usize).map_or(0.0, |link| link.outage);
                *node = OUTSIDE;
            }
        }
    }

    /// The sensors whose routes use a site, the nearer first.
    pub(super) fn beyond(&self, site: u32, steps: &mut usize) -> Vec<u32> {
        let (graph, mut sites, mut done) = (&self.model.graph, vec![site], 0);
        while let Some(&site) = sites.get(done) {
            let neighbours = if graph.forwards(site) { graph.neighbours(site) } else { &[] };
            sites.extend(
                neighbours.iter().filter(|&&(next, link)| self.nodes[next as usize].via == link).map(|next| next.0),
            );
            (done, *steps) = (done + 1, *steps + neighbours.len());
        }
        sites.retain(|&site| graph.kind(site) == Kind::Sensor);
        sites
    }

    /// Releases the sensors whose routes use a site, and gives them.
    pub(super) fn cut(&mut self, site: u32, steps: &mut usize) -> Vec<u32> {
        let sensors = if self.holds(site) { self.beyond(site, steps) } else { Vec::new() };
        sensors.iter().rev().for_each(|&sensor| self.release(sensor));
        sensors
    }
}
