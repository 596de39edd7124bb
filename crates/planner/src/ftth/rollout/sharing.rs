//! For each part of a network, the set of areas that it is there for. Equal sets are stored once, and are few.

use rustc_hash::FxHashMap;
use spanwright_network::fibre::{Enclosures, Kind, Owner, Part};

use super::Areas;
use crate::ftth::network::Billing;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Claim {
    /// The area's light passes through it.
    Uses,
    /// It must stand before the area is lit. A feeder cable is laid whole, and so needs its trenches beyond the area too.
    Needs,
}

/// The set of what is there for no area comes first, and then each area alone.
const NOBODY: u32 = 0;

pub(super) struct Sharing {
    /// Each in rising order. All areas share what is there for none.
    pub(super) sets: Vec<Vec<u32>>,
    nodes: Vec<u32>,
    routes: Vec<u32>,
    drops: Vec<u32>,
    equipment: Vec<u32>,
    cables: Vec<u32>,
    splitters: Vec<u32>,
    joints: Vec<u32>,
}

#[derive(Default)]
struct Sets {
    members: Vec<Vec<u32>>,
    ids: FxHashMap<Vec<u32>, u32>,
    unions: FxHashMap<[u32; 2], u32>,
}

impl Sharing {
    pub(super) fn new(billing: Billing, areas: &Areas, claim: Claim) -> Self {
        let (network, all) = (billing.network, 0..areas.homes.len() as u32);
        let alone = all.clone().map(|area| vec![area]);
        let mut sets = Sets { members: [all.collect()].into_iter().chain(alone).collect(), ..Sets::default() };
        let mut sharing = Self {
            sets: Vec::new(),
            nodes: vec![NOBODY; network.nodes.len()],
            routes: Vec::new(),
            drops: areas.of_drop.iter().map(|area| area.map_or(NOBODY, |area| area + 1)).collect(),
            equipment: vec![NOBODY; network.equipment.len()],
            cables: vec![NOBODY; network.cables.len()],
            splitters: vec![NOBODY; network.splitters.len()],
            joints: vec![NOBODY; network.joints.len()],
        };
        sharing.share_fibres(billing, &mut sets, claim);
        sharing.share_places(billing, &mut sets, claim);
        Self { sets: sets.members, ..sharing }
    }

    /// The index of its set.
    pub(super) fn of(&self, part: Part) -> usize {
        (match part {
            Part::Route(index) => self.routes[index],
            Part::Drop(index) => self.drops[index],
            Part::Equipment(index) => self.equipment[index],
            Part::Cable(index) => self.cables[index],
            Part::Splitter(index) => self.splitters[index],
            Part::Joint(index) => self.joints[index],
        }) as usize
    }

    pub(super) fn at(&self, node: usize) -> usize {
        self.nodes[node] as usize
    }

    /// Follows each home's light back to its hub.
    fn share_fibres(&mut self, Billing { network, measures, scope, .. }: Billing, sets: &mut Sets, claim: Claim) {
        for (last, joint) in network.joints.iter().enumerate() {
            let Owner::Drop(drop) = joint.to.owner else { continue };
            let mut next = Some(last).filter(|_| scope.homes(&network.drops[drop]).contains(&joint.to.port));
            while let Some(index) = next.filter(|&index| sets.add(&mut self.joints[index], self.drops[drop])) {
                next = measures.joint_before(network, index);
            }
        }
        let enclosures = Enclosures::of(network);
        for (joint, &set) in network.joints.iter().zip(&self.joints) {
            match joint.from.owner {
                Owner::Cable(cable) => _ = sets.add(&mut self.cables[cable], set),
                Owner::Splitter(splitter) => _ = sets.add(&mut self.splitters[splitter], set),
                Owner::Hub(_) | Owner::Drop(_) => {}
            }
            // A cabinet in which another's feeder is spliced is still its own area's, but has to stand before.
            let shares = |&index: &usize| claim == Claim::Needs || network.equipment[index].kind == Kind::Closure;
            if let Some(enclosure) = enclosures.holding(joint).filter(shares) {
                sets.add(&mut self.equipment[enclosure], set);
            }
        }
        // A cable is spliced whole when it is laid, and its spares are for those that it serves.
        let joints = network.joints.iter().zip(&measures.purposes).zip(&mut self.joints);
        for ((joint, _), set) in joints.filter(|((_, purpose), _)| claim == Claim::Needs || purpose.is_none()) {
            if let Owner::Cable(cable) = joint.to.owner
                && !network.cables[cable].mark.state.is_built()
            {
                *set = self.cables[cable];
            }
        }
    }

    fn share_places(&mut self, Billing { network, measures, .. }: Billing, sets: &mut Sets, claim: Claim) {
        for (drop, &set) in network.drops.iter().zip(&self.drops) {
            drop.terminal
                .into_iter()
                .chain(drop.cabinet)
                .for_each(|index| _ = sets.add(&mut self.equipment[index], set));
        }
        for (item, &set) in network.equipment.iter().zip(&self.equipment) {
            sets.add(&mut self.nodes[item.node], set);
        }
        let housed = self.nodes.clone();
        for (cable, &set) in network.cables.iter().zip(&self.cables) {
            let is_laid = claim == Claim::Needs && !cable.mark.state.is_built();
            cable.ends.into_iter().filter(|_| is_laid).for_each(|end| _ = sets.add(&mut self.nodes[end], set));
        }
        network.drops.iter().zip(&self.drops).for_each(|(drop, &set)| _ = sets.add(&mut self.nodes[drop.node], set));
        for [from, to] in measures.forest.order.iter().rev().map(|&route| network.routes[route].ends) {
            let beyond = self.nodes[to];
            sets.add(&mut self.nodes[from], beyond);
        }
        self.routes = network.routes.iter().map(|route| self.nodes[route.ends[1]]).collect();
        // A chamber is built with its trench, since the cables are pulled through it.
        for (index, chamber) in network.of_kind(Kind::Chamber) {
            let for_equipment = Some(housed[chamber.node]).filter(|&set| set != NOBODY && claim == Claim::Uses);
            self.equipment[index] = for_equipment.unwrap_or(self.nodes[chamber.node]);
        }
    }
}

impl Sets {
    /// Says whether the set has grown.
    fn add(&mut self, set: &mut u32, more: u32) -> bool {
        let union = self.union(*set, more);
        std::mem::replace(set, union) != union
    }

    fn union(&mut self, a: u32, b: u32) -> u32 {
        if a == b || a.min(b) == NOBODY {
            return a.max(b);
        }
        *self.unions.entry([a, b]).or_insert_with(|| {
            let mut areas = [&self.members[a as usize][..], &self.members[b as usize]].concat();
            areas.sort_unstable();
            areas.dedup();
            *self.ids.entry(areas).or_insert_with_key(|areas| {
                self.members.push(areas.clone());
                self.members.len() as u32 - 1
            })
        })
    }
}
