//! Descent over the whole tree, and annealing of all its routes or of one neighbourhood at a time.

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use crate::budget::Budget;
use crate::control::Random;
use crate::graph::{EdgeId, VertexId};
use crate::tree::Tree;

use super::super::patch::Patch;
use super::chord::Chord;
use super::exchange::{Acceptance, Exchanger};
use super::network::Network;
use super::screen::Screen;
use super::state::State;

/// Passes over an area while it cools; the last two only descend.
const SWEEPS: usize = 12;
/// All the routes are annealed from this many times what an edge of the tree costs, down to a tenth of that.
const ROUTE_HEAT: f64 = 6.0;

pub(super) struct Annealer<'a> {
    state: State<'a>,
    screen: Screen,
    chord: Chord,
    exchanger: Exchanger,
    in_area: Vec<bool>,
    /// Gains below this are rounding.
    noise: f64,
    mean_cost: f64,
}

impl<'a> Annealer<'a> {
    /// The tree may break capacities. Who is served does not change.
    pub(super) fn new(network: Network<'a>, tree: &Tree) -> Self {
        let count = network.instance.graph.vertex_count();
        let total = (network.rank(tree).1 - network.instance.offset).abs();
        let state = State::new(network, tree);
        Self {
            screen: Screen::new(&state),
            state,
            chord: Chord::new(count),
            exchanger: Exchanger::new(network),
            in_area: vec![false; count],
            noise: 1e-11 * total,
            mean_cost: total / tree.edges.len().max(1) as f64,
        }
    }

    pub(super) fn tree(&self) -> Tree {
        self.state.tree()
    }

    /// Makes the move on one edge's chord, and keeps the tree if it is the best so far. Says whether it is.
    fn step(&mut self, edge: EdgeId, acceptance: Acceptance, random: &mut Random) -> bool {
        self.chord.work += 1;
        let moved = self.screen.admits(&self.state, edge, acceptance.temperature)
            && self.chord.through(&self.state, edge, random)
            && self.exchanger.try_chord(&mut self.state, &mut self.chord, acceptance, random);
        let is_best = moved && self.state.change < (0, -self.noise);
        if is_best {
            self.state.keep();
        }
        is_best
    }

    fn charge(&mut self, budget: &mut Budget) {
        budget.spend(std::mem::take(&mut self.chord.work) + std::mem::take(&mut self.exchanger.work));
    }

    /// Tries each edge once, and says whether that met a better tree.
    fn pass(&mut self, edges: &mut [EdgeId], temperature: f64, random: &mut Random, budget: &mut Budget) -> bool {
        let (acceptance, mut gained) = (Acceptance { temperature, penalty: 1e3 * self.mean_cost + 1.0 }, false);
        // Edges with near ids have near cycles, which are then in the cache.
        for batch in edges.chunks_mut(256) {
            if budget.is_spent() {
                break;
            }
            batch.shuffle(random);
            gained |= batch.iter().filter(|&&edge| self.step(edge, acceptance, random)).count() > 0;
            self.charge(budget);
        }
        gained
    }

    /// Takes every move that gains, for at most this many passes over the edges.
    pub(super) fn descend(&mut self, passes: usize, random: &mut Random, budget: &mut Budget) {
        let mut edges: Vec<EdgeId> = self.state.network.instance.graph.edges().collect();
        for _ in 0..passes {
            if !self.pass(&mut edges, 0.0, random, budget) {
                break;
            }
        }
        self.state.settle();
    }

    /// Heats and cools the whole tree but for its leaves, and ends at the best tree that it met. In a grid of streets
    /// this moves the trunks, which are longer than any neighbourhood.
    pub(super) fn anneal_routes(&mut self, sweeps: usize, random: &mut Random, budget: &mut Budget) {
        let instance = self.state.network.instance;
        let is_route = |&edge: &EdgeId| instance.graph.ends(edge).iter().all(|&end| !instance.is_leaf(end));
        let mut routes: Vec<EdgeId> = instance.graph.edges().filter(is_route).collect();
        for sweep in 0..sweeps {
            let temperature = ROUTE_HEAT * self.mean_cost * 0.1f64.powf(sweep as f64 / sweeps as f64);
            self.pass(&mut routes, temperature, random, budget);
        }
        self.pass(&mut instance.graph.edges().collect::<Vec<_>>(), 0.0, random, budget);
        self.descend(3, random, budget);
    }

    /// Heats and cools the area around a vertex, and ends at the best tree that it met.
    pub(super) fn anneal_around(
        &mut self,
        centre: VertexId,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Option<Patch> {
        let instance = self.state.network.instance;
        let cycles = (10.0 * random.random_range(0.0..2.5f64).exp2()) as usize;
        let edges = self.area(centre, cycles);
        let is_spare =
            |&&edge: &&EdgeId| instance.graph.ends(edge).iter().all(|&end| self.state.nodes[end as usize].edge != edge);
        let spare: Vec<f64> = edges.iter().filter(is_spare).map(|&edge| instance.cost(edge)).collect();
        budget.spend(4 * edges.len() + 16);
        if spare.is_empty() {
            return None;
        }
        let scale = spare.iter().sum::<f64>() / spare.len() as f64 + 0.2 * self.mean_cost;
        let heat = scale * random.random_range(-3.0..0.0f64).exp2();
        let penalty = (scale + self.mean_cost) * random.random_range(-2.0..2.0f64).exp2();
        for sweep in 0..SWEEPS {
            let cooled = 0.1f64.powf(sweep as f64 / SWEEPS as f64);
            let temperature = if sweep + 2 < SWEEPS { heat * cooled } else { 0.0 };
            for _ in 0..edges.len() {
                self.step(*edges.choose(random)?, Acceptance { temperature, penalty: penalty / cooled }, random);
            }
            self.charge(budget);
            if budget.is_spent() {
                break;
            }
        }
        self.state.settle()
    }

    /// The edges nearest the centre by hops, until they close this many cycles.
    fn area(&mut self, centre: VertexId, cycles: usize) -> Vec<EdgeId> {
        let instance = self.state.network.instance;
        let (mut vertices, mut edges) = (Vec::new(), Vec::new());
        let mut spare_drops = 0;
        let mut pending = std::collections::VecDeque::from([centre]);
        while edges.len() < vertices.len() + cycles + spare_drops
            && vertices.len() < 200 * cycles
            && let Some(vertex) = pending.pop_front()
        {
            let is_added_root = instance.root_is_added && vertex == self.state.network.root;
            if is_added_root || std::mem::replace(&mut self.in_area[vertex as usize], true) {
                continue;
            }
            vertices.push(vertex);
            // A leaf's choice of edges is no cycle of the routes, and does not lead on.
            if instance.is_leaf(vertex) && vertex != centre {
                edges.extend(instance.graph.neighbours(vertex).iter().map(|next| next.edge));
                spare_drops += instance.graph.neighbours(vertex).len() - 1;
                continue;
            }
            for next in instance.graph.neighbours(vertex) {
                if !self.in_area[next.vertex as usize] {
                    pending.push_back(next.vertex);
                } else if !instance.is_leaf(next.vertex) || next.vertex == centre {
                    edges.push(next.edge);
                }
            }
        }
        for vertex in vertices {
            self.in_area[vertex as usize] = false;
        }
        edges
    }
}
