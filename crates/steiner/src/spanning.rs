//! Minimum spanning trees that respect leaves.

use disjoint::DisjointSet;

use crate::graph::EdgeId;
use crate::instance::Instance;
use crate::tree::Tree;

/// Kruskal's forest on the given edges. Each leaf gets one edge, its cheapest to a vertex that may relay.
pub(crate) fn spanning_forest(instance: &Instance, costs: &[f64], edges: impl Iterator<Item = EdgeId>) -> Vec<EdgeId> {
    let graph = &instance.graph;
    let mut by_cost: Vec<(u64, EdgeId)> = edges.map(|edge| (costs[edge as usize].abs().to_bits(), edge)).collect();
    let mut parts = DisjointSet::with_len(graph.vertex_count());
    let mut attached = vec![false; graph.vertex_count()];
    let mut forest = Vec::new();
    loop {
        let mut batch = take_cheapest(&mut by_cost, 2 * graph.vertex_count());
        batch.sort_unstable();
        // Fetching the ends first lets their cache misses overlap.
        let batch: Vec<_> = batch.into_iter().map(|(_, edge)| (edge, graph.ends(edge))).collect();
        for (edge, [u, v]) in batch {
            let joins = match (instance.is_leaf(u), instance.is_leaf(v)) {
                (false, false) => parts.join(u as usize, v as usize),
                (true, true) => false,
                (u_is_leaf, _) => !std::mem::replace(&mut attached[if u_is_leaf { u } else { v } as usize], true),
            };
            forest.extend(joins.then_some(edge));
        }
        if by_cost.is_empty() {
            return forest;
        }
        // By now most of the dearer edges would close a cycle, and need no sorting.
        let part: Vec<usize> = (0..graph.vertex_count()).map(|vertex| parts.root_of(vertex)).collect();
        by_cost.retain(|&(_, edge)| {
            let [u, v] = graph.ends(edge).map(|end| end as usize);
            part[u] != part[v] && !attached[u] && !attached[v]
        });
    }
}

/// Takes out about `count` of the least entries, or an eighth of them if that is more; all, if few would be left.
fn take_cheapest(entries: &mut Vec<(u64, EdgeId)>, count: usize) -> Vec<(u64, EdgeId)> {
    const SAMPLES: usize = 256;
    if entries.len() <= 2 * count.max(SAMPLES) {
        return std::mem::take(entries);
    }
    let mut sample: Vec<_> = entries.iter().copied().step_by(entries.len() / SAMPLES).collect();
    let rank = (sample.len() * count / entries.len()).max(sample.len() / 8);
    let pivot = *sample.select_nth_unstable(rank).1;
    entries.extract_if(.., |entry| *entry <= pivot).collect()
}

/// The cheapest tree on the same vertices.
pub(crate) fn respan(instance: &Instance, costs: &[f64], tree: &Tree) -> Tree {
    if tree.edges.len() < 2 {
        return tree.clone();
    }
    let held = tree.vertex_mask(&instance.graph);
    let induced =
        instance.graph.edges().filter(|&edge| instance.graph.ends(edge).iter().all(|&end| held[end as usize]));
    Tree { edges: spanning_forest(instance, costs, induced), anchor: tree.anchor }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;
    use crate::control::Random;

    #[test]
    fn a_dense_graph_gives_the_forest_of_a_full_sort() {
        for seed in 0..30 {
            let mut random = Random::seed_from_u64(seed);
            let ends: Vec<[u32; 2]> = (0..4000).map(|_| [0; 2].map(|_| random.random_range(0..200))).collect();
            // Edges at the higher vertices are dear, so that several batches are needed.
            let costs: Vec<f64> = ends.iter().map(|[u, v]| f64::from(u.max(v) + random.random_range(0..9))).collect();
            let mut instance = Instance::plain(ends.clone(), costs.clone(), vec![0.0; 200]);
            instance.leaf = (0..200).map(|vertex| vertex % 7 == 0).collect();

            let mut expected: Vec<EdgeId> = (0..4000).collect();
            expected.sort_by_key(|&edge| costs[edge as usize] as u32);
            let (mut parts, mut seen) = (DisjointSet::with_len(200), std::collections::HashSet::new());
            expected.retain(|&edge| match ends[edge as usize] {
                [u, v] if u % 7 == 0 && v % 7 == 0 => false,
                [leaf, _] | [_, leaf] if leaf % 7 == 0 => seen.insert(leaf),
                [u, v] => parts.join(u as usize, v as usize),
            });
            assert_eq!(spanning_forest(&instance, &costs, 0..4000), expected, "seed {seed}");
        }
    }
}
