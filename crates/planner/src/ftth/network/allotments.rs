//! The fibres that each terminal keeps in the cables from its cabinet: those that it lights, and its spares.
//!
//! They are not stored, but follow from the joints: a terminal has the tubes of its lit fibres, and the free ones after them.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use spanwright_network::fibre::{End, Joint, Network, Owner, Part};
use spanwright_network::{Origin, State};

use super::Measures;
use crate::ftth::catalogue::Catalogue;

#[derive(Clone, Default)]
pub(in crate::ftth) struct Allotments {
    /// By cable and terminal, in rising order.
    pub(in crate::ftth) fibres: BTreeMap<(usize, usize), Vec<u32>>,
    /// The cables in which two terminals share a tube, and those with too few fibres for their terminals' spares.
    pub(super) shared: Vec<usize>,
    pub(super) short: Vec<usize>,
}

/// The terminal that a joint's light goes to, if that joint feeds a distribution cable.
fn terminal_of(network: &Network, measures: &Measures, joint: usize) -> Option<(usize, usize)> {
    let Owner::Cable(cable) = network.joints[joint].to.owner else { return None };
    network.cables[cable].cabinet?;
    Some((cable, network.drops[measures.purposes[joint]?.drop].terminal?))
}

impl Allotments {
    pub(in crate::ftth) fn of(network: &Network, measures: &Measures, catalogue: &Catalogue) -> Self {
        let (mut own, tube) = (Self::default(), catalogue.tube);
        let (mut lit, mut splits) = (vec![0; network.equipment.len()], vec![1; network.equipment.len()]);
        network.splitters.iter().for_each(|splitter| splits[splitter.housing] = splitter.outputs);
        for (index, joint) in network.joints.iter().enumerate() {
            let Some(key) = terminal_of(network, measures, index) else { continue };
            own.fibres.entry(key).or_default().push(joint.to.port);
            lit[key.1] +=
                u32::from(!matches!(joint.from.owner, Owner::Cable(cable) if network.cables[cable].cabinet.is_some()));
        }
        own.fibres.values_mut().for_each(|fibres| fibres.sort_unstable());
        if !catalogue.reserves() {
            return own;
        }
        let mut entries: Vec<_> = own.fibres.iter_mut().collect();
        entries.sort_by_key(|((cable, _), fibres)| (*cable, fibres[0]));
        for takers in entries.chunk_by_mut(|a, b| a.0.0 == b.0.0) {
            let cable = takers[0].0.0;
            // Tubes count from 0 here, and without whole tubes each is one fibre.
            let (count, mut taken) = (network.cables[cable].size / tube, FxHashSet::default());
            let mut tubes: Vec<Vec<u32>> = Vec::new();
            for (_, fibres) in &*takers {
                let mut held: Vec<u32> = fibres.iter().map(|fibre| (fibre - 1) / tube).collect();
                held.dedup();
                own.shared.extend(held.iter().filter(|&&held| !taken.insert(held)).map(|_| cable));
                tubes.push(held);
            }
            for (((_, terminal), fibres), mut held) in takers.iter_mut().zip(tubes) {
                let (here, item) = (fibres.len() as u32, &network.equipment[*terminal]);
                let whole = catalogue.reserved([here, measures.used[*terminal], item.size], splits[*terminal]);
                let wanted = (if here < lit[*terminal] { here } else { whole }).div_ceil(tube) as usize;
                let free = (held[0]..count).chain(0..held[0].min(count)).filter(|&other| taken.insert(other));
                let more: Vec<u32> = free.take(wanted.saturating_sub(held.len())).collect();
                held.extend(more);
                own.short.extend((held.len() < wanted).then_some(cable));
                held.sort_unstable();
                **fibres = held.into_iter().flat_map(|held| held * tube + 1..=(held + 1) * tube).collect();
            }
        }
        own.shared.dedup();
        own.short.dedup();
        own
    }
}

/// Splices each terminal's spares through to its cabinet, in place of any such joints that are only planned. Says whether
/// there are or were any.
pub(in crate::ftth) fn splice_spares(network: &mut Network, measures: &Measures, catalogue: &Catalogue) -> bool {
    let is_planned = |(joint, purpose): (&Joint, &Option<_>)| {
        purpose.is_none()
            && !joint.state.is_built()
            && joint.origin != Origin::Recorded
            && joins_distribution(network, joint)
    };
    let planned: Vec<bool> = network.joints.iter().zip(&measures.purposes).map(is_planned).collect();
    let mut spares = Vec::new();
    if catalogue.reserves() {
        let kept = || network.joints.iter().zip(&planned).filter(|(_, planned)| !**planned).map(|(joint, _)| joint);
        let [mut feeding, mut fed]: [FxHashSet<End>; 2] =
            [kept().map(|joint| joint.from).collect(), kept().map(|joint| joint.to).collect()];
        let (allotments, mut seen) = (Allotments::of(network, measures, catalogue), FxHashSet::default());
        for (index, joint) in network.joints.iter().enumerate() {
            let (Owner::Cable(parent), Some((cable, terminal))) =
                (joint.from.owner, terminal_of(network, measures, index))
            else {
                continue;
            };
            let Some(before) = allotments.fibres.get(&(parent, terminal)).filter(|_| seen.insert((cable, terminal)))
            else {
                continue;
            };
            let free = |owner: usize, fibres: &[u32], used: &FxHashSet<End>| -> Vec<End> {
                let ends = fibres.iter().filter(|&&fibre| fibre <= network.cables[owner].size);
                ends.map(|&fibre| Owner::Cable(owner).port(fibre)).filter(|end| !used.contains(end)).collect()
            };
            for (from, to) in free(parent, before, &feeding).into_iter().zip(free(
                cable,
                &allotments.fibres[&(cable, terminal)],
                &fed,
            )) {
                feeding.insert(from);
                fed.insert(to);
                spares.push(Joint { from, to, is_splice: true, state: State::New, origin: Origin::Own, ..*joint });
            }
        }
    }
    let is_changed = planned.contains(&true) || !spares.is_empty();
    if is_changed {
        network.retain(|part| !matches!(part, Part::Joint(index) if planned[index]));
        network.joints.append(&mut spares);
    }
    is_changed
}

pub(super) fn joins_distribution(network: &Network, joint: &Joint) -> bool {
    [joint.from, joint.to]
        .iter()
        .all(|end| matches!(end.owner, Owner::Cable(cable) if network.cables[cable].cabinet.is_some()))
}
