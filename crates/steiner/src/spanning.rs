//! Minimum spanning trees that respect leaves.

use crate::graph::{EdgeId, VertexId};
use crate::instance::Instance;
use crate::tree::Tree;
use crate::union_find::UnionFind;

/// Kruskal's forest on the given edges. Each leaf gets one edge, its cheapest to a vertex that may relay.
pub(crate) fn spanning_forest(instance: &Instance, costs: &[f64], edges: impl Iterator<Item = EdgeId>) -> Vec<EdgeId> {
    let graph = &instance.graph;
    let mut by_cost: Vec<(u64, EdgeId)> = edges.map(|edge| (costs[edge as usize].abs().to_bits(), edge)).collect();
    by_cost.sort_unstable();
    let mut parts = UnionFind::new(graph.vertex_count());
    let mut attached = vec![false; graph.vertex_count()];
    let mut joins = |[u, v]: [VertexId; 2]| match (instance.is_leaf(u), instance.is_leaf(v)) {
        (false, false) => parts.union(u, v),
        (true, true) => false,
        (u_is_leaf, _) => !std::mem::replace(&mut attached[if u_is_leaf { u } else { v } as usize], true),
    };
    by_cost.into_iter().map(|(_, edge)| edge).filter(|&edge| joins(graph.ends(edge))).collect()
}

/// The cheapest tree on the same vertices.
pub(crate) fn respan(instance: &Instance, costs: &[f64], tree: &Tree) -> Tree {
    if tree.edges.len() < 2 {
        return tree.clone();
    }
    let held = tree.vertex_mask(&instance.graph);
    let induced =
        instance.graph.edges().filter(|&edge| instance.graph.ends(edge).iter().all(|&end| held[end as usize]));
    Tree { edges: spanning_forest(instance, costs, induced), anchor: tree.anchor }
}
