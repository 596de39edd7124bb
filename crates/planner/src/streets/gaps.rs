//! Bridging small gaps between separate pieces of road.

use disjoint::DisjointSet;
use rayon::prelude::*;

use super::{Barriers, Edge, Kind, Spot, StreetGraph};
use crate::design::Issues;

impl StreetGraph {
    /// Joins each dead end to another piece within `widest` metres, and any other pieces that close at their nearest.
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
        let mut gaps: Vec<(u32, Spot)> = levels
            .par_iter()
            .enumerate()
            .filter_map(|(node, &level)| {
                let (at, level) = (self.nodes[node], level?);
                let spot = index.outward(at, widest).find(|spot| {
                    piece_of(spot) != pieces[node]
                        && self.edge(spot.segment).level == level
                        && barriers.allow_digging(at, spot.at)
                });
                Some((node as u32, spot?))
            })
            .collect();
        gaps.sort_by(|a, b| a.1.distance.total_cmp(&b.1.distance));

        let mut joined = DisjointSet::with_len(self.nodes.len());
        let mut bridged = vec![false; self.nodes.len()];
        gaps.retain(|&(node, spot)| {
            // Two dead ends that face each other find the same gap.
            let facing = self.edge(spot.segment).ends.iter().any(|&end| bridged[end as usize]);
            let first = joined.join(pieces[node as usize] as usize, piece_of(&spot) as usize);
            bridged[node as usize] = first || (degrees[node as usize] == 1 && !facing);
            bridged[node as usize]
        });

        let (starts, spots): (Vec<u32>, Vec<Spot>) = gaps.into_iter().unzip();
        for ((start, end), spot) in starts.into_iter().zip(self.split(&spots)).zip(&spots) {
            self.edges.push(Edge::new(start, end, Kind::Gap));
            let message = format!("The roads are {:.1} m apart here, and a trench may bridge that gap.", spot.distance);
            issues.add("gap", Some((self.at(start) + spot.at) / 2.0), message);
        }
    }
}
