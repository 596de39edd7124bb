//! Vertex elimination: drops a vertex, and joins the pieces again by edges near it.

use crate::graph::{EdgeId, NONE, VertexId};

use super::editor::Editor;

/// How many vertices of each piece offer their edges.
const SCANNED_PER_PIECE: usize = 4;

/// Buffers that are kept between moves.
#[derive(Default)]
pub(super) struct Scratch {
    /// For each vertex, the move in which its piece was last looked up, and that piece.
    pieces: Vec<(u32, u32)>,
    round: u32,
    tops: Vec<VertexId>,
    groups: Vec<u32>,
    near: Vec<VertexId>,
    joins: Vec<(u64, EdgeId)>,
}

impl Scratch {
    pub(super) fn new(vertex_count: usize) -> Self {
        Self { pieces: vec![(0, NONE); vertex_count], ..Self::default() }
    }

    fn group(&self, mut piece: u32) -> u32 {
        while self.groups[piece as usize] != piece {
            piece = self.groups[piece as usize];
        }
        piece
    }
}

impl Editor<'_> {
    /// Drops an optional vertex. False if the pieces could not be joined; the caller must then go back.
    pub(crate) fn eliminate(&mut self, vertex: VertexId) -> bool {
        if self.instance.is_leaf(vertex) {
            self.cut(vertex);
            self.set_held(vertex, false);
            return true;
        }
        let mut scratch = std::mem::take(&mut self.scratch);
        self.take_apart(vertex, &mut scratch);
        let joined = self.find_joins(&mut scratch) && self.join(&mut scratch);
        self.scratch = scratch;
        joined
    }

    /// Leaves the top of each piece in `tops`. Paths that only led to the vertex go with it.
    fn take_apart(&mut self, vertex: VertexId, scratch: &mut Scratch) {
        self.reroot(vertex);
        scratch.tops.clear();
        for next in self.instance.graph.neighbours(vertex) {
            if self.nodes[next.vertex as usize].edge != next.edge {
                continue;
            }
            let mut top = next.vertex;
            self.cut(top);
            while self.nodes[top as usize].degree == 1
                && !self.instance.is_wanted(top)
                && let Some(child) = self.first_child(top)
            {
                self.cut(child);
                self.set_held(top, false);
                top = child;
            }
            scratch.tops.push(top);
        }
        self.set_held(vertex, false);
    }

    fn piece(&mut self, vertex: VertexId, scratch: &mut Scratch) -> u32 {
        let mut known = vertex;
        while scratch.pieces[known as usize].0 != scratch.round {
            known = self.nodes[known as usize].parent;
            self.work += 1;
        }
        let mut below = vertex;
        while below != known {
            scratch.pieces[below as usize] = scratch.pieces[known as usize];
            below = self.nodes[below as usize].parent;
        }
        scratch.pieces[known as usize].1
    }

    /// Lists edges between pieces. A lone optional vertex that has none is dropped.
    fn find_joins(&mut self, scratch: &mut Scratch) -> bool {
        let instance = self.instance;
        scratch.round = scratch.round.wrapping_add(1);
        if scratch.round == 0 {
            scratch.pieces.fill((0, NONE));
            scratch.round = 1;
        }
        for (piece, &top) in (0..).zip(&scratch.tops) {
            scratch.pieces[top as usize] = (scratch.round, piece);
        }
        scratch.joins.clear();
        for piece in 0..scratch.tops.len() {
            let (top, before) = (scratch.tops[piece], scratch.joins.len());
            scratch.near.clear();
            scratch.near.push(top);
            for index in 0..SCANNED_PER_PIECE {
                let Some(&from) = scratch.near.get(index) else { break };
                self.work += instance.graph.neighbours(from).len();
                for next in instance.graph.neighbours(from) {
                    if !self.holds(next.vertex) || instance.is_leaf(next.vertex) {
                        continue;
                    }
                    if self.nodes[next.vertex as usize].edge == next.edge {
                        scratch.near.push(next.vertex);
                    } else if self.piece(next.vertex, scratch) != piece as u32 {
                        scratch.pieces[from as usize] = (scratch.round, piece as u32);
                        scratch.joins.push((self.costs[next.edge as usize].abs().to_bits(), next.edge));
                    }
                }
            }
            if scratch.joins.len() == before && self.nodes[top as usize].degree == 0 {
                if instance.is_required(top) {
                    return false;
                }
                self.set_held(top, false);
            }
        }
        true
    }

    /// Kruskal's algorithm on the pieces.
    fn join(&mut self, scratch: &mut Scratch) -> bool {
        let instance = self.instance;
        let mut apart = scratch.tops.iter().filter(|&&top| self.holds(top)).count();
        scratch.groups.clear();
        scratch.groups.extend(0..scratch.tops.len() as u32);
        scratch.joins.sort_unstable();
        self.work += 3 * scratch.joins.len();
        for index in 0..scratch.joins.len() {
            let edge = scratch.joins[index].1;
            let [mut lower, mut upper] = instance.graph.ends(edge);
            if instance.is_leaf(upper) {
                (lower, upper) = (upper, lower);
            }
            let [from, to] = [lower, upper].map(|end| scratch.group(scratch.pieces[end as usize].1));
            let is_attached_leaf = instance.is_leaf(lower) && self.nodes[lower as usize].degree > 0;
            if from != to && !is_attached_leaf && self.holds(upper) {
                scratch.groups[from as usize] = to;
                self.evert(lower);
                self.link(lower, upper, edge);
                apart -= 1;
            }
        }
        let top = scratch.tops.iter().copied().find(|&top| self.holds(top) && !instance.is_leaf(top));
        let Some(top) = top.filter(|_| apart == 1) else { return false };
        self.reroot(top);
        true
    }
}
