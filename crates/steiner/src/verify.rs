//! The one check of every tree. It reads the caller's problem, not the solvers' view of it.

use std::time::Duration;

use crate::error::Error;
use crate::flow::Load;
use crate::graph::{EdgeId, Graph, VertexId};
use crate::problem::Problem;
use crate::solution::{Costs, Link, Solution, Unserved};

/// Checks that the edges are a feasible tree that holds every required vertex, and prices it.
///
/// # Errors
///
/// [`Error::Rejected`] says what is wrong with the tree, and [`Error::Invalid`] what is wrong with the problem.
pub fn evaluate(problem: &Problem, edges: &[EdgeId]) -> Result<Solution, Error> {
    problem.validate()?;
    let on_an_edge = edges.first().and_then(|&edge| problem.ends.get(edge as usize)).map(|ends| ends[0]);
    let required = problem.vertices.iter().position(|vertex| vertex.required).map(|vertex| vertex as VertexId);
    verify(problem, edges, on_an_edge.or(required), Vec::new())
}

/// `anchor` is a vertex of the tree, which matters only if the problem has no root.
pub(crate) fn verify(
    problem: &Problem,
    edges: &[EdgeId],
    anchor: Option<VertexId>,
    unserved: Vec<Unserved>,
) -> Result<Solution, Error> {
    let roots: Vec<VertexId> = problem.roots.iter().map(|root| root.vertex).collect();
    let starts = if roots.is_empty() { anchor.as_slice() } else { &roots };
    let (mut links, held) = orient(problem, edges, starts)?;

    let mut excused = vec![false; held.len()];
    for missing in &unserved {
        check(!held[missing.vertex as usize], || format!("vertex {} is both served and unserved", missing.vertex))?;
        excused[missing.vertex as usize] = true;
    }
    let mut costs = Costs::default();
    for (id, vertex) in problem.vertices.iter().enumerate() {
        if held[id] {
            costs.weights += vertex.weight;
        } else {
            check(!vertex.required || excused[id], || format!("required vertex {id} is missing"))?;
            costs.missed_prizes += vertex.prize;
        }
    }
    price_links(problem, &mut links, &mut costs)?;

    Ok(Solution {
        links,
        vertices: (0..).zip(held).filter_map(|(vertex, held)| held.then_some(vertex)).collect(),
        objective: costs.edges + costs.weights + costs.flow + costs.reuse + costs.overflow + costs.missed_prizes,
        costs,
        lower_bound: None,
        converged: None,
        unserved,
        elapsed: Duration::ZERO,
    })
}

fn check(holds: bool, complaint: impl FnOnce() -> String) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::Rejected(complaint())) }
}

/// Walks outward from the starts, and marks the vertices that it meets.
fn orient(problem: &Problem, edges: &[EdgeId], starts: &[VertexId]) -> Result<(Vec<Link>, Vec<bool>), Error> {
    check(edges.iter().all(|&edge| (edge as usize) < problem.edge_count()), || "an edge is out of range".into())?;
    let forest = Graph::new(problem.vertex_count(), edges.iter().map(|&edge| problem.ends[edge as usize]).collect());
    let mut held = vec![false; problem.vertex_count()];
    for &start in starts {
        held[start as usize] = true;
    }
    let mut links = Vec::with_capacity(edges.len());
    let mut pending = starts.to_vec();
    while let Some(from) = pending.pop() {
        let neighbours = forest.neighbours(from);
        check(neighbours.len() <= 1 || !problem.vertices[from as usize].leaf, || format!("leaf {from} relays"))?;
        for next in neighbours {
            if !std::mem::replace(&mut held[next.vertex as usize], true) {
                let edge = edges[next.edge as usize];
                links.push(Link { edge, from, to: next.vertex, demand: 0, overflows: false });
                pending.push(next.vertex);
            }
        }
    }
    let extra = edges.len() - links.len();
    check(extra == 0, || format!("{extra} edges close a cycle, join two roots or lie apart from the rest"))?;
    Ok((links, held))
}

fn price_links(problem: &Problem, links: &mut [Link], costs: &mut Costs) -> Result<(), Error> {
    let exceeds = |units: u32, capacity: Option<u32>| capacity.is_some_and(|most| units > most);
    let mut loads: Vec<Load> = problem.vertices.iter().map(crate::problem::Vertex::load).collect();
    for link in links.iter_mut().rev() {
        let (load, flow) = (loads[link.to as usize], problem.flow(link.edge));
        loads[link.from as usize] += load;
        link.demand = load.total();
        link.overflows = exceeds(link.demand, flow.capacity);
        for (kind, &units) in load.units.iter().enumerate() {
            link.overflows |= exceeds(units, flow.kind_capacity[kind]);
            costs.flow += flow.unit_cost * problem.kind_prices[kind] * f64::from(units);
        }
        costs.edges += problem.costs[link.edge as usize];
        costs.reuse += flow.reuse_cost * f64::from(load.customers.saturating_sub(1));
        if link.overflows {
            check(flow.overflow_cost.is_some(), || format!("edge {} is over its capacity", link.edge))?;
            costs.overflow += flow.overflow_cost.unwrap_or(0.0);
        }
    }
    for root in &problem.roots {
        let served = loads[root.vertex as usize].total();
        check(!exceeds(served, root.capacity), || format!("root {} is over its capacity", root.vertex))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::EdgeFlow;

    /// The path 0-1-2-3 as edges 0 to 2, and edge 3 from 0 to 2.
    fn kite() -> Problem {
        let mut problem = Problem::new(5);
        for (u, v, cost) in [(0, 1, 1.0), (1, 2, 2.0), (2, 3, 4.0), (0, 2, 8.0)] {
            problem.add_edge(u, v, cost);
        }
        problem.add_root(0, None);
        problem.require(3);
        problem
    }

    fn complaint(problem: &Problem, edges: &[EdgeId]) -> String {
        evaluate(problem, edges).unwrap_err().to_string()
    }

    #[test]
    fn every_cost_is_priced_as_by_hand() {
        let mut problem = kite();
        problem.set_weight(1, 16.0);
        problem.set_prize(4, 32.0);
        problem.set_demand(2, 2);
        problem.set_demand(3, 3);
        problem.set_demand_kind(3, 1);
        problem.set_kind_price(1, 10.0);
        let mut flow = EdgeFlow::new(0.5).with_capacity(Some(4));
        (flow.reuse_cost, flow.overflow_cost) = (0.25, Some(64.0));
        problem.set_flow(1, flow);

        let solution = evaluate(&problem, &[2, 0, 1]).unwrap();
        let costs = Costs { edges: 7.0, weights: 16.0, flow: 16.0, reuse: 0.25, overflow: 64.0, missed_prizes: 32.0 };
        assert_eq!((solution.costs, solution.objective), (costs, 135.25));
        let links: Vec<_> = solution.links.iter().map(|link| (link.from, link.to, link.demand)).collect();
        assert_eq!(links, [(0, 1, 5), (1, 2, 5), (2, 3, 3)]);
    }

    #[test]
    fn wrong_shapes_are_rejected() {
        assert!(complaint(&kite(), &[0, 1]).contains("vertex 3 is missing"));
        assert!(complaint(&kite(), &[9]).contains("out of range"));
        for edges in [&[0, 1, 2, 3][..], &[0, 2], &[3, 3, 2]] {
            assert!(complaint(&kite(), edges).contains("close a cycle"));
        }
        let mut two_roots = kite();
        two_roots.add_root(2, None);
        assert!(complaint(&two_roots, &[3, 2]).contains("join two roots"));
        let mut with_leaf = kite();
        with_leaf.set_leaf(1);
        assert!(complaint(&with_leaf, &[0, 1, 2]).contains("leaf 1 relays"));
    }

    #[test]
    fn hard_capacities_are_enforced() {
        let mut problem = kite();
        problem.set_demand(3, 2);
        let mut by_kind = EdgeFlow::default();
        by_kind.kind_capacity[0] = Some(1);
        problem.set_flow(3, by_kind);
        assert!(complaint(&problem, &[3, 2]).contains("edge 3 is over"));
        problem.roots[0].capacity = Some(1);
        assert!(complaint(&problem, &[0, 1, 2]).contains("root 0 is over"));
    }
}
