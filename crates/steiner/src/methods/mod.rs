//! The methods, one module each.

pub(crate) mod csph;
pub(crate) mod dijkstra;
mod effort;
pub(crate) mod fgw;
#[cfg(test)]
mod greedy_tests;
mod leaves;
mod max_sum;
pub(crate) mod mstg;
mod pm;
pub(crate) mod polish;
#[cfg(test)]
mod published_tests;
mod reach;
mod relay;
pub(crate) mod sph;
pub(crate) mod start;
mod tga;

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
    pub(crate) converged: Option<bool>,
}

impl Outcome {
    pub(crate) fn bounded(tree: Tree, lower_bound: f64) -> Self {
        Self { lower_bound: Some(lower_bound), ..tree.into() }
    }
}

impl From<Tree> for Outcome {
    fn from(tree: Tree) -> Self {
        Self { tree, lower_bound: None, converged: None }
    }
}

pub(crate) fn run(instance: &Instance, run: &Run) -> Result<Outcome, Error> {
    if run.options.method.passes_leaves() && instance.root.is_some() && instance.leaf.contains(&true) {
        return leaves::with_edges_chosen(instance, |narrowed| self::run(narrowed, run));
    }
    Ok(match run.options.method {
        Method::Mstg => mstg::solve(instance).into(),
        Method::Fgw => fgw::tree(instance, run),
        Method::FgwRooted => fgw::rooted(instance, run),
        Method::MaxSum => max_sum::solve(instance, run)?,
        Method::Pm => pm::solve(instance, run).into(),
        Method::Psta => relay::psta::solve(instance, run).into(),
        Method::Gka => relay::gka::solve(instance, run),
        Method::Rrpl => relay::rrpl::solve(instance).into(),
        Method::Osrp => relay::osrp::solve(instance).into(),
        Method::Dijkstra => dijkstra::solve(instance).into(),
        Method::Sph => sph::solve(instance).into(),
        Method::Csph => csph::solve(instance).into(),
        Method::Auto => crate::auto::solve(instance, run),
    })
}
