//! What a dual solution says: which parts no better tree can use, and where a good tree runs.

use crate::budget::Budget;
use crate::graph::VertexId;
use crate::instance::Instance;
use crate::local_search::tidy;
use crate::methods::sph;
use crate::reduce::Decisions;
use crate::tree::Tree;

use super::arcs::{Direction, arc, distances};
use super::dual::Dual;

impl Dual {
    /// Decisions that every pruned tree costing at most `cutoff` agrees with.
    pub(super) fn eliminate(&self, instance: &Instance, cutoff: f64, budget: &mut Budget) -> Decisions {
        let graph = &instance.graph;
        let room = cutoff - self.bound;
        let terminals = graph.vertices().filter(|&vertex| self.prizes[vertex as usize].is_some());
        let from_root = distances(graph, &self.reduced, self.roots.iter().copied(), room, Direction::Along);
        let to_terminal =
            distances(graph, &self.reduced, terminals.map(|vertex| (0.0, vertex)), room, Direction::Against);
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
