//! Best-first branch and bound on the [relaxation with capacities](super::capacities), for small networks.
//!
//! The branches always cover every tree that is cheaper than the known one, so the least of their bounds is a bound.

use super::capacities::{Branch, Relaxation};
use super::network::Network;
use crate::budget::Budget;
use crate::flow::EdgeFlow;
use crate::graph::EdgeId;
use crate::normalise::feed_roots;
use crate::shortest_paths::ShortestPaths;
use crate::tree::{RootedTree, Tree};

/// The steps of the prices in one turn on the whole network, the number of those turns, and the steps in a branch.
const FIRST_STEPS: u32 = 500;
const FIRST_TURNS: u32 = 4;
const STEPS: u32 = 120;
/// The most prices that the branches hold together; 64 MB.
const MOST_PRICES: usize = 8_000_000;

pub(super) struct Branching<'a> {
    network: Network<'a>,
    relaxation: Relaxation<'a>,
    branches: Vec<Branch>,
    turns: u32,
    /// The edges of the last suggestion.
    suggested: Vec<EdgeId>,
}

impl<'a> Branching<'a> {
    /// `None` without capacities, or if the prices could not settle within `work`.
    pub(super) fn new(network: Network<'a>, work: u64) -> Option<Self> {
        let needed = u64::from(FIRST_STEPS * FIRST_TURNS) * Relaxation::step_work(network) as u64;
        (needed <= work && network.flow.edges.iter().any(EdgeFlow::is_limited)).then(|| {
            let unit_costs: Vec<f64> = network.flow.edges.iter().map(|terms| terms.unit_cost).collect();
            let relaxation = Relaxation::new(network);
            let whole = relaxation.whole(&ShortestPaths::new(network.instance, &unit_costs, [network.root]).distance);
            Self { network, relaxation, branches: vec![whole], turns: 0, suggested: Vec::new() }
        })
    }

    /// Goes on until the budget is spent, and gives the bound. `known` is the cost of a tree that keeps the capacities.
    pub(super) fn advance(&mut self, known: f64, budget: &mut Budget) -> f64 {
        let most = MOST_PRICES / (4 * Relaxation::step_work(self.network));
        loop {
            self.branches.retain(|branch| branch.bound < known);
            self.branches.sort_by(|a, b| b.bound.total_cmp(&a.bound));
            let bound = self.branches.last().map_or(known, |branch| branch.bound);
            let Some(mut branch) = self.branches.pop_if(|_| !budget.is_spent()) else { return bound };
            self.turns += 1;
            let may_split = self.turns > FIRST_TURNS && self.branches.len() < most;
            if let Some(arc) = self.most_doubtful(&branch).filter(|_| may_split) {
                for mut part in self.split(branch, arc) {
                    self.relaxation.raise(&mut part, known, STEPS, budget);
                    self.branches.push(part);
                }
            } else {
                self.relaxation.raise(&mut branch, known, FIRST_STEPS, budget);
                budget.spend(Relaxation::step_work(self.network));
                self.branches.push(branch);
            }
        }
    }

    /// What the most promising branch mostly chooses, as far as that hangs from the root. It may lack required vertices
    /// and break capacities. None if it is the same as last time.
    pub(super) fn new_suggestion(&mut self) -> Option<Tree> {
        let (branch, graph) = (self.branches.last()?, &self.network.instance.graph);
        let mut edges = Vec::new();
        let arcs: Vec<_> = self.relaxation.arcs.iter().zip(&branch.shares).collect();
        for entering in arcs.chunk_by(|a, b| a.0.head == b.0.head) {
            let is_entered = entering.iter().map(|arc| arc.1).sum::<f64>() > 0.5;
            let chosen = entering.iter().max_by(|a, b| a.1.total_cmp(b.1)).filter(|_| is_entered);
            edges.extend(chosen.map(|(arc, _)| arc.edge));
        }
        if edges == self.suggested {
            return None;
        }
        self.suggested = edges;
        let root = self.network.root;
        let tree = RootedTree::new(graph, &self.suggested, root).subtree(root, |_| true);
        Some(feed_roots(self.network.instance, &tree))
    }

    /// The dear arc that is chosen about half of the time.
    fn most_doubtful(&self, branch: &Branch) -> Option<usize> {
        let doubts = self.relaxation.arcs.iter().zip(&branch.shares).enumerate().filter(|&(id, _)| branch.is_open[id]);
        let doubts =
            doubts.map(|(id, (arc, share))| (id, share * (1.0 - share) * self.network.instance.cost(arc.edge)));
        doubts.filter(|doubt| doubt.1 > 0.0).max_by(|a, b| a.1.total_cmp(&b.1)).map(|doubt| doubt.0)
    }

    /// The trees with an arc, and those without.
    fn split(&self, mut without: Branch, id: usize) -> [Branch; 2] {
        let (mut with, chosen) = (without.clone(), &self.relaxation.arcs[id]);
        for (other, arc) in self.relaxation.arcs.iter().enumerate() {
            let is_back = (arc.tail, arc.head) == (chosen.head, chosen.tail);
            with.is_open[other] &= other == id || (arc.head != chosen.head && !is_back);
        }
        with.prizes[chosen.head as usize] = f64::INFINITY;
        with.prizes[chosen.tail as usize] = f64::INFINITY;
        (with.shares[id], without.is_open[id]) = (1.0, false);
        [with, without]
    }
}
