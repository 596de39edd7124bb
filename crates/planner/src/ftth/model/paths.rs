//! Cheapest paths through the model, for moves that the solver's problem cannot express.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Model;

/// The ways at each vertex.
pub(in crate::ftth) struct Junctions {
    /// Vertex and way, sorted.
    ways: Vec<(u32, u32)>,
    starts: Vec<u32>,
}

pub(in crate::ftth) struct Paths {
    /// For each vertex; infinite where there is no path.
    pub(in crate::ftth) weights: Vec<f64>,
    /// The length of each vertex's path.
    pub(in crate::ftth) metres: Vec<f64>,
    /// The last way of each vertex's path.
    pub(in crate::ftth) via: Vec<Option<u32>>,
}

impl Junctions {
    pub(in crate::ftth) fn new(model: &Model) -> Self {
        let mut ways: Vec<_> = (0..).zip(&model.ways).flat_map(|(id, way)| way.ends.map(|end| (end, id))).collect();
        ways.sort_unstable();
        let mut starts = vec![0; model.problem.vertex_count() + 1];
        for &(vertex, _) in &ways {
            starts[vertex as usize + 1] += 1;
        }
        for vertex in 1..starts.len() {
            starts[vertex] += starts[vertex - 1];
        }
        Self { ways, starts }
    }

    pub(in crate::ftth) fn at(&self, vertex: u32) -> impl Iterator<Item = u32> {
        let range = self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize;
        self.ways[range].iter().map(|&(_, way)| way)
    }

    /// Paths from the sources, which end at doors. A way of infinite weight is not taken.
    pub(in crate::ftth) fn paths(
        &self,
        model: &Model,
        sources: impl IntoIterator<Item = u32>,
        weight: impl Fn(u32) -> f64,
    ) -> Paths {
        let count = model.problem.vertex_count();
        let mut paths = Paths { weights: vec![f64::INFINITY; count], metres: vec![0.0; count], via: vec![None; count] };
        // The bits of a float that is not negative sort as the float does.
        let mut heap: BinaryHeap<_> = sources.into_iter().map(|source| Reverse((0, source))).collect();
        for &Reverse((_, source)) in &heap {
            paths.weights[source as usize] = 0.0;
        }
        while let Some(Reverse((bits, from))) = heap.pop() {
            let reached = f64::from_bits(bits);
            if reached > paths.weights[from as usize] {
                continue;
            }
            for id in self.at(from) {
                let (to, further) = (model.way(id).other_end(from), reached + weight(id));
                if further < paths.weights[to as usize] {
                    paths.weights[to as usize] = further;
                    paths.metres[to as usize] = paths.metres[from as usize] + model.way(id).length;
                    paths.via[to as usize] = Some(id);
                    heap.extend(model.is_street(to).then_some(Reverse((further.to_bits(), to))));
                }
            }
        }
        paths
    }
}
