//! Leaves with several edges, for the methods that would lead a tree through them.
//!
//! Each leaf keeps one edge: the one that the shortest path heuristic gives it, or else its cheapest that the root
//! reaches. The method then solves what is left, so its bound says nothing of the whole, and is dropped.

use super::{Outcome, sph};
use crate::error::Error;
use crate::flow::Flow;
use crate::graph::{EdgeId, Graph};
use crate::instance::Instance;
use crate::shortest_paths::ShortestPaths;

pub(super) fn with_edges_chosen(
    instance: &Instance,
    method: impl FnOnce(&Instance) -> Result<Outcome, Error>,
) -> Result<Outcome, Error> {
    let graph = &instance.graph;
    let reached = ShortestPaths::new(instance, &instance.costs, instance.root).distance;
    let mut is_greedy = vec![false; graph.edge_count()];
    sph::solve(instance).edges.into_iter().for_each(|edge| is_greedy[edge as usize] = true);
    let mut kept: Vec<EdgeId> =
        graph.edges().filter(|&edge| !graph.ends(edge).iter().any(|&end| instance.is_leaf(end))).collect();
    for leaf in graph.vertices().filter(|&vertex| instance.is_leaf(vertex)) {
        let feeds = graph
            .neighbours(leaf)
            .iter()
            .filter(|next| !instance.is_leaf(next.vertex) && reached[next.vertex as usize].is_finite());
        // The bits of a float that is not negative sort as the float does.
        kept.extend(
            feeds
                .map(|next| next.edge)
                .min_by_key(|&edge| (!is_greedy[edge as usize], instance.cost(edge).abs().to_bits())),
        );
    }
    kept.sort_unstable();

    let narrowed = Instance {
        graph: Graph::new(graph.vertex_count(), kept.iter().map(|&edge| graph.ends(edge)).collect()),
        costs: kept.iter().map(|&edge| instance.cost(edge)).collect(),
        worth: instance.worth.clone(),
        leaf: vec![false; graph.vertex_count()],
        flow: instance.flow.as_ref().map(|flow| Flow {
            edges: kept.iter().map(|&edge| flow.edges[edge as usize]).collect(),
            demands: flow.demands.clone(),
            ..*flow
        }),
        ..*instance
    };
    let mut outcome = method(&narrowed)?;
    outcome.tree.edges.iter_mut().for_each(|edge| *edge = kept[*edge as usize]);
    Ok(Outcome { lower_bound: None, ..outcome })
}
