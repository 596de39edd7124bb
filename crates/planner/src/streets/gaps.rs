//! Bridging small gaps in the roads.

use std::collections::{HashMap, VecDeque};

use disjoint::DisjointSet;
use rayon::prelude::*;

use super::{Barriers, Edge, Kind, Spot, StreetGraph, apart};
use crate::design::Issues;

/// A way round is long if it is this many times the gap, and this many metres more. Shorter ones are mere bends.
const DETOUR_FACTOR: f64 = 3.0;
const DETOUR_M: f64 = 10.0;

impl StreetGraph {
    /// The metres along the edges from a node to those that are at most `farthest` away.
    fn metres_from(&self, start: u32, farthest: f64, neighbours: &[Vec<u32>]) -> HashMap<u32, f64> {
        let (mut metres, mut waiting) = (HashMap::from([(start, 0.0)]), VecDeque::from([start]));
        while let Some(node) = waiting.pop_front() {
            for &next in &neighbours[node as usize] {
                let through = metres[&node] + apart(self.at(node), self.at(next));
                if through <= farthest && metres.get(&next).is_none_or(|&known| through < known) {
                    metres.insert(next, through);
                    waiting.push_back(next);
                }
            }
        }
        metres
    }

    /// Joins each dead end to another piece within `widest` metres, and to a road that close which it otherwise reaches
    /// only by a long way round. Any other pieces that close are joined at their nearest.
    pub(crate) fn bridge_gaps(&mut self, widest: f64, barriers: &Barriers, issues: &mut Issues) {
        let (pieces, degrees, index) = (self.pieces(), self.degrees(), self.index(|edge| edge.kind == Kind::New));
        let piece_of = |spot: &Spot| pieces[self.edge(spot.segment).ends[0] as usize];
        let mut levels = vec![None; self.nodes.len()];
        for edge in self.edges.iter().filter(|edge| edge.kind == Kind::New) {
            for end in edge.ends {
                let level = &mut levels[end as usize];
                *level = Some(if *level == Some(0) { 0 } else { edge.level });
            }
        }
        let mut neighbours = vec![Vec::new(); self.nodes.len()];
        for [a, b] in self.edges.iter().map(|edge| edge.ends) {
            neighbours[a as usize].push(b);
            neighbours[b as usize].push(a);
        }
        let gaps_of = |node: usize, level: i8| {
            let at = self.nodes[node];
            let is_open = |spot: &Spot| self.edge(spot.segment).level == level && barriers.allow_digging(at, spot.at);
            let to_another = index.outward(at, widest).find(|spot| piece_of(spot) != pieces[node] && is_open(spot));
            let to_its_own = (degrees[node] == 1).then(|| {
                let metres = self.metres_from(node as u32, DETOUR_FACTOR * widest + DETOUR_M, &neighbours);
                let is_far_round = |spot: &Spot| {
                    let by_end = |end: &u32| Some(metres.get(end)? + apart(self.at(*end), spot.at));
                    self.edge(spot.segment)
                        .ends
                        .iter()
                        .filter_map(by_end)
                        .all(|round| round > DETOUR_FACTOR * spot.distance + DETOUR_M)
                };
                index
                    .outward(at, widest)
                    .find(|spot| piece_of(spot) == pieces[node] && is_far_round(spot) && is_open(spot))
            });
            to_another.into_iter().chain(to_its_own.flatten()).map(move |spot| (node as u32, spot))
        };
        let on_roads = levels.par_iter().enumerate().filter_map(|(node, level)| Some((node, (*level)?)));
        let mut gaps: Vec<(u32, Spot)> = on_roads.flat_map_iter(|(node, level)| gaps_of(node, level)).collect();
        gaps.sort_by(|a, b| a.1.distance.total_cmp(&b.1.distance));

        let mut joined = DisjointSet::with_len(self.nodes.len());
        let mut bridged = vec![false; self.nodes.len()];
        gaps.retain(|&(node, spot)| {
            // Two dead ends that face each other find the same gap.
            let facing = self.edge(spot.segment).ends.iter().any(|&end| bridged[end as usize]);
            let first = joined.join(pieces[node as usize] as usize, piece_of(&spot) as usize);
            let is_wanted = first || (degrees[node as usize] == 1 && !facing);
            bridged[node as usize] |= is_wanted;
            is_wanted
        });

        let (starts, spots): (Vec<u32>, Vec<Spot>) = gaps.into_iter().unzip();
        for ((start, end), spot) in starts.into_iter().zip(self.split(&spots)).zip(&spots) {
            self.edges.push(Edge::new(start, end, Kind::Gap));
            let message = format!("The roads are {:.1} m apart here, and a trench may bridge that gap.", spot.distance);
            issues.add("gap", Some((self.at(start) + spot.at) / 2.0), message);
        }
    }
}
