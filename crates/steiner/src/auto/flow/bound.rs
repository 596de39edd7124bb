//! A lower bound with flow: the cheapest tree on fixed costs, plus each demand's cheapest route, plus detours.
//!
//! No route in a tree is cheaper than the cheapest in the graph, so that cost can be charged to the vertex itself. What
//! is left has no flow. Capacities, reuse and overflow only add to a tree's cost, and are left out.

use crate::budget::Budget;
use crate::control::Run;
use crate::instance::Instance;
use crate::methods::Outcome;
use crate::shortest_paths::ShortestPaths;
use crate::tree::Tree;

use super::super::cut_lp::CutLp;
use super::super::dual::Dual;
use super::super::dual_ascent::Ascent;
use super::super::fixed;
use super::detours;
use super::junctions::Junctions;
use super::network::Network;

/// Solves the relaxation with about `work` steps of search. Its tree is one of the network, but may break capacities.
pub(super) fn relax(network: Network, work: u64, run: &Run) -> Outcome {
    fixed::solve(&relaxation(network).0, None, work, run)
}

/// The relaxation, for its linear program.
pub(super) struct Relaxed<'a> {
    network: Network<'a>,
    instance: Instance,
    /// The cost of each vertex's cheapest route for a unit of flow.
    distance: Vec<f64>,
}

impl<'a> Relaxed<'a> {
    pub(super) fn new(network: Network<'a>) -> Self {
        let (instance, distance) = relaxation(network);
        Self { network, instance, distance }
    }

    /// It is strongest if `tree` is a good one.
    pub(super) fn program(&self, tree: &Tree, run: &Run) -> CutLp<'_> {
        CutLp::new(&self.instance, self.network.root, tree, &mut Budget::unlimited(run))
    }

    /// The ascent from which the program would start.
    pub(super) fn ascend(&self, tree: &Tree, run: &Run) -> Dual {
        let (root, rooted) = (self.network.root, self.network.rooted(tree));
        let (mut ascent, _) = Ascent::new(&self.instance, Some(root));
        ascent.guide = self.instance.graph.vertices().map(|vertex| rooted.parent(vertex)).collect();
        ascent.run(1.25, &mut Budget::unlimited(run));
        Dual::rooted(ascent, root)
    }

    /// The bound of some duals of the program, with detours counted too.
    pub(super) fn with_detours(&self, dual: &Dual, tree: &Tree, work: u64, run: &Run) -> f64 {
        dual.bound + detours::bound(&Junctions::new(self.network, tree, dual, &self.distance), work, run)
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
