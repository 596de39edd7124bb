//! Raises the bound on the whole instance, and proves the best tree the cheapest where that is within reach.

use crate::budget::Budget;
use crate::control::{Random, Run};
use crate::instance::Instance;
use crate::reduce::Decisions;
use crate::tree::Tree;

use super::branch::Node;
use super::incumbent::Incumbent;
use super::relaxation::Relaxation;

/// A round that takes away less than this share of the edges has stalled.
const PROGRESS: f64 = 0.05;
/// The most steps between two looks at the improvers' best tree.
const LONGEST_TIGHTENING: u64 = 1 << 24;
const LONGEST_BRANCHING: u64 = 1 << 27;
/// A relaxation waits for this many steps of the search for each edge, as it needs a good tree.
const HEAD_START: u64 = 500;
/// With more work than this owed for the first ascent, no second one is tried before the relaxation.
const SLOW_ASCENT: u64 = 20_000_000;

enum Stage<'a> {
    Ascents,
    /// Ascents have stalled with most of the graph left.
    Waiting,
    Relaxing(Relaxation<'a>),
    Branching,
}

pub(super) struct Prover<'a> {
    instance: &'a Instance,
    stage: Stage<'a>,
    relaxed_bound: f64,
    node: Node<'a>,
    random: Random,
    /// Without that of the relaxation.
    work: u64,
    /// Stalled rounds in a row.
    stalls: u32,
    branching_work: u64,
}

impl<'a> Prover<'a> {
    pub(super) fn new(instance: &'a Instance, debt: u64, run: &Run) -> Self {
        Self {
            instance,
            stage: if debt > SLOW_ASCENT { Stage::Waiting } else { Stage::Ascents },
            relaxed_bound: f64::NEG_INFINITY,
            node: Node::new(instance, &Decisions::default(), &mut Budget::unlimited(run)),
            random: run.random(1),
            work: debt,
            stalls: 0,
            branching_work: 1 << 20,
        }
    }

    /// On the trees that beat the incumbent; infinite if none does.
    pub(super) fn bound(&self) -> f64 {
        self.node.bound.max(self.relaxed_bound)
    }

    fn has_stalled(&self) -> bool {
        self.stalls >= 2
    }

    /// Takes its share of a round, in a search that has done so much of the work allowed, in rounds of about this length.
    pub(super) fn step(
        &mut self,
        tree: Option<&Tree>,
        found: &mut Incumbent,
        [done, allowed, length]: [u64; 3],
        run: &Run,
    ) -> u64 {
        let Some(tree) = tree else { return self.tighten_or_branch(found, run) };
        let (edges, mut budget) = (self.instance.graph.edge_count(), Budget::new(run, length));
        if matches!(self.stage, Stage::Waiting)
            && done >= HEAD_START * edges.min(2 * self.instance.graph.vertex_count()) as u64
        {
            self.stage =
                Relaxation::new(self.instance, tree, run, &mut budget).map_or(Stage::Branching, Stage::Relaxing);
        }
        let share = if self.has_stalled() { 0.12 } else { 0.4 };
        match &mut self.stage {
            Stage::Relaxing(relaxation) => {
                let (bound, goes_on) =
                    relaxation.advance(run.progress().max(done as f64 / allowed as f64), &mut budget);
                self.relaxed_bound = bound;
                if !goes_on {
                    self.stage = Stage::Branching;
                }
                budget.spent()
            }
            Stage::Waiting => 0,
            _ if self.work as f64 > share * done as f64 => 0,
            _ => {
                let work = self.tighten_or_branch(found, run);
                let is_large = 2 * self.node.reduced.instance.graph.edge_count() > edges;
                if matches!(self.stage, Stage::Ascents) && self.stalls > 0 && is_large {
                    self.stage = Stage::Waiting;
                }
                work
            }
        }
    }

    /// Tightens the root while that helps, and otherwise tries to finish by branching, with more work each time.
    fn tighten_or_branch(&mut self, found: &mut Incumbent, run: &Run) -> u64 {
        let edges = self.node.reduced.instance.graph.edge_count() as u64;
        let branches = self.has_stalled() && self.branching_work >= 2000 * edges;
        let mut budget = Budget::new(run, if branches { self.branching_work } else { u64::MAX });
        if branches {
            self.node.settle(0, found, &mut self.random, &mut budget);
            self.branching_work = (2 * self.branching_work).min(LONGEST_BRANCHING);
        } else {
            loop {
                let gone = self.node.tighten(3, found, &mut self.random, &mut budget);
                self.stalls = if gone < PROGRESS { self.stalls + 1 } else { 0 };
                if gone < PROGRESS || self.node.bound.is_infinite() || budget.is_spent() {
                    break;
                }
                self.node.reduced.by_alternatives(PROGRESS, &mut budget);
                if budget.spent() > LONGEST_TIGHTENING {
                    break;
                }
            }
            self.branching_work = (self.branching_work + budget.spent()).min(LONGEST_BRANCHING);
        }
        self.work += budget.spent();
        budget.spent()
    }
}
