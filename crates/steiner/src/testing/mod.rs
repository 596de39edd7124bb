//! Random small problems, and their optima by brute force.

mod brute_force;
mod instances;
mod random_problem;

pub(crate) use brute_force::optimum;
pub(crate) use instances::{instance_optimum, small_instances, with_budget};
pub(crate) use random_problem::{Features, random_problem, random_tree};

use crate::{Control, Method, Options, Problem, Solution};

pub(crate) fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-8
}

pub(crate) fn options(method: Method) -> Options {
    Options { method, ..Options::default() }
}

pub(crate) fn solved(problem: &Problem, method: Method) -> Solution {
    crate::solve(problem, &options(method), &Control::new()).unwrap_or_else(|error| panic!("{error}\n{problem:?}"))
}
