//! An instance with flow, and how its trees are compared and made feasible.

use std::cmp::Ordering;

use crate::flow::{Flow, Load};
use crate::graph::{NONE, VertexId};
use crate::instance::Instance;
use crate::methods::csph;
use crate::tree::{RootedTree, Tree};

#[derive(Clone, Copy)]
pub(super) struct Network<'a> {
    pub(super) instance: &'a Instance,
    pub(super) flow: &'a Flow,
    pub(super) root: VertexId,
}

/// What is wrong with a tree in units of demand, then its objective. Less is better.
pub(super) type Rank = (u64, f64);

pub(super) fn compare(a: Rank, b: Rank) -> Ordering {
    a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))
}

impl<'a> Network<'a> {
    pub(super) fn of(instance: &'a Instance) -> Option<Self> {
        Some(Self { instance, flow: instance.flow.as_ref()?, root: instance.root? })
    }

    pub(super) fn rooted(self, tree: &Tree) -> RootedTree {
        RootedTree::new(&self.instance.graph, &tree.edges, self.root)
    }

    /// The size of the choice, as a street with many houses is still one choice.
    pub(super) fn cycle_count(self) -> u64 {
        (self.instance.graph.edge_count() + 1).saturating_sub(self.instance.graph.vertex_count()) as u64
    }

    /// Whether a path may take or leave the vertex without changing who is served.
    pub(super) fn is_plain(self, vertex: VertexId) -> bool {
        !self.instance.is_wanted(vertex) && self.flow.demands[vertex as usize].customers == 0
    }

    /// Extends a tree greedily within the capacities; see [`csph::complete`].
    pub(super) fn complete(self, foresight: f64, tree: &Tree) -> Tree {
        csph::complete(self.instance, self.flow, foresight, tree)
    }

    /// Counts the required demand that the tree lacks, and the units over each hard capacity.
    pub(super) fn rank(self, tree: &Tree) -> Rank {
        let rooted = self.rooted(tree);
        let loads = rooted.loads(self.flow);
        let lacking = self.instance.required().filter(|&vertex| !rooted.holds(vertex));
        let lacking = lacking.map(|vertex| self.flow.demands[vertex as usize].total().max(1));
        let excess =
            rooted.below_root().map(|vertex| self.flow.hard_excess(rooted.edge(vertex), loads[vertex as usize]));
        let flow: f64 =
            rooted.below_root().map(|vertex| self.flow.cost(rooted.edge(vertex), loads[vertex as usize])).sum();
        (lacking.chain(excess).map(u64::from).sum(), self.instance.fixed_cost(&self.instance.costs, tree) + flow)
    }

    /// Sheds what the capacities cannot carry, serves greedily what fits elsewhere, and prunes.
    pub(super) fn make_feasible(self, tree: &Tree) -> Tree {
        let tree = self.shed(tree);
        if self.instance.admits(&tree) && !self.instance.has_prizes() {
            return crate::prune::prune(self.instance, &tree);
        }
        self.complete(1.0, &tree)
    }

    /// Admits the tree's vertices while there is room: required ones first, then the nearest.
    fn shed(self, tree: &Tree) -> Tree {
        let (instance, flow, rooted) = (self.instance, self.flow, &self.rooted(tree));
        let loads = rooted.loads(flow);
        let is_overfull = |vertex: VertexId| flow.hard_excess(rooted.edge(vertex), loads[vertex as usize]) > 0;
        if !rooted.below_root().any(is_overfull) {
            return tree.clone();
        }
        let count = instance.graph.vertex_count();
        let (mut distance, mut overfull) = (vec![0.0f64; count], vec![NONE; count]);
        for vertex in rooted.below_root() {
            let parent = rooted.parent(vertex) as usize;
            distance[vertex as usize] = distance[parent] + instance.cost(rooted.edge(vertex));
            overfull[vertex as usize] = if is_overfull(vertex) { vertex } else { overfull[parent] };
        }
        let mut customers: Vec<VertexId> = rooted.below_root().filter(|&vertex| instance.is_wanted(vertex)).collect();
        customers.sort_by_key(|&vertex| (!instance.is_required(vertex), distance[vertex as usize].to_bits()));

        let mut kept = instance.seed_tree(self.root).vertex_mask(&instance.graph);
        let mut carried = vec![Load::default(); count];
        let overfull = &overfull;
        let limits_above = |vertex: VertexId| {
            let first = |vertex: VertexId| Some(overfull[vertex as usize]).filter(|&found| found != NONE);
            std::iter::successors(first(vertex), move |&below| first(rooted.parent(below)))
        };
        for vertex in (0..).zip(&kept).filter(|(_, kept)| **kept).map(|(vertex, _)| vertex) {
            carried[vertex as usize] = flow.demands[vertex as usize];
        }
        let mut refused = vec![false; count];
        for customer in customers {
            let mut path = vec![customer];
            while let Some(&top) = path.last().filter(|&&top| !kept[top as usize] && !refused[top as usize]) {
                path.push(rooted.parent(top));
            }
            let is_open = path.pop().is_some_and(|top| kept[top as usize]);
            let extra = path.iter().fold(Load::default(), |sum, &vertex| sum + flow.demands[vertex as usize]);
            let has_room = |limit: VertexId| flow.hard_excess(rooted.edge(limit), carried[limit as usize] + extra) == 0;
            if is_open && limits_above(customer).all(has_room) {
                limits_above(customer).for_each(|limit| carried[limit as usize] += extra);
                for vertex in path {
                    kept[vertex as usize] = true;
                }
            } else {
                refused[customer as usize] = true;
            }
        }
        rooted.subtree(self.root, |vertex| kept[vertex as usize])
    }
}
