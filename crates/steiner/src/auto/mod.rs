//! `auto`: the cheapest tree that can be found, with a lower bound.

mod anneal;
mod arcs;
#[cfg(test)]
mod bound_tests;
mod branch;
mod cut_lp;
mod cut_pool;
mod dual;
mod dual_ascent;
mod first;
mod fixed;
mod flow;
mod improvers;
mod incumbent;
mod patch;
mod portfolio;
mod prover;
mod reduced_costs;
mod region;
mod relaxation;
mod relay;
mod restart;
#[cfg(test)]
mod run_tests;
mod scale;
mod sweep;
#[cfg(test)]
mod tests;
mod warm;

use crate::budget::Budget;
use crate::control::Run;
use crate::instance::Instance;
use crate::local_search::improve;
use crate::methods::Outcome;
use crate::options::Focus;

use scale::work_allowed;

pub(crate) fn solve(instance: &Instance, run: &Run) -> Outcome {
    let options = run.options;
    let warm = options.warm_start.as_ref().map(|edges| warm::rejoined(instance, edges));
    if let Some(outcome) = flow::solve(instance, warm.as_ref(), run) {
        return outcome;
    }
    if options.focus == Focus::Bound {
        return fixed::bound(instance, run);
    }
    if let Some(earlier) = warm.as_ref().filter(|_| options.inertia > 0.0) {
        let reluctant = warm::discounted(instance, &earlier.edges, options.inertia);
        let mend = || improve(&reluctant, &reluctant.costs, earlier.clone(), &mut Budget::unlimited(run));
        let (bounded, tree) = rayon::join(|| fixed::solve(instance, None, 0, &run.part(1.0)), mend);
        return Outcome { tree, ..bounded };
    }
    let work = work_allowed(instance, options.effort);
    let allowed = if work > 0 && options.time_limit.is_some() { u64::MAX } else { work };
    fixed::solve(instance, warm.as_ref(), allowed, run)
}
