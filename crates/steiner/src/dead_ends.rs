//! Peeling dead ends off a graph, from their tips inward.

use crate::graph::{Graph, Neighbour, VertexId};

pub(crate) struct Peeled {
    pub(crate) gone: Vec<bool>,
    /// Each vertex's edges to those that are left; 0 if it is gone itself.
    pub(crate) degree: Vec<u32>,
}

/// Starts without the vertices that are `gone`. `take` is asked once about each vertex that has one edge left, with that
/// edge, and says whether it goes too.
pub(crate) fn peel(graph: &Graph, mut gone: Vec<bool>, mut take: impl FnMut(VertexId, Neighbour) -> bool) -> Peeled {
    let degree = |vertex: VertexId| {
        graph.neighbours(vertex).iter().filter(|next| !gone[vertex as usize] && !gone[next.vertex as usize]).count()
            as u32
    };
    let mut degree: Vec<u32> = graph.vertices().map(degree).collect();
    let mut tips: Vec<VertexId> = graph.vertices().filter(|&vertex| degree[vertex as usize] == 1).collect();
    while let Some(tip) = tips.pop() {
        let next = graph.neighbours(tip).iter().find(|next| !gone[next.vertex as usize]);
        if let Some(&next) = next.filter(|&&next| take(tip, next)) {
            (gone[tip as usize], degree[tip as usize]) = (true, 0);
            degree[next.vertex as usize] -= 1;
            tips.extend((degree[next.vertex as usize] == 1).then_some(next.vertex));
        }
    }
    Peeled { gone, degree }
}
