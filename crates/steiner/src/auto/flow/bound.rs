//! A lower bound with flow: the cheapest tree on fixed costs, plus each demand's cheapest route, plus detours.
//!
//! No route in a tree is cheaper than the cheapest in the graph, so that cost can be charged to the vertex itself. What
//! is left has no flow. Capacities, reuse and overflow only add to a tree's cost, and are left out.

use crate::control::Run;
use crate::instance::Instance;
use crate::methods::Outcome;
use crate::shortest_paths::ShortestPaths;
use crate::tree::Tree;

use super::super::dual::Dual;
use super::super::{cut_lp, fixed};
use super::detours;
use super::junctions::Junctions;
use super::network::Network;

/// Solves the relaxation with about `work` steps of search. Its tree is one of the network, but may break capacities.
pub(super) fn relax(network: Network, work: u64, run: &Run) -> Outcome {
    fixed::solve(&relaxation(network).0, None, work, run)
}

/// Duals of the relaxation, found in about `work` steps, and the cost of each vertex's cheapest route.
pub(super) struct Duals(Dual, Vec<f64>);

impl Duals {
    pub(super) fn new(network: Network, tree: &Tree, work: u64, run: &Run) -> Self {
        let (relaxed, distance) = relaxation(network);
        Self(cut_lp::solve(&relaxed, network.root, tree, work, run), distance)
    }

    /// Their bound, with detours counted too. It is strongest if `tree` is a good one.
    pub(super) fn with_detours(&self, network: Network, tree: &Tree, work: u64, run: &Run) -> f64 {
        self.0.bound + detours::bound(&Junctions::new(network, tree, &self.0, &self.1), work, run)
    }
}

/// The instance without flow, and the cost of each vertex's cheapest route for a unit of flow.
fn relaxation(Network { instance, flow, root }: Network) -> (Instance, Vec<f64>) {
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
        // A leaf's edge is only ever used towards it, so what its route adds by that edge is known.
        for next in instance
            .graph
            .neighbours(vertex)
            .iter()
            .filter(|next| instance.is_leaf(vertex) && !instance.is_leaf(next.vertex))
        {
            let detour =
                routes.distance[next.vertex as usize] + unit_costs[next.edge as usize] - distance.unwrap_or(0.0);
            if detour.is_finite() {
                relaxed.costs[next.edge as usize] += flow.priced(flow.demands[vertex as usize]) * detour.max(0.0);
            }
        }
    }
    (relaxed, routes.distance)
}
