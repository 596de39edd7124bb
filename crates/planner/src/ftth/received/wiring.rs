//! Assuming the joints of a received network, from each home to a port of its hub.

use spanwright_network::Origin;
use spanwright_network::fibre::{Kind, Network, Owner};

use super::seating::Split;
use crate::ftth::catalogue::Catalogue;
use crate::ftth::network::{Lead, Measures, Splicer, attenuate, splice_spares};

/// How the light comes to a terminal or a cabinet.
#[derive(Clone, Default)]
pub(super) struct Supply {
    /// From its own towards the source.
    pub(super) cables: Vec<usize>,
    /// A terminal's cabinet, or a cabinet's hub.
    pub(super) source: Option<usize>,
    pub(super) split: Split,
    /// Whether the records give that split.
    pub(super) is_stated: bool,
}

/// `supplies` are of each piece of equipment. A splitter that is assumed is the largest that keeps the loss budget.
pub(super) fn wire(network: &mut Network, supplies: &mut [Supply], catalogue: &Catalogue) -> Measures {
    let (pon, recorded) = (&catalogue.settings.pon, network.joints.len());
    let mut measures = Measures::of(network, pon);
    if !network.is_pon {
        return measures;
    }
    let unlit = (recorded > 0).then_some(measures);
    loop {
        network.joints.truncate(recorded);
        network.splitters.clear();
        join_up(network, supplies, Splicer::new(network, unlit.as_ref(), catalogue), catalogue);
        measures = Measures::of(network, pon);
        if !shrink_splitters(network, &measures, supplies, catalogue) {
            break;
        }
    }
    grow_cables(network, catalogue);
    if attenuate(network, &measures, pon) | splice_spares(network, &measures, catalogue) {
        measures = Measures::of(network, pon);
    }
    network
        .joints
        .iter_mut()
        .filter(|joint| joint.origin == Origin::Own)
        .for_each(|joint| joint.origin = Origin::Assumed);
    for splitter in &mut network.splitters {
        splitter.mark.origin = if supplies[splitter.housing].is_stated { Origin::Recorded } else { Origin::Assumed };
    }
    measures
}

fn join_up(network: &mut Network, supplies: &[Supply], mut splicer: Splicer, catalogue: &Catalogue) {
    let (mut splitters, mut homes) = (vec![None; supplies.len()], vec![0; supplies.len()]);
    let mut drops: Vec<(usize, usize)> =
        network.drops.iter().zip(0..).filter_map(|(drop, index)| Some((drop.terminal?, index))).collect();
    for &(terminal, drop) in &drops {
        homes[terminal] += network.drops[drop].demand;
    }
    drops.sort_by_key(|&(terminal, _)| (supplies[terminal].source, terminal));
    for (terminal, drop) in drops {
        let own = &supplies[terminal];
        let Some((cabinet, hub)) = own.source.and_then(|cabinet| Some((cabinet, supplies[cabinet].source?))) else {
            continue;
        };
        let (item, outputs) = (&network.equipment[terminal], own.split.outputs);
        let (node, reserved) =
            (item.node, catalogue.reserved([homes[terminal].div_ceil(outputs), homes[terminal], item.size], outputs));
        let (demand, businesses) = (network.drops[drop].demand, network.drops[drop].businesses);
        for home in 1..=demand {
            let is_split = !catalogue.settings.pon.unsplit_businesses || home <= demand - businesses;
            let mut light = || {
                let mut lead = Lead { end: Owner::Drop(drop).port(home), node, attenuator_db: 0.0, terminal };
                if is_split && outputs > 1 {
                    lead = splicer.split(network, lead, (terminal, outputs), &mut splitters[terminal])?;
                }
                lead = splicer.carry_along(network, lead, own.cables.iter().copied(), reserved)?;
                if is_split && !own.split.is_direct && supplies[cabinet].split.outputs > 1 {
                    lead = splicer.split(
                        network,
                        lead,
                        (cabinet, supplies[cabinet].split.outputs),
                        &mut splitters[cabinet],
                    )?;
                }
                lead = splicer.carry_along(network, lead, supplies[cabinet].cables.iter().copied(), 1)?;
                splicer.plug(network, lead, hub);
                Some(())
            };
            light();
        }
    }
}

/// Says whether any became smaller.
fn shrink_splitters(
    network: &mut Network,
    measures: &Measures,
    supplies: &mut [Supply],
    catalogue: &Catalogue,
) -> bool {
    let (pon, before) =
        (&catalogue.settings.pon, supplies.iter().map(|supply| supply.split.outputs).collect::<Vec<_>>());
    for (drop, signal) in
        network.drops.iter().zip(&measures.signals).filter(|(_, signal)| signal.loss_db > pon.budget())
    {
        let Some((terminal, cabinet)) = drop.terminal.zip(drop.cabinet) else { continue };
        let housing = if supplies[terminal].split.is_direct { terminal } else { cabinet };
        let saves = |&smaller: &u32| {
            pon.splitter_loss(before[housing]) - pon.splitter_loss(smaller) >= signal.loss_db - pon.budget()
        };
        let supply = &mut supplies[housing];
        if let Some(smaller) = pon.splitters_up_to(before[housing]).find(saves).filter(|_| !supply.is_stated) {
            supply.split.outputs = supply.split.outputs.min(smaller);
        }
    }
    for (item, supply) in network.equipment.iter_mut().zip(&*supplies).filter(|(item, _)| item.kind == Kind::Cabinet) {
        item.split = supply.split.outputs;
    }
    supplies.iter().zip(before).any(|(supply, before)| supply.split.outputs < before)
}

/// A cable whose size is assumed holds all that it has been given.
fn grow_cables(network: &mut Network, catalogue: &Catalogue) {
    let mut highest = vec![0; network.cables.len()];
    for end in network.joints.iter().flat_map(|joint| [joint.from, joint.to]) {
        if let Owner::Cable(cable) = end.owner {
            highest[cable] = highest[cable].max(end.port);
        }
    }
    for (cable, fibres) in
        network.cables.iter_mut().zip(highest).filter(|(cable, _)| cable.mark.origin != Origin::Recorded)
    {
        let (sizes, unit) = catalogue.tier(cable.cabinet.is_none());
        cable.size = cable.size.max(sizes.capacity(fibres.div_ceil(unit)));
    }
}
