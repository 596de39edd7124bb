//! The methods, one module each.

pub(crate) mod csph;
pub(crate) mod dijkstra;
#[cfg(test)]
mod greedy_tests;
pub(crate) mod sph;
pub(crate) mod start;

use crate::control::Run;
use crate::error::Error;
use crate::instance::Instance;
use crate::method::Method;
use crate::tree::Tree;

/// What a method found, before it is verified.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub(crate) tree: Tree,
    /// On the instance's objective, its offset included.
    pub(crate) lower_bound: Option<f64>,
}

impl From<Tree> for Outcome {
    fn from(tree: Tree) -> Self {
        Self { tree, lower_bound: None }
    }
}

pub(crate) fn run(instance: &Instance, run: &Run) -> Result<Outcome, Error> {
    Ok(match run.options.method {
        Method::Dijkstra => dijkstra::solve(instance).into(),
        Method::Sph => sph::solve(instance).into(),
        Method::Auto | Method::Csph => csph::solve(instance).into(),
    })
}
