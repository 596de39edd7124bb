//! A network that the verifier has priced, and the means to reshape one.

use spanwright_steiner::{Link, Obstacle, evaluate};

use crate::Result;
use crate::ftth::model::{Customer, Model};

const NONE: u32 = u32::MAX;

/// For each vertex, the way that feeds it: a tree being reshaped. What is held keeps its own.
#[derive(Clone)]
pub(in crate::ftth) struct Feeds {
    ways: Vec<u32>,
    /// Empty if nothing is held.
    is_held: Vec<bool>,
}

impl Feeds {
    pub(in crate::ftth) fn new(model: &Model, links: &[Link]) -> Self {
        let mut feeds =
            Self { ways: vec![NONE; model.problem.vertex_count()], is_held: Vec::new() }.with(&model.held_links);
        if model.held.is_some() {
            feeds.is_held = feeds.ways.iter().map(|&way| way != NONE).collect();
        }
        feeds.with(links)
    }

    /// Lays another network over this one. Where both reach a vertex, the other one feeds it.
    pub(in crate::ftth) fn with(mut self, links: &[Link]) -> Self {
        for link in links {
            self.hang(link.to, link.edge);
        }
        self
    }

    pub(in crate::ftth) fn hang(&mut self, vertex: u32, way: u32) {
        if self.is_held.get(vertex as usize) != Some(&true) {
            self.ways[vertex as usize] = way;
        }
    }

    pub(in crate::ftth) fn cut(&mut self, vertex: u32) {
        self.hang(vertex, NONE);
    }

    pub(in crate::ftth) fn way(&self, vertex: u32) -> Option<u32> {
        Some(self.ways[vertex as usize]).filter(|&way| way != NONE)
    }

    /// The customers for whom there is no room once those before them are served, each with the way or hub that is full.
    ///
    /// The solver may lead a customer round a held route that is full, which no forest allows.
    pub(in crate::ftth) fn crowded_out(&self, model: &Model) -> Vec<(u32, Obstacle)> {
        let (mut loads, mut crowded) = (vec![[0; 2]; self.ways.len()], Vec::new());
        for customer in model.customers.iter().filter(|customer| self.way(customer.door).is_some()) {
            let before = |&vertex: &u32| Some(model.way(self.way(vertex)?).other_end(vertex));
            let vertices: Vec<u32> =
                std::iter::successors(Some(customer.door), before).skip(1).take(self.ways.len()).collect();
            let with_it = |vertex: u32| {
                [loads[vertex as usize][0] + customer.homes(), loads[vertex as usize][1] + customer.businesses]
            };
            let full = vertices.iter().find_map(|&vertex| match self.way(vertex) {
                Some(way) => (!model.has_room(way, with_it(vertex))).then_some(Obstacle::FullEdge(way)),
                None => model
                    .hub_room(vertex)
                    .is_some_and(|room| with_it(vertex).iter().sum::<u32>() > room)
                    .then_some(Obstacle::FullRoot(vertex)),
            });
            match full {
                Some(obstacle) => crowded.push((customer.door, obstacle)),
                None => vertices.into_iter().for_each(|vertex| {
                    loads[vertex as usize][0] += customer.homes();
                    loads[vertex as usize][1] += customer.businesses;
                }),
            }
        }
        crowded
    }

    /// What is held, and the part that serves the customers for whose index `keep` holds. Fails if that breaks a hard limit.
    pub(in crate::ftth) fn tree(&self, model: &Model, keep: impl Fn(usize) -> bool) -> Result<Tree> {
        let (mut ways, mut reached) = (Vec::new(), vec![false; self.ways.len()]);
        for link in &model.held_links {
            reached[link.to as usize] = true;
            ways.push(link.edge);
        }
        for (_, customer) in model.customers.iter().enumerate().filter(|&(index, _)| keep(index)) {
            let mut vertex = customer.door;
            while let Some(way) = self.way(vertex).filter(|_| !reached[vertex as usize]) {
                reached[vertex as usize] = true;
                ways.push(way);
                vertex = model.way(way).other_end(vertex);
            }
        }
        let mut solution = evaluate(&model.problem, &ways)?;
        let relief = |link: &Link| Some(model.relief(link.edge).filter(|_| link.overflows)?.0);
        if solution.links.iter().any(|link| link.overflows && relief(link).is_some()) {
            let dug: Vec<u32> = solution.links.iter().map(|link| relief(link).unwrap_or(link.edge)).collect();
            solution = evaluate(&model.problem, &dug)?;
        }
        let mut places = vec![Place { link: NONE, depth: 0, hub: NONE, metres: 0.0 }; self.ways.len()];
        for (index, hub) in (0..).zip(&model.town.hubs) {
            places[hub.node as usize].hub = index;
        }
        for (index, link) in (0..).zip(&solution.links) {
            let from = places[link.from as usize];
            let metres = from.metres + model.way(link.edge).length;
            places[link.to as usize] = Place { link: index, depth: from.depth + 1, hub: from.hub, metres };
        }
        Ok(Tree { links: solution.links, places })
    }
}

/// Where a vertex lies in a tree.
#[derive(Clone, Copy)]
pub(in crate::ftth) struct Place {
    link: u32,
    pub(in crate::ftth) depth: u32,
    /// The index of its hub.
    pub(in crate::ftth) hub: u32,
    /// The length of its route from the hub.
    pub(in crate::ftth) metres: f64,
}

/// A forest under the hubs in which every link that is not held serves someone.
#[derive(Clone)]
pub(in crate::ftth) struct Tree {
    /// Each after the one that feeds it.
    pub(in crate::ftth) links: Vec<Link>,
    places: Vec<Place>,
}

impl Tree {
    pub(in crate::ftth) fn place(&self, vertex: u32) -> Place {
        self.places[vertex as usize]
    }

    pub(in crate::ftth) fn holds(&self, vertex: u32) -> bool {
        self.place(vertex).hub != NONE
    }

    /// The index of the link that feeds a vertex.
    pub(in crate::ftth) fn link_index(&self, vertex: u32) -> Option<usize> {
        Some(self.place(vertex).link).filter(|&link| link != NONE).map(|link| link as usize)
    }

    pub(in crate::ftth) fn link_to(&self, vertex: u32) -> Option<&Link> {
        self.link_index(vertex).map(|index| &self.links[index])
    }

    /// The links between two vertices under one hub.
    pub(in crate::ftth) fn path(&self, mut a: u32, mut b: u32) -> impl Iterator<Item = &Link> {
        std::iter::from_fn(move || {
            if self.place(a).depth < self.place(b).depth {
                std::mem::swap(&mut a, &mut b);
            }
            let link = self.link_to(a).filter(|_| a != b)?;
            a = link.from;
            Some(link)
        })
    }

    /// The length of the route between two vertices; infinite if their hubs differ.
    pub(in crate::ftth) fn metres_between(&self, a: u32, b: u32) -> f64 {
        if self.place(a).hub != self.place(b).hub {
            return f64::INFINITY;
        }
        self.path(a, b).fold(0.0, |sum, link| sum + self.place(link.to).metres - self.place(link.from).metres)
    }

    /// The customers that it serves: each one's index, and its drop.
    pub(in crate::ftth) fn served<'a>(
        &'a self,
        model: &'a Model,
    ) -> impl Iterator<Item = (usize, &'a Customer, &'a Link)> {
        model
            .customers
            .iter()
            .enumerate()
            .filter_map(|(index, customer)| Some((index, customer, self.link_to(customer.door)?)))
    }

    pub(in crate::ftth) fn homes(&self, model: &Model) -> u64 {
        self.served(model).map(|(_, customer, _)| u64::from(customer.demand)).sum()
    }

    pub(in crate::ftth) fn ways(&self) -> Vec<u32> {
        self.links.iter().map(|link| link.edge).collect()
    }
}
