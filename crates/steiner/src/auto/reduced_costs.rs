//! What a dual solution says: which parts no better tree can use, and where a good tree runs.

use crate::budget::Budget;
use crate::graph::VertexId;
use crate::heap::MinHeap;
use crate::instance::Instance;
use crate::local_search::tidy;
use crate::methods::sph;
use crate::reduce::Decisions;
use crate::tree::Tree;

use super::dual::{Dual, arc};

impl Dual {
    /// Decisions that every pruned tree costing at most `cutoff` agrees with.
    pub(super) fn eliminate(&self, instance: &Instance, cutoff: f64, budget: &mut Budget) -> Decisions {
        let graph = &instance.graph;
        let room = cutoff - self.bound;
        let terminals = graph.vertices().filter(|&vertex| self.prizes[vertex as usize].is_some());
        let from_root = self.distances(instance, self.roots.iter().copied(), room, true);
        let to_terminal = self.distances(instance, terminals.map(|vertex| (0.0, vertex)), room, false);
        budget.spend(6 * graph.edge_count());

        let mut decisions = Decisions::default();
        for vertex in graph.vertices().filter(|&vertex| !instance.is_required(vertex)) {
            if self.prizes[vertex as usize].is_some_and(|prize| prize > room) {
                decisions.required_vertices.push(vertex);
            } else if from_root[vertex as usize] + to_terminal[vertex as usize] > room {
                decisions.deleted_vertices.push(vertex);
            }
        }
        let too_dear = |edge, tail: VertexId, head: VertexId| {
            from_root[tail as usize] + self.reduced[arc(edge, tail, head)] + to_terminal[head as usize] > room
        };
        decisions.deleted_edges.extend(graph.edges().filter(|&edge| {
            let [u, v] = graph.ends(edge);
            too_dear(edge, u, v) && too_dear(edge, v, u)
        }));
        decisions
    }

    /// Shortest paths on the reduced costs, along the arcs or against them; infinite beyond `room`.
    fn distances(
        &self,
        instance: &Instance,
        sources: impl Iterator<Item = (f64, VertexId)>,
        room: f64,
        along: bool,
    ) -> Vec<f64> {
        let mut distance = vec![f64::INFINITY; instance.graph.vertex_count()];
        let mut heap = MinHeap::default();
        // Most arcs are saturated, and what they reach need not go through the heap.
        let mut level = Vec::new();
        for (start, vertex) in sources.filter(|source| source.0 <= room) {
            distance[vertex as usize] = start;
            if start == 0.0 { level.push((start, vertex)) } else { heap.push(start, vertex) }
        }
        while let Some((start, from)) = level.pop().or_else(|| heap.pop()) {
            if start != distance[from as usize] {
                continue;
            }
            for next in instance.graph.neighbours(from) {
                let reached = start + self.reduced[arc(next.edge, from, next.vertex) ^ usize::from(!along)];
                if reached < distance[next.vertex as usize] && reached <= room {
                    distance[next.vertex as usize] = reached;
                    if reached == start { level.push((reached, next.vertex)) } else { heap.push(reached, next.vertex) }
                }
            }
        }
        distance
    }

    /// A tree grown on the saturated arcs, if the required vertices can be joined at all.
    pub(super) fn guided_tree(&self, instance: &Instance, budget: &mut Budget) -> Option<Tree> {
        let graph = &instance.graph;
        let start = Tree::single(self.roots.first()?.1);
        let mut tree = sph::extend_by(instance, start, |edge, head| {
            let is_saturated = self.reduced[arc(edge, graph.other_end(edge, head), head)] == 0.0;
            if is_saturated { instance.cost(edge) + instance.weight(head) } else { f64::INFINITY }
        });
        budget.spend(4 * graph.edge_count());
        if !instance.admits(&tree) {
            tree = sph::extend(instance, &instance.costs, tree);
        }
        instance.admits(&tree).then(|| tidy(instance, &instance.costs, &tree, budget))
    }
}
