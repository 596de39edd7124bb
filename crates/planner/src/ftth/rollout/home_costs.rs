//! What each home costs, with its part of all that its light passes.

use crate::ftth::bill::{Part, for_each_cost};
use crate::ftth::model::Model;
use crate::ftth::network::Network;
use crate::ftth::network::plant::Source;

/// For each premise that is served, the cost of one of its homes. Over all homes it adds up to the bill.
///
/// A route is shared by the homes beyond it, a cabinet's equipment by its area, and the feeders by everyone.
pub(in crate::ftth) fn home_costs(model: &Model, network: &Network) -> Vec<Option<f64>> {
    let (tree, plant) = (&network.tree, network.plant.as_ref());
    let (mut at_vertex, mut everyone) = (vec![0.0; model.problem.vertex_count()], 0.0);
    let mut of_cabinet = vec![0.0; plant.map_or(0, |plant| plant.cabinets.len())];
    for_each_cost(model, network, |part, cost| {
        let vertex = match (part, plant) {
            (Part::Route(node), _) => node,
            (Part::Customer(index), _) => model.customers[index].door,
            (Part::Closure(index), Some(plant)) => plant.closures[index],
            (Part::Chamber(index), Some(plant)) => plant.chambers[index].node,
            (Part::Cabinet(index) | Part::Housing(index), _) => return of_cabinet[index] += cost,
            (Part::Cable(index), Some(plant)) if let Source::Cabinet(cabinet) = plant.cables[index].source => {
                return of_cabinet[cabinet] += cost;
            }
            _ => return everyone += cost,
        };
        match tree.link_to(vertex) {
            Some(link) => at_vertex[vertex as usize] += cost / f64::from(link.demand.max(1)),
            None => everyone += cost,
        }
    });
    for link in &tree.links {
        at_vertex[link.to as usize] += at_vertex[link.from as usize];
    }
    let (mut costs, everyone) = (vec![None; model.town.premises.len()], everyone / tree.homes(model) as f64);
    for (index, customer, _) in tree.served(model) {
        let in_cabinet = plant.and_then(|plant| {
            let cabinet = plant.terminals[plant.light.signals[index]?.terminal].cabinet;
            Some(of_cabinet[cabinet] / f64::from(plant.cabinets[cabinet].demand))
        });
        costs[customer.premise] = Some(at_vertex[customer.door as usize] + in_cabinet.unwrap_or(0.0) + everyone);
    }
    costs
}
