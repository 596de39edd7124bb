//! A stronger bound than dual ascent's, from the linear program that it only approximates.
//!
//! The program has a share from 0 to 1 for each arc and each missed prize, and asks that the shares into every set that
//! holds a terminal but not the root add up to 1 (Wong, 1984). Dual ascent never takes back what it has raised, and so
//! stops some percent short where terminals have a choice of routes. Here its cuts are only the start, and rounds of a
//! first-order method move their duals both ways.
//!
//! It *searches* first: the duals take long steps, and further cuts come from ascents on what they have left, with a
//! little of each cost given back. Then it *settles*: short steps take out what the duals overspend. In both phases,
//! maximum flows add a few of the cuts that the shares violate most.
//!
//! A tree also feeds each arc by another, and that is asked of the shares too. It adds nothing to the final bound, but
//! saves most of the rounds, as a cut can no longer be met by an arc that nothing leads to.
//!
//! The duals need never be feasible. Whatever they overspend is taken off the bound, so every round's bound is valid.

mod separation;
mod steps;

use separation::Separator;
use steps::Program;

use super::arcs::{arc, feeders};
use super::cut_pool::Pool;
use super::dual::Dual;
use super::dual_ascent::Ascent;
use crate::budget::Budget;
use crate::control::Run;
use crate::graph::VertexId;
use crate::instance::Instance;
use crate::tree::{RootedTree, Tree};

/// A phase has stalled once this many rounds have together closed less than this share of the gap to the tree.
const PATIENCE: usize = 6;
const STALLED: f64 = 0.015;
/// The share of its cost that a column gets back for the ascent that finds further cuts.
const GIVEN_BACK: f64 = 0.02;
/// The share of its work or time after which it should settle.
pub(super) const SEARCHING: f64 = 0.75;

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Searching,
    Settling,
}

impl Phase {
    /// The scale of the duals' steps, in usual duals.
    fn scale(self) -> f64 {
        if self == Self::Searching { 8.0 } else { 0.4 }
    }

    /// Whether an ascent follows this round of the phase. In the first rounds the cuts at hand still give more.
    fn has_ascent(self, round: usize) -> bool {
        round >= 6 && round.is_multiple_of(if self == Self::Searching { 2 } else { 6 })
    }
}

pub(super) struct CutLp<'a> {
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
    usual_dual: f64,
    /// What the first tree costs.
    aim: f64,
    guide: Vec<VertexId>,
    phase: Phase,
    /// The highest value of the duals, after each round of this phase.
    history: Vec<f64>,
    /// The highest of all, ascents included.
    pub(super) bound: f64,
}

impl<'a> CutLp<'a> {
    /// Starts from the cuts of an ascent, and from the shares of a good tree.
    pub(super) fn new(instance: &'a Instance, root: VertexId, tree: &Tree, budget: &mut Budget) -> Self {
        let (mut ascent, _) = Ascent::new(instance, Some(root));
        let (costs, constant) = (columns(&ascent), ascent.bound);
        ascent.cuts = Some(Pool::new(costs.len()));
        let rooted = RootedTree::new(&instance.graph, &tree.edges, root);
        ascent.guide = instance.graph.vertices().map(|vertex| rooted.parent(vertex)).collect();
        ascent.run(1.25, budget);
        let (reduced, pool) = (columns(&ascent), ascent.cuts.take().unwrap_or_default());

        let (mut shares, arcs) = (vec![0.0; costs.len()], ascent.reduced.len());
        for vertex in instance.graph.vertices().filter(|&vertex| vertex != root) {
            let held = rooted.holds(vertex).then(|| arc(rooted.edge(vertex), rooted.parent(vertex), vertex));
            let column = held.unwrap_or(arcs + vertex as usize);
            shares[column] = if costs[column].is_finite() { 1.0 } else { 0.0 };
        }
        let mut terminals: Vec<VertexId> = rooted.below_root().collect();
        terminals.extend(instance.graph.vertices().filter(|&vertex| !rooted.holds(vertex)));
        terminals.retain(|&vertex| ascent.prizes[vertex as usize].is_some());
        let usual_dual = (ascent.bound - constant) / pool.len().max(1) as f64;
        let (separator, best) = (Separator::new(instance, root, terminals), (ascent.bound, reduced.clone()));
        let (feeds, aim, bound) = (vec![0.0; arcs], instance.objective(tree), ascent.bound);
        let history = Vec::new();
        Self {
            instance,
            root,
            costs,
            constant,
            shares,
            pool,
            feeds,
            separator,
            reduced,
            best,
            usual_dual,
            phase: Phase::Searching,
            aim,
            guide: ascent.guide,
            history,
            bound,
        }
    }

    /// Searches and settles for about `work` steps, and gives the best duals.
    pub(super) fn solve(&mut self, work: u64, run: &Run) -> Dual {
        self.enter(Phase::Searching);
        let mut searching = Budget::new(&run.part(SEARCHING), (SEARCHING * work as f64) as u64);
        self.improve(&mut searching);
        self.settle();
        self.improve(&mut Budget::new(run, work.saturating_sub(searching.spent()).max(work / 8)));
        self.dual(&mut Budget::unlimited(run))
    }

    pub(super) fn settle(&mut self) {
        self.enter(Phase::Settling);
    }

    fn enter(&mut self, phase: Phase) {
        if std::mem::replace(&mut self.phase, phase) != phase {
            self.history.clear();
        }
    }

    pub(super) fn is_done(&self) -> bool {
        !self.usual_dual.is_normal()
            || self.bound >= self.aim - 1e-9 * self.aim.abs()
            || (self.phase == Phase::Settling && self.has_stalled())
    }

    fn has_stalled(&self) -> bool {
        let last = self.history.last_chunk::<{ PATIENCE + 1 }>();
        last.is_some_and(|last| last[PATIENCE] - last[0] <= STALLED * (self.aim - last[0]).abs())
    }

    pub(super) fn improve(&mut self, budget: &mut Budget) {
        while !budget.is_spent() && !self.is_done() {
            let raised = self.take_steps(budget);
            let mut left = self.reduced.clone();
            let bound = raised - self.refund(&mut left);
            // While it searches, the duals overspend more and more, and their bound shows no progress.
            let value = if self.phase == Phase::Searching { raised } else { bound };
            self.history.push(self.history.last().map_or(value, |last| last.max(value)));
            let is_due = self.phase.has_ascent(self.history.len());
            if is_due && self.phase == Phase::Searching {
                self.add_cuts(&left, budget);
            }
            if bound > self.best.0 {
                (self.bound, self.best) = (self.bound.max(bound), (bound, left));
            }
            if is_due && self.phase == Phase::Settling {
                self.bound = self.bound.max(self.dual(budget).bound);
            }
            if self.has_stalled() {
                self.settle();
            }
            self.pool.retire(&self.shares);
            self.separator.separate(self.instance, &self.shares, &self.costs, &mut self.pool, budget);
            budget.spend(self.pool.spans().len() + self.costs.len());
        }
    }

    /// Gives the value of the duals after one round, whatever they overspend.
    fn take_steps(&mut self, budget: &mut Budget) -> f64 {
        let (graph, root, scale) = (&self.instance.graph, self.root, self.usual_dual * self.phase.scale());
        let program = Program { graph, root, costs: &self.costs, reduced: &self.reduced, scale };
        steps::run(program, &mut self.shares, &mut self.pool, &mut self.feeds, budget);
        self.reduced.clone_from(&self.costs);
        let raised = self.constant + self.pool.charge(&mut self.reduced);
        for (id, &dual) in self.feeds.iter().enumerate().filter(|&(_, &dual)| dual > 0.0) {
            self.reduced[id] += dual;
            feeders(graph, root, id).into_iter().flatten().for_each(|feeder| self.reduced[feeder] -= dual);
        }
        raised
    }

    /// They get no dual, so only those that the shares violate stay in the pool.
    fn add_cuts(&mut self, left: &[f64], budget: &mut Budget) {
        let loosened = left.iter().zip(&self.costs).map(|(left, cost)| (1.0 - GIVEN_BACK) * left + GIVEN_BACK * cost);
        let (mut ascent, known) = (self.ascent_on(&loosened.collect::<Vec<_>>()), self.pool.len());
        ascent.cuts = Some(std::mem::take(&mut self.pool));
        ascent.run(1.25, budget);
        self.pool = ascent.cuts.unwrap_or_default();
        self.pool.duals[known..].fill(0.0);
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
        let mut ascent = self.ascent_on(&self.best.1);
        ascent.bound = self.best.0;
        ascent.run(1.25, budget);
        Dual::rooted(ascent, self.root)
    }

    fn ascent_on(&self, costs: &[f64]) -> Ascent<'a> {
        let (mut ascent, _) = Ascent::new(self.instance, Some(self.root));
        let (arcs, prizes) = costs.split_at(ascent.reduced.len());
        ascent.reduced.copy_from_slice(arcs);
        for (prize, &left) in ascent.prizes.iter_mut().zip(prizes) {
            *prize = prize.map(|_| left);
        }
        ascent.guide.clone_from(&self.guide);
        ascent
    }
}

fn columns(ascent: &Ascent) -> Vec<f64> {
    ascent.reduced.iter().copied().chain(ascent.prizes.iter().map(|prize| prize.unwrap_or(f64::INFINITY))).collect()
}
