//! From the caller's problem to the solvers' instance, and back.
//!
//! Vertices and edges keep their ids. Several roots, or one with a capacity, hang from an added root by added edges.

use disjoint::DisjointSet;

use crate::error::Error;
use crate::flow::{EdgeFlow, Flow};
use crate::graph::{EdgeId, Graph, VertexId};
use crate::instance::{Instance, REQUIRED};
use crate::problem::{Problem, Vertex};
use crate::prune::prune;
use crate::tree::{RootedTree, Tree};

/// A prize of this many times all the costs together is vast.
const VAST: f64 = 100.0;

/// The instance, in which all required vertices can be joined, and the required vertices that no root reaches.
pub(crate) fn normalise(problem: &Problem) -> Result<(Instance, Vec<VertexId>), Error> {
    let (mut ends, mut costs) = (problem.ends.clone(), problem.costs.clone());
    let mut vertices = problem.vertices.clone();
    for root in &problem.roots {
        vertices[root.vertex as usize].required = true;
    }
    let root = match problem.roots[..] {
        [] => None,
        [root] if root.capacity.is_none() => Some(root.vertex),
        _ => {
            let added = vertices.len() as VertexId;
            vertices.push(Vertex { required: true, ..Vertex::default() });
            ends.extend(problem.roots.iter().map(|root| [added, root.vertex]));
            costs.resize(ends.len(), 0.0);
            Some(added)
        }
    };
    let flow = problem.has_flow().then(|| {
        let mut edges = problem.flows.clone();
        edges.resize(problem.edge_count(), EdgeFlow::default());
        edges.extend(problem.roots.iter().map(|root| EdgeFlow::default().with_capacity(root.capacity)));
        edges.truncate(ends.len());
        Flow { edges, demands: vertices.iter().map(Vertex::load).collect(), kind_prices: problem.kind_prices }
    });

    let graph = Graph::new(vertices.len(), ends);
    // A vertex with one edge cannot relay anyway, and without the flag more methods suit the problem.
    let leaf: Vec<bool> =
        graph.vertices().map(|v| vertices[v as usize].leaf && graph.neighbours(v).len() > 1).collect();
    let unreachable = cut_off(&graph, &vertices, &leaf, root)?;
    let mut offset = 0.0;
    for &vertex in &unreachable {
        offset += vertices[vertex as usize].prize;
        vertices[vertex as usize] = Vertex::default();
    }
    if flow.is_none() {
        lower_vast_prizes(&graph, &costs, &mut vertices, &leaf, root);
    }
    offset += vertices.iter().map(|v| if v.required { v.weight } else { v.weight.min(v.prize) }).sum::<f64>();
    let worth = vertices.iter().map(|v| if v.required { REQUIRED } else { v.prize - v.weight }).collect();
    let root_is_added = vertices.len() > problem.vertex_count();
    Ok((Instance { graph, costs, worth, leaf, root, root_is_added, offset, flow }, unreachable))
}

/// A prize of 1e12 for "must be joined" would drown the costs in rounding. If one tree can take all such prizes, the best
/// trees do, and they still do at a far lower prize. No tree costs more for that, so a bound stays true.
fn lower_vast_prizes(graph: &Graph, costs: &[f64], vertices: &mut [Vertex], leaf: &[bool], root: Option<VertexId>) {
    let weights = vertices.iter().map(|vertex| vertex.weight.abs());
    let enough = VAST * (1.0 + costs.iter().copied().chain(weights).sum::<f64>());
    if vertices.iter().any(|vertex| vertex.prize > enough) {
        let insisted = |&vertex: &Vertex| Vertex { required: vertex.required || vertex.prize > enough, ..vertex };
        if cut_off(graph, &vertices.iter().map(insisted).collect::<Vec<_>>(), leaf, root)
            .is_ok_and(|off| off.is_empty())
        {
            for vertex in vertices {
                vertex.prize = vertex.prize.min(enough);
            }
        }
    }
}

/// The required vertices that the root cannot reach. Without a root, having any is an error.
fn cut_off(graph: &Graph, vertices: &[Vertex], leaf: &[bool], root: Option<VertexId>) -> Result<Vec<VertexId>, Error> {
    let required: Vec<VertexId> = graph.vertices().filter(|&vertex| vertices[vertex as usize].required).collect();
    if required.len() < 2 {
        return Ok(Vec::new());
    }
    let mut parts = DisjointSet::with_len(graph.vertex_count());
    for [u, v] in graph.edges().map(|edge| graph.ends(edge)) {
        if !leaf[u as usize] && !leaf[v as usize] {
            parts.join(u as usize, v as usize);
        }
    }
    let part: Vec<VertexId> = (0..graph.vertex_count()).map(|vertex| parts.root_of(vertex) as VertexId).collect();
    let apart_from = |centre: VertexId| {
        let inside = |vertex: VertexId| part[vertex as usize] == part[centre as usize];
        let touches = |vertex: VertexId| graph.neighbours(vertex).iter().any(|next| inside(next.vertex));
        let joined = |vertex: VertexId| inside(vertex) || (leaf[vertex as usize] && touches(vertex));
        required.iter().copied().filter(|&vertex| !joined(vertex)).collect::<Vec<_>>()
    };
    if let Some(root) = root {
        return Ok(apart_from(root));
    }
    let first = required.iter().copied().find(|&vertex| !leaf[vertex as usize]).unwrap_or(required[0]);
    let mut centres = vec![first];
    if leaf[first as usize] {
        let relays = graph.neighbours(first).iter().map(|next| next.vertex).filter(|&next| !leaf[next as usize]);
        centres = relays.map(|relay| part[relay as usize]).collect();
        centres.extend((required.len() == 2).then_some(first));
        centres.sort_unstable();
        centres.dedup();
    }
    let fewest = centres.into_iter().map(apart_from).min_by_key(Vec::len).unwrap_or_else(|| required[1..].to_vec());
    match fewest.first() {
        Some(&vertex) => Err(Error::Disconnected { vertex, other: first }),
        None => Ok(Vec::new()),
    }
}

/// The tree's edges in the caller's problem.
pub(crate) fn restore(problem: &Problem, instance: &Instance, tree: &Tree) -> Vec<EdgeId> {
    feed_roots(instance, tree).edges.into_iter().filter(|&edge| (edge as usize) < problem.edge_count()).collect()
}

/// Feeds each of the caller's roots by its own free edge, where a method has fed it from another root.
pub(crate) fn feed_roots(instance: &Instance, tree: &Tree) -> Tree {
    let Some(root) = instance.root.filter(|_| instance.root_is_added) else { return tree.clone() };
    let rooted = RootedTree::new(&instance.graph, &tree.edges, root);
    let added = instance.graph.neighbours(root);
    let mut is_root = vec![false; instance.graph.vertex_count()];
    for hub in added {
        is_root[hub.vertex as usize] = true;
    }
    let fed = rooted.below_root().filter(|&vertex| !is_root[vertex as usize]).map(|vertex| rooted.edge(vertex));
    let mut forest = Tree { edges: fed.chain(added.iter().map(|hub| hub.edge)).collect(), anchor: Some(root) };
    if added.iter().any(|hub| rooted.edge(hub.vertex) != hub.edge) {
        forest = prune(instance, &forest);
    }
    forest
}
