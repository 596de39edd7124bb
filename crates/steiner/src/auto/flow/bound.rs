//! A lower bound with flow: the cheapest tree on fixed costs, plus each demand's cheapest route.
//!
//! No route in a tree is cheaper than the cheapest in the graph, so that cost can be charged to the vertex itself. What
//! is left has no flow. Capacities, reuse and overflow only add to a tree's cost, and are left out.

use crate::control::Run;
use crate::instance::Instance;
use crate::methods::Outcome;
use crate::shortest_paths::ShortestPaths;

use super::super::fixed;
use super::network::Network;

/// Solves the relaxation with about `work` steps of search. Its tree is one of the network, but may break capacities.
pub(super) fn relax(Network { instance, flow, root }: Network, work: u64, run: &Run) -> Outcome {
    let unweighted = vec![0.0; instance.worth.len()];
    let mut relaxed = Instance::without_flow(
        instance.graph.clone(),
        instance.costs.clone(),
        unweighted,
        instance.leaf.clone(),
        instance.offset,
    );
    let unit_costs: Vec<f64> = flow.edges.iter().map(|terms| terms.unit_cost).collect();
    let routes = ShortestPaths::new(&relaxed, &unit_costs, [root]);
    relaxed.root = Some(root);
    for vertex in instance.graph.vertices() {
        let distance = Some(routes.distance[vertex as usize]).filter(|distance| distance.is_finite());
        let route = flow.priced(flow.demands[vertex as usize]) * distance.unwrap_or(0.0);
        relaxed.worth[vertex as usize] = instance.worth[vertex as usize] - route;
        relaxed.offset += route.min(instance.prize(vertex));
    }
    fixed::solve(&relaxed, None, work, run)
}
