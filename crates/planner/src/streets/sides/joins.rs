//! Joining the kerbs to the paths, and to the kerbs of other levels.

use disjoint::DisjointSet;
use rayon::prelude::*;

use super::Centre;
use super::kerbs::Tip;
use crate::streets::{Edge, Kind, SAME_POINT_M, Spot, StreetGraph, apart};

/// How far a kerb is looked for from a node of its street, in metres.
const FARTHEST_KERB_M: f64 = 40.0;

impl StreetGraph {
    /// Gives a path a node with each kerb that it crosses on its level.
    pub(super) fn join_paths(&mut self) {
        let (graph, kerbs) = (&*self, self.index(|edge| edge.side.is_some()));
        let paths = self.edges.par_iter().enumerate();
        let paths = paths.filter(|(_, edge)| edge.side.is_none() && edge.kind != Kind::StreetCrossing);
        let spots: Vec<Spot> = paths
            .flat_map_iter(|(id, path)| {
                let met = kerbs.crossed_by(graph.line(path)).filter(|&(kerb, _)| graph.edge(kerb).level == path.level);
                met.flat_map(move |(kerb, at)| [id as u32, kerb].map(|segment| Spot { segment, at, distance: 0.0 }))
            })
            .collect();
        let nodes = self.split(&spots);
        self.merge(nodes.chunks(2).map(|pair| (pair[0], pair[1])));
    }

    /// Joins what met at a node of the centre lines, and does not meet now: kerbs of two levels, or a path and a kerb.
    pub(super) fn join_levels(&mut self, centre: &Centre, tips: &[Tip]) {
        let mut streets: Vec<Vec<i8>> = vec![Vec::new(); centre.graph.nodes.len()];
        let mut paths = streets.clone();
        for (edge, width) in centre.graph.edges.iter().zip(centre.widths) {
            for end in edge.ends {
                let levels = &mut (if width.is_some() { &mut streets } else { &mut paths })[end as usize];
                levels.extend(Some(edge.level).filter(|level| !levels.contains(level)));
            }
        }
        let (index, degrees) = (self.index(|edge| edge.side.is_some()), self.degrees());
        let kerb_near = |node: u32, level: i8| {
            index.outward(self.at(node), FARTHEST_KERB_M).find(|spot| self.edge(spot.segment).level == level)
        };
        let mut pieces = DisjointSet::with_len(self.nodes.len());
        for edge in &self.edges {
            pieces.join(edge.ends[0] as usize, edge.ends[1] as usize);
        }
        let mut joins: Vec<(Edge, Spot)> = Vec::new();
        let mut offer = |edge: Edge, spot: Spot, always: bool| {
            let was_apart = pieces.join(edge.ends[0] as usize, self.edge(spot.segment).ends[0] as usize);
            joins.extend((always || was_apart).then_some((edge, spot)));
        };
        for tip in tips {
            for &level in streets[tip.centre as usize].iter().filter(|&&level| level != tip.kerb.level) {
                let lower = if level.abs() < tip.kerb.level.abs() { level } else { tip.kerb.level };
                let step = Edge { ends: [tip.node; 2], kind: Kind::Step, level: lower, stretch: None, ..tip.kerb };
                if let Some(spot) = kerb_near(tip.node, level) {
                    offer(step, spot, true);
                }
            }
        }
        for (node, (streets, paths)) in (0..).zip(streets.iter().zip(&paths)) {
            let kerbs = streets.iter().filter(|_| streets.len() > 1 || !paths.is_empty());
            let kerbs: Vec<(i8, Spot)> = kerbs.filter_map(|&level| Some((level, kerb_near(node, level)?))).collect();
            // A node that nothing is left at serves only to join kerbs that are still apart.
            let has_path = degrees[node as usize] > 0;
            let changes_level = paths.iter().any(|level| !streets.contains(level));
            for &(level, spot) in kerbs.iter().filter(|_| has_path || kerbs.len() > 1) {
                offer(Edge { level, ..Edge::new(node, node, Kind::StreetCrossing) }, spot, changes_level);
            }
        }
        self.add_joins(&joins);
    }

    /// Leads each edge from its first end to its spot.
    pub(super) fn add_joins(&mut self, joins: &[(Edge, Spot)]) {
        let spots: Vec<Spot> = joins.iter().map(|&(_, spot)| spot).collect();
        let mut same = Vec::new();
        for (&(edge, _), to) in joins.iter().zip(self.split(&spots)) {
            let from = edge.ends[0];
            if apart(self.at(from), self.at(to)) <= 5.0 * SAME_POINT_M {
                same.push((from, to));
            } else {
                self.edges.push(Edge { ends: [from, to], ..edge });
            }
        }
        self.merge(same);
    }
}
