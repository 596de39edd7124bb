//! Optimal pruning: the cheapest subtree of a tree.

use crate::instance::Instance;
use crate::tree::{RootedTree, Tree};

/// The cheapest subtree that keeps the tree's required vertices, in linear time.
///
/// This is the result of GPrA (Sun 2019). Required vertices are worth infinity, where the paper uses a large constant.
/// With flow, each vertex's worth is net of carrying its demand from the root.
pub(crate) fn prune(instance: &Instance, tree: &Tree) -> Tree {
    let Some(anchor) = tree.anchor else { return Tree::default() };
    let fixed = instance.root.or_else(|| tree.vertices(&instance.graph).find(|&vertex| instance.is_required(vertex)));
    let rooted = RootedTree::new(&instance.graph, &tree.edges, fixed.unwrap_or(anchor));

    let mut gain = instance.worth.clone();
    if let Some(flow) = &instance.flow {
        let mut route = vec![(0.0, 0.0); gain.len()];
        for vertex in rooted.below_root() {
            let (terms, demand) = (&flow.edges[rooted.edge(vertex) as usize], flow.demands[vertex as usize]);
            let (unit, reuse) = route[rooted.parent(vertex) as usize];
            let (unit, reuse) = (unit + terms.unit_cost, reuse + terms.reuse_cost);
            route[vertex as usize] = (unit, reuse);
            // The first customer beyond an edge does not reuse it.
            gain[vertex as usize] += terms.reuse_cost.min(instance.cost(rooted.edge(vertex)));
            gain[vertex as usize] -= unit * flow.priced(demand) + reuse * f64::from(demand.customers);
        }
    }
    let surplus = |gain: &[f64], vertex: u32| gain[vertex as usize] - instance.cost(rooted.edge(vertex));
    for vertex in rooted.below_root().rev() {
        gain[rooted.parent(vertex) as usize] += surplus(&gain, vertex).max(0.0);
    }

    let richest = || rooted.order.iter().copied().min_by(|&a, &b| gain[b as usize].total_cmp(&gain[a as usize]));
    match fixed.or_else(richest).filter(|&top| gain[top as usize] >= 0.0) {
        Some(top) => rooted.subtree(top, |vertex| surplus(&gain, vertex) > 0.0),
        None => Tree::default(),
    }
}
