//! Vertex insertion: adds a vertex, and keeps the tree a minimum spanning one.

use crate::graph::VertexId;

use super::editor::Editor;

impl Editor<'_> {
    /// `on_tie` says whether to swap edges of equal cost. False if the vertex has no neighbour to hang from.
    pub(crate) fn insert(&mut self, vertex: VertexId, mut on_tie: impl FnMut() -> bool) -> bool {
        let (instance, costs) = (self.instance, self.costs);
        let neighbours = instance.graph.neighbours(vertex);
        self.work += 2 * neighbours.len();
        let relays = neighbours.iter().filter(|next| self.holds(next.vertex) && !instance.is_leaf(next.vertex));
        let Some(first) = relays.min_by(|a, b| costs[a.edge as usize].total_cmp(&costs[b.edge as usize])) else {
            return false;
        };
        self.set_held(vertex, true);
        self.link(vertex, first.vertex, first.edge);
        self.loosened.push(vertex);
        if instance.is_leaf(vertex) {
            return true;
        }
        self.reroot(vertex);
        for next in neighbours {
            let cost = costs[next.edge as usize];
            if !self.holds(next.vertex) {
                if instance.worth[next.vertex as usize] > cost && !instance.is_required(next.vertex) {
                    self.set_held(next.vertex, true);
                    self.link(next.vertex, vertex, next.edge);
                }
            } else if self.nodes[next.vertex as usize].edge != next.edge {
                let (below, dearest) = self.dearest_above(next.vertex, &mut on_tie);
                if cost < dearest || (cost == dearest && on_tie()) {
                    self.cut(below);
                    self.evert(next.vertex);
                    self.link(next.vertex, vertex, next.edge);
                }
            }
        }
        true
    }

    /// The dearest edge that a new one from the vertex to the root could replace: its lower end, and its cost.
    fn dearest_above(&mut self, mut vertex: VertexId, on_tie: &mut impl FnMut() -> bool) -> (VertexId, f64) {
        let mut dearest = (vertex, f64::NEG_INFINITY);
        let only_its_own = self.instance.is_leaf(vertex);
        while vertex != self.root {
            let node = self.nodes[vertex as usize];
            let cost = self.costs[node.edge as usize];
            if cost > dearest.1 || (cost == dearest.1 && node.parent != self.root && on_tie()) {
                dearest = (vertex, cost);
            }
            if only_its_own {
                break;
            }
            vertex = node.parent;
            self.work += 1;
        }
        dearest
    }
}
