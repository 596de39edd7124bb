//! Kou's Steiner tree algorithm, by Mehlhorn's Voronoi construction of the distance network.

use disjoint::DisjointSet;

use crate::graph::{NONE, VertexId};
use crate::instance::Instance;
use crate::methods::reach::Reach;
use crate::shortest_paths::ShortestPaths;
use crate::spanning::spanning_forest;
use crate::tree::Tree;

/// Marks the vertices that join the terminals under `costs`, with vertex weights ignored. A terminal that is a leaf
/// takes its shortest path to one that is not.
pub(super) fn join(instance: &Instance, reach: &Reach, costs: &[f64], terminals: &[VertexId]) -> Vec<bool> {
    let graph = &instance.graph;
    let unweighted = Instance { worth: vec![0.0; graph.vertex_count()], ..instance.clone() };
    let sources = terminals.iter().copied().filter(|&vertex| !instance.is_leaf(vertex));
    let paths = ShortestPaths::new(&unweighted, costs, sources.chain([reach.centre]));

    let mut bridges: Vec<(f64, [VertexId; 2])> = Vec::new();
    for &edge in &reach.edges {
        let [u, v] = graph.ends(edge);
        if paths.source[u as usize] != paths.source[v as usize] && !instance.is_leaf(u) && !instance.is_leaf(v) {
            bridges.push((paths.distance[u as usize] + costs[edge as usize] + paths.distance[v as usize], [u, v]));
        }
    }
    bridges.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut parts = DisjointSet::with_len(graph.vertex_count());
    bridges.retain(|&(_, [u, v])| parts.join(paths.source[u as usize] as usize, paths.source[v as usize] as usize));

    let mut held = vec![false; graph.vertex_count()];
    for mut vertex in bridges.iter().flat_map(|bridge| bridge.1).chain(terminals.iter().copied()).chain([reach.centre])
    {
        while !std::mem::replace(&mut held[vertex as usize], true) && paths.via[vertex as usize] != NONE {
            vertex = graph.other_end(paths.via[vertex as usize], vertex);
        }
    }
    held
}

/// The minimum spanning tree of the marked vertices, on the true edge costs.
pub(super) fn span(instance: &Instance, reach: &Reach, held: &[bool]) -> Tree {
    let inside =
        reach.edges.iter().copied().filter(|&edge| instance.graph.ends(edge).iter().all(|&v| held[v as usize]));
    Tree { edges: spanning_forest(instance, &instance.costs, inside), anchor: Some(reach.centre) }
}
