//! `auto`: the cheapest tree that can be found, with a lower bound.

mod anneal;
mod arcs;
mod branch;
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
use crate::methods::Outcome;
use crate::options::Effort;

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
    fixed::solve(instance, warm.as_ref(), if work > 0 && options.time_limit.is_some() { u64::MAX } else { work }, run)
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
