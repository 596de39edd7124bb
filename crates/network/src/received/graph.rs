//! The routes of some records, joined where they meet.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use disjoint::DisjointSet;
use geo::Coord;
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::FxHashMap;

use super::{Records, cover};
use crate::fibre::RouteKind;
use crate::plane::{Foot, LineIndex, apart, length, middle};

/// A cable this many tolerances from a drawn route lies in it. Two cables with no route share one at `SHARING`.
const BESIDE: f64 = 5.0;
const SHARING: f64 = 2.0;
/// A metre off a cable's line counts as this many on it.
const ASTRAY: f64 = 20.0;

/// A part of a route between two nodes.
#[derive(Clone, Debug)]
pub struct Piece {
    pub ends: [usize; 2],
    pub line: Vec<Coord>,
    pub kind: RouteKind,
    /// The route that it is a part of; `None` if it is assumed.
    pub record: Option<usize>,
    /// Whether it is the first piece of that.
    pub is_first: bool,
}

/// A piece, and the node that it leads on to.
pub type Step = (usize, usize);

#[derive(Debug)]
pub struct Graph {
    pub nodes: Vec<Coord>,
    pub pieces: Vec<Piece>,
    /// Places this near are one, in metres.
    pub snap_m: f64,
    /// For each node, the steps from it with their lengths. Made by [`link`](Self::link).
    steps: Vec<Vec<(Step, f64)>>,
}

fn tree_of(places: impl Iterator<Item = Coord>) -> RTree<GeomWithData<[f64; 2], usize>> {
    RTree::bulk_load(places.enumerate().map(|(index, at)| GeomWithData::new(at.into(), index)).collect())
}

impl Graph {
    /// Of the drawn routes, and those that the cables need besides.
    pub fn new(records: &Records, snap_m: f64) -> Self {
        let mut graph = Self { nodes: Vec::new(), pieces: Vec::new(), snap_m, steps: Vec::new() };
        let beside_m = snap_m * if records.routes.is_empty() { SHARING } else { BESIDE };
        let drawn =
            records.routes.iter().enumerate().map(|(index, route)| (route.line.clone(), route.kind, Some(index)));
        let needed = cover::uncovered(records, beside_m)
            .into_iter()
            .map(|(cable, line)| (line, records.cables[cable].laid, None));
        for (line, kind, record) in drawn.chain(needed) {
            let ends = [line[0], line[line.len() - 1]].map(|at| graph.add_node(at));
            graph.pieces.push(Piece { ends, line, kind, record, is_first: true });
        }
        let index = graph.index();
        let meetings = [graph.meetings(&index), graph.turns(&index, records)].concat();
        graph.cut(&meetings, 1e-6);
        graph.merge_near_nodes();
        graph.bridge_gaps();
        graph
    }

    pub fn add_node(&mut self, at: Coord) -> usize {
        self.nodes.push(at);
        self.nodes.len() - 1
    }

    pub fn index(&self) -> LineIndex {
        LineIndex::new(self.pieces.iter().map(|piece| &piece.line[..]).enumerate())
    }

    /// For each place, the group of those that lie within some metres of it or of one another.
    pub fn groups(places: &[Coord], metres: f64) -> Vec<Vec<usize>> {
        let (tree, mut sets) = (tree_of(places.iter().copied()), DisjointSet::with_len(places.len()));
        let mut is_covered = vec![false; places.len()];
        for (index, &at) in places.iter().enumerate() {
            // Thousands may lie on one point.
            if !is_covered[index] {
                for other in tree.locate_within_distance(at.into(), metres * metres) {
                    sets.join(index, other.data);
                    is_covered[other.data] |= places[other.data] == at;
                }
            }
        }
        sets.sets()
    }

    /// Where a line ends on another, or two share a vertex. Lines that merely cross are not joined.
    fn meetings(&self, index: &LineIndex) -> Vec<Foot> {
        let snap_m = self.snap_m;
        let of_piece = |(own, piece): (usize, &Piece)| {
            let mut feet: Vec<Foot> = Vec::new();
            for (vertex, &at) in piece.line.iter().enumerate() {
                let mut others = index.outward(at, snap_m).filter(|foot| foot.line != own);
                let is_near = |points: &[Coord]| points.iter().any(|&other| apart(other, at) <= snap_m);
                if vertex == 0 || vertex + 1 == piece.line.len() {
                    let first = feet.len();
                    for foot in others.filter(|foot| !is_near(&self.pieces[foot.line].ends.map(|end| self.nodes[end])))
                    {
                        let is_new = feet[first..].iter().all(|known| known.line != foot.line);
                        feet.extend(is_new.then_some(foot));
                    }
                } else if others.any(|foot| {
                    let line = &self.pieces[foot.line].line;
                    is_near(&line[foot.segment.max(1)..(foot.segment + 2).min(line.len() - 1).max(foot.segment.max(1))])
                }) {
                    feet.push(Foot { line: own, segment: vertex, at, distance: 0.0 });
                }
            }
            feet
        };
        self.pieces.par_iter().enumerate().flat_map_iter(of_piece).collect()
    }

    /// Where two lines cross and a cable has a vertex, and so may turn from one into the other.
    fn turns(&self, index: &LineIndex, records: &Records) -> Vec<Foot> {
        let turn = |&at: &Coord| {
            let is_inside = |foot: &Foot| {
                self.pieces[foot.line].ends.iter().all(|&end| apart(self.nodes[end], at) > SHARING * self.snap_m)
            };
            let mut near = index.outward(at, self.snap_m);
            let first = near.next().filter(is_inside)?;
            Some([first, near.find(|foot| foot.line != first.line).filter(is_inside)?])
        };
        records.cables.par_iter().flat_map_iter(|cable| cable.line.iter().filter_map(turn).flatten()).collect()
    }

    /// Joins each dead end to a route beside it that it does not reach otherwise.
    fn bridge_gaps(&mut self) {
        let (mut sets, mut degrees) = (DisjointSet::with_len(self.nodes.len()), vec![0; self.nodes.len()]);
        for piece in &self.pieces {
            sets.join(piece.ends[0], piece.ends[1]);
            piece.ends.into_iter().for_each(|end| degrees[end] += 1);
        }
        let tips = || {
            self.pieces
                .iter()
                .flat_map(|piece| piece.ends.map(|end| (end, piece.kind)))
                .filter(|tip| degrees[tip.0] == 1)
        };
        if tips().all(|tip| sets.is_joined(tip.0, self.pieces[0].ends[0])) {
            return;
        }
        let index = self.index();
        let gap = |(tip, kind): (usize, RouteKind)| {
            let mut near = index.outward(self.nodes[tip], BESIDE * self.snap_m);
            Some(((tip, kind), near.find(|foot| !sets.is_joined(tip, self.pieces[foot.line].ends[0]))?))
        };
        let mut gaps: Vec<_> = tips().filter_map(gap).collect();
        gaps.sort_by(|a, b| a.1.distance.total_cmp(&b.1.distance));
        gaps.retain(|&((tip, _), foot)| sets.join(tip, self.pieces[foot.line].ends[0]));
        let (tips, feet): (Vec<_>, Vec<Foot>) = gaps.into_iter().unzip();
        for ((tip, kind), node) in tips.into_iter().zip(self.cut(&feet, self.snap_m)) {
            let line = vec![self.nodes[tip], self.nodes[node]];
            self.pieces.push(Piece { ends: [tip, node], line, kind, record: None, is_first: false });
        }
    }

    /// Cuts the pieces at some feet, unless a node of theirs is within `reach`. Returns the node of each.
    fn cut(&mut self, feet: &[Foot], reach: f64) -> Vec<usize> {
        let along = |foot: &Foot| apart(self.pieces[foot.line].line[foot.segment], foot.at).to_bits();
        let mut order: Vec<_> =
            feet.iter().enumerate().map(|(index, foot)| (foot.line, foot.segment, along(foot), index)).collect();
        order.sort_unstable();
        let mut nodes = vec![0; feet.len()];
        for cuts in order.chunk_by(|a, b| a.0 == b.0) {
            let (own, whole) = (cuts[0].0, self.pieces[cuts[0].0].clone());
            let (mut start, mut vertex) = (whole.ends[0], 1);
            let piece = |nodes: &[Coord], ends: [usize; 2], inner: &[Coord]| {
                let mut line = [&[nodes[ends[0]]][..], inner, &[nodes[ends[1]]]].concat();
                if line.len() > 2 {
                    line.dedup();
                }
                Piece { ends, line, is_first: whole.is_first && ends[0] == whole.ends[0], ..whole }
            };
            for &(_, segment, _, index) in cuts {
                let distance = |node: &usize| apart(self.nodes[*node], feet[index].at);
                let near = [start, whole.ends[1]].into_iter().filter(|node| distance(node) <= reach);
                nodes[index] = near.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or_else(|| {
                    let node = self.add_node(feet[index].at);
                    self.pieces.push(piece(&self.nodes, [start, node], &whole.line[vertex..=segment.max(vertex - 1)]));
                    (start, vertex) = (node, vertex.max(segment + 1));
                    node
                });
            }
            self.pieces[own] = piece(&self.nodes, [start, whole.ends[1]], &whole.line[vertex..whole.line.len() - 1]);
        }
        nodes
    }

    /// Nodes within the tolerance of each other become one in their middle, and what lay between them goes.
    fn merge_near_nodes(&mut self) {
        let (groups, mut merged) = (Self::groups(&self.nodes, self.snap_m), vec![0; self.nodes.len()]);
        let middle = |(index, group): (usize, &Vec<usize>)| {
            for &node in group {
                merged[node] = index;
            }
            group.iter().fold(Coord::zero(), |sum, &node| sum + self.nodes[node]) / group.len() as f64
        };
        self.nodes = groups.iter().enumerate().map(middle).collect();
        self.pieces.retain_mut(|piece| {
            let (metres, last) = (length(&piece.line), piece.line.len() - 1);
            piece.ends = piece.ends.map(|end| merged[end]);
            [piece.line[0], piece.line[last]] = piece.ends.map(|end| self.nodes[end]);
            piece.ends[0] != piece.ends[1] || metres > BESIDE * self.snap_m
        });
    }

    /// The node of each place: one that is at it, or else a new one on the nearest route within `farthest` metres.
    pub fn attach(&mut self, places: &[Coord], farthest: f64) -> Vec<Option<usize>> {
        let (index, tree) = (self.index(), tree_of(self.nodes.iter().copied()));
        let find = |&at: &Coord| {
            let node = tree
                .nearest_neighbor(at.into())
                .map(|node| node.data)
                .filter(|&node| apart(self.nodes[node], at) <= self.snap_m);
            node.ok_or_else(|| index.outward(at, farthest).next())
        };
        let found: Vec<Result<usize, Option<Foot>>> = places.par_iter().map(find).collect();
        let feet: Vec<Foot> = found.iter().filter_map(|found| found.err()?).collect();
        let mut cuts = self.cut(&feet, self.snap_m).into_iter();
        found.into_iter().map(|found| found.ok().or_else(|| found.err()?.and_then(|_| cuts.next()))).collect()
    }

    /// Readies it for paths, once all is attached.
    pub fn link(&mut self) {
        self.steps = vec![Vec::new(); self.nodes.len()];
        (0..self.pieces.len()).for_each(|piece| self.link_piece(piece));
    }

    fn link_piece(&mut self, piece: usize) {
        let ([a, b], metres) = (self.pieces[piece].ends, length(&self.pieces[piece].line));
        self.steps[a].push(((piece, b), metres));
        self.steps[b].push(((piece, a), metres));
    }

    /// Adds an assumed route to a linked graph.
    pub fn add_piece(&mut self, ends: [usize; 2], bends: &[Coord], kind: RouteKind) -> Step {
        let line = [&[self.nodes[ends[0]]][..], bends, &[self.nodes[ends[1]]]].concat();
        self.pieces.push(Piece { ends, line, kind, record: None, is_first: true });
        self.link_piece(self.pieces.len() - 1);
        (self.pieces.len() - 1, ends[1])
    }

    pub fn metres(&self, path: &[Step]) -> f64 {
        path.iter().map(|&(piece, _)| length(&self.pieces[piece].line)).sum()
    }

    /// The shortest way between two nodes that keeps to some lines where it can.
    pub fn path(&self, [from, to]: [usize; 2], lines: &[&[Coord]]) -> Option<Vec<Step>> {
        let guide = LineIndex::new(lines.iter().copied().enumerate());
        let weight = |piece: usize, metres: f64| {
            let off =
                guide.outward(middle(&self.pieces[piece].line), f64::INFINITY).next().map_or(0.0, |foot| foot.distance);
            metres * (1.0 + ASTRAY * ((off / self.snap_m - 1.0) / BESIDE).clamp(0.0, 1.0))
        };
        let mut reached =
            self.search(&[from], weight, |node| apart(self.nodes[node], self.nodes[to]), |node, _| node == to);
        let (mut path, mut node) = (Vec::new(), to);
        while node != from {
            let (piece, before) = reached.remove(&node)?.1?;
            path.push((piece, node));
            node = before;
        }
        path.reverse();
        Some(path)
    }

    /// The nodes within some metres of any of some others along the routes, each with those metres and the step back.
    pub fn around(&self, from: &[usize], farthest: f64) -> FxHashMap<usize, (f64, Option<Step>)> {
        let mut reached = self.search(from, |_, metres| metres, |_| 0.0, |_, metres| metres > farthest);
        reached.retain(|_, (metres, _)| *metres <= farthest);
        reached
    }

    /// A* with an `estimate` of the rest of the way, until a node `is_last`.
    fn search(
        &self,
        from: &[usize],
        weight: impl Fn(usize, f64) -> f64,
        estimate: impl Fn(usize) -> f64,
        is_last: impl Fn(usize, f64) -> bool,
    ) -> FxHashMap<usize, (f64, Option<Step>)> {
        let mut reached: FxHashMap<_, _> = from.iter().map(|&node| (node, (0.0, None))).collect();
        // The bits of a float that is not negative sort as it does.
        let mut open: BinaryHeap<_> = from.iter().map(|&node| Reverse((estimate(node).to_bits(), node))).collect();
        while let Some(Reverse((key, node))) = open.pop() {
            let (so_far, came_by): (f64, Option<Step>) = reached[&node];
            if key > (so_far + estimate(node)).to_bits() {
                continue;
            }
            if is_last(node, so_far) {
                break;
            }
            for &((piece, next), metres) in
                self.steps[node].iter().filter(|step| came_by.is_none_or(|back| back.0 != step.0.0))
            {
                let further = so_far + weight(piece, metres);
                if reached.get(&next).is_none_or(|known| further < known.0) {
                    reached.insert(next, (further, Some((piece, node))));
                    open.push(Reverse(((further + estimate(next)).to_bits(), next)));
                }
            }
        }
        reached
    }
}
