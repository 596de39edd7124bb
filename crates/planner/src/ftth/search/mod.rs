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
mod solver;
mod target;
mod tolls;

use std::time::Instant;

use equipment_bound::Floor;
pub(super) use forced::unused as unused_forced;
pub(super) use plan::Plan;
use solver::{Found, Search, Step};
use spanwright_steiner::{Link, Problem, Unserved};
use target::Sweep;
pub(super) use target::{CurvePoint, homes_for};

use super::bill::bill;
use super::model::{Model, Service};
use super::network::plant::Kept;
use crate::design::Finish;
use crate::{Monitor, Result};

#[expect(clippy::struct_excessive_bools, reason = "each is a separate fact for the summary")]
pub(super) struct Outcome {
    pub(super) plan: Plan,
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

impl Outcome {
    /// After a search on the discounted model: the true bill, and the objective and its bound as present values.
    pub(super) fn at_true_prices(mut self, model: &Model) -> Self {
        let passing = model.settings.business.goal().map_or(1.0, |values| values.passing);
        self.plan.bill = bill(model, &self.plan.network);
        self.plan.objective *= passing;
        Self { lower_bound: self.lower_bound.map(|bound| bound * passing), ..self }
    }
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
    let (started, target) = (Instant::now(), &model.settings.target);
    let mended = earlier.as_deref().filter(|_| finish == Finish::Draft).map(|earlier| mend::mend(model, earlier));
    let mended = mended.transpose()?.flatten();
    let floor = if mended.is_some() { Floor::none(model) } else { Floor::new(model) };
    let search = &Search { model, monitor, earlier, kept, floor, started };
    monitor.check()?;
    let whole = || search.solve(Step::rough(0.2), |_| Service::Required);
    let mut converged = true;
    let (plan, lower_bound, unserved, curve) = if let Some(tree) = mended {
        (Plan::new(search, tree)?, None, Vec::new(), None)
    } else if target.is_set() {
        let whole = whole()?;
        let mut sweep = Sweep::new(search, whole.tree)?;
        let (plan, lower_bound) = sweep.meet_target()?;
        (plan, lower_bound, whole.unserved, (finish == Finish::Final).then(|| sweep.curve()).transpose()?)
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
        (plan, found.lower_bound, found.unserved, curve.transpose()?)
    };
    // The bound is of designs with all the forced routes, and with everyone that the solver served.
    let is_missed = |&(customer, _): &(usize, f64)| model.stake(&model.customers[customer]).is_none();
    let comparable = !plan.too_dim.iter().any(is_missed) && forced::unused(model, &plan.network.tree).is_empty();
    Ok(Outcome {
        lower_bound: lower_bound.filter(|_| comparable),
        is_for_profit: model.customers.iter().any(|customer| model.stake(customer).is_some()),
        plan,
        unserved,
        curve,
        converged,
        had_earlier: search.earlier.is_some(),
        stopped_early: monitor.is_cancelled(),
        seconds: started.elapsed().as_secs_f64(),
    })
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
        let feeds = |vertex| plan.network.tree.link_to(vertex).is_some_and(|other| other.edge == link.edge);
        !feeds(link.to) && !feeds(link.from)
    };
    let dropped: f64 =
        mended.network.tree.links.iter().filter(is_dropped).map(|link| model.way(link.edge).cost()).sum();
    let stands = serves_as_many && mended.too_dim.len() <= plan.too_dim.len();
    Ok(if stands && !plan.beats(&mended, search.inertia() * dropped) { mended } else { plan })
}
