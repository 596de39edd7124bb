//! Branch and bound on dual ascent, with reductions at every node.

use rand::Rng;
use rand::seq::IteratorRandom;

use crate::budget::Budget;
use crate::control::Random;
use crate::graph::VertexId;
use crate::instance::Instance;
use crate::local_search::improve_for;
use crate::reduce::{Decisions, Reduced};
use crate::spanning::spanning_forest;
use crate::tree::Tree;

use super::dual::{Dual, ascend};
use super::incumbent::Incumbent;

/// Deeper than this, a branch is left open; it bounds the stack and the memory.
const DEEPEST: usize = 100;
/// A node is reduced again, rather than split, while a round takes away this share of its edges.
const WORTHWHILE: f64 = 0.1;

/// Looks for a tree cheaper than the incumbent. Gives a bound on any that it has not found: infinite if there is none.
pub(super) fn solve(instance: &Instance, best: &mut Incumbent, random: &mut Random, budget: &mut Budget) -> f64 {
    let mut node = Node::new(instance, &Decisions::default(), budget);
    node.reduced.by_alternatives(WORTHWHILE, budget);
    node.settle(0, best, random, budget)
}

/// The trees that agree with some decisions.
pub(super) struct Node<'a> {
    pub(super) reduced: Reduced<'a>,
    /// On those of its trees that beat the incumbent; infinite if none does.
    pub(super) bound: f64,
    /// The vertex to branch on.
    choice: Option<VertexId>,
}

impl<'a> Node<'a> {
    pub(super) fn new(instance: &'a Instance, decisions: &Decisions, budget: &mut Budget) -> Self {
        Self { reduced: Reduced::new(instance, decisions, budget), bound: f64::NEG_INFINITY, choice: None }
    }

    fn offer(&self, tree: &Tree, best: &mut Incumbent) {
        best.offer(self.reduced.instance.fixed_cost(&self.reduced.instance.costs, tree), || self.reduced.lift(tree));
    }

    fn offer_set_aside(&self, best: &mut Incumbent) {
        if let Some((cost, tree)) = &self.reduced.set_aside {
            best.offer(*cost, || tree.clone());
        }
    }

    fn is_closed(&mut self, best: &Incumbent) -> bool {
        if self.bound > best.cutoff() {
            self.bound = f64::INFINITY;
        }
        self.bound == f64::INFINITY
    }

    /// One round: a bound from a random root, a tree from its dual with `passes` of local search, and elimination.
    /// Gives the share of the edges that went.
    pub(super) fn tighten(
        &mut self,
        passes: usize,
        best: &mut Incumbent,
        random: &mut Random,
        budget: &mut Budget,
    ) -> f64 {
        self.offer_set_aside(best);
        let instance = &*self.reduced.instance;
        if instance.graph.edge_count() == 0 {
            self.bound = f64::INFINITY;
            return 0.0;
        }
        let root = instance.required().filter(|&vertex| !instance.is_leaf(vertex)).choose(random);
        let dual = ascend(instance, root, random.random_range(1.1..1.4), budget);
        self.bound = self.bound.max(dual.bound);
        if self.is_closed(best) || budget.is_spent() {
            return 0.0;
        }
        let instance = &*self.reduced.instance;
        let mut tree = dual.guided_tree(instance, budget);
        if let Some(tree) = &mut tree {
            if passes > 0 {
                *tree = improve_for(instance, &instance.costs, std::mem::take(tree), passes, budget);
            }
            self.offer(tree, best);
        }
        if self.is_closed(best) {
            return 0.0;
        }
        let instance = &*self.reduced.instance;
        let decisions = dual.eliminate(instance, best.cutoff(), budget);
        let choice = branching_vertex(instance, &dual, tree.as_ref(), &decisions);
        let gone = self.reduced.apply_any(&decisions, budget);
        self.choice =
            choice.and_then(|vertex| if decisions.is_empty() { Some(vertex) } else { self.reduced.follow(vertex) });
        self.offer_set_aside(best);
        gone
    }

    /// Reduces and branches until the node is closed or the budget is spent. Gives its bound.
    pub(super) fn settle(
        &mut self,
        depth: usize,
        best: &mut Incumbent,
        random: &mut Random,
        budget: &mut Budget,
    ) -> f64 {
        let mut tries = if depth == 0 { 3 } else { 1 };
        while tries > 0 {
            let gone = self.tighten(usize::from(depth == 0), best, random, budget);
            if self.is_closed(best) || budget.is_spent() {
                return self.bound;
            }
            if gone < WORTHWHILE {
                tries -= 1;
            } else {
                self.reduced.by_terminal_distance(budget);
                self.choice = None;
            }
        }
        if depth < DEEPEST {
            self.bound = self.bound.max(self.split(depth, best, random, budget));
        }
        self.is_closed(best);
        self.bound
    }

    /// Solves the node with one vertex in the tree, and without it.
    fn split(&self, depth: usize, best: &mut Incumbent, random: &mut Random, budget: &mut Budget) -> f64 {
        let instance = &*self.reduced.instance;
        let is_optional = |vertex: &VertexId| !instance.is_required(*vertex);
        let busiest =
            || instance.graph.vertices().filter(is_optional).max_by_key(|&v| instance.graph.neighbours(v).len());
        let Some(vertex) = self.choice.filter(is_optional).or_else(busiest) else {
            let tree =
                Tree { edges: spanning_forest(instance, &instance.costs, instance.graph.edges()), anchor: Some(0) };
            if tree.edges.len() + 1 == instance.graph.vertex_count() {
                self.offer(&tree, best);
            }
            return f64::INFINITY;
        };
        let with = Decisions { required_vertices: vec![vertex], ..Decisions::default() };
        let without = Decisions { deleted_vertices: vec![vertex], ..Decisions::default() };
        let mut found = Incumbent::to_beat(best.cost, best.grain);
        let mut bound = f64::INFINITY;
        for decisions in [with, without] {
            if budget.is_spent() {
                bound = self.bound;
                break;
            }
            let mut child = Node::new(instance, &decisions, budget);
            child.bound = self.bound;
            bound = bound.min(child.settle(depth + 1, &mut found, random, budget));
        }
        if let Some(tree) = &found.tree {
            self.offer(tree, best);
        }
        bound
    }
}

/// Without a root, the most likely one, so that one branch has a root. Otherwise the busiest optional vertex of the tree.
fn branching_vertex(instance: &Instance, dual: &Dual, tree: Option<&Tree>, decided: &Decisions) -> Option<VertexId> {
    let first_root = dual.roots.first()?.1;
    if !instance.is_required(first_root) {
        return Some(first_root);
    }
    let mut degree = vec![0u32; instance.graph.vertex_count()];
    tree?.vertices(&instance.graph).for_each(|vertex| degree[vertex as usize] += 1);
    decided.deleted_vertices.iter().chain(&decided.required_vertices).for_each(|&vertex| degree[vertex as usize] = 0);
    let saturated = |vertex: VertexId| {
        let arcs = instance.graph.neighbours(vertex).iter().flat_map(|next| [2 * next.edge, 2 * next.edge + 1]);
        arcs.filter(|&arc| dual.reduced[arc as usize] == 0.0).count()
    };
    let open = instance.graph.vertices().filter(|&vertex| degree[vertex as usize] > 0 && !instance.is_required(vertex));
    open.max_by_key(|&vertex| (degree[vertex as usize], saturated(vertex)))
}
