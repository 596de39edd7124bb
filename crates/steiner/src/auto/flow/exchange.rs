//! The one move: a chord closes a cycle, and one key path of that cycle goes.
//!
//! The demand below that key path then flows the other way round the cycle, so the move is priced on the cycle alone.

use std::ops::Range;

use rand::Rng;

use crate::control::Random;
use crate::flow::Load;
use crate::graph::{EdgeId, NONE, VertexId};

use super::chord::Chord;
use super::network::Network;
use super::state::State;

/// Options this many temperatures above the best are too unlikely to consider.
const REACH: f64 = 6.0;
/// Capacities are priced for this many of the otherwise cheapest options.
const MOST_PRICED: usize = 24;

/// The linear part of what an edge costs.
#[derive(Clone, Copy)]
struct Rate {
    fixed: f64,
    /// For each priced unit of demand, and for each customer.
    per: [f64; 2],
    is_limited: bool,
}

#[derive(Clone)]
struct Choice {
    change: f64,
    side: usize,
    /// The key path's place in that side.
    path: Range<usize>,
}

pub(super) struct Exchanger {
    rates: Vec<Rate>,
    /// The tree's paths from the chord's first and last vertex up to where they meet.
    sides: [Vec<VertexId>; 2],
    /// The walk that last passed each vertex, and its place in that side.
    passed: Vec<(u64, u32)>,
    walk: u64,
    /// The places in each side of the edges that have a capacity.
    limited: [Vec<usize>; 2],
    choices: Vec<Choice>,
    pub(super) work: usize,
}

/// How readily a move that costs more is made, and what a unit over a hard capacity counts as.
#[derive(Clone, Copy)]
pub(super) struct Acceptance {
    pub(super) temperature: f64,
    pub(super) penalty: f64,
}

impl Exchanger {
    pub(super) fn new(Network { instance, flow, .. }: Network) -> Self {
        let rates = flow.edges.iter().zip(&instance.costs).map(|(terms, cost)| Rate {
            fixed: cost - terms.reuse_cost,
            per: [terms.unit_cost, terms.reuse_cost],
            is_limited: terms.is_limited(),
        });
        let passed = vec![(0, 0); instance.graph.vertex_count()];
        let (sides, limited) = Default::default();
        Self { rates: rates.collect(), sides, passed, walk: 0, limited, choices: Vec::new(), work: 0 }
    }

    /// Draws one of the chord's moves, or none, by their Boltzmann weights. Says whether it moved.
    pub(super) fn try_chord(
        &mut self,
        state: &mut State,
        chord: &mut Chord,
        acceptance: Acceptance,
        random: &mut Random,
    ) -> bool {
        self.trace(state, [chord.vertices[0], chord.vertices[chord.edges.len()]]);
        self.list_choices(state, chord);
        if chord.edges.iter().any(|&edge| self.rates[edge as usize].is_limited)
            || self.limited.iter().any(|side| !side.is_empty())
        {
            self.price_capacities(state, chord, acceptance);
        }
        let least = self.choices.iter().map(|choice| choice.change).fold(0.0, f64::min);
        let mut luck = || acceptance.temperature * (-random.random::<f64>().max(1e-300).ln()).ln();
        let mut best = (luck(), None);
        for choice in self.choices.iter().filter(|choice| choice.change <= least + REACH * acceptance.temperature) {
            let score = choice.change + luck();
            if score < best.0 {
                best = (score, Some(choice));
            }
        }
        let Some(choice) = best.1.cloned() else { return false };
        self.apply(state, chord, &choice);
        true
    }

    /// Climbs from both ends in turn, so that the walk is no longer than twice the cycle.
    fn trace(&mut self, state: &State, mut ends: [VertexId; 2]) {
        self.walk += 1;
        self.sides.iter_mut().for_each(Vec::clear);
        for side in [0, 1].into_iter().cycle() {
            let vertex = ends[side];
            if vertex == NONE {
                continue;
            }
            let (walk, place) = self.passed[vertex as usize];
            if walk == self.walk {
                self.work += 2 * (self.sides[0].len() + self.sides[1].len());
                self.sides[1 - side].truncate(place as usize);
                return;
            }
            self.passed[vertex as usize] = (self.walk, self.sides[side].len() as u32);
            self.sides[side].push(vertex);
            ends[side] = state.nodes[vertex as usize].parent;
        }
    }

    fn list_choices(&mut self, state: &State, chord: &Chord) {
        let Network { instance, flow, root } = state.network;
        let add = |sum: [f64; 2], rate: &Rate| [sum[0] + rate.per[0], sum[1] + rate.per[1]];
        let dot = |per: [f64; 2], load: [f64; 2]| per[0] * load[0] + per[1] * load[1];
        let rate_of = |vertex: VertexId| &self.rates[state.nodes[vertex as usize].edge as usize];
        let chord_rates = || chord.edges.iter().map(|&edge| &self.rates[edge as usize]);
        let inner = chord.vertices[1..chord.edges.len()].iter().map(|&vertex| instance.weight(vertex));
        let opening: f64 = chord_rates().map(|rate| rate.fixed).chain(inner).sum();
        let along_chord = chord_rates().fold([0.0; 2], add);
        let along = [0, 1].map(|side| self.sides[side].iter().map(|&vertex| rate_of(vertex)).fold([0.0; 2], add));
        let ends = [chord.vertices[0], chord.vertices[chord.edges.len()]];

        self.choices.clear();
        for (side, vertices) in self.sides.iter().enumerate() {
            self.limited[side].clear();
            let is_key =
                |vertex: VertexId| state.nodes[vertex as usize].children != 1 || !state.network.is_plain(vertex);
            // What each unit pays more if the first key path goes; every edge that is then reversed adds twice its rate.
            let mut detour = [0, 1].map(|part| along[1 - side][part] + along_chord[part] - along[side][part]);
            let (mut relieved, mut start, mut change) = (0.0, 0, 0.0);
            for (place, &vertex) in vertices.iter().enumerate() {
                let (node, rate) = (&state.nodes[vertex as usize], rate_of(vertex));
                let load = [flow.priced(node.load), f64::from(node.load.customers)];
                change = if place == start {
                    opening + dot(detour, load) - 2.0 * relieved
                } else {
                    change - instance.weight(vertex)
                };
                change -= rate.fixed;
                detour = add(add(detour, rate), rate);
                relieved += dot(rate.per, load);
                self.limited[side].extend(rate.is_limited.then_some(place));
                if vertices.get(place + 1).is_none_or(|&above| is_key(above)) {
                    let feeds_a_hub = instance.root_is_added && node.parent == root;
                    let leaf_relays = instance.is_leaf(ends[1 - side]) || (start > 0 && instance.is_leaf(ends[side]));
                    if !feeds_a_hub && !leaf_relays {
                        self.choices.push(Choice { change, side, path: start..place + 1 });
                    }
                    start = place + 1;
                }
            }
        }
    }

    fn price_capacities(&mut self, state: &State, chord: &Chord, acceptance: Acceptance) {
        let flow = state.network.flow;
        let penalty = |edge: EdgeId, load: Load| {
            let terms = &flow.edges[edge as usize];
            match terms.excess(load) {
                0 => 0.0,
                excess => terms.overflow_cost.unwrap_or(acceptance.penalty * f64::from(excess)),
            }
        };
        let (sides, limited) = (&self.sides, &self.limited);
        let on_side =
            |side: usize| limited[side].iter().map(move |&place| (place, &state.nodes[sides[side][place] as usize]));
        let before: f64 = on_side(0).chain(on_side(1)).map(|(_, node)| penalty(node.edge, node.load)).sum();
        self.choices.retain(|choice| choice.change - before <= REACH * acceptance.temperature);
        if self.choices.len() > MOST_PRICED {
            // Spread over the cycle, since the cheapest options need not be those that relieve a full edge.
            self.choices.sort_unstable_by(|a, b| a.change.total_cmp(&b.change));
            let (stride, mut index) = (self.choices.len().div_ceil(MOST_PRICED / 2), 0);
            self.choices.retain(|_| {
                index += 1;
                index <= MOST_PRICED / 2 || index % stride == 0
            });
        }
        self.work += self.choices.len() * (limited[0].len() + limited[1].len() + chord.edges.len());
        for choice in &mut self.choices {
            let moved = state.nodes[sides[choice.side][choice.path.start] as usize].load;
            let own = on_side(choice.side).filter(|(place, _)| !choice.path.contains(place)).map(|(place, node)| {
                penalty(node.edge, if place < choice.path.start { moved - node.load } else { node.load - moved })
            });
            let other = on_side(1 - choice.side).map(|(_, node)| penalty(node.edge, node.load + moved));
            choice.change +=
                own.chain(other).chain(chord.edges.iter().map(|&edge| penalty(edge, moved))).sum::<f64>() - before;
        }
    }

    fn apply(&mut self, state: &mut State, chord: &mut Chord, choice: &Choice) {
        let (own, other) = (&self.sides[choice.side], &self.sides[1 - choice.side]);
        self.work += 3 * (own.len() + other.len());
        let moved = state.nodes[own[choice.path.start] as usize].load;
        for &vertex in &own[choice.path.end..] {
            state.set_load(vertex, state.nodes[vertex as usize].load - moved);
        }
        for &vertex in other {
            state.set_load(vertex, state.nodes[vertex as usize].load + moved);
        }
        own[choice.path.clone()].iter().for_each(|&vertex| state.cut(vertex));
        for pair in own[..=choice.path.start].windows(2).rev() {
            let below = state.nodes[pair[0] as usize];
            state.cut(pair[0]);
            state.link(pair[1], pair[0], below.edge, moved - below.load);
        }
        if choice.side == 1 {
            chord.reverse();
        }
        for (pair, &edge) in chord.vertices.windows(2).zip(&chord.edges) {
            state.link(pair[0], pair[1], edge, moved);
        }
    }
}
