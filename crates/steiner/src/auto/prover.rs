//! Raises the bound on the whole instance, and proves the best tree the cheapest where that is within reach.

use crate::budget::Budget;
use crate::control::{Random, Run};
use crate::instance::Instance;
use crate::reduce::Decisions;

use super::branch::Node;
use super::incumbent::Incumbent;

/// A round that takes away less than this share of the edges has stalled.
const PROGRESS: f64 = 0.05;
/// The most steps between two looks at the improvers' best tree.
const LONGEST_TIGHTENING: u64 = 1 << 24;
const LONGEST_BRANCHING: u64 = 1 << 27;

pub(super) struct Prover<'a> {
    node: Node<'a>,
    random: Random,
    pub(super) work: u64,
    /// Stalled rounds in a row.
    stalls: u32,
    branching_work: u64,
}

impl<'a> Prover<'a> {
    pub(super) fn new(instance: &'a Instance, run: &Run) -> Self {
        let node = Node::new(instance, &Decisions::default(), &mut Budget::unlimited(run));
        Self { node, random: run.random(1), work: 0, stalls: 0, branching_work: 1 << 20 }
    }

    /// On the trees that beat the incumbent; infinite if none does.
    pub(super) fn bound(&self) -> f64 {
        self.node.bound
    }

    pub(super) fn has_stalled(&self) -> bool {
        self.stalls >= 2
    }

    /// Tightens the root while that helps, and otherwise tries to finish by branching, with more work each time.
    pub(super) fn step(&mut self, found: &mut Incumbent, run: &Run) -> u64 {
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
