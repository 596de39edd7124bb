//! Joining road lines wherever they meet, touch or cross on one level.

use geo::{Coord, Line};
use rayon::prelude::*;

use super::index::{crossing, project};
use super::snap::Snapper;
use super::{Edge, Kind, SAME_POINT_M, StreetGraph, apart};
use crate::design::Issues;

/// One part of a road feature.
pub(crate) struct RoadLine<'a> {
    pub(crate) points: &'a [Coord],
    pub(crate) road: u32,
    pub(crate) level: i8,
}

/// How an edge meets another.
#[derive(Clone, Copy)]
enum Meeting {
    Crossing(Coord),
    /// The other's node lies beside this edge.
    Touch(u32),
    /// The other's node and this edge's end are one place on two levels, as at the foot of a bridge.
    Ramp(u32, u32),
}

impl StreetGraph {
    /// The graph of the lines. Roads that overlap share their edges. `row` gives a road's number in its file.
    pub(crate) fn from_lines(
        lines: &[RoadLine],
        tolerance: f64,
        row: impl Fn(usize) -> u32,
        issues: &mut Issues,
    ) -> Self {
        let mut noder =
            Noder { graph: Self::default(), snapper: Snapper::new(tolerance), line_ends: 0, joined: Vec::new() };
        noder.add_lines(lines);
        let with_length = noder.roads_with_edges();
        noder.merge_repeats();
        noder.join_meetings();
        noder.merge_repeats();

        let kept = noder.roads_with_edges();
        for parts in lines.chunk_by(|a, b| a.road == b.road) {
            let (road, at) = (parts[0].road, parts[0].points.first().copied());
            if with_length.binary_search(&road).is_err() {
                issues.add(
                    "zero_length",
                    at,
                    format!("Road {} has no length to speak of, and is not used.", row(road as usize)),
                );
            } else if kept.binary_search(&road).is_err() {
                issues.add(
                    "duplicate",
                    at,
                    format!("Road {} lies on other roads. The cheapest counts.", row(road as usize)),
                );
            }
        }
        noder.joined.sort_unstable();
        noder.joined.dedup();
        for node in noder.joined {
            let message = "Roads cross or touch here without a shared vertex, and were joined.";
            issues.add("roads_joined", Some(noder.graph.at(node)), message);
        }
        noder.graph
    }
}

struct Noder {
    graph: StreetGraph,
    snapper: Snapper,
    /// The nodes below this id are where lines end.
    line_ends: u32,
    /// Where lines were joined that shared no vertex.
    joined: Vec<u32>,
}

impl Noder {
    fn add_lines(&mut self, lines: &[RoadLine]) {
        // Ends go first, so that they stay in place and inner vertices come to them.
        for line in lines {
            for &end in line.points.first().into_iter().chain(line.points.last()) {
                self.snapper.node(&mut self.graph, end, line.level);
            }
        }
        self.line_ends = self.graph.nodes.len() as u32;
        let mut visits = Vec::new();
        for line in lines {
            let mut previous = None;
            for &point in line.points {
                let node = self.snapper.node(&mut self.graph, point, line.level);
                visits.push((node, line.road, apart(self.graph.at(node), point) > SAME_POINT_M));
                if let Some(from) = previous.replace(node).filter(|&from| from != node) {
                    let edge = Edge { level: line.level, road: Some(line.road), ..Edge::new(from, node, Kind::New) };
                    self.graph.edges.push(edge);
                }
            }
        }
        // A repair is a road that reaches a shared node only by being moved.
        visits.sort_unstable();
        visits.dedup_by_key(|&mut (node, road, _)| (node, road));
        let repaired = |roads: &&[(u32, u32, bool)]| roads.len() > 1 && roads.iter().any(|&(_, _, moved)| moved);
        self.joined.extend(visits.chunk_by(|a, b| a.0 == b.0).filter(repaired).map(|roads| roads[0].0));
    }

    fn roads_with_edges(&self) -> Vec<u32> {
        let mut roads: Vec<u32> = self.graph.edges.iter().filter_map(|edge| edge.road).collect();
        roads.sort_unstable();
        roads.dedup();
        roads
    }

    fn merge_repeats(&mut self) {
        let StreetGraph { edges, overlaps, .. } = &mut self.graph;
        edges.retain(|edge| edge.ends[0] != edge.ends[1]);
        edges.sort_by_key(|edge| (edge.pair(), edge.road));
        for repeats in edges.chunk_by_mut(|a, b| a.pair() == b.pair()).filter(|repeats| repeats.len() > 1) {
            let known = repeats.iter().filter_map(|edge| edge.overlap).flat_map(|set| &overlaps[set as usize]);
            let roads = repeats.iter().filter_map(|edge| edge.road).chain(known.copied()).collect();
            repeats[0].overlap = Some(overlaps.len() as u32);
            overlaps.push(roads);
        }
        edges.dedup_by_key(|edge| edge.pair());
    }

    fn join_meetings(&mut self) {
        let (index, degrees) = (self.graph.index(|_| true), self.graph.degrees());
        let meetings: Vec<Vec<Meeting>> = (0..self.graph.edges.len() as u32)
            .into_par_iter()
            .map(|id| {
                let line = self.graph.line(self.graph.edge(id));
                let others = index.around(line, self.snapper.tolerance).filter(|&(other, _)| other != id);
                self.in_order(line, others.flat_map(|(other, _)| self.meetings(id, other, &degrees)).collect())
            })
            .collect();

        let mut ramps = Vec::new();
        for (id, meetings) in (0..).zip(meetings) {
            for meeting in meetings {
                let node = match meeting {
                    Meeting::Crossing(at) => {
                        let level = self.graph.edge(id).level;
                        self.snapper.node(&mut self.graph, at, level)
                    }
                    Meeting::Touch(node) => node,
                    Meeting::Ramp(a, b) => {
                        ramps.push((a, b));
                        continue;
                    }
                };
                self.graph.cut(id, node);
                self.joined.push(node);
            }
        }
        self.graph.merge(ramps);
    }

    /// The meetings from the line's start on, each place once.
    fn in_order(&self, line: Line, mut meetings: Vec<Meeting>) -> Vec<Meeting> {
        let along = |meeting: &Meeting| match *meeting {
            Meeting::Crossing(at) => apart(line.start, at),
            Meeting::Touch(node) | Meeting::Ramp(node, _) => apart(line.start, project(self.graph.at(node), line)),
        };
        meetings.sort_by(|a, b| along(a).total_cmp(&along(b)));
        meetings.dedup_by(|a, b| match (*a, *b) {
            (Meeting::Crossing(a), Meeting::Crossing(b)) => apart(a, b) < SAME_POINT_M / 10.0,
            (Meeting::Touch(a), Meeting::Touch(b)) => a == b,
            _ => false,
        });
        meetings.shrink_to_fit();
        meetings
    }

    fn meetings(&self, id: u32, other_id: u32, degrees: &[u32]) -> impl Iterator<Item = Meeting> + use<> {
        let (graph, tolerance) = (&self.graph, self.snapper.tolerance);
        let (edge, other) = (graph.edge(id), graph.edge(other_id));
        let beside =
            |node: u32, edge: &Edge| apart(graph.at(node), project(graph.at(node), graph.line(edge))) <= tolerance;
        let end_within =
            |node: u32, radius: f64| edge.ends.into_iter().find(|&end| apart(graph.at(end), graph.at(node)) <= radius);
        let touches = other.ends.map(|node| {
            if edge.ends.contains(&node) || !beside(node, edge) {
                None
            } else if edge.level == other.level {
                Some(Meeting::Touch(node))
            } else if degrees[node as usize] == 1 {
                // A bridge or tunnel has to come to the ground where it ends.
                Some(end_within(node, tolerance).map_or(Meeting::Touch(node), |end| Meeting::Ramp(node, end)))
            } else {
                end_within(node, SAME_POINT_M).filter(|_| node < self.line_ends).map(|end| Meeting::Ramp(node, end))
            }
        });
        let touching =
            || other.ends.iter().any(|&end| beside(end, edge)) || edge.ends.iter().any(|&end| beside(end, other));
        // Both edges must find the very same point.
        let (first, second) = if id < other_id { (edge, other) } else { (other, edge) };
        let crosses =
            crossing(graph.line(first), graph.line(second)).filter(|_| edge.level == other.level && !touching());
        touches.into_iter().flatten().chain(crosses.map(Meeting::Crossing))
    }
}
