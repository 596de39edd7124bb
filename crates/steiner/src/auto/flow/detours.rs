//! A bound on the detours that flow must take, by dual ascent on the multi-commodity formulation.
//!
//! A tree that takes a short cut pays what is left of its fixed cost; one that does not pays for the detour. So that
//! slack is shared out as tolls among groups of customers, and no tree beats each group's cheapest tolled routes.

use std::collections::BinaryHeap;

use crate::control::Run;
use crate::graph::{Graph, VertexId};

use super::super::arcs::{Direction, arc, distances};
use super::junctions::{Customer, Junctions};

/// The steps charged for each junction in one group's turn.
const WORK_PER_JUNCTION: usize = 60;
/// Smaller groups waste less toll on members that do not take a way, but need more rounds to share fairly.
const GROUPS: [usize; 2] = [4, 512];
const ROUNDS: [usize; 2] = [4, 16];

struct Group<'a> {
    customers: &'a [Customer],
    units: f64,
    /// What the whole group pays on a way, by [`arc`].
    tolls: Vec<(usize, f64)>,
    /// What its cheapest tolled routes cost.
    gain: f64,
}

/// What any tree costs beyond the first bound, found in about `work` steps. Stopping early gives less.
pub(super) fn bound(junctions: &Junctions, work: u64, run: &Run) -> f64 {
    let turns = work as usize / (WORK_PER_JUNCTION * junctions.graph.vertex_count());
    let mut groups = split(&junctions.customers, (turns / ROUNDS[0]).clamp(GROUPS[0], GROUPS[1]));
    let rounds = (turns / groups.len().max(1)).clamp(ROUNDS[0], ROUNDS[1]);
    let mut spare: Vec<f64> = junctions.ways.iter().map(|way| way.slack).collect();
    for rounds_left in (1..=rounds).rev() {
        // Small portions come first, or the first groups would take all the slack.
        let portion = (rounds_left as f64).powf(-1.5);
        for group in groups.iter_mut().take_while(|_| !run.should_stop()) {
            group.raise(junctions, &mut spare, portion);
        }
    }
    groups.iter().map(|group| group.gain).sum()
}

/// About `count` runs of equal demand.
fn split(customers: &[Customer], count: usize) -> Vec<Group<'_>> {
    let most = customers.iter().map(|customer| customer.units).sum::<f64>() / count as f64;
    let (mut groups, mut start, mut units) = (Vec::new(), 0, 0.0);
    for (index, customer) in customers.iter().enumerate() {
        units += customer.units;
        if units >= most || index + 1 == customers.len() {
            groups.push(Group { customers: &customers[start..=index], units, tolls: Vec::new(), gain: 0.0 });
            (start, units) = (index + 1, 0.0);
        }
    }
    groups
}

impl Group<'_> {
    /// Makes its routes dearer by this portion of what the spare slack allows, with tolls as near to its customers as can be.
    fn raise(&mut self, junctions: &Junctions, spare: &mut [f64], portion: f64) {
        let Junctions { graph, root, ways, .. } = junctions;
        let mut lengths: Vec<f64> = ways.iter().map(|way| way.detour).collect();
        for (way, toll) in self.tolls.drain(..) {
            lengths[way] += toll / self.units;
            spare[way] += toll;
        }
        let from_root = |lengths: &[f64]| distances(graph, lengths, [(0.0, *root)], f64::INFINITY, Direction::Along);
        let mut potential = from_root(&lengths);
        for ((length, way), spare) in lengths.iter_mut().zip(ways).zip(&*spare) {
            *length = way.detour + spare / self.units;
        }
        let most = from_root(&lengths);
        let entrances = self.customers.iter().flat_map(|customer| &customer.entrances).map(|entrance| entrance.0);
        let aim =
            |junction: VertexId| (1.0 - portion) * potential[junction as usize] + portion * most[junction as usize];
        let aims: Vec<(f64, VertexId)> = entrances.map(|junction| (aim(junction), junction)).collect();
        lift(graph, &mut potential, &aims, &lengths);

        for head in graph.vertices().filter(|&head| potential[head as usize] > 0.0) {
            for tail in graph.neighbours(head) {
                let way = arc(tail.edge, tail.vertex, head);
                let rise = potential[head as usize] - potential[tail.vertex as usize] - ways[way].detour;
                if rise > 0.0 && spare[way] > 0.0 {
                    let toll = spare[way].min(rise * self.units);
                    spare[way] -= toll;
                    self.tolls.push((way, toll));
                }
            }
        }
        let gain = |customer: &Customer| {
            let routes =
                customer.entrances.iter().map(|&(junction, rest)| customer.units * potential[junction as usize] + rest);
            routes.fold(customer.prize, f64::min)
        };
        self.gain = self.customers.iter().map(gain).sum();
    }
}

/// Lifts the potentials as little as it can, so that they meet the aims and rise along no way by more than its length.
fn lift(graph: &Graph, potential: &mut [f64], aims: &[(f64, VertexId)], lengths: &[f64]) {
    // Positive floats order like their bits.
    let mut highest = BinaryHeap::new();
    let mut lift_to = |height: f64, junction: VertexId, highest: &mut BinaryHeap<(u64, VertexId)>| {
        if height > potential[junction as usize] {
            potential[junction as usize] = height;
            highest.push((height.to_bits(), junction));
        }
    };
    for &(aim, junction) in aims {
        lift_to(aim, junction, &mut highest);
    }
    let mut done = vec![false; graph.vertex_count()];
    while let Some((bits, head)) = highest.pop() {
        if !std::mem::replace(&mut done[head as usize], true) {
            for tail in graph.neighbours(head) {
                lift_to(f64::from_bits(bits) - lengths[arc(tail.edge, tail.vertex, head)], tail.vertex, &mut highest);
            }
        }
    }
}
