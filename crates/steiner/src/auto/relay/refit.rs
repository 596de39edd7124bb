//! Moves all relays at once to their best places nearby, by dynamic programming on the shape of their tree.
//!
//! A chain loses a relay only if all the others shift a little, which no move of one relay at a time finds. The relays
//! given must hang together and reach every leaf, and so do those given back.

use rand::Rng;

use crate::control::Random;
use crate::graph::{NONE, VertexId};

use super::shape::Shape;
use super::sites::Sites;

/// Vertices, each with a cost.
type Offers = [(VertexId, f64)];

pub(super) struct Refitter<'a> {
    sites: &'a Sites<'a>,
    shape: Shape<'a>,
    /// The cost of the offer in hand at each vertex; infinite between uses.
    offered: Vec<f64>,
    work: usize,
}

impl<'a> Refitter<'a> {
    pub(super) fn new(sites: &'a Sites) -> Self {
        Self { sites, shape: Shape::new(sites), offered: vec![f64::INFINITY; sites.relays.len()], work: 0 }
    }

    pub(super) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    /// Refits the shape of the cheapest tree on the relays, so the result costs no more.
    pub(super) fn settle(&mut self, relays: &[VertexId]) -> Vec<VertexId> {
        self.shape.span(relays, |cost, _| cost);
        self.fit(|vertex| self.sites.instance.weight(vertex))
    }

    /// Refits a random shape that prefers the relays from `first_new` on, with each vertex dearer by up to `noise`.
    pub(super) fn shake(
        &mut self,
        relays: &[VertexId],
        first_new: usize,
        noise: f64,
        random: &mut Random,
    ) -> Vec<VertexId> {
        self.shape.span(relays, |_, slot| random.random::<f64>() + f64::from((slot as usize) < first_new));
        self.shape.add_twins(random);
        let (salt, noise) = (random.random::<u32>(), noise / f64::from(u32::MAX));
        self.fit(|vertex| {
            let mixed = (vertex ^ salt).wrapping_mul(0x9E37_79B1);
            self.sites.instance.weight(vertex) + noise * f64::from((mixed ^ (mixed >> 15)).wrapping_mul(0x85EB_CA6B))
        })
    }

    fn fit(&mut self, weight: impl Fn(VertexId) -> f64) -> Vec<VertexId> {
        let (sites, order) = (self.sites, self.shape.parents_first());
        let mut places = vec![Vec::new(); self.shape.slots.len()];
        for &slot in order.iter().rev() {
            places[slot as usize] = self.price(slot, &places, &weight);
        }
        let mut chosen = vec![NONE; places.len()];
        for &slot in &order {
            let above = chosen.get(self.shape.slots[slot as usize].parent as usize).copied();
            let edges = above.map_or(&[][..], |above| &sites.relays[above as usize]);
            chosen[slot as usize] = with_offers(&mut self.offered, edges, |edge_to| {
                let total = |&(place, cost): &(VertexId, f64)| match above {
                    None => cost,
                    Some(above) if above == place => cost - weight(place),
                    Some(_) => cost + edge_to[place as usize],
                };
                places[slot as usize].iter().min_by(|a, b| total(a).total_cmp(&total(b))).map_or(NONE, |place| place.0)
            });
            self.work += 40 + edges.len();
        }
        chosen.retain(|&place| place != NONE);
        chosen.sort_unstable();
        chosen.dedup();
        chosen
    }

    /// Where the slot can be, with the cost of its subtree then. `known` has the same for its children.
    fn price(
        &mut self,
        slot: u32,
        known: &[Vec<(VertexId, f64)>],
        weight: impl Fn(VertexId) -> f64,
    ) -> Vec<(VertexId, f64)> {
        let (relays, own) = (&self.sites.relays, &self.shape.slots[slot as usize]);
        let around = if self.shape.is_fixed(slot) { &[][..] } else { &relays[own.home as usize] };
        let mut places: Vec<_> =
            around.iter().map(|near| near.0).chain([own.home]).map(|at| (at, weight(at))).collect();
        for &leaf in &own.leaves {
            let edges = &relays[leaf as usize];
            with_offers(&mut self.offered, edges, |edge_from| add(&mut places, |place| edge_from[place as usize]));
            self.work += 3 * edges.len() / 2;
        }
        for &child in &own.children {
            self.work += places.iter().map(|place| relays[place.0 as usize].len() / 2 + 2).sum::<usize>();
            with_offers(&mut self.offered, &known[child as usize], |child_at| {
                add(&mut places, |place| {
                    let apart = relays[place as usize].iter().map(|&(near, edge)| child_at[near as usize] + edge);
                    apart.fold(child_at[place as usize] - weight(place), |a, b| if b < a { b } else { a })
                });
            });
        }
        places
    }
}

/// Lets `read` look the offers up by vertex.
fn with_offers<T>(table: &mut [f64], offers: &Offers, read: impl FnOnce(&[f64]) -> T) -> T {
    for &(vertex, cost) in offers {
        table[vertex as usize] = cost;
    }
    let answer = read(table);
    for &(vertex, _) in offers {
        table[vertex as usize] = f64::INFINITY;
    }
    answer
}

/// Adds to each place's cost, and drops the places that this rules out.
fn add(places: &mut Vec<(VertexId, f64)>, extra: impl Fn(VertexId) -> f64) {
    places.retain_mut(|(place, cost)| {
        *cost += extra(*place);
        cost.is_finite()
    });
}
