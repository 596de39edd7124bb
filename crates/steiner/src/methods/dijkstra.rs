//! The shortest-path tree.

use crate::graph::NONE;
use crate::instance::Instance;
use crate::methods::start::grow_from_start;
use crate::shortest_paths::ShortestPaths;
use crate::tree::Tree;

/// Keeps the fixed cost as a tie-break among edges that carry flow for nothing.
const TIE_BREAK: f64 = 1e-9;

/// Routes each vertex by the least flow cost or, if flow is free, by the least fixed cost.
pub(crate) fn solve(instance: &Instance) -> Tree {
    match instance.flow.as_ref().filter(|flow| flow.edges.iter().any(|terms| terms.unit_cost > 0.0)) {
        Some(flow) => {
            let by_flow =
                flow.edges.iter().zip(&instance.costs).map(|(terms, cost)| terms.unit_cost + TIE_BREAK * cost);
            along(instance, &by_flow.collect::<Vec<_>>())
        }
        None => along(instance, &instance.costs),
    }
}

fn along(instance: &Instance, lengths: &[f64]) -> Tree {
    grow_from_start(instance, |mut tree| {
        let held = tree.vertex_mask(&instance.graph);
        let sources = instance.graph.vertices().filter(|&vertex| held[vertex as usize] && !instance.is_leaf(vertex));
        let paths = ShortestPaths::new(instance, lengths, sources);
        tree.edges
            .extend(paths.via.into_iter().zip(held).filter(|&(edge, held)| edge != NONE && !held).map(|via| via.0));
        tree
    })
}
