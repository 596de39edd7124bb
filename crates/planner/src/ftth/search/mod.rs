//! Finding the network with the least bill for what the settings ask, and a bound on that bill.

mod equip;
mod equipment_bound;
mod forced;
mod knapsack;
mod mend;
mod plan;
mod profit;
mod ranking;
mod reach;
mod refine;
mod rerouting;
mod room;
mod solver;
mod straighten;
mod target;
mod tolls;

use std::time::Instant;

pub(super) use equip::Kept;
use equip::Stock;
use equipment_bound::Floor;
pub(super) use forced::unused as unused_forced;
pub(super) use plan::Plan;
use solver::{Found, Search, Step};
use spanwright_steiner::{Link, Obstacle, Problem};
pub(super) use target::CurvePoint;
use target::Sweep;

use super::layout::Feeds;
use super::model::{Model, Service};
use crate::design::Finish;
use crate::{Monitor, Result};

pub(super) struct Outcome {
    pub(super) plan: Plan,
    pub(super) bound: Option<Bound>,
    /// The door of each customer that must be served and is not, with what is in its way.
    pub(super) unserved: Vec<(u32, Obstacle)>,
    pub(super) curve: Option<Vec<CurvePoint>>,
    pub(super) converged: bool,
}

/// No design has a lower objective.
pub(super) enum Bound {
    /// Among those that serve the same of the buildings that must be served.
    Plain(f64),
    Target(target::Bound),
}

/// The part of the time limit that finding a PON's first tree may take. The rest is for its equipment.
const PON_SHARE: f64 = 0.6;

/// `earlier` are the ways of a design that is to change little, and `kept` is its plant.
pub(super) fn search(
    model: &Model,
    earlier: Option<Vec<u32>>,
    kept: Option<&Kept>,
    finish: Finish,
    monitor: &Monitor,
) -> Result<Outcome> {
    monitor.stage("Solving");
    if model.held.is_some() && model.customers.is_empty() {
        return only_held(model, monitor);
    }
    let (started, target) = (Instant::now(), &model.settings.target);
    let mended = earlier.as_deref().filter(|_| finish == Finish::Draft).map(|earlier| mend::mend(model, earlier));
    let mended = mended.transpose()?.flatten();
    let floor = if mended.is_some() || model.customers.is_empty() { Floor::none(model) } else { Floor::new(model) };
    let search = &Search { model, monitor, earlier, kept, stock: Stock::of(model), floor, started };
    monitor.check()?;
    let whole = || search.solve(Step::rough(0.2), |_| Service::Required);
    let mut converged = true;
    let (plan, bound, unserved, curve) = if let Some(tree) = mended {
        (Plan::new(search, tree)?, None, Vec::new(), None)
    } else if target.is_set() {
        let whole = whole()?;
        let mut sweep = Sweep::new(search, whole.tree)?;
        let (plan, bound) = sweep.meet_target()?;
        (
            plan,
            Some(Bound::Target(bound)),
            whole.unserved,
            (finish == Finish::Final).then(|| sweep.curve()).transpose()?,
        )
    } else {
        let share = if target.curve { 0.6 } else { 1.0 } * if model.settings.is_pon() { PON_SHARE } else { 1.0 };
        let found = search.solve(Step::thorough(share), |customer| model.service(customer))?;
        converged = found.converged;
        monitor.check()?;
        let plan = refine::refine(search, first_plan(search, &found)?)?;
        let curve = target.curve.then(|| {
            let serves_all =
                model.customers.iter().all(|customer| matches!(model.service(customer), Service::Required));
            Sweep::new(search, if serves_all { found.tree } else { whole()?.tree })?.curve()
        });
        (plan, found.lower_bound.map(Bound::Plain), found.unserved, curve.transpose()?)
    };
    let plan = if finish == Finish::Final { straighten::straighten(search, plan)? } else { plan };
    // The bound is of designs with all the forced routes, and with everyone that the solver served.
    let is_missed = |&(customer, _): &(usize, f64)| model.stake(&model.customers[customer]).is_none();
    let unserved = [unserved, plan.crowded_out.clone()].concat();
    let is_whole = !plan.too_dim.iter().any(is_missed) && plan.crowded_out.is_empty();
    let comparable = is_whole && forced::unused(model, &plan.layout.tree).is_empty();
    Ok(Outcome { bound: bound.filter(|_| comparable), plan, unserved, curve, converged })
}

/// What is held, and nothing more.
pub(super) fn only_held(model: &Model, monitor: &Monitor) -> Result<Outcome> {
    let (stock, floor, target) = (Stock::of(model), Floor::none(model), &model.settings.target);
    let search = &Search { model, monitor, earlier: None, kept: None, stock, floor, started: Instant::now() };
    let plan = Plan::new(search, Feeds::new(model, &[]).tree(model, |_| false)?)?;
    let curve = (target.is_set() || target.curve).then(Vec::new);
    Ok(Outcome { plan, bound: Some(Bound::Plain(0.0)), unserved: Vec::new(), curve, converged: true })
}

/// The problem that the search gives the solver first.
pub(super) fn problem(model: &Model) -> Problem {
    model.pose(&Floor::new(model).each, |customer| model.service(customer)).0
}

/// The solver does not see the equipment that an earlier PON's routes were chosen for. So its changes to them stand only
/// if they save their share of the whole bill, against merely mending what the edits broke.
fn first_plan(search: &Search, found: &Found) -> Result<Plan> {
    let (model, plan) = (search.model, Plan::new(search, found.tree.clone())?);
    if search.kept.is_none() || search.inertia() == 0.0 {
        return Ok(plan);
    }
    let mended = search.solve(Step { mends: true, ..Step::rough(0.3) }, |customer| model.service(customer))?;
    let serves_as_many = mended.unserved.len() <= found.unserved.len();
    let mended = Plan::new(search, mended.tree)?;
    let is_dropped = |link: &&Link| {
        let feeds = |vertex| plan.layout.tree.link_to(vertex).is_some_and(|other| other.edge == link.edge);
        !feeds(link.to) && !feeds(link.from)
    };
    let dropped: f64 = mended.layout.tree.links.iter().filter(is_dropped).map(|link| model.way(link.edge).cost()).sum();
    let left_out = |plan: &Plan| plan.too_dim.len() + plan.crowded_out.len();
    let stands = serves_as_many && left_out(&mended) <= left_out(&plan);
    Ok(if stands && !plan.beats(&mended, search.inertia() * dropped) { mended } else { plan })
}
