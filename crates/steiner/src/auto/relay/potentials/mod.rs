//! A lower bound for relays, by Lagrangian relaxation of the multi-commodity flow formulation.
//!
//! Each terminal has a potential at each relay, which is 0 at the root. On its way to a terminal a tree climbs that
//! terminal's whole potential. So it may be charged every terminal's potential, and be paid back, on each of its arcs,
//! what all the potentials rise there: the arc's load. A tree enters a vertex once at most, so at any potentials no tree
//! costs less than the charges, less each vertex's most overloaded arc.
//!
//! Dual ascent gives all of an arc to the first terminal that asks. Here the terminals share, by gradient steps on a
//! smoothed bound that is sharpened as the steps shrink.

mod arcs;
mod cones;
mod group;
mod lanes;

use arcs::{Arcs, Shares};
use group::{Group, Spread};
use lanes::LANES;

use super::sites::Sites;
use crate::budget::Budget;
use crate::graph::VertexId;
use crate::instance::Instance;
use crate::tree::{RootedTree, Tree};

/// The steps from smooth to sharp: the fewest that are worth taking, as many as it aims for, and the most.
const STEPS: [u64; 3] = [48, 250, 4000];
/// So many of a group's arcs take one unit of work in each step, as most are screened out.
const ARCS_A_UNIT: u64 = 24;
/// The first and the last temperature of the smoothing, in relays.
const TEMPERATURES: [f32; 2] = [0.03, 0.003];
/// The first and the last length of a step, in usual potentials.
const LENGTHS: [f32; 2] = [0.006, 0.0005];
/// How much a band of a potential is stretched in every other step, in temperatures.
const STRETCH: f32 = 2.5;
/// All arcs are loaded once in this many steps, and in between only those within so many temperatures of being full.
const SCREENING: u64 = 8;
const NEARLY_FULL: f32 = 15.0;

pub(in crate::auto) struct Potentials<'a> {
    instance: &'a Instance,
    /// What a relay of a good tree costs with its links. All else here is in this unit.
    unit: f64,
    all: Arcs,
    near: Arcs,
    shares: Shares,
    /// The relays that every tree enters.
    is_entered: Vec<bool>,
    groups: Vec<Group>,
    spread: Spread,
    usual_potential: f32,
    step: u64,
    steps: u64,
    pub(in crate::auto) bound: f64,
}

impl<'a> Potentials<'a> {
    /// Planned for about `work`; `None` if that is too little.
    pub(in crate::auto) fn new(instance: &'a Instance, root: VertexId, tree: &Tree, work: u64) -> Option<Self> {
        let (sites, count) = (Sites::new(instance), instance.graph.vertex_count());
        let relays = sites.relays_of(tree).iter().filter(|&&relay| instance.weight(relay) > 0.0).count().max(1) as f64;
        let unit = Some((instance.objective(tree) - instance.offset) / relays).filter(|unit| unit.is_normal())?;
        let scaled = |cost: f64| ((cost / unit) as f32).next_down().max(0.0);
        let is_head = |vertex: VertexId| vertex != root && !instance.is_leaf(vertex);
        let all = Arcs::new(instance.graph.vertices().map(|head| {
            let tails = sites.relays[head as usize].iter().filter(move |_| is_head(head));
            tails.map(move |&(tail, cost)| (tail, scaled(cost + instance.weight(head)), 0.0))
        }));

        let terminals = in_tree_order(instance, tree, root);
        let ends = |&terminal: &VertexId| match &sites.relays[terminal as usize] {
            links if instance.is_leaf(terminal) => links.iter().map(|&(relay, cost)| (relay, scaled(cost))).collect(),
            _ => vec![(terminal, 0.0)],
        };
        let most_arcs = (ARCS_A_UNIT * work / STEPS[1]) as usize / terminals.len().div_ceil(LANES).max(1);
        let mut scratch = vec![false; count];
        let group =
            |terminals: &[_]| Group::new(terminals.iter().map(ends).collect(), &all, most_arcs, root, &mut scratch);
        let mut groups: Vec<Group> = terminals.chunks(LANES).map(group).collect();
        let arcs = groups.iter().map(|group| group.size(&all)).sum::<usize>() + 2 * all.tails.len() + 1;
        let steps = (ARCS_A_UNIT * work / arcs as u64).min(STEPS[2]).min(STEPS[1] + count as u64);
        if steps < STEPS[0] || groups.is_empty() {
            return None;
        }
        cones::raise(&mut groups, &all, count);
        Some(Self {
            instance,
            unit,
            all,
            near: Arcs::default(),
            shares: Shares::new(count),
            is_entered: instance.graph.vertices().map(|head| is_head(head) && instance.is_required(head)).collect(),
            groups,
            spread: Spread::new(count),
            usual_potential: (relays / terminals.len() as f64) as f32,
            step: 0,
            steps: steps.next_multiple_of(SCREENING) + 1,
            bound: f64::NEG_INFINITY,
        })
    }

    pub(in crate::auto) fn is_done(&self) -> bool {
        self.step == self.steps
    }

    pub(in crate::auto) fn advance(&mut self, budget: &mut Budget) {
        while !self.is_done() && !budget.is_spent() {
            let between = |[first, last]: [f32; 2]| first * (last / first).powf(self.step as f32 / self.steps as f32);
            let (temperature, length) = (between(TEMPERATURES), self.usual_potential * between(LENGTHS));
            let stretch = self.step.is_multiple_of(2).then_some(STRETCH * temperature);
            if self.step > 0 {
                self.shares.choose(&self.near, &self.is_entered, temperature);
            }
            let is_whole = self.step.is_multiple_of(SCREENING);
            let arcs = if is_whole { &mut self.all } else { &mut self.near };
            arcs.loads.fill(0.0);
            let mut charges = 0.0;
            for group in &mut self.groups {
                if self.step > 0 {
                    group.climb(&mut self.spread, &self.shares, length, stretch);
                }
                charges += group.load(&mut self.spread, arcs, budget);
            }
            budget.spend(arcs.tails.len() / 2);
            if is_whole {
                // This is more than rounding in single precision can have taken from a load.
                let factor = 1.0 + (self.groups.len() + LANES) as f64 * f64::from(f32::EPSILON);
                let entries = self.all.least_entries(&self.is_entered, factor);
                self.bound = self.bound.max(self.instance.offset + self.unit * (charges + entries));
                self.near = self.all.nearly_full(&self.is_entered, NEARLY_FULL * temperature);
            }
            self.step += 1;
        }
    }
}

/// The required vertices but for the root, depth first, so that neighbours in the list are near each other.
fn in_tree_order(instance: &Instance, tree: &Tree, root: VertexId) -> Vec<VertexId> {
    let rooted = RootedTree::new(&instance.graph, &tree.edges, root);
    let (mut order, mut pending) = (Vec::new(), vec![root]);
    while let Some(vertex) = pending.pop() {
        order.extend((vertex != root && instance.is_required(vertex)).then_some(vertex));
        let children = instance.graph.neighbours(vertex).iter().filter(|next| rooted.edge(next.vertex) == next.edge);
        let first = pending.len();
        pending.extend(children.map(|next| next.vertex));
        pending[first..].sort_by_key(|&child| instance.is_leaf(child));
    }
    order
}
