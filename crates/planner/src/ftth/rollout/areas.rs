//! The pieces that a network is built and judged in: the cabinets' areas, or in their place connected clusters of homes.

use spanwright_network::fibre::Drop;

use crate::ftth::network::Billing;

/// Without cabinets, a phase is made of about this many clusters, and the network of at most `MOST_CLUSTERS`.
const CLUSTERS_A_PHASE: f64 = 12.0;
const MOST_CLUSTERS: f64 = 2000.0;

/// Only those in which the work connects homes.
pub(super) struct Areas {
    /// For each drop with such homes.
    pub(super) of_drop: Vec<Option<u32>>,
    /// For each area, its homes, and the cabinet, cluster or phase that it is.
    pub(super) homes: Vec<u64>,
    pub(super) keys: Vec<usize>,
}

impl Areas {
    pub(super) fn new(billing: Billing) -> Self {
        let drops = &billing.network.drops;
        Self::by(
            billing,
            if billing.network.is_pon { drops.iter().map(|drop| drop.cabinet).collect() } else { clusters(billing) },
        )
    }

    /// One for each phase that the drops state, in order. `None` if they state none.
    pub(super) fn of_stated_phases(billing: Billing) -> Option<Self> {
        let network = billing.network;
        let stated = |drop: &Drop| drop.mark.phase.filter(|&phase| phase > 0);
        let last = network.drops.iter().filter_map(stated).max()?;
        // A drop that was added since comes with its cabinet.
        let of_cabinet = |drop: &Drop| network.equipment[drop.cabinet?].mark.phase.filter(|&phase| phase > 0);
        let phase = |drop: &Drop| Some(stated(drop).or_else(|| of_cabinet(drop)).unwrap_or(last) as usize);
        Some(Self::by(billing, network.drops.iter().map(phase).collect()))
    }

    fn by(billing: Billing, of_drop: Vec<Option<usize>>) -> Self {
        let demands = || billing.network.drops.iter().map(|drop| billing.scope.demand(drop));
        let of_drop: Vec<_> =
            of_drop.into_iter().zip(demands()).map(|(key, homes)| key.filter(|_| homes > 0)).collect();
        let mut keys: Vec<usize> = of_drop.iter().flatten().copied().collect();
        keys.sort_unstable();
        keys.dedup();
        let of_drop: Vec<_> = of_drop.iter().map(|key| Some(keys.binary_search(key.as_ref()?).ok()? as u32)).collect();
        let mut homes = vec![0; keys.len()];
        for (area, demand) in of_drop.iter().zip(demands()) {
            if let Some(area) = *area {
                homes[area as usize] += u64::from(demand);
            }
        }
        Self { of_drop, homes, keys }
    }
}

/// For each drop. From the far ends inward, a cluster is closed as soon as it has homes and has cost its share.
fn clusters(billing: Billing) -> Vec<Option<usize>> {
    let (network, order, phases) =
        (billing.network, &billing.measures.forest.order, &billing.catalogue.settings.phases);
    let route_costs: Vec<f64> = (0..network.routes.len()).map(|route| billing.route_cost(route)).collect();
    let drop_costs: Vec<f64> = (0..network.drops.len()).map(|drop| billing.drop_cost(drop)).collect();
    let total: f64 = route_costs.iter().chain(&drop_costs).sum();
    let of_a_phase = phases.budget.unwrap_or(total / f64::from(phases.count.unwrap_or(1))).min(total);
    let share = (of_a_phase / CLUSTERS_A_PHASE).max(total / MOST_CLUSTERS);

    // For each node, what lies beyond it and is in no cluster yet.
    let mut open: Vec<Option<f64>> = vec![None; network.nodes.len()];
    let mut numbers = 0..;
    let mut close_or_pass = |open: &mut [Option<f64>], cost: f64, node: usize| {
        let is_closed = cost >= share || billing.measures.forest.route_to(node).is_none();
        if !is_closed {
            *open[node].get_or_insert(0.0) += cost;
        }
        is_closed.then(|| numbers.next()).flatten()
    };
    let mut of_drop = vec![None; network.drops.len()];
    for (index, drop) in network.drops.iter().enumerate().filter(|(_, drop)| billing.scope.demand(drop) > 0) {
        of_drop[index] = close_or_pass(&mut open, drop_costs[index], drop.node);
    }
    let mut of_node = vec![None; network.nodes.len()];
    for &route in order.iter().rev() {
        let [from, to] = network.routes[route].ends;
        of_node[to] = open[to].and_then(|beyond| close_or_pass(&mut open, beyond + route_costs[route], from));
    }
    for [from, to] in order.iter().map(|&route| network.routes[route].ends) {
        of_node[to] = of_node[to].or(of_node[from]);
    }
    of_drop.into_iter().zip(&network.drops).map(|(own, drop)| own.or(of_node[drop.node])).collect()
}
