//! Wong's dual ascent on the directed cut formulation, with prizes, weights and leaves.
//!
//! A tree is directed away from its root. It must enter every set that holds a terminal but not the root, or pay that
//! terminal's prize. Raising such a set's dual takes the same amount from each arc into it, and from the prize. Any tree
//! then costs at least the bound, plus what is left of its arcs, plus what is left of the prizes that it misses.
//!
//! Without a root, a set is void for a tree whose root lies in it, so the bound is that of the worst possible root.

use crate::budget::Budget;
use crate::graph::VertexId;
use crate::instance::Instance;

use super::dual_ascent::Ascent;

pub(super) struct Dual {
    /// On every tree that has an edge and a vertex that may relay; infinite if there is none.
    pub(super) bound: f64,
    /// What is left of each arc's cost.
    pub(super) reduced: Vec<f64>,
    /// What is left of each terminal's prize; `None` for other vertices.
    pub(super) prizes: Vec<Option<f64>>,
    /// The possible roots, each with what it adds to the bound; the first adds nothing.
    pub(super) roots: Vec<(f64, VertexId)>,
}

impl Dual {
    pub(super) fn rooted(ascent: Ascent, root: VertexId) -> Self {
        Self { bound: ascent.bound, reduced: ascent.reduced, prizes: ascent.prizes, roots: vec![(0.0, root)] }
    }
}

/// Stopping early leaves a valid, weaker bound. `patience` is how far a set may outgrow the next smallest (above 1).
pub(super) fn ascend(instance: &Instance, root: Option<VertexId>, patience: f64, budget: &mut Budget) -> Dual {
    let (mut ascent, entry) = Ascent::new(instance, root);
    ascent.run(patience, budget);

    let has_leaves = instance.leaf.contains(&true);
    let may_be_root = |&v: &VertexId| !instance.is_leaf(v) && (has_leaves || ascent.prizes[v as usize].is_some());
    let mut roots: Vec<(f64, VertexId)> = match root {
        Some(root) => vec![(0.0, root)],
        None => instance
            .graph
            .vertices()
            .filter(may_be_root)
            .map(|v| (entry[v as usize] - ascent.covered[v as usize], v))
            .collect(),
    };
    roots.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let least = roots.first().map_or(f64::INFINITY, |root| root.0);
    for root in &mut roots {
        root.0 -= least;
    }
    Dual { bound: ascent.bound + least, reduced: ascent.reduced, prizes: ascent.prizes, roots }
}
