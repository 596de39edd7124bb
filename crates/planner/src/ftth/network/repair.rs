//! Bringing a network's fibres, sizes and labels into line with what was moved, added or deleted.

use rustc_hash::{FxHashMap, FxHashSet};
use spanwright_network::fibre::{End, Forest, Kind, Network, Owner, Part, Reading, RouteKind, relabel};
use spanwright_network::{Origin, State};

use super::relight::relight;
use super::{Measures, splice_spares};
use crate::ftth::catalogue::Catalogue;
use crate::settings::Pon;

pub(super) fn repair(reading: &mut Reading, catalogue: &Catalogue) {
    let (network, pon) = (&mut reading.network, &catalogue.settings.pon);
    if !network.is_pon {
        return;
    }
    let (forest, joints) = (Forest::of(network), network.joints.len());
    give_terminals(network, &forest, catalogue);
    remove_misfits(network);
    stretch_cables(network, &forest);
    close_up_fibres(network);
    let homes: u64 = network.drops.iter().map(|drop| u64::from(drop.demand)).sum();
    let to_homes = network.joints.iter().filter(|joint| matches!(joint.to.owner, Owner::Drop(_))).count();
    let is_edited = network.marks().any(|mark| mark.by_hand) || !reading.deleted_drops.is_empty();
    if !is_edited
        && network.joints.len() == joints
        && to_homes as u64 == homes
        && (is_all_fed(network) || is_all_lit(reading.is_edited, network, pon))
    {
        return;
    }
    // Homes that a check left without light are no news. Format 1 cannot tell.
    reading.is_edited |=
        network.joints.len() != joints || (to_homes as u64 != homes && network.revision.rows.is_none());
    remove_idle(network, pon);
    let relit = relight(network, catalogue);
    remove_idle(network, pon);
    give_sizes(network, catalogue);
    let measures = Measures::of(network, pon);
    attenuate(network, &measures, pon);
    splice_spares(network, &measures, catalogue);
    relabel(network, None);
    reading.is_edited |= relit > 0;
    reading.notes.extend((relit > 0).then(|| format!("Circuits that were given other fibres: {relit}.")));
}

/// Whether each fibre and splitter that feeds something is fed, and the other way round.
fn is_all_fed(network: &Network) -> bool {
    let inner = |end: &End| matches!(end.owner, Owner::Cable(_) | Owner::Splitter(_));
    let fed: FxHashSet<End> = network.joints.iter().map(|joint| joint.to).filter(inner).collect();
    let feeding: FxHashSet<End> = network.joints.iter().map(|joint| joint.from.input()).filter(inner).collect();
    fed == feeding
}

/// Spare joints are not fed, but in a design that nobody has touched they are no sign of an edit.
fn is_all_lit(is_edited: bool, network: &Network, pon: &Pon) -> bool {
    !is_edited
        && Measures::of(network, pon).signals.iter().zip(&network.drops).all(|(signal, drop)| signal.lit == drop.demand)
}

/// A drop with no terminal gets the nearest that has ports for it. One that is beyond the reach of its own may go to a
/// terminal that was added.
fn give_terminals(network: &mut Network, forest: &Forest, catalogue: &Catalogue) {
    let (reach, mut used) = (catalogue.settings.pon.drop_reach_m, vec![0; network.equipment.len()]);
    network.drops.iter().for_each(|drop| drop.terminal.into_iter().for_each(|terminal| used[terminal] += drop.demand));
    let is_added: Vec<bool> = used.iter().map(|&used| used == 0).collect();
    let any_added = network.of_kind(Kind::Terminal).any(|(index, _)| is_added[index]);
    for index in 0..network.drops.len() {
        let drop = &network.drops[index];
        let metres = |terminal: usize| forest.metres_between(network.equipment[terminal].node, drop.node);
        if drop.demand == 0 || drop.terminal.is_some_and(|terminal| !any_added || metres(terminal) <= reach) {
            continue;
        }
        let has_room = |&(other, terminal): &(usize, &spanwright_network::fibre::Equipment)| {
            let is_near =
                spanwright_network::plane::apart(network.at(terminal.node), network.at(drop.node)) <= 1.01 * reach;
            let may_take = is_added[other] || (drop.terminal.is_none() && !terminal.is_own);
            is_near && may_take && (terminal.size == 0 || used[other] + drop.demand <= terminal.size)
        };
        let within = network.of_kind(Kind::Terminal).filter(has_room).map(|(other, _)| (other, metres(other)));
        // What was added was added for someone.
        let rank = |&(other, metres): &(usize, f64)| (!is_added[other], metres.to_bits());
        if let Some((terminal, _)) = within.filter(|&(_, metres)| metres <= reach).min_by_key(rank) {
            used[terminal] += drop.demand;
            (network.drops[index].terminal, network.drops[index].cabinet) = (Some(terminal), None);
        }
    }
}

/// Removes the joints whose ends are not at one place, do not exist, or are in use already.
fn remove_misfits(network: &mut Network) {
    let mut joints = std::mem::take(&mut network.joints);
    let (mut sources, mut targets) = (FxHashSet::default(), FxHashSet::default());
    joints.retain(|joint| {
        let fits = |end: End, leaves: bool| match end.owner {
            Owner::Hub(hub) => leaves && network.hubs[hub].node == joint.node,
            Owner::Cable(_) => true,
            Owner::Splitter(index) => {
                let splitter = &network.splitters[index];
                network.equipment[splitter.housing].node == joint.node
                    && end.port <= if leaves { splitter.outputs } else { 1 }
            }
            Owner::Drop(index) => {
                let drop = &network.drops[index];
                !leaves
                    && end.port <= drop.demand
                    && drop.terminal.is_some_and(|at| network.equipment[at].node == joint.node)
            }
        };
        fits(joint.from, true) && fits(joint.to, false) && sources.insert(joint.from) && targets.insert(joint.to)
    });
    network.joints = joints;
}

/// Each cable runs from where it is fed past as many of its taps as one line can. The other joints are removed.
fn stretch_cables(network: &mut Network, forest: &Forest) {
    let (mut starts, mut taps) = (vec![None; network.cables.len()], vec![Vec::new(); network.cables.len()]);
    for joint in &network.joints {
        if let Owner::Cable(cable) = joint.to.owner {
            starts[cable].get_or_insert(joint.node);
        }
        if let Owner::Cable(cable) = joint.from.owner {
            taps[cable].push(joint.node);
        }
    }
    let mut is_passed: FxHashSet<(usize, usize)> = FxHashSet::default();
    for (index, cable) in network.cables.iter_mut().enumerate() {
        let (start, taps) = (starts[index].unwrap_or(cable.ends[0]), &taps[index]);
        let passed = |end: usize| {
            let nodes: FxHashSet<usize> =
                forest.path(start, end).into_iter().flatten().map(|step| step.1).chain([end]).collect();
            taps.iter().copied().filter(|tap| nodes.contains(tap)).collect::<Vec<_>>()
        };
        cable.ends[0] = start;
        let mut reached = passed(cable.ends[1]);
        // Where a trench is missing, the cable stays as it is and is named for that.
        if taps.iter().any(|&tap| !forest.joins(start, tap)) {
            reached.clone_from(taps);
        } else if reached.len() < taps.len() || !(cable.mark.is_fixed() || taps.contains(&cable.ends[1])) {
            let ends: FxHashSet<usize> = taps.iter().copied().filter(|&tap| tap != start).collect();
            if let Some(end) = ends.into_iter().max_by_key(|&end| (passed(end).len(), end)) {
                (cable.ends[1], reached) = (end, passed(end));
            }
        }
        is_passed.extend(reached.into_iter().map(|node| (index, node)));
    }
    let cables = &network.cables;
    network.joints.retain(|joint| {
        !matches!(joint.from.owner, Owner::Cable(cable) if !is_passed.contains(&(cable, joint.node)))
            && !matches!(joint.to.owner, Owner::Cable(cable) if cables[cable].ends[0] != joint.node)
    });
}

/// In a cable that was made smaller, moves the circuits on its lost fibres to the lowest free ones.
fn close_up_fibres(network: &mut Network) {
    let ends = || network.joints.iter().flat_map(|joint| [joint.from, joint.to]);
    let is_lost =
        |end: &End| matches!(end.owner, Owner::Cable(cable) if (1..end.port).contains(&network.cables[cable].size));
    let mut lost: Vec<End> = ends().filter(is_lost).collect();
    if lost.is_empty() {
        return;
    }
    lost.sort_unstable();
    lost.dedup();
    let mut taken: FxHashSet<End> = ends().filter(|end| !is_lost(end)).collect();
    let free =
        |end: End| Some((end, (1..u32::MAX).map(|port| end.owner.port(port)).find(|&other| taken.insert(other))?));
    let moves: FxHashMap<End, End> = lost.into_iter().filter_map(free).collect();
    for end in network.joints.iter_mut().flat_map(|joint| [&mut joint.from, &mut joint.to]) {
        *end = moves.get(end).copied().unwrap_or(*end);
    }
}

/// Removes the joints and splitters that lead to no home, unless they are built or recorded.
fn remove_idle(network: &mut Network, pon: &Pon) {
    let measures = Measures::of(network, pon);
    let stays = |(joint, purpose): (&spanwright_network::fibre::Joint, &Option<_>)| {
        joint.state.is_built() || joint.origin == Origin::Recorded || purpose.is_some()
    };
    let joints: Vec<bool> = network.joints.iter().zip(&measures.purposes).map(stays).collect();
    let mut splitters: Vec<bool> = network.splitters.iter().map(|splitter| splitter.mark.state.is_built()).collect();
    for (joint, _) in network.joints.iter().zip(&joints).filter(|(_, stays)| **stays) {
        if let Owner::Splitter(splitter) = joint.from.owner {
            splitters[splitter] = true;
        }
    }
    network.retain(|part| match part {
        Part::Joint(index) => joints[index],
        Part::Splitter(index) => splitters[index],
        _ => true,
    });
}

/// What was added with no size gets the cheapest that will do.
fn give_sizes(network: &mut Network, catalogue: &Catalogue) {
    let measures = Measures::of(network, &catalogue.settings.pon);
    for (item, &used) in network.equipment.iter_mut().zip(&measures.used) {
        if item.size == 0 && matches!(item.kind, Kind::Cabinet | Kind::Terminal) {
            item.size = catalogue.sizes(item.kind).capacity(used.max(1));
        }
        if item.split == 0 && item.kind == Kind::Cabinet {
            item.split = catalogue.settings.pon.cabinet_split();
        }
        if item.purpose.is_empty() && item.kind == Kind::Chamber {
            "spacing".clone_into(&mut item.purpose);
        }
    }
    let mut highest = vec![0; network.cables.len()];
    for joint in &network.joints {
        if let Owner::Cable(cable) = joint.to.owner {
            highest[cable] = highest[cable].max(joint.to.port);
        }
    }
    for (cable, fibres) in network.cables.iter_mut().zip(highest).filter(|(cable, _)| cable.size == 0) {
        let (sizes, unit) = catalogue.tier(cable.cabinet.is_none());
        cable.size = sizes.capacity(fibres.div_ceil(unit).clamp(1, sizes.most()));
    }
}

/// Adds whole decibels at each port of a hub whose nearest home gets too much light. Says whether there was any.
pub(in crate::ftth) fn attenuate(network: &mut Network, measures: &Measures, pon: &Pon) -> bool {
    let mut excess: FxHashMap<usize, f64> = FxHashMap::default();
    for (index, _) in network.joints.iter().enumerate().filter(|(_, joint)| matches!(joint.to.owner, Owner::Drop(_))) {
        let Some((light, loss_db)) = measures.lights[index].zip(measures.loss_db(network, index, pon)) else {
            continue;
        };
        let more_db = (pon.least_loss() - loss_db - 1e-6).ceil();
        // What is built was accepted as it is.
        if more_db > 0.0 && !network.joints[index].state.is_built() {
            excess.entry(light.first).and_modify(|most| *most = most.max(more_db)).or_insert(more_db);
        }
    }
    for (&first, more_db) in &excess {
        network.joints[first].attenuator_db += more_db;
        network.joints[first].state = State::New;
    }
    !excess.is_empty()
}

/// Gives each trench the cheapest bundles for what it holds, beyond those that are built.
pub(in crate::ftth) fn lay_tubes(network: &mut Network, measures: &Measures, catalogue: &Catalogue) {
    let is_counted = network.is_pon && !catalogue.bundles.sizes().is_empty();
    for (route, tubes) in network.routes.iter_mut().zip(&measures.tubes_to_lay) {
        let more = |built: u32| built + catalogue.bundles.capacity(tubes.saturating_sub(built));
        let built = if route.mark.state.is_built() { route.built_tubes } else { Some(0) };
        route.tubes = match route.terms.kind {
            // Those of a duct lie in a trench beside it.
            RouteKind::Duct => route.tubes.or(route.built_tubes),
            kind if is_counted && kind.is_dug() => built.map(more),
            _ => route.built_tubes,
        };
    }
}

/// Puts each joint after the one that feeds it. The measures follow.
pub(in crate::ftth) fn in_order_of_light(network: &mut Network, measures: &mut Measures) {
    let mut order: Vec<usize> = (0..network.joints.len()).collect();
    order.sort_by_key(|&index| measures.lights[index].map_or(u32::MAX, |light| light.joints));
    let mut places = vec![0; order.len()];
    order.iter().enumerate().for_each(|(place, &index)| places[index] = place);
    network.joints = order.iter().map(|&index| network.joints[index]).collect();
    measures.purposes = order.iter().map(|&index| measures.purposes[index]).collect();
    measures.lights = order.iter().map(|&index| measures.lights[index]).collect();
    measures.lights.iter_mut().flatten().for_each(|light| light.first = places[light.first]);
    measures.feeds.values_mut().for_each(|index| *index = places[*index]);
}
