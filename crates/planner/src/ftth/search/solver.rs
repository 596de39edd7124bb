//! Calling the solver, once or many times, within one time limit.

use std::time::Instant;

use spanwright_steiner::{Effort, Obstacle, Problem, solve};

use super::equip::{Kept, Stock};
use super::equipment_bound::Floor;
use super::tolls::Tolls;
use crate::ftth::layout::{Feeds, Tree};
use crate::ftth::model::{Customer, Model, Service};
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
    /// Whether it only mends the tree that it starts from.
    pub(super) mends: bool,
}

impl Step<'_> {
    pub(super) fn thorough(share: f64) -> Self {
        Self { share, rough: false, from: None, mends: false }
    }

    pub(super) fn rough(share: f64) -> Self {
        Self { rough: true, ..Self::thorough(share) }
    }
}

pub(super) struct Found {
    pub(super) tree: Tree,
    /// On the whole bill plus the worth of those left out.
    pub(super) lower_bound: Option<f64>,
    /// The door of each customer that must be served and is not, with what is in its way.
    pub(super) unserved: Vec<(u32, Obstacle)>,
    /// False if the method iterates, and did not settle.
    pub(super) converged: bool,
}

pub(super) struct Search<'a> {
    pub(super) model: &'a Model<'a>,
    pub(super) monitor: &'a Monitor,
    /// The ways of the design that is to change little.
    pub(super) earlier: Option<Vec<u32>>,
    /// Its plant.
    pub(super) kept: Option<&'a Kept>,
    /// What the held plant has to spare.
    pub(super) stock: Option<Stock<'a>>,
    pub(super) floor: Floor,
    pub(super) started: Instant,
}

impl Search<'_> {
    pub(super) fn solve(&self, step: Step, service: impl Fn(&Customer) -> Service) -> Result<Found> {
        let model = self.model;
        let (problem, prepaid) = model.pose(&self.floor.each, &service);
        let Found { tree, lower_bound, unserved, converged } = self.call(&problem, step)?;
        // What the problem leaves out of any design's objective: each customer's equipment, or the worth that is missed.
        let least =
            model.customers.iter().zip(&self.floor.each).map(|(customer, &equipment)| match service(customer) {
                Service::Optional(worth) => worth.min(equipment),
                Service::Required if tree.holds(customer.door) => equipment,
                Service::Required => 0.0,
            });
        let besides = prepaid + least.sum::<f64>() - self.floor.credit;
        Ok(Found {
            tree: self.within_reach(tree, step, &service)?,
            lower_bound: lower_bound.map(|bound| (bound + besides).max(0.0)),
            converged,
            unserved,
        })
    }

    /// The bound is on the problem alone.
    pub(super) fn call(&self, problem: &Problem, step: Step) -> Result<Found> {
        let mut options = self.model.settings.solver.clone();
        options.time_limit = self.seconds_left().map(|left| left * step.share);
        options.warm_start = step.from.map(Tree::ways).or_else(|| self.earlier.clone());
        options.inertia = if step.mends { 1.0 } else { self.inertia() };
        if step.rough {
            options.effort = Effort::Fast;
        }
        let control = if step.rough { self.monitor.quiet_control() } else { self.monitor.control() };
        let solution = solve(problem, &options, &control)?;
        let (model, feeds) = (self.model, Feeds::new(self.model, &solution.links));
        let crowded = if model.held.is_some() && model.is_limited() { feeds.crowded_out(model) } else { Vec::new() };
        let tree = feeds
            .tree(model, |index| crowded.binary_search_by_key(&model.customers[index].door, |out| out.0).is_err())?;
        let lower_bound = solution.lower_bound.filter(|_| crowded.is_empty());
        let unserved =
            solution.unserved.iter().map(|missing| (missing.vertex, missing.obstacle)).chain(crowded).collect();
        Ok(Found { tree, lower_bound, unserved, converged: solution.converged != Some(false) })
    }

    /// Solves again with rising tolls on the routes that are too long for a PON's light, until none is.
    fn within_reach(&self, mut tree: Tree, step: Step, service: impl Fn(&Customer) -> Service) -> Result<Tree> {
        let Some(mut tolls) = Tolls::new(self.model, &tree) else { return Ok(tree) };
        while !self.is_over() && tolls.raise(&tree) {
            let again = Step { from: Some(&tree), ..Step::rough(0.1) };
            tree = self.call(&tolls.pose(&self.floor.each, &service), again)?.tree;
        }
        if !step.rough && !self.is_over() && self.inertia() == 0.0 {
            let again = Step { from: Some(&tree), ..Step::thorough(0.3) };
            let polished = self.call(&tolls.pose(&self.floor.each, &service), again)?.tree;
            tree = if tolls.too_long(&polished).len() <= tolls.too_long(&tree).len() { polished } else { tree };
        }
        Ok(tree)
    }

    /// The share of its price that a change to the earlier design must save.
    pub(super) fn inertia(&self) -> f64 {
        if self.earlier.is_some() { self.model.settings.steering.inertia_percent / 100.0 } else { 0.0 }
    }

    pub(super) fn is_over(&self) -> bool {
        self.monitor.is_cancelled() || self.seconds_left() == Some(0.0)
    }

    fn seconds_left(&self) -> Option<f64> {
        self.model.settings.solver.time_limit.map(|limit| (limit - self.started.elapsed().as_secs_f64()).max(0.0))
    }
}
