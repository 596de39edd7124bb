//! The pieces that a network is built and judged in: the cabinets' areas, or in their place connected clusters of homes.

use crate::ftth::model::Model;
use crate::ftth::network::Network;

/// Without cabinets, a phase is made of about this many clusters, and the network of at most `MOST_CLUSTERS`.
const CLUSTERS_A_PHASE: f64 = 12.0;
const MOST_CLUSTERS: f64 = 2000.0;

pub(in crate::ftth) struct Areas {
    /// For each customer that is served.
    pub(super) of_customer: Vec<u32>,
    /// For each area.
    pub(in crate::ftth) homes: Vec<u64>,
}

impl Areas {
    pub(super) fn new(model: &Model, network: &Network) -> Self {
        let mut of_customer = vec![0; model.customers.len()];
        let count = if let Some(plant) = &network.plant {
            for terminal in &plant.terminals {
                terminal.customers.iter().for_each(|&customer| of_customer[customer] = terminal.cabinet as u32);
            }
            plant.cabinets.len()
        } else {
            let (of_vertex, count) = clusters(model, network);
            for (index, customer, _) in network.tree.served(model) {
                of_customer[index] = of_vertex[customer.door as usize];
            }
            count
        };
        let mut homes = vec![0; count];
        for (index, customer, _) in network.tree.served(model) {
            homes[of_customer[index] as usize] += u64::from(customer.demand);
        }
        Self { of_customer, homes }
    }
}

/// From the far ends inward, a cluster is closed as soon as it has homes and has cost its share.
fn clusters(model: &Model, network: &Network) -> (Vec<u32>, usize) {
    let (links, phases) = (&network.tree.links, &model.settings.phases);
    let total: f64 = links.iter().map(|link| model.way(link.edge).cost()).sum();
    let of_a_phase = phases.budget.unwrap_or(total / f64::from(phases.count.unwrap_or(1))).min(total);
    let share = (of_a_phase / CLUSTERS_A_PHASE).max(total / MOST_CLUSTERS);
    let vertices = model.problem.vertex_count();
    let (mut open, mut cluster, mut count) = (vec![(0.0, false); vertices], vec![None; vertices], 0);
    for link in links.iter().rev() {
        let (cost, has_homes) = open[link.to as usize];
        let (cost, has_homes) = (cost + model.way(link.edge).cost(), has_homes || !model.is_street(link.to));
        if has_homes && (cost >= share || network.tree.link_to(link.from).is_none()) {
            cluster[link.to as usize] = Some(count);
            count += 1;
        } else if has_homes {
            open[link.from as usize] = (open[link.from as usize].0 + cost, true);
        }
    }
    for link in links {
        cluster[link.to as usize] = cluster[link.to as usize].or(cluster[link.from as usize]);
    }
    (cluster.into_iter().map(Option::unwrap_or_default).collect(), count as usize)
}
