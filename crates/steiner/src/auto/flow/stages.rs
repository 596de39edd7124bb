//! How much work the search with flow gives to each of its parts.
//!
//! A small network gets all that its effort level allows at once. A large one first gets much less, as that nearly always
//! proves it close enough, and the rest only if it does not. A huge one gets only what needs little memory.

use super::network::Network;
use crate::auto::scale::work_allowed;
use crate::flow::EdgeFlow;
use crate::options::Effort;

/// The proved gap above which a large network is searched on; and with prizes, where most of it is the bound's.
const CLOSE_ENOUGH: [f64; 2] = [0.0175, 0.035];
/// A network with at most this many edges is small.
const SMALL: f64 = 20_000.0;
/// At fast effort, a network of at most this many edges with capacities gets this many steps of annealing for each.
const TINY: u64 = 1_000;
const STEPS_IF_LIMITED: u64 = 10_000;
/// With more edges, the linear program and the chains of annealing would together need gigabytes.
const HUGE: u64 = 1_500_000;

/// In steps. Annealing runs beside the linear program, and then beside the detours.
#[derive(Clone, Copy)]
pub(super) struct Stage {
    /// With none, one ascent stands in for it.
    pub(super) program: u64,
    pub(super) detours: u64,
    pub(super) annealing: u64,
    /// The passes of the annealing of all routes, which comes first.
    pub(super) route_sweeps: usize,
}

pub(super) struct Stages {
    /// For the search on fixed costs.
    pub(super) relaxation: u64,
    pub(super) first: Stage,
    pub(super) second: Option<Stage>,
    pub(super) close_enough: f64,
    /// Of annealing, between two merges.
    pub(super) round: u64,
}

impl Stages {
    /// A descent cannot swap who takes which full route, and ends far from the best.
    pub(super) fn fast_annealing(network: Network) -> u64 {
        let edges = network.instance.graph.edge_count() as u64;
        let is_limited = network.flow.edges.iter().any(EdgeFlow::is_limited);
        if edges <= TINY && is_limited && network.cycle_count() > 0 { STEPS_IF_LIMITED * edges } else { 0 }
    }

    pub(super) fn new(network: Network, effort: Effort) -> Self {
        let (work, edges) = (work_allowed(network.instance, effort), network.instance.graph.edge_count() as u64);
        // A handful of cycles has few trees, and needs less than its effort level allows.
        let cycles = network.cycle_count();
        let annealing = work.min(cycles.saturating_pow(3).saturating_mul(2000).saturating_add(30_000 * cycles));
        let all = Stage { program: work * 2 / 3, detours: work, annealing, route_sweeps: 30 };
        let (share, round) = (SMALL / edges as f64, (300 * edges).max(1 << 22));
        let close_enough = CLOSE_ENOUGH[usize::from(network.instance.has_prizes())];
        if share >= 1.0 || effort != Effort::Normal {
            return Self { relaxation: work / 16, first: all, second: None, close_enough, round };
        }
        let bound = (330 * edges).max(50_000_000);
        if edges > HUGE {
            let first = Stage { program: 0, detours: bound, annealing: 0, route_sweeps: 10 };
            return Self { relaxation: 0, first, second: None, close_enough, round };
        }
        // At least what keeps the second thread busy beside the bounds.
        let early = ((annealing as f64 * share * share) as u64).max(bound).min(annealing);
        let first = Stage { program: bound, detours: bound, annealing: early, route_sweeps: 10 };
        let second =
            Stage { program: all.program.saturating_sub(bound), annealing: annealing - first.annealing, ..all };
        Self { relaxation: work / 32, first, second: Some(second), close_enough, round }
    }
}
