//! The shortest path heuristic (Takahashi and Matsuyama; Algorithm 1 of Van den Eynde 2022).

use crate::graph::{EdgeId, NONE, VertexId};
use crate::heap::MinHeap;
use crate::instance::Instance;
use crate::methods::start::grow_from_start;
use crate::tree::Tree;

pub(crate) fn solve(instance: &Instance) -> Tree {
    grow_from_start(instance, |tree| extend(instance, &instance.costs, tree))
}

/// Joins every wanted vertex that can be reached to the tree, the nearest first. Nothing is pruned.
pub(crate) fn extend(instance: &Instance, costs: &[f64], tree: Tree) -> Tree {
    extend_by(instance, tree, |edge, to| costs[edge as usize] + instance.weight(to))
}

/// As [`extend`], where `step` prices entering a vertex by an edge. An infinite step is never taken.
///
/// One search serves all the terminals: a new path only shortens distances, so its vertices re-enter the heap at 0.
pub(crate) fn extend_by(instance: &Instance, mut tree: Tree, step: impl Fn(EdgeId, VertexId) -> f64) -> Tree {
    let graph = &instance.graph;
    let mut held = tree.vertex_mask(graph);
    let mut missing = graph.vertices().filter(|&vertex| instance.is_wanted(vertex) && !held[vertex as usize]).count();
    let mut distance: Vec<f64> = held.iter().map(|&held| if held { 0.0 } else { f64::INFINITY }).collect();
    let mut via = vec![NONE; graph.vertex_count()];
    let mut heap = MinHeap::default();
    let mut to_scan: Vec<VertexId> = graph.vertices().filter(|&vertex| held[vertex as usize]).collect();

    while missing > 0 {
        for from in to_scan.drain(..).filter(|&vertex| !instance.is_leaf(vertex)) {
            for next in graph.neighbours(from) {
                let reached = distance[from as usize] + step(next.edge, next.vertex);
                if reached < distance[next.vertex as usize] {
                    (distance[next.vertex as usize], via[next.vertex as usize]) = (reached, next.edge);
                    heap.push(reached, next.vertex);
                }
            }
        }
        let Some((key, mut vertex)) = heap.pop() else { break };
        if key != distance[vertex as usize] || held[vertex as usize] {
            continue;
        }
        if !instance.is_wanted(vertex) {
            to_scan.push(vertex);
            continue;
        }
        while !held[vertex as usize] {
            (held[vertex as usize], distance[vertex as usize]) = (true, 0.0);
            missing -= usize::from(instance.is_wanted(vertex));
            to_scan.push(vertex);
            tree.edges.push(via[vertex as usize]);
            vertex = graph.other_end(via[vertex as usize], vertex);
        }
    }
    tree
}
