//! Starting from an earlier tree.

use crate::graph::EdgeId;
use crate::instance::Instance;
use crate::methods::sph;
use crate::methods::start::grow_from_start;
use crate::spanning::spanning_forest;
use crate::tree::{RootedTree, Tree};

/// The instance with the earlier edges, and their vertices, cheaper by a share of their cost.
pub(super) fn discounted(instance: &Instance, earlier: &[EdgeId], share: f64) -> Instance {
    let mut cheaper = instance.clone();
    for &edge in earlier {
        cheaper.costs[edge as usize] = instance.cost(edge) * (1.0 - share);
        for end in instance.graph.ends(edge) {
            cheaper.worth[end as usize] = instance.worth[end as usize] + share * instance.weight(end);
        }
    }
    cheaper
}

/// A tree on all the wanted vertices that pay, which keeps as much of the earlier one as it can. Capacities are ignored.
pub(super) fn rejoined(instance: &Instance, earlier: &[EdgeId]) -> Tree {
    let free = discounted(instance, earlier, 1.0);
    grow_from_start(instance, |start| {
        let kept = still_joined(instance, &start, earlier);
        sph::extend(instance, &free.costs, kept.filter(|kept| kept.edges.len() >= start.edges.len()).unwrap_or(start))
    })
}

/// What of the earlier tree still hangs from the start, exactly as it was.
pub(super) fn still_joined(instance: &Instance, start: &Tree, earlier: &[EdgeId]) -> Option<Tree> {
    let mut order = vec![1.0; instance.graph.edge_count()];
    start.edges.iter().for_each(|&edge| order[edge as usize] = 0.0);
    let forest = spanning_forest(instance, &order, start.edges.iter().chain(earlier).copied());
    start.anchor.map(|anchor| RootedTree::new(&instance.graph, &forest, anchor).subtree(anchor, |_| true))
}
