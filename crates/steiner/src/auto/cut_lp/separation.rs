//! Finds violated cuts: for each terminal, a maximum flow from the root with the shares as capacities.
//!
//! A vertex that a whole unit of flow has passed lies in no violated cut, so from then on it counts as the root. With
//! the terminals in the order of a good tree, most flows are a few arcs long.

use crate::auto::arcs::arc;
use crate::auto::cut_pool::Pool;
use crate::budget::Budget;
use crate::graph::VertexId;
use crate::instance::Instance;

/// A cut counts as violated if its shares lack this much. The shares are rough, so less is mostly noise.
const TOLERANCE: f32 = 0.2;
/// An arc with less room is taken as full, which keeps the flows to a few paths.
const LEAST_ROOM: f32 = 0.01;
/// The most cuts for one terminal in one round.
const NESTED: u32 = 2;

pub(super) struct Separator {
    root: VertexId,
    terminals: Vec<VertexId>,
    capacity: Vec<f32>,
    flow: Vec<f32>,
    /// The arcs with flow, each with its head.
    used: Vec<(u32, VertexId)>,
    inflow: Vec<f32>,
    is_fed: Vec<bool>,
    /// The search that last reached each vertex, and the arc and the vertex by which it goes on to the terminal.
    reached: Vec<(u32, u32, VertexId)>,
    search: u32,
    set: Vec<VertexId>,
}

impl Separator {
    pub(super) fn new(instance: &Instance, root: VertexId, terminals: Vec<VertexId>) -> Self {
        let (count, arcs) = (instance.graph.vertex_count(), 2 * instance.graph.edge_count());
        Self {
            root,
            terminals,
            capacity: vec![0.0; arcs],
            flow: vec![0.0; arcs],
            used: Vec::new(),
            inflow: vec![0.0; count],
            is_fed: vec![false; count],
            reached: vec![(0, 0, 0); count],
            search: 0,
            set: Vec::new(),
        }
    }

    pub(super) fn separate(
        &mut self,
        instance: &Instance,
        shares: &[f64],
        costs: &[f64],
        pool: &mut Pool,
        budget: &mut Budget,
    ) {
        let arcs = self.capacity.len();
        self.capacity.iter_mut().zip(shares).for_each(|(capacity, &share)| *capacity = share as f32);
        self.is_fed.fill(false);
        self.is_fed[self.root as usize] = true;
        for index in 0..self.terminals.len() {
            let terminal = self.terminals[index];
            let missed = arcs + terminal as usize;
            let (mut lack, mut cuts) = (1.0 - shares[missed] as f32, 0);
            while lack > TOLERANCE && !self.is_fed[terminal as usize] {
                if let Some(source) = self.search_from(instance, terminal, budget) {
                    lack -= self.augment(source, terminal, lack);
                    continue;
                }
                let entering = self.set.iter().flat_map(|&head| {
                    let tails = instance.graph.neighbours(head).iter();
                    let outside = tails.filter(|tail| self.reached[tail.vertex as usize].0 != self.search);
                    outside.map(move |tail| arc(tail.edge, tail.vertex, head))
                });
                let cut: Vec<usize> = entering.chain([missed]).filter(|&column| costs[column].is_finite()).collect();
                if cut.iter().map(|&column| shares[column]).sum::<f64>() < 1.0 - f64::from(TOLERANCE) / 2.0 {
                    pool.push(cut.iter().copied(), 0.0);
                }
                // Opening the cut brings out the next one, and keeps the neighbours from finding this one again.
                cut.iter().filter(|&&column| column < arcs).for_each(|&column| self.capacity[column] = 1.0);
                cuts += 1;
                if cuts == NESTED {
                    self.set.iter().for_each(|&vertex| self.is_fed[vertex as usize] = true);
                }
            }
            for &(used, head) in &self.used {
                self.inflow[head as usize] += std::mem::take(&mut self.flow[used as usize]);
            }
            for (_, head) in self.used.drain(..) {
                self.is_fed[head as usize] |= std::mem::take(&mut self.inflow[head as usize]) >= 1.0 - TOLERANCE;
            }
        }
    }

    fn room(&self, arc: usize) -> f32 {
        self.capacity[arc] - self.flow[arc] + self.flow[arc ^ 1]
    }

    /// Searches backwards for a fed vertex from which more can flow. If there is none, `set` holds all that were reached.
    fn search_from(&mut self, instance: &Instance, terminal: VertexId, budget: &mut Budget) -> Option<VertexId> {
        self.search += 1;
        self.set.clear();
        self.set.push(terminal);
        self.reached[terminal as usize].0 = self.search;
        let mut next = 0;
        while let Some(&head) = self.set.get(next) {
            next += 1;
            budget.spend(instance.graph.neighbours(head).len());
            for tail in instance.graph.neighbours(head) {
                let id = arc(tail.edge, tail.vertex, head);
                if self.room(id) > LEAST_ROOM && self.reached[tail.vertex as usize].0 != self.search {
                    self.reached[tail.vertex as usize] = (self.search, id as u32, head);
                    if self.is_fed[tail.vertex as usize] {
                        return Some(tail.vertex);
                    }
                    self.set.push(tail.vertex);
                }
            }
        }
        None
    }

    /// Sends as much as fits, up to `most`, along the path that was found.
    fn augment(&mut self, source: VertexId, terminal: VertexId, most: f32) -> f32 {
        let (mut amount, mut vertex) = (most, source);
        while vertex != terminal {
            let (_, id, head) = self.reached[vertex as usize];
            (amount, vertex) = (amount.min(self.room(id as usize)), head);
        }
        vertex = source;
        while vertex != terminal {
            let (_, id, head) = self.reached[vertex as usize];
            let undone = amount.min(self.flow[id as usize ^ 1]);
            self.flow[id as usize ^ 1] -= undone;
            self.flow[id as usize] += amount - undone;
            self.used.push((id, head));
            vertex = head;
        }
        amount
    }
}
