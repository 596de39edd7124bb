//! Tests that look at one vertex and its edges.

use crate::graph::{EdgeId, VertexId};
use crate::instance::REQUIRED;

use super::shrinker::Shrinker;

/// A vertex with more edges than this is scanned only a few times, or a hub would take quadratic time.
const MANY_EDGES: u32 = 32;
const SCANS_OF_A_HUB: u8 = 4;

impl Shrinker {
    pub(super) fn run_degree_tests(&mut self) {
        let mut scans = vec![0u8; self.vertices.len()];
        while let Some(vertex) = self.queue.pop_front() {
            let state = &mut self.vertices[vertex as usize];
            state.queued = false;
            if !state.alive || (state.degree > MANY_EDGES && scans[vertex as usize] == SCANS_OF_A_HUB) {
                continue;
            }
            scans[vertex as usize] += u8::from(state.degree > MANY_EDGES);
            let mut edges = self.edges_at(vertex);
            let first_three = [edges.next(), edges.next(), edges.next()];
            drop(edges);
            let settled = match first_three {
                [Some(only), None, _] => self.test_dead_end(vertex, only),
                [Some(first), Some(second), None] => self.test_passage(vertex, [first, second]),
                [None, ..] => {
                    self.delete_vertex(vertex);
                    true
                }
                _ => false,
            };
            if !settled {
                self.test_cheapest_edge(vertex);
            }
        }
    }

    /// A dead end is either worth its edge whenever its neighbour is in the tree, or never.
    fn test_dead_end(&mut self, vertex: VertexId, (edge, neighbour): (EdgeId, VertexId)) -> bool {
        if self.vertices[vertex as usize].worth <= self.costs[edge as usize] {
            self.delete_vertex(vertex);
        } else if !self.vertices[neighbour as usize].leaf {
            self.contract(edge);
        }
        true
    }

    /// A vertex that is worth neither of its two edges is only ever passed through.
    fn test_passage(&mut self, vertex: VertexId, edges: [(EdgeId, VertexId); 2]) -> bool {
        let [first, second] = edges.map(|(edge, _)| self.costs[edge as usize]);
        let state = self.vertices[vertex as usize];
        if edges[0].1 == edges[1].1 {
            self.delete_edge(edges[usize::from(first <= second)].0);
            return true;
        }
        let between_leaves = edges.iter().all(|&(_, end)| self.vertices[end as usize].leaf);
        let is_passage = state.worth <= first.min(second) && !state.leaf && !between_leaves;
        if is_passage {
            self.bypass(vertex, edges);
        }
        is_passage
    }

    /// If both ends are worth a vertex's cheapest edge, a best tree with either of them has that edge too.
    fn test_cheapest_edge(&mut self, vertex: VertexId) {
        let state = self.vertices[vertex as usize];
        let cost = |edge: EdgeId| self.costs[edge as usize];
        let to_relays = || self.edges_at(vertex).filter(|&(_, end)| !self.vertices[end as usize].leaf);
        let cheapest = to_relays().map(|(edge, _)| cost(edge)).fold(f64::INFINITY, f64::min);
        if state.worth < cheapest {
            return;
        }
        // A leaf can join a neighbour for good only if that one is sure to be there.
        let least_worth = if state.leaf { REQUIRED } else { cheapest };
        let found =
            to_relays().find(|&(edge, end)| cost(edge) == cheapest && self.vertices[end as usize].worth >= least_worth);
        let Some((edge, _)) = found else { return };
        if state.leaf {
            let others: Vec<EdgeId> =
                self.edges_at(vertex).map(|(other, _)| other).filter(|&other| other != edge).collect();
            for other in others {
                self.delete_edge(other);
            }
        }
        self.contract(edge);
    }
}
