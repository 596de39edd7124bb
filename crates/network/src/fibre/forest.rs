//! The routes as trees under the hubs.

use super::Network;

/// Where a node lies under its hub.
#[derive(Clone, Copy, Debug)]
struct Place {
    hub: usize,
    /// The route that leads to it, and the node before that. A hub has none.
    arrival: Option<(usize, usize)>,
    depth: u32,
    metres: f64,
}

#[derive(Clone, Debug)]
pub struct Forest {
    /// The routes that a hub reaches, each after the one that feeds it. One that would close a ring is not among them.
    pub order: Vec<usize>,
    places: Vec<Option<Place>>,
}

impl Forest {
    pub fn of(network: &Network) -> Self {
        let mut places = vec![None; network.nodes.len()];
        for (hub, site) in network.hubs.iter().enumerate() {
            places[site.node] = Some(Place { hub, arrival: None, depth: 0, metres: 0.0 });
        }
        // The routes that leave a node, as a list from `first` through `next`.
        let (mut first, mut next) = (vec![None; places.len()], vec![None; network.routes.len()]);
        for (index, route) in network.routes.iter().enumerate().rev() {
            next[index] = first[route.ends[0]].replace(index);
        }
        let mut reached: Vec<usize> = network.hubs.iter().map(|hub| hub.node).collect();
        let (mut order, mut done) = (Vec::with_capacity(next.len()), 0);
        while let Some(&from) = reached.get(done) {
            done += 1;
            for index in std::iter::successors(first[from], |&index| next[index]) {
                let route = &network.routes[index];
                if let (Some(before), None) = (places[from], places[route.ends[1]]) {
                    let (depth, metres) = (before.depth + 1, before.metres + route.length_m);
                    places[route.ends[1]] = Some(Place { arrival: Some((index, from)), depth, metres, ..before });
                    reached.push(route.ends[1]);
                    order.push(index);
                }
            }
        }
        Self { order, places }
    }

    /// `None` for a node that no hub reaches.
    pub fn hub(&self, node: usize) -> Option<usize> {
        Some(self.places[node]?.hub)
    }

    pub fn route_to(&self, node: usize) -> Option<usize> {
        Some(self.places[node]?.arrival?.0)
    }

    /// From its hub.
    pub fn metres(&self, node: usize) -> f64 {
        self.places[node].map_or(0.0, |place| place.metres)
    }

    pub fn joins(&self, a: usize, b: usize) -> bool {
        a == b || (self.hub(a).is_some() && self.hub(a) == self.hub(b))
    }

    /// The routes from one node to another, each with the node that it leads on to. `None` if there is no way.
    pub fn path(&self, mut from: usize, mut to: usize) -> Option<Vec<(usize, usize)>> {
        let (mut up, mut down) = (Vec::new(), Vec::new());
        while from != to {
            let (start, end) = (self.places[from]?, self.places[to]?);
            if start.depth >= end.depth {
                let (route, before) = start.arrival?;
                up.push((route, before));
                from = before;
            } else {
                let (route, before) = end.arrival?;
                down.push((route, to));
                to = before;
            }
        }
        up.extend(down.into_iter().rev());
        Some(up)
    }

    /// Infinite if there is no way.
    pub fn metres_between(&self, a: usize, b: usize) -> f64 {
        let meet = || {
            let (mut low, mut high) = (a, b);
            while low != high {
                if self.places[low]?.depth < self.places[high]?.depth {
                    std::mem::swap(&mut low, &mut high);
                }
                low = self.places[low]?.arrival?.1;
            }
            Some(low)
        };
        meet().map_or(f64::INFINITY, |fork| (self.metres(a) - self.metres(fork)) + (self.metres(b) - self.metres(fork)))
    }
}
