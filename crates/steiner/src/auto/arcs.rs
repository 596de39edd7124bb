//! The two directions of each edge, and shortest paths on their lengths.

use crate::graph::{EdgeId, Graph, VertexId};
use crate::heap::MinHeap;

/// The index of an edge's arc from `tail` to `head`.
#[inline]
pub(super) fn arc(edge: EdgeId, tail: VertexId, head: VertexId) -> usize {
    2 * edge as usize + usize::from(tail < head)
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Along,
    Against,
}

/// From the nearest source, each of which starts at a distance of its own; infinite beyond `room`.
pub(super) fn distances(
    graph: &Graph,
    lengths: &[f64],
    sources: impl IntoIterator<Item = (f64, VertexId)>,
    room: f64,
    direction: Direction,
) -> Vec<f64> {
    let mut distance = vec![f64::INFINITY; graph.vertex_count()];
    let mut heap = MinHeap::default();
    // Many arcs have no length, and what they reach need not go through the heap.
    let mut level = Vec::new();
    for (start, vertex) in sources.into_iter().filter(|source| source.0 <= room) {
        distance[vertex as usize] = start;
        if start == 0.0 { level.push((start, vertex)) } else { heap.push(start, vertex) }
    }
    let flip = usize::from(direction == Direction::Against);
    while let Some((start, from)) = level.pop().or_else(|| heap.pop()) {
        if start != distance[from as usize] {
            continue;
        }
        for next in graph.neighbours(from) {
            let reached = start + lengths[arc(next.edge, from, next.vertex) ^ flip];
            if reached < distance[next.vertex as usize] && reached <= room {
                distance[next.vertex as usize] = reached;
                if reached == start { level.push((reached, next.vertex)) } else { heap.push(reached, next.vertex) }
            }
        }
    }
    distance
}

/// The arcs into an arc's tail, but for its own reverse. None if it leaves the root, which needs no feeding.
pub(super) fn feeders(graph: &Graph, root: VertexId, id: usize) -> Option<impl Iterator<Item = usize>> {
    let edge = id as u32 / 2;
    let [a, b] = graph.ends(edge);
    let tail = if arc(edge, a, b) == id { a } else { b };
    let others = graph.neighbours(tail).iter().filter(move |before| before.edge != edge);
    (tail != root).then(|| others.map(move |before| arc(before.edge, before.vertex, tail)))
}
