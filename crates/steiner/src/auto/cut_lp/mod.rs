//! A stronger bound than dual ascent's, from the linear program that it only approximates.
//!
//! The program has a share from 0 to 1 for each arc and each missed prize, and asks that the shares into every set that
//! holds a terminal but not the root add up to 1 (Wong, 1984). Dual ascent never takes back what it has raised, and so
//! stops some percent short where terminals have a choice of routes. Here its cuts are only the start. Rounds of a
//! first-order method move their duals both ways, and between rounds maximum flows find the cuts that the shares violate.
//!
//! A tree also feeds each arc by another, and that is asked of the shares too. It adds nothing to the final bound, but
//! saves most of the rounds, as a cut can no longer be met by an arc that nothing leads to.
//!
//! The duals need never be feasible. Whatever they overspend is taken off the bound, so every round's bound is valid.

mod pool;
mod separation;
mod steps;

pub(super) use pool::Pool;
use separation::Separator;

use super::arcs::arc;
use super::dual::Dual;
use super::dual_ascent::Ascent;
use crate::budget::Budget;
use crate::control::Run;
use crate::graph::{Graph, VertexId};
use crate::instance::Instance;
use crate::tree::{RootedTree, Tree};

/// It stops once this many rounds have together raised the bound by less than this share.
const PATIENCE: usize = 5;
const STALLED: f64 = 3e-4;

/// The best duals found in about `work` steps, from the shares of a tree that holds the root.
pub(super) fn solve(instance: &Instance, root: VertexId, tree: &Tree, work: u64, run: &Run) -> Dual {
    let mut lp = CutLp::new(instance, root, tree, &mut Budget::unlimited(run));
    lp.improve(&mut Budget::new(run, work));
    lp.dual(&mut Budget::unlimited(run))
}

struct CutLp<'a> {
    instance: &'a Instance,
    root: VertexId,
    /// By column: the arcs, then a missed prize for each vertex. Infinite for what no tree has.
    costs: Vec<f64>,
    /// What every tree pays besides.
    constant: f64,
    shares: Vec<f64>,
    pool: Pool,
    /// For each arc, the dual of the rule that its share is at most that of the arcs that can feed it.
    feeds: Vec<f64>,
    separator: Separator,
    /// What is left of the costs under the present duals. It may be negative.
    reduced: Vec<f64>,
    /// The highest bound so far, with what it left of the costs.
    best: (f64, Vec<f64>),
    /// The usual size of a dual, which balances the steps of the duals against those of the shares.
    scale: f64,
}

impl<'a> CutLp<'a> {
    /// Starts from the cuts of an ascent, and from the shares of a good tree.
    fn new(instance: &'a Instance, root: VertexId, tree: &Tree, budget: &mut Budget) -> Self {
        let (mut ascent, _) = Ascent::new(instance, Some(root));
        let (costs, constant) = (columns(&ascent), ascent.bound);
        ascent.cuts = Some(Pool::default());
        ascent.run(1.25, budget);
        let (reduced, pool) = (columns(&ascent), ascent.cuts.take().unwrap_or_default());

        let rooted = RootedTree::new(&instance.graph, &tree.edges, root);
        let (mut shares, arcs) = (vec![0.0; costs.len()], ascent.reduced.len());
        for vertex in instance.graph.vertices().filter(|&vertex| vertex != root) {
            let held = rooted.holds(vertex).then(|| arc(rooted.edge(vertex), rooted.parent(vertex), vertex));
            let column = held.unwrap_or(arcs + vertex as usize);
            shares[column] = if costs[column].is_finite() { 1.0 } else { 0.0 };
        }
        let mut terminals: Vec<VertexId> = rooted.below_root().collect();
        terminals.extend(instance.graph.vertices().filter(|&vertex| !rooted.holds(vertex)));
        terminals.retain(|&vertex| ascent.prizes[vertex as usize].is_some());
        let scale = 2.0 * (ascent.bound - constant) / pool.len().max(1) as f64;
        let (separator, best) = (Separator::new(instance, root, terminals), (ascent.bound, reduced.clone()));
        Self { instance, root, costs, constant, shares, pool, feeds: vec![0.0; arcs], separator, reduced, best, scale }
    }

    fn improve(&mut self, budget: &mut Budget) {
        let mut history = vec![self.best.0];
        let has_stalled = |history: &[f64]| {
            history
                .last_chunk::<{ PATIENCE + 1 }>()
                .is_some_and(|last| last[PATIENCE] - last[0] <= STALLED * last[0].abs())
        };
        while self.scale.is_normal() && !budget.is_spent() && !has_stalled(&history) {
            steps::run(self, budget);
            self.reduced.clone_from(&self.costs);
            let raised = self.pool.charge(&mut self.reduced);
            for (id, &dual) in self.feeds.iter().enumerate().filter(|&(_, &dual)| dual > 0.0) {
                self.reduced[id] += dual;
                feeders(&self.instance.graph, self.root, id)
                    .into_iter()
                    .flatten()
                    .for_each(|feeder| self.reduced[feeder] -= dual);
            }
            let mut left = self.reduced.clone();
            let bound = self.constant + raised - self.refund(&mut left);
            if bound > self.best.0 {
                self.best = (bound, left);
            }
            history.push(self.best.0);
            self.pool.retire(&self.shares);
            self.separator.separate(self.instance, &self.shares, &self.costs, &mut self.pool, budget);
            budget.spend(self.pool.entries() + self.costs.len());
        }
    }

    /// Lifts what is left of the costs to zero, and gives what that takes off the bound. A tree enters each vertex once
    /// at most, so one payment lifts all the arcs into it.
    fn refund(&self, left: &mut [f64]) -> f64 {
        let (graph, mut total) = (&self.instance.graph, 0.0);
        for head in graph.vertices() {
            let arcs = || graph.neighbours(head).iter().map(|tail| arc(tail.edge, tail.vertex, head));
            let entries = || arcs().chain([2 * graph.edge_count() + head as usize]);
            let overspent = entries().fold(0.0, |most, column| f64::max(most, -left[column]));
            if overspent > 0.0 {
                entries().for_each(|column| left[column] += overspent);
                total += overspent;
            }
        }
        total
    }

    /// The best duals, with an ascent on what they have left.
    fn dual(&self, budget: &mut Budget) -> Dual {
        let (mut ascent, _) = Ascent::new(self.instance, Some(self.root));
        let (arcs, prizes) = self.best.1.split_at(ascent.reduced.len());
        ascent.reduced.copy_from_slice(arcs);
        for (prize, &left) in ascent.prizes.iter_mut().zip(prizes) {
            *prize = prize.map(|_| left);
        }
        ascent.bound = self.best.0;
        ascent.run(1.25, budget);
        Dual { bound: ascent.bound, reduced: ascent.reduced, prizes: ascent.prizes, roots: vec![(0.0, self.root)] }
    }
}

fn columns(ascent: &Ascent) -> Vec<f64> {
    ascent.reduced.iter().copied().chain(ascent.prizes.iter().map(|prize| prize.unwrap_or(f64::INFINITY))).collect()
}

/// The arcs into an arc's tail, but for the one from its head. None if it leaves the root, which needs no feeding.
fn feeders(graph: &Graph, root: VertexId, id: usize) -> Option<impl Iterator<Item = usize>> {
    let [a, b] = graph.ends(id as u32 / 2);
    let (tail, head) = if arc(id as u32 / 2, a, b) == id { (a, b) } else { (b, a) };
    let others = graph.neighbours(tail).iter().filter(move |before| before.vertex != head);
    (tail != root).then(|| others.map(move |before| arc(before.edge, before.vertex, tail)))
}
