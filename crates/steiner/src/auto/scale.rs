//! The size and density of an instance, which decide how it is searched and for how long.

use crate::instance::Instance;
use crate::options::Effort;

pub(super) fn is_sparse_but_for_leaves(instance: &Instance) -> bool {
    let graph = &instance.graph;
    let edges = graph.edges().filter(|&edge| graph.ends(edge).iter().all(|&end| !instance.is_leaf(end))).count();
    2 * edges < 5 * graph.vertices().filter(|&vertex| !instance.is_leaf(vertex)).count()
}

/// The steps of search that an effort level allows; 100 million take about a second on two cores.
pub(super) fn work_allowed(instance: &Instance, effort: Effort) -> u64 {
    // More edges among the same vertices do not make the tree larger.
    let size = instance.graph.edge_count().min(6 * instance.graph.vertex_count());
    let normal = 150_000_000 + 3000 * size as u64;
    match effort {
        Effort::Fast => 0,
        Effort::Normal => normal,
        Effort::Best => 10 * normal,
    }
}

/// With this many edges to a vertex, trees are shallow and bounds weak, so regions cannot be solved exactly.
pub(super) fn is_dense(instance: &Instance) -> bool {
    2 * instance.graph.edge_count() >= 5 * instance.graph.vertex_count()
}
