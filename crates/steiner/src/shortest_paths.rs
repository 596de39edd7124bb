//! Dijkstra's search from many sources at once.

use crate::graph::{EdgeId, NONE, VertexId};
use crate::heap::MinHeap;
use crate::instance::Instance;

/// Each vertex's cheapest path from its nearest source: a Voronoi diagram.
#[derive(Clone, Debug)]
pub(crate) struct ShortestPaths {
    /// Edge costs and vertex weights along the path, the vertex's own included and the source's not.
    pub(crate) distance: Vec<f64>,
    /// The path's last edge; [`NONE`] at a source and where there is no path.
    pub(crate) via: Vec<EdgeId>,
    /// The nearest source; [`NONE`] where there is no path.
    pub(crate) source: Vec<VertexId>,
}

impl ShortestPaths {
    /// Paths may end at a leaf, and start at one, but never pass through one.
    pub(crate) fn new(instance: &Instance, costs: &[f64], sources: impl IntoIterator<Item = VertexId>) -> Self {
        let count = instance.graph.vertex_count();
        let mut paths =
            Self { distance: vec![f64::INFINITY; count], via: vec![NONE; count], source: vec![NONE; count] };
        let sources: Vec<VertexId> = sources.into_iter().collect();
        for &source in &sources {
            paths.distance[source as usize] = 0.0;
            paths.source[source as usize] = source;
        }
        let mut heap = MinHeap::default();
        for source in sources {
            paths.relax(instance, costs, source, &mut heap);
        }
        while let Some((distance, vertex)) = heap.pop() {
            if distance == paths.distance[vertex as usize] {
                paths.relax(instance, costs, vertex, &mut heap);
            }
        }
        paths
    }

    #[inline]
    fn relax(&mut self, instance: &Instance, costs: &[f64], from: VertexId, heap: &mut MinHeap) {
        let (start, source) = (self.distance[from as usize], self.source[from as usize]);
        for next in instance.graph.neighbours(from) {
            let distance = start + costs[next.edge as usize] + instance.weight(next.vertex);
            let to = next.vertex as usize;
            if distance < self.distance[to] {
                (self.distance[to], self.via[to], self.source[to]) = (distance, next.edge, source);
                if !instance.is_leaf(next.vertex) {
                    heap.push(distance, next.vertex);
                }
            }
        }
    }
}
