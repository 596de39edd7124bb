//! Reductions: smaller instances with the same optimum, and the way back. Flow is not covered.

mod degree;
mod shrinker;
mod step;
mod terminal_distance;
#[cfg(test)]
mod tests;
mod walk;

use std::borrow::Cow;

use crate::budget::Budget;
use crate::graph::{EdgeId, VertexId};
use crate::instance::Instance;
use crate::tree::Tree;

use shrinker::Shrinker;
use step::Step;

/// Changes that some optimal tree agrees with, all at once.
#[derive(Clone, Debug, Default)]
pub(crate) struct Decisions {
    pub(crate) deleted_edges: Vec<EdgeId>,
    pub(crate) deleted_vertices: Vec<VertexId>,
    pub(crate) required_vertices: Vec<VertexId>,
    pub(crate) required_edges: Vec<EdgeId>,
}

impl Decisions {
    pub(crate) fn is_empty(&self) -> bool {
        let edges = self.deleted_edges.is_empty() && self.required_edges.is_empty();
        edges && self.deleted_vertices.is_empty() && self.required_vertices.is_empty()
    }
}

/// An instance after any number of steps of reduction.
///
/// A tree that shrinks to one vertex, or is a pair of leaves, can drop out of the reduced instance. The best of those is
/// kept in `set_aside`, so the optimum is the lesser of that one's cost and the reduced instance's optimum.
pub(crate) struct Reduced<'a> {
    pub(crate) instance: Cow<'a, Instance>,
    steps: Vec<Step>,
    /// In the original instance, with its cost.
    pub(crate) set_aside: Option<(f64, Tree)>,
}

impl<'a> Reduced<'a> {
    /// Applies the decisions, then the degree tests.
    pub(crate) fn new(original: &'a Instance, decisions: &Decisions, budget: &mut Budget) -> Self {
        let mut reduced = Self { instance: Cow::Borrowed(original), steps: Vec::new(), set_aside: None };
        reduced.apply(decisions, budget);
        reduced
    }

    /// Applies the decisions, then the degree tests. Gives the share of the edges that went.
    pub(crate) fn apply(&mut self, decisions: &Decisions, budget: &mut Budget) -> f64 {
        let before = self.instance.graph.edge_count();
        budget.spend(6 * before + 3 * self.instance.graph.vertex_count() + 200);
        let mut shrinker = Shrinker::new(&self.instance);
        shrinker.apply(decisions);
        shrinker.run_degree_tests();
        let (instance, step, set_aside) = shrinker.finish();
        if let Some((cost, tree)) = set_aside
            && self.set_aside.as_ref().is_none_or(|best| cost < best.0)
        {
            self.set_aside = Some((cost, self.lift(&tree)));
        }
        self.instance = Cow::Owned(instance);
        self.steps.push(step);
        1.0 - self.instance.graph.edge_count() as f64 / before.max(1) as f64
    }

    /// Repeats the tests that need no bound, while a round takes away at least `worthwhile` of the edges.
    pub(crate) fn by_alternatives(&mut self, worthwhile: f64, budget: &mut Budget) {
        loop {
            let mut gone = self.by_terminal_distance(budget);
            if gone < worthwhile.max(0.1) && !budget.is_spent() {
                let decisions = walk::test(&self.instance, budget);
                gone += self.apply_any(&decisions, budget);
            }
            if gone < worthwhile || gone == 0.0 || budget.is_spent() {
                break;
            }
        }
    }

    /// One round of the quicker tests alone.
    pub(crate) fn by_terminal_distance(&mut self, budget: &mut Budget) -> f64 {
        budget.spend(10 * self.instance.graph.edge_count());
        self.apply_any(&terminal_distance::test(&self.instance), budget)
    }

    /// As [`apply`](Self::apply), but free if nothing was decided.
    pub(crate) fn apply_any(&mut self, decisions: &Decisions, budget: &mut Budget) -> f64 {
        if decisions.is_empty() { 0.0 } else { self.apply(decisions, budget) }
    }

    /// The number that the last step gave a vertex, if it is still there.
    pub(crate) fn follow(&self, vertex: VertexId) -> Option<VertexId> {
        let found = self.steps.last()?.vertices.binary_search_by_key(&vertex, |&(old, _)| old);
        found.ok().map(|new| new as VertexId)
    }

    /// The same tree in the original instance, where it costs the same.
    pub(crate) fn lift(&self, tree: &Tree) -> Tree {
        self.steps.iter().rev().fold(tree.clone(), |tree, step| step.lift(&tree))
    }
}
