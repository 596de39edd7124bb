//! The same oracle for code that works on instances.

use std::ops::Range;

use crate::budget::Budget;
use crate::control::Run;
use crate::instance::Instance;
use crate::normalise::normalise;
use crate::tree::Tree;
use crate::{Control, Options, Problem};

use super::brute_force::best_solution;
use super::{Features, optimum, random_problem};

/// Feasible instances without flow, each with its seed and its optimum.
pub(crate) fn small_instances(seeds: Range<u64>) -> impl Iterator<Item = (u64, Instance, f64)> {
    seeds.filter_map(|seed| {
        let problem = random_problem(seed, 11, Features::fixed_costs(seed));
        let optimum = optimum(&problem)?;
        Some((seed, normalise(&problem).unwrap().0, optimum))
    })
}

pub(crate) fn instance_optimum(instance: &Instance) -> Option<(f64, Tree)> {
    let mut problem = Problem::new(instance.graph.vertex_count());
    for (id, vertex) in (0..).zip(&mut problem.vertices) {
        (vertex.required, vertex.leaf) = (instance.is_required(id), instance.is_leaf(id));
        if !vertex.required {
            (vertex.prize, vertex.weight) = (instance.prize(id), instance.weight(id));
        }
    }
    problem.ends = instance.graph.edges().map(|edge| instance.graph.ends(edge)).collect();
    problem.costs.clone_from(&instance.costs);
    let best = best_solution(&problem)?;
    Some((best.objective + instance.offset, Tree { edges: best.edges(), anchor: best.vertices.first().copied() }))
}

pub(crate) fn with_budget<T>(work: impl FnOnce(&mut Budget) -> T) -> T {
    work(&mut Budget::unlimited(&Run::start(&Options::default(), &Control::new())))
}
