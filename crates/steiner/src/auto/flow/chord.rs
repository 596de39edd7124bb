//! Finds a path outside the tree that joins two of its vertices.

use rand::Rng;

use crate::control::Random;
use crate::graph::{EdgeId, NONE, VertexId};
use crate::heap::MinHeap;

use super::state::State;

/// A search gives up after settling this many vertices.
const FARTHEST: usize = 200;

pub(super) struct Chord {
    /// From one tree vertex to another; `edges[i]` lies between `vertices[i]` and `vertices[i + 1]`.
    pub(super) vertices: Vec<VertexId>,
    pub(super) edges: Vec<EdgeId>,
    /// The search that settled each vertex, and the edge by which.
    reached: Vec<(u64, EdgeId)>,
    search: u64,
    heap: MinHeap,
    pub(super) work: usize,
}

impl Chord {
    pub(super) fn new(vertex_count: usize) -> Self {
        let reached = vec![(0, NONE); vertex_count];
        Self { vertices: Vec::new(), edges: Vec::new(), reached, search: 0, heap: MinHeap::default(), work: 0 }
    }

    /// Extends the edge at both ends to the tree, by paths that are cheap but not always the cheapest.
    pub(super) fn through(&mut self, state: &State, edge: EdgeId, random: &mut Random) -> bool {
        let mut ends = state.network.instance.graph.ends(edge);
        if ends.iter().any(|&end| state.nodes[end as usize].edge == edge) {
            return false;
        }
        ends.rotate_left(random.random_range(0..2));
        self.vertices.clear();
        self.vertices.extend(ends);
        self.edges.clear();
        self.edges.push(edge);
        self.extend(state, random) && {
            self.reverse();
            self.extend(state, random)
        }
    }

    pub(super) fn reverse(&mut self) {
        self.vertices.reverse();
        self.edges.reverse();
    }

    fn extend(&mut self, state: &State, random: &mut Random) -> bool {
        let (instance, start) = (state.network.instance, self.vertices[self.edges.len()]);
        let is_passable = |vertex: VertexId| state.network.is_plain(vertex) && !instance.is_leaf(vertex);
        if state.holds(start) || !is_passable(start) {
            return state.holds(start);
        }
        self.search += 1;
        self.vertices.iter().for_each(|&vertex| self.reached[vertex as usize].0 = self.search);
        self.heap.clear();
        let (mut vertex, mut distance) = (start, 0.0);
        for _ in 0..FARTHEST {
            self.work += 4 * instance.graph.neighbours(vertex).len();
            for next in instance.graph.neighbours(vertex) {
                if self.reached[next.vertex as usize].0 != self.search
                    && !instance.is_leaf(next.vertex)
                    && (state.holds(next.vertex) || is_passable(next.vertex))
                {
                    let step =
                        (instance.cost(next.edge) + instance.weight(next.vertex)) * random.random_range(1.0..1.5);
                    self.heap.push(distance + step, next.edge);
                }
            }
            let is_new = |end: &VertexId| self.reached[*end as usize].0 != self.search;
            let mut entries = std::iter::from_fn(|| self.heap.pop());
            let Some((reached, edge, end)) =
                entries.find_map(|(key, edge)| Some((key, edge, instance.graph.ends(edge).into_iter().find(is_new)?)))
            else {
                return false;
            };
            (vertex, distance) = (end, reached);
            self.reached[vertex as usize] = (self.search, edge);
            if state.holds(vertex) {
                let known = self.edges.len();
                while vertex != start {
                    self.vertices.push(vertex);
                    self.edges.push(self.reached[vertex as usize].1);
                    vertex = instance.graph.other_end(self.reached[vertex as usize].1, vertex);
                }
                self.vertices[known + 1..].reverse();
                self.edges[known..].reverse();
                return true;
            }
        }
        false
    }
}
