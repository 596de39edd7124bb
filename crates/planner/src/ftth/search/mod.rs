//! Finding the network with the least bill for what the settings ask, and a bound on that bill.

mod forced;
mod knapsack;
mod plan;
mod ranking;
mod reach;
mod solver;
mod target;

use std::time::Instant;

pub(super) use forced::unused as unused_forced;
pub(super) use plan::Plan;
use solver::{Search, Step};
use spanwright_steiner::Unserved;
use target::Sweep;
pub(super) use target::{CurvePoint, homes_for};

use super::model::{Customer, Model, Wish};
use crate::{Monitor, Result};

#[expect(clippy::struct_excessive_bools, reason = "each is a separate fact for the summary")]
pub(super) struct Outcome {
    pub(super) plan: Plan,
    /// The bill, and the revenue that is missed.
    pub(super) objective: f64,
    pub(super) lower_bound: Option<f64>,
    /// Whether some buildings are served only where that pays.
    pub(super) is_for_profit: bool,
    pub(super) unserved: Vec<Unserved>,
    pub(super) curve: Option<Vec<CurvePoint>>,
    pub(super) converged: bool,
    pub(super) had_earlier: bool,
    pub(super) stopped_early: bool,
    pub(super) seconds: f64,
}

/// `earlier` are the ways of a design that is to change little.
pub(super) fn search(model: &Model, earlier: Option<Vec<u32>>, monitor: &Monitor) -> Result<Outcome> {
    let (search, target) = (&Search { model, monitor, earlier, started: Instant::now() }, &model.settings.target);
    let whole = || search.solve(Step { share: 0.2, rough: true, from: None }, |_| Wish::Serve);
    let mut converged = true;
    search.monitor.stage("Solving");
    let (plan, lower_bound, unserved, curve) = if target.is_set() {
        let whole = whole()?;
        let mut sweep = Sweep::new(search, whole.tree)?;
        let (plan, lower_bound) = sweep.meet_target()?;
        (plan, lower_bound, whole.unserved, Some(sweep.curve()?))
    } else {
        let share = if target.curve { 0.6 } else { 1.0 };
        let found = search.solve(Step { share, rough: false, from: None }, |customer| model.wish(customer))?;
        converged = found.converged;
        let curve = target.curve.then(|| {
            let serves_all = model.customers.iter().all(|customer| matches!(model.wish(customer), Wish::Serve));
            Sweep::new(search, if serves_all { found.tree.clone() } else { whole()?.tree })?.curve()
        });
        let curve = curve.transpose()?;
        let equipment = least_equipment(model, &found.tree);
        (Plan::new(model, found.tree)?, found.lower_bound.map(|bound| bound + equipment), found.unserved, curve)
    };
    let left_out = model.customers.iter().filter(|customer| !plan.network.tree.holds(customer.door));
    let missed: f64 = left_out.filter_map(|customer| model.stake(customer)).sum();
    // The bound is of designs with all the forced routes, and with everyone that the solver served.
    let comparable = plan.too_dim.is_empty() && forced::unused(model, &plan.network.tree).is_empty();
    Ok(Outcome {
        objective: plan.bill.total() + missed,
        lower_bound: lower_bound.filter(|_| comparable),
        is_for_profit: model.customers.iter().any(|customer| model.stake(customer).is_some()),
        plan,
        unserved,
        curve,
        converged,
        had_earlier: search.earlier.is_some(),
        stopped_early: monitor.is_cancelled(),
        seconds: search.started.elapsed().as_secs_f64(),
    })
}

/// What the solver's objective leaves out of any design's: each customer's equipment, or else the revenue that is missed.
fn least_equipment(model: &Model, tree: &super::network::Tree) -> f64 {
    let least = |customer: &Customer| {
        let equipment = model.equipment_per_home() * f64::from(customer.demand);
        model
            .stake(customer)
            .map_or(if tree.holds(customer.door) { equipment } else { 0.0 }, |stake| stake.min(equipment))
    };
    model.customers.iter().map(least).sum()
}
