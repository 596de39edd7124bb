//! Breadth-first paths from the root: the order of sweeps, and the way to mend a tree without deepening it.

use crate::graph::{EdgeId, NONE, VertexId};
use crate::instance::Instance;
use crate::tree::{RootedTree, Tree};

pub(super) struct Levels {
    /// The vertices within the depth bound, nearest first; the root leads.
    pub(super) order: Vec<VertexId>,
    /// The fewest edges to each vertex; [`NONE`] beyond the bound.
    pub(super) hops: Vec<u32>,
    via: Vec<EdgeId>,
    /// What that path costs.
    cost: Vec<f64>,
    bound: usize,
}

impl Levels {
    pub(super) fn new(instance: &Instance, root: VertexId, bound: usize) -> Self {
        let count = instance.graph.vertex_count();
        let (mut order, mut hops, mut via, mut cost) =
            (vec![root], vec![NONE; count], vec![NONE; count], vec![0.0; count]);
        hops[root as usize] = 0;
        let mut done = 0;
        while let Some(from) = order.get(done).map(|&from| from as usize).filter(|&from| (hops[from] as usize) < bound)
        {
            done += 1;
            for next in instance.graph.neighbours(from as VertexId) {
                let (to, price) =
                    (next.vertex as usize, cost[from] + instance.cost(next.edge) + instance.weight(next.vertex));
                if hops[to] == NONE {
                    order.push(next.vertex);
                } else if hops[to] <= hops[from] || price >= cost[to] {
                    continue;
                }
                (hops[to], via[to], cost[to]) = (hops[from] + 1, next.edge, price);
            }
        }
        Self { order, hops, via, cost, bound }
    }

    /// A prize above the cost of a path to the root is collected whatever its size, so a finite one can stand for
    /// "required" without drowning the costs.
    pub(super) fn finite_prizes(&self, instance: &Instance) -> Vec<f64> {
        let margin = instance.costs.iter().sum::<f64>() / instance.costs.len().max(1) as f64;
        let ceiling = |vertex: VertexId| 1.5 * self.cost[vertex as usize] + if margin > 0.0 { margin } else { 1.0 };
        instance.graph.vertices().map(|vertex| instance.prize(vertex).min(ceiling(vertex))).collect()
    }

    /// The tree that the vertices' choices of parent give within the bound, and whether it needed no mending.
    /// Required vertices that it lacks are hung on their breadth-first paths.
    pub(super) fn decode(&self, instance: &Instance, choices: &[EdgeId]) -> (Tree, bool) {
        let (graph, root) = (&instance.graph, self.order[0]);
        let mut parents = vec![NONE; graph.vertex_count()];
        let mut pending = vec![(root, 0)];
        while let Some((vertex, depth)) = pending.pop() {
            for next in graph.neighbours(vertex).iter().filter(|_| depth < self.bound) {
                if choices[next.vertex as usize] == next.edge && parents[vertex as usize] != next.edge {
                    parents[next.vertex as usize] = next.edge;
                    pending.push((next.vertex, depth + 1));
                }
            }
        }
        let mut whole = parents == choices;
        for mut vertex in instance.required().filter(|&vertex| vertex != root) {
            if parents[vertex as usize] != NONE {
                continue;
            }
            whole = false;
            let mut path = Vec::new();
            while path.is_empty() || !self.can_hang(instance, &parents, vertex, &path) {
                path.push(vertex);
                vertex = graph.other_end(self.via[vertex as usize], vertex);
            }
            for vertex in path {
                parents[vertex as usize] = self.via[vertex as usize];
            }
        }
        parents.retain(|&edge| edge != NONE);
        (Tree { edges: parents, anchor: Some(root) }, whole)
    }

    /// Whether the path may hang under `top`. One that takes over vertices of the tree must not sink their branches, so
    /// it needs a `top` at its least depth.
    fn can_hang(&self, instance: &Instance, parents: &[EdgeId], top: VertexId, path: &[VertexId]) -> bool {
        let (mut vertex, mut depth) = (top, 0);
        while parents[vertex as usize] != NONE {
            (vertex, depth) = (instance.graph.other_end(parents[vertex as usize], vertex), depth + 1);
        }
        let all_new = || path.iter().all(|&vertex| parents[vertex as usize] == NONE);
        vertex == self.order[0]
            && (depth == self.hops[top as usize] as usize || (depth + path.len() <= self.bound && all_new()))
    }
}

/// The most edges between the root and a vertex of the tree.
pub(super) fn depth_of(instance: &Instance, tree: &Tree, root: VertexId) -> usize {
    let rooted = RootedTree::new(&instance.graph, &tree.edges, root);
    let mut depths = vec![0; instance.graph.vertex_count()];
    for vertex in rooted.below_root() {
        depths[vertex as usize] = depths[rooted.parent(vertex) as usize] + 1;
    }
    depths.into_iter().max().unwrap_or(0)
}
