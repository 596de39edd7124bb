//! Fewer relays for the same leaves: take one away, then swap relays until every leaf is reached again.
//!
//! The relays always hang together. A leaf that stays out of reach counts for more and more, which drives the search
//! out of local optima. Edge costs are ignored.

use rand::Rng;
use rand::seq::IndexedRandom;

use crate::budget::Budget;
use crate::control::Random;
use crate::graph::{NONE, VertexId};

use super::cuts::Cuts;
use super::sites::Sites;

/// Each chosen relay has a seat. These two stand for a leaf that no relay reaches, and for one that several do.
const UNREACHED: u32 = 0;
const SHARED: u32 = 1;
const FIRST_SEAT: u32 = 2;

/// The share of steps that move some relay at no loss, rather than towards a leaf. It keeps the others from jamming.
const DRIFT: f64 = 0.4;
/// A relay that came or went stays so for this many steps.
const REST: u64 = 2;

#[derive(Clone, Copy)]
struct Swap {
    /// In the penalties of the leaves out of reach.
    change: i64,
    coming: VertexId,
    /// The seat that is given up, unless there is room for one more relay.
    going: Option<u32>,
}

#[derive(Clone, Copy)]
struct Leaf {
    owner: u32,
    penalty: u32,
}

pub(super) struct Cover<'a> {
    sites: &'a Sites<'a>,
    served: Vec<Vec<VertexId>>,
    /// The relay in each seat, or [`NONE`].
    seats: Vec<VertexId>,
    /// The seats of each vertex's chosen neighbours.
    near: Vec<Vec<u32>>,
    is_chosen: Vec<bool>,
    leaves: Vec<Leaf>,
    unreached: Vec<VertexId>,
    /// The penalties of the leaves that each seat owns.
    owned: Vec<i64>,
    /// The step at which each relay last came or went.
    moved: Vec<u64>,
    step: u64,
    weight: f64,
    cuts: Cuts,
    /// The seats of the optional relays.
    movable: Vec<u32>,
    /// For the relay in hand, the penalties of its leaves by their owner.
    shares: Vec<i64>,
    work: usize,
}

impl<'a> Cover<'a> {
    /// The relays must hang together and reach every leaf.
    pub(super) fn new(sites: &'a Sites, relays: &[VertexId]) -> Self {
        let count = sites.relays.len();
        let mut cover = Self {
            sites,
            served: sites.served(),
            seats: vec![NONE; FIRST_SEAT as usize],
            near: vec![Vec::new(); count],
            is_chosen: vec![false; count],
            leaves: vec![Leaf { owner: UNREACHED, penalty: 1 }; count],
            owned: vec![0; FIRST_SEAT as usize],
            unreached: Vec::new(),
            moved: vec![0; count],
            step: REST,
            weight: 0.0,
            cuts: Cuts::default(),
            movable: Vec::new(),
            shares: Vec::new(),
            work: sites.instance.graph.edge_count(),
        };
        for &relay in relays {
            cover.add(relay);
        }
        cover
    }

    /// The lightest relays that it finds to reach every leaf; none if it has no budget.
    pub(super) fn search(mut self, random: &mut Random, budget: &mut Budget) -> Option<Vec<VertexId>> {
        let (mut best, mut allowed) = (None, 0.0);
        while !budget.is_spent() {
            self.survey();
            if self.unreached.is_empty() {
                best = Some(self.seats.iter().copied().filter(|&relay| relay != NONE).collect());
                allowed = self.weight * (1.0 - 1e-9);
                let Some(seat) = self.least_missed() else { break };
                self.remove(seat);
            } else {
                self.take_step(allowed - self.weight, random);
            }
            budget.spend(std::mem::take(&mut self.work));
        }
        best
    }

    fn survey(&mut self) {
        self.step += 1;
        let mut taken = (0..).zip(&self.seats).filter(|(_, relay)| **relay != NONE).peekable();
        if let Some(&(start, _)) = taken.peek() {
            self.cuts.survey(self.seats.len(), start, |seat| &self.near[self.seats[seat as usize] as usize]);
        }
        self.movable.clear();
        self.movable.extend(taken.filter(|(_, relay)| !self.sites.instance.is_required(**relay)).map(|(seat, _)| seat));
        self.work += 8 * self.seats.len();
    }

    /// Of the relays that the others do not need, the one that owns least for its weight.
    fn least_missed(&self) -> Option<u32> {
        let weight = |seat: u32| self.sites.instance.weight(self.seats[seat as usize]);
        let loss = |seat: u32| self.owned[seat as usize] as f64 / weight(seat);
        let spare = self.movable.iter().copied().filter(|&seat| weight(seat) > 0.0 && self.cuts.can_spare(seat));
        spare.min_by(|&a, &b| loss(a).total_cmp(&loss(b)))
    }

    fn take_step(&mut self, room: f64, random: &mut Random) {
        let swap = if random.random_bool(DRIFT) {
            let relay = self.movable.choose(random).map(|&seat| self.seats[seat as usize]);
            relay.and_then(|relay| self.best_swap(relay, room)).filter(|swap| swap.change <= 0)
        } else {
            self.unreached.choose(random).copied().and_then(|leaf| self.best_swap(leaf, room))
        };
        if let Some(swap) = swap {
            self.add(swap.coming);
            if let Some(seat) = swap.going {
                self.remove(seat);
            }
        }
        if swap.is_none_or(|swap| swap.change >= 0)
            && let Some(&leaf) = self.unreached.choose(random)
        {
            self.leaves[leaf as usize].penalty += 1;
        }
    }

    /// The best way to choose one of the vertex's neighbours, and add at most `room` to the weight. Ties go to the
    /// relays that have not moved for longest.
    fn best_swap(&mut self, vertex: VertexId, room: f64) -> Option<Swap> {
        let instance = self.sites.instance;
        let is_resting = |relay: VertexId| self.moved[relay as usize] + REST > self.step;
        let (mut best, mut best_rank) = (None, (i64::MAX, u64::MAX));
        for &(coming, _) in &self.sites.relays[vertex as usize] {
            let near = &self.near[coming as usize];
            if near.is_empty() || is_resting(coming) || self.is_chosen[coming as usize] {
                continue;
            }
            self.shares.clear();
            self.shares.resize(self.seats.len(), 0);
            for &served in &self.served[coming as usize] {
                let Leaf { owner, penalty } = self.leaves[served as usize];
                self.shares[owner as usize] += i64::from(penalty);
            }
            self.work += self.served[coming as usize].len().midpoint(self.movable.len());
            let (gain, moved) = (self.shares[UNREACHED as usize], self.moved[coming as usize]);
            let excess = instance.weight(coming) - room;
            if excess <= 0.0 && (-gain, moved) < best_rank {
                (best, best_rank) = (Some(Swap { change: -gain, coming, going: None }), (-gain, moved));
            }
            for &seat in &self.movable {
                let change = self.owned[seat as usize] - self.shares[seat as usize] - gain;
                if change > best_rank.0 {
                    continue;
                }
                let going = self.seats[seat as usize];
                let rank = (change, moved + self.moved[going as usize]);
                let may_go = instance.weight(going) >= excess && !is_resting(going);
                if rank < best_rank && may_go && self.cuts.are_bridged(seat, near) {
                    (best, best_rank) = (Some(Swap { change, coming, going: Some(seat) }), rank);
                }
                self.work += 2;
            }
        }
        best
    }

    fn add(&mut self, relay: VertexId) {
        let seat =
            (FIRST_SEAT as usize..self.seats.len()).find(|&seat| self.seats[seat] == NONE).unwrap_or_else(|| {
                self.seats.push(NONE);
                self.owned.push(0);
                self.seats.len() - 1
            });
        self.seats[seat] = relay;
        self.flip(relay, |near| near.push(seat as u32));
        self.unreached.retain(|&leaf| self.leaves[leaf as usize].owner == UNREACHED);
    }

    fn remove(&mut self, seat: u32) {
        let relay = std::mem::replace(&mut self.seats[seat as usize], NONE);
        self.flip(relay, |near| near.retain(|&other| other != seat));
    }

    /// Makes the change to the lists of the relay's neighbours, and gives its leaves their new owners.
    fn flip(&mut self, relay: VertexId, change: impl Fn(&mut Vec<u32>)) {
        let at = relay as usize;
        self.is_chosen[at] ^= true;
        self.moved[at] = self.step;
        self.weight += if self.is_chosen[at] { 1.0 } else { -1.0 } * self.sites.instance.weight(relay);
        self.sites.relays[at].iter().for_each(|next| change(&mut self.near[next.0 as usize]));
        for &id in &self.served[at] {
            change(&mut self.near[id as usize]);
            let leaf = &mut self.leaves[id as usize];
            self.owned[leaf.owner as usize] -= i64::from(leaf.penalty);
            leaf.owner = match self.near[id as usize][..] {
                [] => UNREACHED,
                [seat] => seat,
                _ => SHARED,
            };
            self.owned[leaf.owner as usize] += i64::from(leaf.penalty);
            self.unreached.extend((leaf.owner == UNREACHED).then_some(id));
        }
        self.work += 2 * (self.sites.relays[at].len() + self.served[at].len());
    }
}
