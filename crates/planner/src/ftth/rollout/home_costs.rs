//! What each home costs, with its part of all that its light passes.

use spanwright_network::fibre::{Kind, Part};

use crate::ftth::network::Billing;

/// Who shares a cost.
enum Payers {
    Drop(usize),
    Beyond(usize),
    Cabinet(usize),
    Everyone,
}

/// For each drop, the cost of one of the homes that the work connects. Over all of them it adds up to the bill.
///
/// A route is shared by the homes beyond it, a cabinet's equipment by its area, and the feeders by everyone.
pub(in crate::ftth) fn home_costs(billing: Billing) -> Vec<Option<f64>> {
    let Billing { network, measures, scope, .. } = billing;
    let mut in_cabinet = vec![0; network.equipment.len()];
    for drop in &network.drops {
        drop.cabinet.into_iter().for_each(|cabinet| in_cabinet[cabinet] += scope.demand(drop));
    }
    let (mut of_drop, mut at_node) = (vec![0.0; network.drops.len()], vec![0.0; network.nodes.len()]);
    let (mut of_cabinet, mut everyone) = (vec![0.0; network.equipment.len()], 0.0);
    billing.for_each_cost(|part, cost| {
        let (account, homes) = match payers(billing, part) {
            Payers::Drop(drop) => (&mut of_drop[drop], scope.demand(&network.drops[drop])),
            Payers::Beyond(node) if measures.forest.route_to(node).is_some() => {
                (&mut at_node[node], measures.loads[node].demand() - billing.load_before(node).demand())
            }
            Payers::Cabinet(cabinet) => (&mut of_cabinet[cabinet], in_cabinet[cabinet]),
            Payers::Beyond(_) | Payers::Everyone => return everyone += cost,
        };
        if homes > 0 { *account += cost / f64::from(homes) } else { everyone += cost }
    });
    for [from, to] in measures.forest.order.iter().map(|&route| network.routes[route].ends) {
        at_node[to] += at_node[from];
    }
    let everyone = everyone / billing.homes() as f64;
    let costs = network.drops.iter().zip(of_drop).map(|(drop, own)| {
        let in_cabinet = drop.cabinet.map_or(0.0, |cabinet| of_cabinet[cabinet]);
        (scope.demand(drop) > 0).then(|| own + at_node[drop.node] + in_cabinet + everyone)
    });
    costs.collect()
}

fn payers(Billing { network, measures, .. }: Billing, part: Part) -> Payers {
    let housed_in = |index: usize| {
        let item = &network.equipment[index];
        if item.kind == Kind::Cabinet { Some(index) } else { item.cabinet }
    };
    let cabinet = match part {
        Part::Drop(index) => return Payers::Drop(index),
        Part::Route(index) => return Payers::Beyond(network.routes[index].ends[1]),
        Part::Equipment(index) if matches!(network.equipment[index].kind, Kind::Closure | Kind::Chamber) => {
            return Payers::Beyond(network.equipment[index].node);
        }
        Part::Equipment(index) => housed_in(index),
        Part::Splitter(index) => housed_in(network.splitters[index].housing),
        Part::Cable(index) => network.cables[index].cabinet,
        Part::Joint(index) => measures.purposes[index].and_then(|purpose| network.drops[purpose.drop].cabinet),
    };
    cabinet.map_or(Payers::Everyone, Payers::Cabinet)
}
