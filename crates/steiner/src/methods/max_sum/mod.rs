//! MSGSTEINER (Biazzo 2012): max-sum on trees of bounded depth, with reinforcement. Leaves are not respected.

mod iterate;
mod levels;
mod messages;
mod skeleton;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

use crate::control::Run;
use crate::error::Error;
use crate::graph::VertexId;
use crate::instance::Instance;
use crate::methods::effort::work_allowed;
use crate::methods::mstg::prune_forest;
use crate::methods::{Outcome, sph};
use crate::tree::Tree;
use iterate::{Found, Plan, choose_root, iterate};
use levels::{Levels, depth_of};
use skeleton::Skeleton;

const MOST_BYTES: usize = 1 << 30;
/// The cells that are updated at normal effort.
const WORK: f64 = 2e10;
/// Runs at normal effort; fast gets a tenth and best ten times as many.
const RUNS: f64 = 8.0;
const LEAST_REINFORCEMENT: f64 = 1e-5;

pub(crate) fn solve(instance: &Instance, run: &Run) -> Result<Outcome, Error> {
    let settings = &run.options.max_sum;
    let mut scaled = instance.clone();
    for worth in scaled.worth.iter_mut().filter(|worth| worth.is_finite() && **worth > 0.0) {
        *worth *= settings.prize_multiplier;
    }
    let Some(start) = scaled.start() else { return Ok(Outcome { converged: Some(true), ..Tree::default().into() }) };
    // A depth that the user sets counts the graph's own edges.
    let mut skeleton = Skeleton::new(&scaled, start, settings.depth.is_none());
    let is_rooted = scaled.is_required(start);
    skeleton.instance.root = is_rooted.then_some(0);
    let small = &skeleton.instance;

    let depth = depth(small, settings.depth, usize::from(instance.root_is_added))?;
    let root = if is_rooted { None } else { choose_root(small, depth, run) };
    let expand = |tree: &Tree| prune_forest(&scaled, skeleton.expand(&tree.edges));
    let report = |tree: &Tree| {
        let whole = expand(tree);
        let objective = instance.objective(&whole);
        run.report(objective, None);
        run.show(instance, objective, || Some(whole));
    };
    let best = best_run(small, [root.unwrap_or(0), 0], depth, run, report);
    Ok(Outcome { converged: Some(best.converged), ..expand(&best.tree).into() })
}

/// The bound that was asked for or, without one, enough for the tree of the shortest path heuristic.
fn depth(instance: &Instance, asked: Option<u32>, added_levels: usize) -> Result<usize, Error> {
    let hops = Levels::new(instance, 0, usize::MAX).hops;
    let needed = instance.required().map(|vertex| hops[vertex as usize] as usize).max().unwrap_or(0).max(1);
    let fitting = MOST_BYTES / (2 * messages::BYTES_PER_CELL * (instance.graph.edge_count() + hops.len()));
    let depth = match asked.map(|depth| depth as usize + added_levels) {
        Some(depth) if depth < needed => {
            let (asked, needed) = (depth - added_levels, needed - added_levels);
            let cause = format!("max_sum.depth is {asked}, but a required vertex is {needed} edges from the root");
            return Err(Error::Invalid(format!("{cause}; raise it or leave it unset")));
        }
        Some(depth) => depth.min(hops.len()),
        None => {
            let guide = depth_of(instance, &sph::extend(instance, &instance.costs, Tree::single(0)), 0);
            (guide + 2).next_multiple_of(8).min(fitting).max(needed)
        }
    };
    if depth > fitting {
        let gigabytes = depth as f64 / fitting.max(1) as f64;
        return Err(Error::Invalid(format!(
            "max-sum needs {gigabytes:.1} GB for {} edges at depth {depth}, and may take 1 GB; use auto or fgw",
            instance.graph.edge_count()
        )));
    }
    Ok(depth)
}

/// Runs go in pairs, one from each root, and each pair is reinforced half as fast as the last.
fn best_run(instance: &Instance, roots: [VertexId; 2], depth: usize, run: &Run, report: impl Fn(&Tree)) -> Found {
    let settings = &run.options.max_sum;
    let runs = settings.runs.map_or(work_allowed(run, RUNS).ceil() as usize, |runs| runs as usize);
    let mut work_left = if settings.runs.is_some() { f64::INFINITY } else { work_allowed(run, WORK) };
    let bytes = 2 * instance.graph.edge_count() * depth * messages::BYTES_PER_CELL;
    let at_once = if 2 * bytes <= MOST_BYTES { 2 } else { 1 };
    let is_tree = instance.graph.edge_count() < instance.graph.vertex_count();
    let mut best = Found { tree: Tree::default(), cost: f64::INFINITY, converged: false, work: 0.0 };
    for first in (0..runs).step_by(at_once) {
        let attempt = |number: usize| {
            let halved = settings.reinforcement * 0.5f64.powf((number / 2) as f64);
            let reinforcement = halved.max(LEAST_REINFORCEMENT.min(settings.reinforcement));
            let plan = Plan { root: roots[number % 2], depth, reinforcement, work: work_left / at_once as f64 };
            iterate(instance, plan, run, &mut run.random(number as u64))
        };
        for found in (first..runs.min(first + at_once)).into_par_iter().map(attempt).collect::<Vec<_>>() {
            work_left -= found.work;
            if found.cost < best.cost || (found.cost == best.cost && found.converged) {
                best = found;
            }
        }
        report(&best.tree);
        if is_tree || work_left <= 0.0 || run.should_stop() {
            break;
        }
    }
    best
}
