//! Keeping the groups of an earlier design, as far as they still hold.

use super::grouping::{Demand, Facilities, Group};
use crate::ftth::layout::LEEWAY_M;
use crate::ftth::layout::Tree;
use crate::ftth::model::{Ground, Model};
use crate::streets::apart;

/// The earlier groups whose site the tree still holds, with the members that they still reach and have room for. A
/// newcomer joins the nearest that can take it. A pin with no facility frees the group beside it to move there.
///
/// `nodes` has each demand's node. Also returns the demands that are left over.
pub(super) fn keep(
    (model, tree): (&Model, &Tree),
    mut groups: Vec<Group>,
    (demands, nodes): (&[Demand], &[u32]),
    pins: &[u32],
    facilities: &impl Facilities,
) -> (Vec<Group>, Vec<usize>) {
    let (graph, capacity) = (&model.town.graph, facilities.terms().capacity);
    groups.retain(|group| tree.holds(group.node) && model.town.sites.ground(group.node) != Ground::Sealed);
    // Whether each demand's fate is decided.
    let (mut settled, mut left) = (vec![false; demands.len()], Vec::new());
    for &pin in pins {
        let distance = |group: &Group| {
            let members = group.members.iter().map(|&member| nodes[member]);
            members.chain([group.node]).map(|node| apart(graph.at(node), graph.at(pin))).fold(f64::INFINITY, f64::min)
        };
        let unpinned = (0..groups.len()).filter(|&index| !pins.contains(&groups[index].node));
        let nearest = unpinned.min_by(|&a, &b| distance(&groups[a]).total_cmp(&distance(&groups[b])));
        if let Some(nearest) = nearest.filter(|_| groups.iter().all(|group| group.node != pin)) {
            left.extend(groups.remove(nearest).members);
        }
    }
    for &demand in &left {
        settled[demand] = true;
    }

    let way_to = |site: u32, demand: usize| {
        let (reach, uses) = (facilities.reach(site), demands[demand].uses);
        let is_near = apart(graph.at(site), graph.at(nodes[demand])) <= 1.01 * reach[0];
        let metres = is_near.then(|| tree.metres_between(site, nodes[demand]))?;
        (site == nodes[demand] || (0..2).all(|kind| metres + uses[kind] <= reach[kind] + LEEWAY_M)).then_some(metres)
    };
    let mut loads = vec![0; groups.len()];
    for (group, load) in groups.iter_mut().zip(&mut loads) {
        group.members.retain(|&demand| {
            let stays =
                (*load == 0 || *load + demands[demand].load <= capacity) && way_to(group.node, demand).is_some();
            *load += if stays { demands[demand].load } else { 0 };
            settled[demand] |= stays;
            stays
        });
    }
    for demand in (0..demands.len()).filter(|&demand| !settled[demand]) {
        let roomy =
            (0..groups.len()).filter(|&index| loads[index] > 0 && loads[index] + demands[demand].load <= capacity);
        let within = roomy.filter_map(|index| Some((index, way_to(groups[index].node, demand)?)));
        if let Some((index, _)) = within.min_by(|a, b| a.1.total_cmp(&b.1)) {
            loads[index] += demands[demand].load;
            groups[index].members.push(demand);
        } else {
            left.push(demand);
        }
    }
    groups.retain(|group| !group.members.is_empty());
    (groups, left)
}
