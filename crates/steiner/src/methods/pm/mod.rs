//! Partition and merge (Sun, Wu, Zhou, Hao and Fu): solves small parts, and lets their trees guide larger ones.
//! Leaves are not respected.

mod optimise;
mod partition;
mod pool;

use rand::Rng;
use rayon::prelude::*;

use crate::budget::Budget;
use crate::control::Run;
use crate::instance::Instance;
use crate::methods::effort::work_allowed;
use crate::methods::reach::{Reach, within_reach};
use crate::tree::Tree;
use optimise::Optimiser;
use partition::{Part, Partition};

/// The search steps at normal effort.
const WORK: f64 = 1e9;
/// Section 4.1: at least the rest is left for the whole graph.
const SHARE_OF_PARTS: f64 = 0.7;
const STRONGEST_BIAS: f64 = 0.75;

pub(crate) fn solve(instance: &Instance, run: &Run) -> Tree {
    within_reach(instance, |reach| {
        let stored = merge_upwards(instance, reach, run);
        let optimiser = Optimiser {
            instance,
            terminals: reach.wanted(instance).collect(),
            budget: Budget::new(run, work_allowed(run, WORK * (1.0 - SHARE_OF_PARTS)) as u64),
            random: run.random(1),
        };
        optimiser.run(&stored, run.options.pm.long_iterations, |tree| {
            run.report(instance.objective(tree), None);
            run.show(instance, instance.objective(tree), || Some(tree.clone()));
        })
    })
}

/// The two-phase merge. It gives the edge costs in which the solutions of the last parts are stored.
fn merge_upwards(instance: &Instance, reach: &Reach, run: &Run) -> Vec<f64> {
    let (settings, mut random) = (&run.options.pm, run.random(0));
    let mut partition = Partition::voronoi(instance, reach, &mut random);
    let mut limit = instance.graph.vertex_count() as f64 / partition.count as f64;
    let mut stored = instance.costs.clone();
    let mut solved = 0;
    while partition.count > 1 && !run.should_stop() {
        if partition.count <= settings.parts as usize {
            let parts = partition.grown_parts();
            let solve = |(number, part)| solve_part(part, &stored, run, (2 + solved + number) as u64);
            let biased: Vec<Vec<f64>> = parts.par_iter().with_max_len(1).enumerate().map(solve).collect();
            for (&edge, cost) in parts.iter().flat_map(|part| &part.edges).zip(biased.into_iter().flatten()) {
                stored[edge as usize] = cost;
            }
            solved += parts.len();
        }
        limit *= settings.growth;
        partition.merge_round(settings.rule, limit.ceil(), &mut random);
    }
    stored
}

/// Optimises one part, and stores its tree by making the tree's edges cheaper and the others dearer (section 3.3).
fn solve_part(part: &Part, stored: &[f64], run: &Run, stream: u64) -> Vec<f64> {
    let (settings, instance) = (&run.options.pm, &part.instance);
    let share = SHARE_OF_PARTS * (settings.growth - 1.0) / (settings.growth * f64::from(settings.parts.max(2) - 1));
    let left = run.time_left().map_or(1.0, |left| left.as_secs_f64().max(1e-9));
    let own_run = run.part(share * (left + run.elapsed().as_secs_f64()) / left);
    let optimiser = Optimiser {
        instance,
        terminals: instance.required().collect(),
        budget: Budget::new(&own_run, work_allowed(run, WORK * share) as u64),
        random: run.random(stream),
    };
    let guide: Vec<f64> = part.edges.iter().map(|&edge| stored[edge as usize]).collect();
    let tree = optimiser.run(&guide, settings.short_iterations, |_| ());

    let bias = run.random(!stream).random_range(0.0..STRONGEST_BIAS);
    let mut costs: Vec<f64> = instance.costs.iter().map(|cost| (1.0 + bias) * cost).collect();
    for edge in tree.edges {
        costs[edge as usize] = (1.0 - bias) * instance.cost(edge);
    }
    costs
}
