//! What else must stand, where single items were marked as built.

use spanwright_network::State;
use spanwright_network::fibre::{Forest, Network, Owner, Reading};

use super::Measures;
use crate::design::grouped;
use crate::settings::Pon;

pub(super) fn close_up(reading: &mut Reading, pon: &Pon) {
    let network = &mut reading.network;
    if !network.marks().any(|mark| mark.state.is_built()) {
        return;
    }
    mark_joints(network, pon);
    let (routes, corrected) = (mark_routes(network), reading.edits.iter().filter(|edit| edit.is_built).count());
    let notes = [
        (routes, "Trenches that lead to something built, and so are taken as built too"),
        (corrected, "Built items that were edited in the file, which corrects what stands and is not billed"),
    ];
    let notes = notes.into_iter().filter(|(count, _)| *count > 0);
    reading.notes.extend(notes.map(|(count, words)| format!("{words}: {}.", grouped(count as f64))));
}

/// The joints on the way to a built home are made, if all that they join stands.
fn mark_joints(network: &mut Network, pon: &Pon) {
    let is_unmarked = |&index: &usize| {
        let joint = &network.joints[index];
        let is_served = |drop: usize| joint.to.port <= network.drops[drop].built_demand;
        !joint.state.is_built() && matches!(joint.to.owner, Owner::Drop(drop) if is_served(drop))
    };
    let unmarked: Vec<usize> = (0..network.joints.len()).filter(is_unmarked).collect();
    if unmarked.is_empty() {
        return;
    }
    let measures = Measures::of(network, pon);
    for last in unmarked.into_iter().filter(|&last| measures.lights[last].is_some()) {
        let way: Vec<usize> =
            std::iter::successors(Some(last), |&joint| measures.joint_before(network, joint)).collect();
        if way.iter().all(|&joint| network.state_of(network.joints[joint].from.owner).is_built()) {
            for joint in way {
                network.joints[joint].state = State::Built;
            }
        }
    }
}

/// Returns how many routes it has marked.
pub(in crate::ftth) fn mark_routes(network: &mut Network) -> usize {
    let (mut is_needed, mut count) = (vec![false; network.nodes.len()], 0);
    network.drops.iter().for_each(|drop| is_needed[drop.node] |= drop.mark.state.is_built());
    network.equipment.iter().for_each(|item| is_needed[item.node] |= item.mark.state.is_built());
    for cable in network.cables.iter().filter(|cable| cable.mark.state.is_built()) {
        cable.ends.into_iter().for_each(|end| is_needed[end] = true);
    }
    for &index in Forest::of(network).order.iter().rev() {
        let route = &mut network.routes[index];
        if is_needed[route.ends[1]] || route.mark.state.is_built() {
            count += usize::from(!route.mark.state.is_built());
            (route.mark.state, is_needed[route.ends[0]]) = (State::Built, true);
            route.built_tubes = route.built_tubes.or(route.tubes);
        }
    }
    count
}
