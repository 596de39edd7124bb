//! Where a path is mapped along a kerb, it is that side's route, and the kerb is not a second one.

use geo::Line;
use rayon::prelude::*;

use super::Centre;
use crate::streets::{Barriers, Edge, Kind, SegmentIndex, Spot, StreetGraph, apart, dot, heading, middle, project};

/// A path at most this far from a kerb, in metres, is its sidewalk.
const BESIDE_M: f64 = 5.0;
/// The cosine of the widest angle between the two.
const PARALLEL: f64 = 0.94;
/// Shorter pieces of kerb, in metres, are not worth the steps to the sidewalk and back.
const SHORTEST_M: f64 = 6.0;

impl StreetGraph {
    /// Closes the parts of the kerbs that have a sidewalk.
    pub(super) fn close_doubled_kerbs(&mut self, centre: &Centre, barriers: &Barriers) {
        let paths: Vec<&Edge> = centre.paths().filter(|path| path.kind == Kind::New).collect();
        let index = SegmentIndex::new((0..).zip(&paths).map(|(id, path)| (id, centre.graph.line(path))));
        let covered = |kerb: &Edge| -> Vec<[f64; 2]> {
            let line = self.line(kerb);
            let near = index.around(line, BESIDE_M).filter(|&(id, _)| paths[id as usize].level == kerb.level);
            let mut parts: Vec<[f64; 2]> = near
                .filter_map(|(_, path)| {
                    let part = abreast(line, path)?;
                    let is_beside = |metres: f64| {
                        let from = line.start + heading(line.start, line.end) * metres;
                        let to = project(from, path);
                        apart(from, to) <= BESIDE_M
                            && centre.carriageways.width_at(to, kerb.level).is_none()
                            && centre.carriageways.crossed_by(Line::new(from, to), kerb.level).next().is_none()
                            && barriers.allow_digging(from, to)
                    };
                    part.into_iter().all(is_beside).then_some(part)
                })
                .collect();
            parts.sort_by(|a, b| a[0].total_cmp(&b[0]));
            parts.dedup_by(|next, last| {
                let runs_on = next[0] <= last[1] + 0.5;
                last[1] = if runs_on { last[1].max(next[1]) } else { last[1] };
                runs_on
            });
            parts.retain(|[from, to]| to - from >= SHORTEST_M.min(0.9 * apart(line.start, line.end)));
            parts
        };
        let kerbs = self.edges.par_iter().enumerate().filter(|(_, edge)| edge.side.is_some());
        let parts: Vec<(u32, Line)> = kerbs
            .flat_map_iter(|(id, kerb)| {
                let line = self.line(kerb);
                let at = move |metres: f64| line.start + heading(line.start, line.end) * metres;
                covered(kerb).into_iter().map(move |[from, to]| (id as u32, Line::new(at(from), at(to))))
            })
            .collect();
        let ends = parts.iter().flat_map(|&(segment, part)| [part.start, part.end].map(|at| (segment, at)));
        self.split(&ends.map(|(segment, at)| Spot { segment, at, distance: 0.0 }).collect::<Vec<_>>());
        let doubled = SegmentIndex::new(parts.into_iter());
        for id in 0..self.edges.len() {
            let at = middle(self.line(&self.edges[id]));
            self.edges[id].closed = self.edges[id].side.is_some() && doubled.outward(at, 1e-4).next().is_some();
        }
    }

    /// Takes the closed kerbs away, and leads whatever met them on to the sidewalk.
    pub(super) fn replace_doubled_kerbs(&mut self, centre: &Centre) {
        let doubled: Vec<Edge> = self.edges.extract_if(.., |edge| edge.closed).collect();
        let is_path = |edge: &Edge| edge.kind == Kind::New && edge.side.is_none();
        let is_sidewalk =
            |edge: &Edge| is_path(edge) && centre.carriageways.width_at(middle(self.line(edge)), edge.level).is_none();
        let (index, mut loose) = (self.index(is_sidewalk), vec![false; self.nodes.len()]);
        self.edges.iter().flat_map(|edge| edge.ends).for_each(|end| loose[end as usize] = true);
        // A path that meets the kerb leads to the sidewalk by itself.
        self.edges
            .iter()
            .filter(|edge| is_sidewalk(edge))
            .flat_map(|edge| edge.ends)
            .for_each(|end| loose[end as usize] = false);
        let mut joins = Vec::new();
        for (kerb, node) in doubled.iter().flat_map(|kerb| kerb.ends.map(|node| (kerb, node))) {
            if std::mem::take(&mut loose[node as usize]) {
                let step = Edge { ends: [node; 2], kind: Kind::Step, stretch: None, closed: false, ..*kerb };
                let along = heading(self.at(kerb.ends[0]), self.at(kerb.ends[1]));
                let is_beside = |spot: &Spot| {
                    let (edge, line) = (self.edge(spot.segment), self.line(self.edge(spot.segment)));
                    edge.level == kerb.level && dot(along, heading(line.start, line.end)).abs() >= PARALLEL
                };
                let sidewalk = index.outward(self.at(node), BESIDE_M + 1.0).find(is_beside);
                joins.extend(sidewalk.map(|spot| (step, spot)));
            }
        }
        self.add_joins(&joins);
    }
}

/// The part of a kerb, in metres from its start, that a path runs parallel to.
fn abreast(kerb: Line, path: Line) -> Option<[f64; 2]> {
    let along = heading(kerb.start, kerb.end);
    let [a, b] = [path.start, path.end].map(|end| dot(end - kerb.start, along).clamp(0.0, apart(kerb.start, kerb.end)));
    (dot(along, heading(path.start, path.end)).abs() >= PARALLEL && a != b).then_some([a.min(b), a.max(b)])
}
