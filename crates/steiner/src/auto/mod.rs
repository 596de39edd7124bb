//! `auto`: the cheapest tree that can be found, with a lower bound.

mod anneal;
mod arcs;
mod branch;
mod cut_lp;
mod dual;
mod dual_ascent;
mod first;
mod fixed;
mod flow;
mod improvers;
mod incumbent;
mod patch;
mod prover;
mod reduced_costs;
mod region;
mod relay;
mod restart;
#[cfg(test)]
mod run_tests;
mod search;
mod sweep;
#[cfg(test)]
mod tests;
mod warm;

use crate::budget::Budget;
use crate::control::Run;
use crate::instance::Instance;
use crate::local_search::improve;
use crate::methods::{Outcome, sph};
use crate::options::Effort;
use crate::reduce::{Decisions, Reduced};

pub(crate) fn solve(instance: &Instance, run: &Run) -> Outcome {
    let options = run.options;
    let warm = options.warm_start.as_ref().map(|edges| warm::rejoined(instance, edges));
    if let Some(outcome) = flow::solve(instance, warm.as_ref(), run) {
        return outcome;
    }
    if let Some(earlier) = warm.as_ref().filter(|_| options.inertia > 0.0) {
        let reluctant = warm::discounted(instance, &earlier.edges, options.inertia);
        let mend = || improve(&reluctant, &reluctant.costs, earlier.clone(), &mut Budget::unlimited(run));
        let (bounded, tree) = rayon::join(|| fixed::solve(instance, None, 0, &run.part(1.0)), mend);
        return Outcome { tree, ..bounded };
    }
    let work = work_allowed(instance, options.effort);
    let allowed = if work > 0 && options.time_limit.is_some() { u64::MAX } else { work };
    let (outcome, bound) =
        rayon::join(|| fixed::solve(instance, warm.as_ref(), allowed, run), || bound_among_leaves(instance, work, run));
    Outcome { lower_bound: outcome.lower_bound.into_iter().chain(bound).reduce(f64::max), ..outcome }
}

/// Dual ascent is loose where the leaves of a sparse graph have a choice of edges, so there the linear program helps.
fn bound_among_leaves(instance: &Instance, work: u64, run: &Run) -> Option<f64> {
    instance.root.filter(|_| {
        work > 0 && instance.leaf.contains(&true) && is_sparse_but_for_leaves(instance) && !relay::suits(instance)
    })?;
    let reduced = Reduced::new(instance, &Decisions::default(), &mut Budget::unlimited(run));
    let small = &*reduced.instance;
    let root = small.start().filter(|&vertex| small.is_required(vertex) && !small.is_leaf(vertex))?;
    let bound = cut_lp::solve(small, root, &sph::solve(small), 2 * work, &run.part(0.5)).bound;
    Some(reduced.set_aside.as_ref().map_or(bound, |&(cost, _)| bound.min(cost)))
}

fn is_sparse_but_for_leaves(instance: &Instance) -> bool {
    let graph = &instance.graph;
    let edges = graph.edges().filter(|&edge| graph.ends(edge).iter().all(|&end| !instance.is_leaf(end))).count();
    2 * edges < 5 * graph.vertices().filter(|&vertex| !instance.is_leaf(vertex)).count()
}

/// The steps of search that an effort level allows; 100 million take about a second on two cores.
fn work_allowed(instance: &Instance, effort: Effort) -> u64 {
    // More edges among the same vertices do not make the tree larger.
    let size = instance.graph.edge_count().min(6 * instance.graph.vertex_count());
    let normal = 150_000_000 + 3000 * size as u64;
    match effort {
        Effort::Fast => 0,
        Effort::Normal => normal,
        Effort::Best => 10 * normal,
    }
}

/// With this many edges to a vertex, trees are shallow and bounds weak, so regions cannot be solved exactly.
fn is_dense(instance: &Instance) -> bool {
    2 * instance.graph.edge_count() >= 5 * instance.graph.vertex_count()
}
