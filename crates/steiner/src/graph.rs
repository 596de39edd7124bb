//! An undirected multigraph in compressed adjacency arrays.

use std::ops::Range;

/// A vertex's position, from 0.
pub type VertexId = u32;
/// An edge's position, from 0.
pub type EdgeId = u32;

/// Stands for "no vertex" or "no edge" in flat arrays.
pub(crate) const NONE: u32 = u32::MAX;

const EDGES_FOR_TWO_THREADS: usize = 2_000_000;

/// An edge as seen from one of its ends.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Neighbour {
    pub(crate) vertex: VertexId,
    pub(crate) edge: EdgeId,
}

#[derive(Clone, Debug)]
pub(crate) struct Graph {
    ends: Vec<[VertexId; 2]>,
    offsets: Vec<u32>,
    neighbours: Vec<Neighbour>,
}

impl Graph {
    /// Loops keep their edge id but appear in no vertex's neighbours.
    pub(crate) fn new(vertex_count: usize, ends: Vec<[VertexId; 2]>) -> Self {
        let mut offsets = vec![0u32; vertex_count + 2];
        for &[u, v] in ends.iter().filter(|[u, v]| u != v) {
            offsets[u as usize + 2] += 1;
            offsets[v as usize + 2] += 1;
        }
        for index in 2..offsets.len() {
            offsets[index] += offsets[index - 1];
        }
        let mut neighbours = vec![Neighbour::default(); offsets[vertex_count + 1] as usize];
        let (starts, middle) = (&mut offsets[1..], vertex_count / 2);
        if ends.len() < EDGES_FOR_TWO_THREADS {
            fill_rows(&ends, 0, starts, &mut neighbours);
        } else {
            let (low_rows, high_rows) = neighbours.split_at_mut(starts[middle] as usize);
            let (low, high) = starts.split_at_mut(middle);
            rayon::join(|| fill_rows(&ends, 0, low, low_rows), || fill_rows(&ends, middle as u32, high, high_rows));
        }
        offsets.pop();
        Self { ends, offsets, neighbours }
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.offsets.len() - 1
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn vertices(&self) -> Range<VertexId> {
        0..self.vertex_count() as u32
    }

    pub(crate) fn edges(&self) -> Range<EdgeId> {
        0..self.edge_count() as u32
    }

    #[inline]
    pub(crate) fn ends(&self, edge: EdgeId) -> [VertexId; 2] {
        self.ends[edge as usize]
    }

    #[inline]
    pub(crate) fn other_end(&self, edge: EdgeId, vertex: VertexId) -> VertexId {
        let [u, v] = self.ends(edge);
        u ^ v ^ vertex
    }

    #[inline]
    pub(crate) fn neighbours(&self, vertex: VertexId) -> &[Neighbour] {
        &self.neighbours[self.offsets[vertex as usize] as usize..self.offsets[vertex as usize + 1] as usize]
    }
}

/// Writes the neighbours of the vertices from `first` on, and moves each one's start to the end of its row.
fn fill_rows(ends: &[[VertexId; 2]], first: VertexId, starts: &mut [u32], rows: &mut [Neighbour]) {
    let base = starts.first().copied().unwrap_or(0);
    for (edge, &[u, v]) in (0..).zip(ends).filter(|(_, [u, v])| u != v) {
        for (from, vertex) in [(u, v), (v, u)] {
            if let Some(slot) = starts.get_mut(from.wrapping_sub(first) as usize) {
                rows[(*slot - base) as usize] = Neighbour { vertex, edge };
                *slot += 1;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_graph_lists_each_vertexs_edges_in_order() {
        let ends: Vec<_> = (0..EDGES_FOR_TWO_THREADS as u32).map(|edge| [edge % 101, edge % 97]).collect();
        let graph = Graph::new(102, ends.clone());
        for vertex in [0, 50, 51, 100, 101] {
            let at_vertex = (0..).zip(&ends).filter(|(_, [u, v])| u != v && [*u, *v].contains(&vertex));
            let expected = at_vertex.map(|(edge, [u, v])| (u ^ v ^ vertex, edge));
            assert!(graph.neighbours(vertex).iter().map(|next| (next.vertex, next.edge)).eq(expected), "{vertex}");
        }
    }
}
