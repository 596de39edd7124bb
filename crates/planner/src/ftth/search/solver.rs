//! Calling the solver, once or many times, within one time limit.

use std::time::Instant;

use spanwright_steiner::{Effort, Unserved, solve};

use crate::ftth::model::{Customer, Model, Wish};
use crate::ftth::network::{Feeds, Tree};
use crate::{Monitor, Result};

/// One call's part in the whole.
#[derive(Clone, Copy)]
pub(super) struct Step<'a> {
    /// Its share of the time that is left.
    pub(super) share: f64,
    /// Whether it only explores, at the least effort and unseen by the user.
    pub(super) rough: bool,
    /// The tree to start from, in place of the earlier design.
    pub(super) from: Option<&'a Tree>,
}

pub(super) struct Found {
    pub(super) tree: Tree,
    /// On the tree's cost plus the worth of those left out.
    pub(super) lower_bound: Option<f64>,
    pub(super) unserved: Vec<Unserved>,
    /// False if the method iterates, and did not settle.
    pub(super) converged: bool,
}

pub(super) struct Search<'a> {
    pub(super) model: &'a Model<'a>,
    pub(super) monitor: &'a Monitor,
    /// The ways of the design that is to change little.
    pub(super) earlier: Option<Vec<u32>>,
    pub(super) started: Instant,
}

impl Search<'_> {
    pub(super) fn solve(&self, step: Step, wish: impl Fn(&Customer) -> Wish) -> Result<Found> {
        let (model, settings) = (self.model, self.model.settings);
        let mut options = settings.solver.clone();
        let left = options.time_limit.map(|limit| (limit - self.started.elapsed().as_secs_f64()).max(0.0));
        options.time_limit = left.map(|left| left * step.share);
        options.warm_start = step.from.map(Tree::ways).or_else(|| self.earlier.clone());
        if self.earlier.is_some() {
            options.inertia = settings.steering.inertia_percent / 100.0;
        }
        if step.rough {
            options.effort = Effort::Fast;
        }
        let control = if step.rough { self.monitor.quiet_control() } else { self.monitor.control() };
        let (problem, prepaid) = model.pose(wish);
        let solution = solve(&problem, &options, &control)?;
        Ok(Found {
            tree: Feeds::new(model, &solution.links).tree(model, |_| true)?,
            lower_bound: solution.lower_bound.map(|bound| bound + prepaid),
            converged: solution.converged != Some(false),
            unserved: solution.unserved,
        })
    }
}
