//! Runs of edges between the vertices that matter.

use crate::graph::{Graph, Neighbour, VertexId};

/// Calls `visit` with the start and the steps of each chain from one junction to the next, once in each direction.
///
/// Every vertex that is neither gone nor a junction must have exactly two edges to vertices that are not gone.
pub(crate) fn for_each_chain(
    graph: &Graph,
    gone: &[bool],
    is_junction: impl Fn(VertexId) -> bool,
    mut visit: impl FnMut(VertexId, &[Neighbour]),
) {
    let onward = |vertex: VertexId| graph.neighbours(vertex).iter().copied().filter(|next| !gone[next.vertex as usize]);
    let mut steps = Vec::new();
    for start in graph.vertices().filter(|&vertex| !gone[vertex as usize] && is_junction(vertex)) {
        for first in onward(start) {
            steps.clear();
            steps.extend(std::iter::successors(Some(first), |last| {
                if is_junction(last.vertex) { None } else { onward(last.vertex).find(|next| next.edge != last.edge) }
            }));
            visit(start, &steps);
        }
    }
}
