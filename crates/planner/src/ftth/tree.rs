//! A network that the verifier has priced, and the means to reshape one.

use spanwright_steiner::{Costs, Link, evaluate};

use super::model::{Customer, Model};
use crate::Result;

const NONE: u32 = u32::MAX;

/// For each vertex, the way that feeds it: a network being reshaped.
#[derive(Clone)]
pub(super) struct Feeds(Vec<u32>);

impl Feeds {
    pub(super) fn new(model: &Model, links: &[Link]) -> Self {
        Self(vec![NONE; model.problem.vertex_count()]).with(links)
    }

    /// Lays another network over this one. Where both reach a vertex, the other one feeds it.
    pub(super) fn with(mut self, links: &[Link]) -> Self {
        for link in links {
            self.hang(link.to, link.edge);
        }
        self
    }

    pub(super) fn hang(&mut self, vertex: u32, way: u32) {
        self.0[vertex as usize] = way;
    }

    pub(super) fn way(&self, vertex: u32) -> Option<u32> {
        Some(self.0[vertex as usize]).filter(|&way| way != NONE)
    }

    /// The part that serves the customers for whose index `keep` holds. Fails if that breaks a hard limit.
    pub(super) fn tree(&self, model: &Model, keep: impl Fn(usize) -> bool) -> Result<Tree> {
        let (mut ways, mut reached) = (Vec::new(), vec![false; self.0.len()]);
        for (_, customer) in model.customers.iter().enumerate().filter(|&(index, _)| keep(index)) {
            let mut vertex = customer.vertex;
            while let Some(way) = self.way(vertex).filter(|_| !reached[vertex as usize]) {
                reached[vertex as usize] = true;
                ways.push(way);
                vertex = model.way(way).other_end(vertex);
            }
        }
        let solution = evaluate(&model.problem, &ways)?;
        let mut places = vec![Place { link: NONE, depth: 0, hub: NONE, metres: 0.0 }; self.0.len()];
        for (index, hub) in (0..).zip(&model.town.hubs) {
            places[hub.node as usize].hub = index;
        }
        for (index, link) in (0..).zip(&solution.links) {
            let from = places[link.from as usize];
            let metres = from.metres + model.way(link.edge).length;
            places[link.to as usize] = Place { link: index, depth: from.depth + 1, hub: from.hub, metres };
        }
        Ok(Tree { links: solution.links, cost: solution.objective, costs: solution.costs, places })
    }
}

/// Where a vertex lies in a tree.
#[derive(Clone, Copy)]
pub(super) struct Place {
    link: u32,
    pub(super) depth: u32,
    /// The index of its hub.
    pub(super) hub: u32,
    /// The length of its route from the hub.
    pub(super) metres: f64,
}

/// A forest under the hubs in which every link serves someone.
#[derive(Clone)]
pub(super) struct Tree {
    /// Each after the one that feeds it.
    pub(super) links: Vec<Link>,
    /// What the model charges for it.
    pub(super) cost: f64,
    pub(super) costs: Costs,
    places: Vec<Place>,
}

impl Tree {
    pub(super) fn place(&self, vertex: u32) -> Place {
        self.places[vertex as usize]
    }

    pub(super) fn holds(&self, vertex: u32) -> bool {
        self.place(vertex).hub != NONE
    }

    /// The index of the link that feeds a vertex.
    pub(super) fn link_index(&self, vertex: u32) -> Option<usize> {
        Some(self.place(vertex).link).filter(|&link| link != NONE).map(|link| link as usize)
    }

    pub(super) fn link_to(&self, vertex: u32) -> Option<&Link> {
        self.link_index(vertex).map(|index| &self.links[index])
    }

    /// The customers that it serves: each one's index, and its drop.
    pub(super) fn served<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = (usize, &'a Customer, &'a Link)> {
        model
            .customers
            .iter()
            .enumerate()
            .filter_map(|(index, customer)| Some((index, customer, self.link_to(customer.door)?)))
    }

    pub(super) fn homes(&self, model: &Model) -> u64 {
        self.served(model).map(|(_, customer, _)| u64::from(customer.demand)).sum()
    }

    pub(super) fn ways(&self) -> Vec<u32> {
        self.links.iter().map(|link| link.edge).collect()
    }
}
