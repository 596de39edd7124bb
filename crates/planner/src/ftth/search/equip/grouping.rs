//! Facility location on a forest, by dynamic programming from the leaves. It places the terminals among the drops, and
//! the cabinets among the terminals.
//!
//! A group is connected, and no edge carries two. So all that a subtree means to the rest is its one open group, which
//! either still looks for a site or has one and can take more. A *label* is a way to serve a subtree: its cost and that
//! open group. Of the labels with the same load, the cheapest, the one with most reach left and one between are kept.

use super::forest::Forest;
use super::history::{History, Trace};
use crate::ftth::layout::LEEWAY_M;
use crate::ftth::model::Limit;

/// Loads are told apart in at most this many steps.
const LOAD_STEPS: u32 = 36;
/// Labels with no site and no cable beyond; with no site; with a site; and with a site that is pinned or there already.
/// After them come those with a site of limited room, by its order of magnitude, so that a full one hides no other.
const CLASSES: usize = 4;

/// Something to be served.
#[derive(Clone, Copy, Debug)]
pub(in crate::ftth::search) struct Demand {
    /// An index in the forest.
    pub(in crate::ftth::search) vertex: usize,
    /// What it takes of a facility's capacity.
    pub(in crate::ftth::search) load: u32,
    /// The cables or fibres that must be carried to it.
    pub(in crate::ftth::search) weight: f64,
    /// How much it uses of each reach by itself.
    pub(in crate::ftth::search) uses: [f64; 2],
}

/// The prices and limits of one kind of facility.
pub(in crate::ftth::search) trait Facilities {
    fn terms(&self) -> Terms;

    /// How far a facility at a node reaches: to the start of a drop, and with its light.
    fn reach(&self, node: u32) -> [f64; 2];

    /// Infinite where none may stand. Only the first at a node gets what is there, or fulfils a pin.
    fn price(&self, node: u32, load: u32, is_first: bool) -> f64;

    /// Whether the first at a node is wanted there even with no demand at or beyond it.
    fn is_special(&self, node: u32) -> bool;

    /// The load that what is there at a node takes, if that is limited.
    fn room(&self, _node: u32) -> Option<u32> {
        None
    }
}

#[derive(Clone, Copy)]
pub(in crate::ftth::search) struct Terms {
    pub(in crate::ftth::search) capacity: u32,
    /// The least that a unit of load costs in a facility.
    pub(in crate::ftth::search) per_load: f64,
    /// For a unit of weight, on the way from its facility.
    pub(in crate::ftth::search) carry_per_m: f64,
    /// For an edge that a group crosses.
    pub(in crate::ftth::search) cross_per_m: f64,
    /// For an edge with a facility beyond it.
    pub(in crate::ftth::search) supply_per_m: f64,
    /// For each further such edge that leaves a vertex.
    pub(in crate::ftth::search) fork: f64,
    /// Whether each unit of weight is a cable of its own. If not, a group needs one on an edge.
    pub(in crate::ftth::search) weighs_cables: bool,
}

/// The cable that a vertex needs whatever the groups are.
#[derive(Clone, Copy, Default)]
pub(in crate::ftth::search) struct Fed {
    pub(in crate::ftth::search) is_here: bool,
    /// How many lead on from it, out of the forest.
    pub(in crate::ftth::search) onward: u32,
}

pub(super) struct Group {
    pub(super) node: u32,
    /// Indices of the demands.
    pub(super) members: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Label {
    /// Without the price of the open group's facility.
    cost: f64,
    load: u32,
    weight: f64,
    /// With no site, the most of each reach that a member uses so far. With one, what is left of each.
    reach: [f64; 2],
    site: Option<Site>,
    /// Whether there is a facility in the subtree.
    is_supplied: bool,
    trace: Trace,
}

#[derive(Clone, Copy)]
struct Site {
    node: u32,
    away: f64,
    /// What tells its price from that at another site.
    bias: f64,
    is_special: bool,
    /// The most load that it takes, and the most further weight that the edges down to it take.
    room: u32,
    spare_weight: f64,
}

/// Each names a vertex.
#[derive(Clone, Copy)]
enum Choice {
    /// Its group's facility stands there.
    Place(u32),
    /// Its group ends there.
    Cut(u32),
    /// Its group has a facility of its own at its parent.
    Apart(u32),
}

pub(in crate::ftth::search) struct Grouping {
    pub(in crate::ftth::search) cost: f64,
    history: History<Choice>,
    trace: Trace,
    /// The demands that fill a facility where they are.
    full: Vec<Group>,
    /// The other demands.
    rest: Vec<usize>,
}

impl Grouping {
    /// `fed` has one for each vertex, and so have the `limits` of the edges to their parents, unless there are none.
    pub(in crate::ftth::search) fn new(
        (forest, limits): (&Forest, &[Limit]),
        demands: &[Demand],
        fed: &[Fed],
        facilities: &impl Facilities,
    ) -> Self {
        let terms = facilities.terms();
        let mut programme = Programme { facilities, terms, history: History::new(), best: Shortlist::new(terms) };
        let (mut cost, mut trace, mut full, mut rest) = (0.0, Trace::default(), Vec::new(), Vec::new());
        let mut waiting: Vec<usize> = (0..demands.len()).collect();
        waiting.sort_by_key(|&demand| (demands[demand].vertex, demands[demand].load));
        let branches = forest.branches();
        let mut fronts: Vec<Vec<Label>> = vec![Vec::new(); forest.vertices.len()];
        for (index, vertex) in forest.vertices.iter().enumerate().rev() {
            let here = std::iter::from_fn(|| waiting.pop_if(|demand| demands[*demand].vertex == index));
            let mut bins = pack(here, demands, terms.capacity);
            let open = bins.pop_if(|(load, _)| *load <= terms.capacity).map(|(_, members)| members).unwrap_or_default();
            let mut own = Label::of(open.iter().map(|&demand| &demands[demand]), facilities.reach(vertex.node));
            own.is_supplied = fed[index].onward > 0;
            own.cost = terms.fork * f64::from(fed[index].onward.saturating_sub(1));
            let mut front = programme.merge(&std::mem::take(&mut fronts[index]), &[own]);
            if fed[index].is_here || !bins.is_empty() {
                for label in &mut front {
                    label.is_supplied = true;
                }
            }
            for (load, members) in bins {
                cost += facilities.price(vertex.node, load, false);
                full.push(Group { node: vertex.node, members });
            }
            rest.extend(open);
            programme.place(&mut front, index as u32, vertex.node);
            let closed = programme.close(&front, index as u32);
            if vertex.parent == index {
                let cheapest = closed.into_iter().flatten().min_by(|a, b| a.cost.total_cmp(&b.cost));
                cost += cheapest.map_or(f64::INFINITY, |label| label.cost);
                trace = programme.history.both(trace, cheapest.map(|label| label.trace).unwrap_or_default());
            } else {
                front.retain(|label| label.load > 0 || label.site.is_some());
                front.extend(closed.into_iter().flatten());
                programme.advance(&mut front, vertex.length, forest.vertices[vertex.parent].node);
                if let Some(&limit) = limits.get(index).filter(|limit| limit.has_room_limit()) {
                    programme.squeeze(&mut front, limit);
                }
                if branches[vertex.parent] > 1 {
                    programme.close_apart(&mut front, index as u32, forest.vertices[vertex.parent].node);
                }
                let siblings = &mut fronts[vertex.parent];
                *siblings = if siblings.is_empty() { front } else { programme.merge(siblings, &front) };
            }
        }
        Self { cost, history: programme.history, trace, full, rest }
    }

    pub(super) fn groups(self, forest: &Forest, demands: &[Demand]) -> Vec<Group> {
        let count = forest.vertices.len();
        let (mut places, mut ends) = (vec![false; count], vec![None; count]);
        for choice in self.history.choices(self.trace) {
            match choice {
                Choice::Place(vertex) => places[vertex as usize] = true,
                Choice::Cut(vertex) | Choice::Apart(vertex) => ends[vertex as usize] = Some(choice),
            }
        }
        let (mut groups, mut group_of) = (Vec::new(), vec![0; count]);
        for (index, vertex) in forest.vertices.iter().enumerate() {
            group_of[index] = group_of[vertex.parent];
            if vertex.parent == index || ends[index].is_some() {
                group_of[index] = groups.len();
                groups.push(Group { node: forest.vertices[vertex.parent].node, members: Vec::new() });
            }
            if places[index] {
                groups[group_of[index]].node = vertex.node;
            }
        }
        for demand in self.rest {
            groups[group_of[demands[demand].vertex]].members.push(demand);
        }
        groups.retain(|group| !group.members.is_empty());
        groups.extend(self.full);
        groups
    }
}

/// First fit, of demands that come largest first. Each bin is its load and its members, and the emptiest comes last.
fn pack(here: impl Iterator<Item = usize>, demands: &[Demand], capacity: u32) -> Vec<(u32, Vec<usize>)> {
    let (mut bins, mut first_open): (Vec<(u32, Vec<usize>)>, usize) = (Vec::new(), 0);
    for demand in here {
        let load = demands[demand].load;
        match bins[first_open..].iter_mut().find(|bin| bin.0 + load <= capacity) {
            Some(bin) => {
                bin.0 += load;
                bin.1.push(demand);
            }
            None => bins.push((load, vec![demand])),
        }
        first_open += bins[first_open..].iter().take_while(|bin| bin.0 >= capacity).count();
    }
    bins.sort_by_key(|bin| std::cmp::Reverse(bin.0));
    bins
}

impl Label {
    /// The demands at one vertex. A facility there serves them, even if they ask for more reach than it has.
    fn of<'a>(demands: impl Iterator<Item = &'a Demand>, reach: [f64; 2]) -> Self {
        let none = Self::closed(0.0, false, Trace::default());
        demands.fold(none, |label, demand| Self {
            load: label.load + demand.load,
            weight: label.weight + demand.weight,
            reach: [0, 1].map(|kind| label.reach[kind].max(demand.uses[kind].min(reach[kind]))),
            ..label
        })
    }

    fn closed(cost: f64, is_supplied: bool, trace: Trace) -> Self {
        Self { cost, load: 0, weight: 0.0, reach: [f64::NEG_INFINITY; 2], site: None, is_supplied, trace }
    }

    fn fits(&self, reach: [f64; 2]) -> bool {
        self.reach[0] <= reach[0] + LEEWAY_M && self.reach[1] <= reach[1] + LEEWAY_M
    }
}

struct Programme<'a, F> {
    facilities: &'a F,
    terms: Terms,
    history: History<Choice>,
    best: Shortlist,
}

impl<F: Facilities> Programme<'_, F> {
    /// The labels of two parts that meet at a vertex. An empty front stands for no part.
    fn merge(&mut self, first: &[Label], second: &[Label]) -> Vec<Label> {
        if first.is_empty() {
            return second.to_vec();
        }
        for a in first {
            for b in second.iter().filter(|b| a.load + b.load <= self.terms.capacity) {
                let (sited, other) = if a.site.is_some() { (a, b) } else { (b, a) };
                let mut label = Label {
                    cost: a.cost + b.cost + if a.is_supplied && b.is_supplied { self.terms.fork } else { 0.0 },
                    load: a.load + b.load,
                    weight: a.weight + b.weight,
                    is_supplied: a.is_supplied || b.is_supplied,
                    trace: a.trace,
                    ..*sited
                };
                match sited.site {
                    None => label.reach = [0, 1].map(|kind| a.reach[kind].max(b.reach[kind])),
                    Some(site) if label.load > site.room || other.weight > site.spare_weight => continue,
                    Some(site) if other.site.is_none() && other.fits(sited.reach) => {
                        label.cost += self.terms.carry_per_m * other.weight * site.away;
                        label.site = Some(Site { spare_weight: site.spare_weight - other.weight, ..site });
                    }
                    Some(_) => continue,
                }
                self.best.offer(label, b.trace);
            }
        }
        let history = &mut self.history;
        self.best.take().map(|(label, other)| Label { trace: history.both(label.trace, other), ..label }).collect()
    }

    /// Adds the labels whose open group has its facility at this vertex.
    fn place(&mut self, front: &mut Vec<Label>, vertex: u32, node: u32) {
        let (bias, is_special) = (self.facilities.price(node, 1, true), self.facilities.is_special(node));
        if bias.is_finite() {
            let (room, reach) = (self.facilities.room(node), self.facilities.reach(node));
            let first =
                Site { node, away: 0.0, bias, is_special, room: room.unwrap_or(u32::MAX), spare_weight: f64::INFINITY };
            // What outgrows the one that is there needs a new one at its place.
            let new = room.map(|_| Site {
                bias: self.facilities.price(node, 1, false),
                is_special: false,
                room: u32::MAX,
                ..first
            });
            for site in [first].into_iter().chain(new.filter(|site| site.bias.is_finite())) {
                let suits = |label: &&Label| (label.load > 0 || site.is_special) && label.load <= site.room;
                for label in front.iter().filter(|label| label.site.is_none()).filter(suits) {
                    self.best.offer(Label { site: Some(site), reach, is_supplied: true, ..*label }, Trace::default());
                }
            }
            let history = &mut self.history;
            let placed =
                |(label, _): (Label, _)| Label { trace: history.then(label.trace, Choice::Place(vertex)), ..label };
            front.extend(self.best.take().map(placed));
        }
    }

    /// The cheapest labels with no open group: without a facility, and with one.
    fn close(&mut self, front: &[Label], vertex: u32) -> [Option<Label>; 2] {
        let mut best: [Option<Label>; 2] = [None; 2];
        for label in front {
            let price = match (label.site, label.load) {
                (None, 0) => 0.0,
                (Some(site), 1..) => self.facilities.price(site.node, label.load, true),
                _ => continue,
            };
            let kept = &mut best[usize::from(label.is_supplied)];
            if kept.is_none_or(|kept| label.cost + price < kept.cost) {
                *kept = Some(Label::closed(label.cost + price, label.is_supplied, label.trace));
            }
        }
        best.map(|label| {
            label.map(|label| Label { trace: self.history.then(label.trace, Choice::Cut(vertex)), ..label })
        })
    }

    /// Moves the labels along an edge to the parent.
    fn advance(&self, front: &mut Vec<Label>, length: f64, parent: u32) {
        let (terms, reach) = (self.terms, self.facilities.reach(parent));
        front.retain_mut(|label| {
            label.cost += if label.is_supplied { terms.supply_per_m * length } else { 0.0 };
            if let Some(site) = &mut label.site {
                site.away += length;
                label.cost += terms.cross_per_m * length;
                label.reach = label.reach.map(|left| left - length);
                label.load < terms.capacity && label.reach[0] >= -LEEWAY_M
            } else {
                let per_m = terms.carry_per_m * label.weight + if label.load > 0 { terms.cross_per_m } else { 0.0 };
                label.cost += per_m * length;
                label.reach = label.reach.map(|used| used + length);
                label.fits(reach)
            }
        });
    }

    /// Charges the labels that need more cables on an edge than it has room for.
    fn squeeze(&self, front: &mut [Label], limit: Limit) {
        let (room, weighs_cables) = (f64::from(limit.room), self.terms.weighs_cables);
        for label in front {
            let supply = f64::from(label.is_supplied);
            let own = match &mut label.site {
                Some(site) if weighs_cables => {
                    site.spare_weight = site.spare_weight.min((room - supply).max(0.0));
                    0.0
                }
                Some(_) => 1.0,
                None if weighs_cables => label.weight,
                None => f64::from(label.load > 0),
            };
            label.cost += if supply + own > room { limit.overfull } else { 0.0 };
        }
    }

    /// Adds the cheapest label whose open group gets a facility at the parent that it shares with no other branch.
    fn close_apart(&mut self, front: &mut Vec<Label>, vertex: u32, parent: u32) {
        let waiting = front.iter().filter(|label| label.site.is_none() && label.load > 0);
        let priced = waiting.map(|label| (label.cost + self.facilities.price(parent, label.load, false), label.trace));
        if let Some((cost, trace)) = priced.filter(|(cost, _)| cost.is_finite()).min_by(|a, b| a.0.total_cmp(&b.0)) {
            front.push(Label::closed(cost, true, self.history.then(trace, Choice::Apart(vertex))));
        }
    }
}

/// For each class and step of load, the best labels that were offered by three measures.
struct Shortlist {
    terms: Terms,
    /// The loads in a step.
    step: u32,
    steps: usize,
    /// Each measure's least value so far, and the index of its label.
    slots: Vec<[(f64, usize); 3]>,
    used: Vec<usize>,
    offered: Vec<(Label, Trace)>,
}

impl Shortlist {
    const EMPTY: [(f64, usize); 3] = [(f64::INFINITY, usize::MAX); 3];

    fn new(terms: Terms) -> Self {
        let steps = terms.capacity.min(LOAD_STEPS) as usize + 1;
        let step = terms.capacity.div_ceil(LOAD_STEPS);
        Self { terms, step, steps, slots: vec![Self::EMPTY; steps * CLASSES], used: Vec::new(), offered: Vec::new() }
    }

    /// `other` is the trace of the part that the label was merged with.
    #[inline]
    fn offer(&mut self, label: Label, other: Trace) {
        let (terms, load) = (self.terms, f64::from(label.load));
        let cost = label.cost + terms.per_load * load + label.site.map_or(0.0, |site| site.bias);
        // A metre of reach is worth about what it costs to carry half of the load that is still to come.
        let per_metre =
            terms.carry_per_m * (label.weight / load.max(1.0)) * f64::from(terms.capacity - label.load) / 2.0;
        let (class, used) = match label.site {
            None => (usize::from(label.is_supplied), label.reach[0].max(0.0)),
            Some(site) if site.room < terms.capacity => (CLASSES + site.room.max(1).ilog2() as usize, site.away),
            Some(site) => (2 + usize::from(site.is_special), site.away),
        };
        // Terminals have a step for each load, and are spared the divisions.
        let step = if terms.capacity <= LOAD_STEPS { label.load } else { label.load.div_ceil(self.step) } as usize;
        let (slot, mut is_kept) = (class * self.steps + step, false);
        if slot >= self.slots.len() {
            self.slots.resize((class + 1) * self.steps, Self::EMPTY);
        }
        if self.slots[slot][0].1 == usize::MAX {
            self.used.push(slot);
        }
        for (kept, value) in self.slots[slot].iter_mut().zip([cost, cost + per_metre * used, used + cost * 1e-4]) {
            if value < kept.0 || kept.1 == usize::MAX {
                (*kept, is_kept) = ((value, self.offered.len()), true);
            }
        }
        if is_kept {
            self.offered.push((label, other));
        }
    }

    /// Empties the list.
    fn take(&mut self) -> impl Iterator<Item = (Label, Trace)> + use<> {
        let mut kept = Vec::with_capacity(3 * self.used.len());
        for slot in self.used.drain(..) {
            let [a, b, c] = std::mem::replace(&mut self.slots[slot], Self::EMPTY).map(|(_, index)| index);
            for (index, is_distinct) in [(a, true), (b, b != a), (c, c != a && c != b)] {
                if is_distinct {
                    kept.push(self.offered[index]);
                }
            }
        }
        self.offered.clear();
        kept.into_iter()
    }
}
