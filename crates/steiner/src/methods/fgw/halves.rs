//! Each edge split into two parts, one for each end (equation 4 of Sun 2019).

use rayon::prelude::*;

use crate::graph::{EdgeId, VertexId};
use crate::instance::Instance;

#[derive(Clone, Copy, Default)]
pub(super) struct Half {
    /// The share of the edge's cost that this end pays before the edge is looked at.
    pub(super) share: f64,
    pub(super) to: VertexId,
    pub(super) edge: EdgeId,
}

/// Each vertex's halves, the smallest share first. A cluster's heap then needs only the next one of each vertex.
pub(super) struct Halves {
    starts: Vec<u32>,
    halves: Vec<Half>,
}

impl Halves {
    pub(super) fn new(instance: &Instance, ratio: f64) -> Self {
        let graph = &instance.graph;
        let mut starts = vec![0];
        for vertex in graph.vertices() {
            starts.push(starts[vertex as usize] + graph.neighbours(vertex).len() as u32);
        }
        let mut halves = vec![Half::default(); starts[graph.vertex_count()] as usize];
        let mut rest = &mut halves[..];
        let rows: Vec<_> = graph.vertices().filter_map(|v| rest.split_off_mut(..graph.neighbours(v).len())).collect();
        rows.into_par_iter().zip(graph.vertices()).with_min_len(4096).for_each(|(row, vertex)| {
            for (half, next) in row.iter_mut().zip(graph.neighbours(vertex)) {
                let part = if vertex < next.vertex { 1.0 } else { ratio - 1.0 };
                *half = Half { share: instance.cost(next.edge) * part / ratio, to: next.vertex, edge: next.edge };
            }
            row.sort_by_key(|half| half.share.abs().to_bits());
        });
        Self { starts, halves }
    }

    pub(super) fn of(&self, vertex: VertexId) -> &[Half] {
        &self.halves[self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }
}
