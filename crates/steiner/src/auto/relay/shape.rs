//! The shape of a tree of relays: which hangs from which, and which serves each leaf.

use rand::Rng;

use crate::control::Random;
use crate::graph::{NONE, VertexId};
use crate::heap::MinHeap;

use super::sites::Sites;

/// The chance that a slot with several children and leaves gets a twin; it is half that for the others.
const TWINS: f64 = 0.3;
/// The chance that a child or a leaf goes to the twin.
const HANDED_ON: f64 = 0.6;

/// A relay that is free to move. Two that end up on one vertex become one relay.
#[derive(Default)]
pub(super) struct Slot {
    pub(super) home: VertexId,
    pub(super) parent: u32,
    pub(super) children: Vec<u32>,
    pub(super) leaves: Vec<VertexId>,
}

/// Slot 0 is the root.
pub(super) struct Shape<'a> {
    sites: &'a Sites<'a>,
    pub(super) slots: Vec<Slot>,
    /// By vertex, and blank between uses.
    slot_at: Vec<u32>,
}

impl<'a> Shape<'a> {
    pub(super) fn new(sites: &'a Sites) -> Self {
        Self { sites, slots: Vec::new(), slot_at: vec![NONE; sites.relays.len()] }
    }

    /// Spans the relays and the leaves by the edges with the least keys. `key` is told the edge's cost, and the later
    /// of its relays.
    pub(super) fn span(&mut self, relays: &[VertexId], mut key: impl FnMut(f64, u32) -> f64) {
        self.slots.clear();
        self.slots.extend(relays.iter().map(|&home| Slot { home, parent: NONE, ..Slot::default() }));
        (0..).zip(relays).for_each(|(slot, &relay)| self.slot_at[relay as usize] = slot);
        let slots_near = |vertex: VertexId| {
            let near = self.sites.relays[vertex as usize].iter();
            near.map(|&(near, cost)| (self.slot_at[near as usize], cost)).filter(|near| near.0 != NONE)
        };
        let (mut least, mut heap) = (vec![f64::INFINITY; relays.len()], MinHeap::default());
        heap.push(0.0, 0);
        while let Some((_, slot)) = heap.pop() {
            if std::mem::replace(&mut least[slot as usize], f64::NEG_INFINITY) < 0.0 {
                continue;
            }
            let Slot { home, parent, .. } = self.slots[slot as usize];
            if parent != NONE {
                self.slots[parent as usize].children.push(slot);
            }
            for (other, cost) in slots_near(home) {
                let key = key(cost, other.max(slot));
                if key < least[other as usize] {
                    (least[other as usize], self.slots[other as usize].parent) = (key, slot);
                    heap.push(key, other);
                }
            }
        }
        for &leaf in &self.sites.leaves {
            let keyed = slots_near(leaf).map(|(slot, cost)| (key(cost, slot), slot));
            if let Some((_, slot)) = keyed.min_by(|a, b| a.0.total_cmp(&b.0)) {
                self.slots[slot as usize].leaves.push(leaf);
            }
        }
        for &relay in relays {
            self.slot_at[relay as usize] = NONE;
        }
        self.cut_idle();
    }

    fn cut_idle(&mut self) {
        for mut slot in 0..self.slots.len() {
            while let Slot { home, parent, ref children, ref leaves } = self.slots[slot]
                && parent != NONE
                && children.is_empty()
                && leaves.is_empty()
                && !self.sites.instance.is_required(home)
            {
                self.slots[slot].parent = NONE;
                self.slots[parent as usize].children.retain(|&child| child as usize != slot);
                slot = parent as usize;
            }
        }
    }

    /// Gives some slots a twin that takes over part of their load, so that forks can slide and legs can grow.
    pub(super) fn add_twins(&mut self, random: &mut Random) {
        for slot in 0..self.slots.len() {
            let twin = self.slots.len() as u32;
            let own = &mut self.slots[slot];
            if !random.random_bool(if own.children.len() + own.leaves.len() > 1 { TWINS } else { TWINS / 2.0 }) {
                continue;
            }
            let children: Vec<u32> = own.children.extract_if(.., |_| random.random_bool(HANDED_ON)).collect();
            let leaves = own.leaves.extract_if(.., |_| random.random_bool(HANDED_ON)).collect();
            own.children.push(twin);
            let home = own.home;
            for &child in &children {
                self.slots[child as usize].parent = twin;
            }
            self.slots.push(Slot { home, parent: slot as u32, children, leaves });
        }
    }

    /// A required relay stays where it is, but its twin need not.
    pub(super) fn is_fixed(&self, slot: u32) -> bool {
        let Slot { home, parent, .. } = self.slots[slot as usize];
        self.sites.instance.is_required(home) && self.slots.get(parent as usize).is_none_or(|above| above.home != home)
    }

    pub(super) fn parents_first(&self) -> Vec<u32> {
        let (mut order, mut done) = (vec![0], 0);
        while let Some(&slot) = order.get(done) {
            order.extend(&self.slots[slot as usize].children);
            done += 1;
        }
        order
    }
}
