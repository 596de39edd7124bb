//! The one call.

use crate::bottleneck::bottlenecks;
use crate::control::{Control, Run};
use crate::error::Error;
use crate::methods;
use crate::normalise::{normalise, restore};
use crate::options::Options;
use crate::parameters;
use crate::problem::Problem;
use crate::solution::{Obstacle, Solution, Unserved};
use crate::verify::verify;

/// Sums of floats that differ by less than this share of their size count as equal.
pub(crate) const TOLERANCE: f64 = 1e-10;
/// The most that a bound can be off, as a share of the sum of the prizes.
const PRIZE_ROUNDING: f64 = 1e-12;
/// A method that searches would use up a time limit, and leave none for polishing.
const SHARE_BEFORE_POLISH: f64 = 0.9;

/// Finds a tree with the chosen method, then checks and prices it.
///
/// In a problem with roots, required vertices that cannot be served are listed in the solution, not treated as an error.
///
/// # Errors
///
/// If a number is unusable, the method does not suit the problem, or a problem without roots has no feasible tree.
pub fn solve(problem: &Problem, options: &Options, control: &Control) -> Result<Solution, Error> {
    let run = Run::start(options, control);
    problem.validate()?;
    validate(options, problem)?;
    parameters::validate(options)?;
    options.method.check_suits(problem)?;
    let (instance, unreachable) = normalise(problem)?;
    let mut outcome = methods::run(&instance, &if options.polish { run.shortened(SHARE_BEFORE_POLISH) } else { run })?;
    if options.polish {
        outcome.tree = methods::polish::polish(&instance, &outcome.tree, &run);
    }

    let blocked = bottlenecks(&instance, &outcome.tree);
    // The instance counts a required vertex as paid for; one that is left out costs its prize instead.
    let left_out = blocked.iter().map(|&(vertex, _)| problem.vertices[vertex as usize]);
    let shift: f64 = left_out.map(|vertex| vertex.prize - vertex.weight).sum();
    let mut unserved: Vec<Unserved> =
        unreachable.into_iter().map(|vertex| Unserved { vertex, obstacle: Obstacle::Unreachable }).collect();
    unserved.extend(blocked.into_iter().map(|(vertex, edge)| {
        let obstacle = match (edge as usize).checked_sub(problem.edge_count()) {
            Some(root) => Obstacle::FullRoot(problem.roots[root].vertex),
            None => Obstacle::FullEdge(edge),
        };
        Unserved { vertex, obstacle }
    }));
    unserved.sort_unstable_by_key(|missing| missing.vertex);

    let edges = restore(problem, &instance, &outcome.tree);
    let mut solution = verify(problem, &edges, outcome.tree.anchor, unserved)?;
    let prizes = instance.worth.iter().filter(|worth| worth.is_finite()).map(|worth| worth.max(0.0)).sum();
    solution.lower_bound = outcome.lower_bound.map(|bound| settle(bound + shift, prizes, &solution)).transpose()?;
    solution.converged = outcome.converged;
    solution.elapsed = run.elapsed();
    run.report(solution.objective, solution.lower_bound);
    Ok(solution)
}

fn validate(options: &Options, problem: &Problem) -> Result<(), Error> {
    if let Some(seconds) = options.time_limit.filter(|seconds| !(0.0..=1e9).contains(seconds)) {
        return Err(Error::Invalid(format!("the time limit is {seconds}; it must be from 0 to 1e9 seconds")));
    }
    if !(0.0..=1.0).contains(&options.inertia) {
        return Err(Error::Invalid(format!("inertia is {}; it must be from 0 to 1", options.inertia)));
    }
    match options.warm_start.iter().flatten().find(|&&edge| edge as usize >= problem.edge_count()) {
        Some(edge) => Err(Error::Invalid(format!("the warm start has edge {edge}, which the problem has not"))),
        None => Ok(()),
    }
}

/// Takes rounding out of a bound that meets the objective. One clearly above it is a fault, and is not hidden.
fn settle(bound: f64, prizes: f64, solution: &Solution) -> Result<f64, Error> {
    let size = solution.objective.abs() + solution.costs.edges + solution.costs.missed_prizes;
    // The solvers add and take away the prizes. Where those dwarf the tree, their rounding is no longer negligible.
    let rounding = PRIZE_ROUNDING * prizes;
    let bound = if rounding > 1e-6 * size.max(1.0) { bound - rounding } else { bound };
    if bound > solution.objective + 1e-6 * size + 1e-9 {
        return Err(Error::Rejected(format!("its bound {bound} exceeds its cost {}", solution.objective)));
    }
    Ok(if bound >= solution.objective - 10.0 * TOLERANCE * size { solution.objective } else { bound })
}
