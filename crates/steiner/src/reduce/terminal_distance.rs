//! Tests on the Voronoi diagram of the required vertices: bottleneck distance, nearest vertex and short links.

use disjoint::DisjointSet;

use crate::graph::{EdgeId, NONE, VertexId};
use crate::instance::Instance;
use crate::shortest_paths::ShortestPaths;

use super::Decisions;

/// An edge between two cells, and the length of the path through it from terminal to terminal.
type Link = (f64, EdgeId);

pub(super) fn test(instance: &Instance) -> Decisions {
    let terminals: Vec<VertexId> = instance.required().filter(|&vertex| !instance.is_leaf(vertex)).collect();
    if terminals.is_empty() {
        return Decisions::default();
    }
    let cells = ShortestPaths::new(instance, &instance.costs, terminals.iter().copied());
    let mut links: Vec<Link> = Vec::new();
    for edge in instance.graph.edges() {
        let [u, v] = instance.graph.ends(edge);
        if cells.source[u as usize] != cells.source[v as usize] && !instance.is_leaf(u) && !instance.is_leaf(v) {
            links.push((cells.distance[u as usize] + instance.cost(edge) + cells.distance[v as usize], edge));
        }
    }
    links.sort_unstable_by_key(|&(length, edge)| (length.to_bits(), edge));
    Decisions {
        deleted_edges: too_long(instance, &cells, &links),
        required_edges: unavoidable(instance, &cells, &links),
        ..Decisions::default()
    }
}

/// Edges whose ends are also joined by hops from terminal to terminal that are all shorter than the edge.
fn too_long(instance: &Instance, cells: &ShortestPaths, links: &[Link]) -> Vec<EdgeId> {
    let graph = &instance.graph;
    let beyond_both =
        |&edge: &EdgeId| graph.ends(edge).iter().all(|&end| cells.distance[end as usize] < instance.cost(edge));
    let mut edges: Vec<EdgeId> = graph.edges().filter(beyond_both).collect();
    edges.sort_unstable_by_key(|&edge| instance.cost(edge).to_bits());
    let bases = |edge: EdgeId| graph.ends(edge).map(|end| cells.source[end as usize]);
    let mut joined = DisjointSet::with_len(graph.vertex_count());
    let mut links = links.iter().peekable();
    edges.retain(|&edge| {
        while let Some(&(_, link)) = links.next_if(|link| link.0 < instance.cost(edge)) {
            let [u, v] = bases(link);
            joined.join(u as usize, v as usize);
        }
        let [u, v] = bases(edge);
        joined.is_joined(u as usize, v as usize)
    });
    edges
}

/// Edges of a terminal's shortest path to another, where every other way out of the terminal, or out of its cell,
/// costs at least that whole path.
fn unavoidable(instance: &Instance, cells: &ShortestPaths, links: &[Link]) -> Vec<EdgeId> {
    let graph = &instance.graph;
    let mut shortest: Vec<Link> = vec![(0.0, NONE); graph.vertex_count()];
    let mut other_way_out = vec![f64::INFINITY; graph.vertex_count()];
    for &(length, edge) in links {
        for base in graph.ends(edge).map(|end| cells.source[end as usize] as usize) {
            if shortest[base].1 == NONE {
                shortest[base] = (length, edge);
            } else {
                other_way_out[base] = other_way_out[base].min(instance.cost(edge));
            }
        }
    }
    // A contraction changes the ways out of the cells that it touches.
    let mut touched = vec![false; graph.vertex_count()];
    let mut edges = Vec::new();
    for (terminal, &(length, link)) in (0..).zip(&shortest).filter(|(_, link)| link.1 != NONE) {
        if touched[terminal as usize] {
            continue;
        }
        let [u, v] = graph.ends(link);
        let (mut first, mut vertex) = (link, if cells.source[u as usize] == terminal { u } else { v });
        while vertex != terminal {
            first = cells.via[vertex as usize];
            vertex = graph.other_end(first, vertex);
        }
        let mut others =
            graph.neighbours(terminal).iter().filter(|next| next.edge != first && !instance.is_leaf(next.vertex));
        let chosen = if other_way_out[terminal as usize] >= length {
            link
        } else if others.all(|next| instance.cost(next.edge) >= length) {
            first
        } else {
            continue;
        };
        for end in [u, v] {
            touched[cells.source[end as usize] as usize] = true;
        }
        edges.push(chosen);
    }
    edges
}
