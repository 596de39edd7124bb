//! The exact optimum by trying everything; only the verifier is shared with the solvers.

use disjoint::DisjointSet;

use crate::problem::Vertex;
use crate::verify::verify;
use crate::{EdgeId, Problem, Solution, VertexId};

/// The least objective of a tree that holds every required vertex, if there is such a tree.
pub(crate) fn optimum(problem: &Problem) -> Option<f64> {
    best_solution(problem).map(|best| best.objective)
}

pub(super) fn best_solution(problem: &Problem) -> Option<Solution> {
    let mut best: Option<Solution> = None;
    let mut offer = |edges: &[EdgeId], anchor: Option<VertexId>| {
        if let Ok(solution) = verify(problem, edges, anchor, Vec::new())
            && best.as_ref().is_none_or(|best| solution.objective < best.objective)
        {
            best = Some(solution);
        }
    };
    if problem.has_flow() {
        every_parent_choice(problem, &mut offer);
    } else {
        every_vertex_set(problem, &mut offer);
    }
    best
}

/// Without flow, the best tree on a set of vertices spans those that relay, and gives each leaf its cheapest edge.
fn every_vertex_set(problem: &Problem, offer: &mut impl FnMut(&[EdgeId], Option<VertexId>)) {
    let count = problem.vertex_count() as u32;
    let roots = problem.roots.iter().map(|root| root.vertex);
    let required = (0..count).filter(|&vertex| problem.vertices[vertex as usize].required);
    let fixed = required.chain(roots).fold(0u32, |set, vertex| set | 1 << vertex);
    let mut by_cost: Vec<EdgeId> = (0..problem.edge_count() as u32).collect();
    by_cost.sort_by(|&a, &b| problem.costs[a as usize].total_cmp(&problem.costs[b as usize]));
    let mut least = f64::INFINITY;
    for set in (0..1u32 << count).filter(|set| set & fixed == fixed) {
        let mut parts = DisjointSet::with_len(count as usize);
        for root in &problem.roots {
            parts.join(root.vertex as usize, problem.roots[0].vertex as usize);
        }
        let mut closed = 0u32;
        let mut edges = Vec::new();
        for &edge in &by_cost {
            let ends = problem.ends[edge as usize];
            let leaves =
                ends.iter().filter(|&&end| problem.vertices[end as usize].leaf).fold(0u32, |set, end| set | 1 << end);
            let open = ends.iter().all(|end| (set & !closed) >> end & 1 == 1);
            if open
                && (leaves.count_ones() < 2 || set.count_ones() == 2)
                && parts.join(ends[0] as usize, ends[1] as usize)
            {
                closed |= leaves;
                edges.push(edge);
            }
        }
        let vertex_cost = |(id, vertex): (u32, &Vertex)| if set >> id & 1 == 1 { vertex.weight } else { vertex.prize };
        let edge_costs = edges.iter().map(|&edge| problem.costs[edge as usize]);
        let cost: f64 = (0..).zip(&problem.vertices).map(vertex_cost).chain(edge_costs).sum();
        if edges.len() + problem.roots.len().max(1) >= set.count_ones() as usize && cost < least {
            least = cost;
            offer(&edges, (set != 0).then(|| set.trailing_zeros()));
        }
    }
}

/// With flow, each vertex but the roots picks an edge towards its root, or none.
fn every_parent_choice(problem: &Problem, offer: &mut impl FnMut(&[EdgeId], Option<VertexId>)) {
    let choices: Vec<Vec<Option<EdgeId>>> = (0..problem.vertex_count() as u32)
        .filter(|&vertex| problem.roots.iter().all(|root| root.vertex != vertex))
        .map(|vertex| {
            let at_vertex = (0..).zip(&problem.ends).filter(|(_, [u, v])| (*u == vertex) != (*v == vertex));
            let none = (!problem.vertices[vertex as usize].required).then_some(None);
            at_vertex.map(|(edge, _)| Some(edge)).chain(none).collect()
        })
        .collect();
    for mut code in 0..choices.iter().map(Vec::len).product::<usize>() {
        let mut edges = Vec::new();
        for choice in &choices {
            edges.extend(choice[code % choice.len()]);
            code /= choice.len();
        }
        offer(&edges, None);
    }
}
