//! Solving for what the settings ask, and saying what was proved.

use spanwright_steiner::{Method, Unserved};

use super::model::Model;
use super::plan::Plan;
use super::search::{Search, Step, Wish};
use super::target::{CurvePoint, Sweep, homes_for};
use super::{Homes, forced};
use crate::Result;
use crate::design::{Issues, NOT_CONVERGED, grouped};
use crate::streets::{SAME_POINT_M, apart};

pub(super) struct Outcome {
    pub(super) plan: Plan,
    /// The model's cost, and what those left out would have been worth.
    pub(super) objective: f64,
    pub(super) lower_bound: Option<f64>,
    pub(super) unserved: Vec<Unserved>,
    pub(super) curve: Option<Vec<CurvePoint>>,
    converged: bool,
}

impl Outcome {
    pub(super) fn new(search: &Search) -> Result<Self> {
        let (model, target) = (search.model, &search.model.settings.target);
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
            (Plan::new(model, found.tree)?, found.lower_bound, found.unserved, curve)
        };
        let left_out = model.customers.iter().filter(|customer| !plan.tree.holds(customer.vertex));
        let missed: f64 =
            left_out.map(|customer| if let Wish::Worth(worth) = model.wish(customer) { worth } else { 0.0 }).sum();
        // The bound is of designs with all the forced routes, and with everyone that the solver served.
        let comparable = plan.too_dim.is_empty() && forced::unused(model, &plan.tree).is_empty();
        Ok(Self {
            objective: plan.tree.cost + missed,
            lower_bound: lower_bound.filter(|_| comparable),
            plan,
            unserved,
            curve,
            converged,
        })
    }

    /// Reports the edits that the design could not follow.
    pub(super) fn report_edits(&self, model: &Model, issues: &mut Issues) {
        let town = model.town;
        for number in forced::unused(model, &self.plan.tree) {
            let message =
                "This forced route is not used from end to end: nobody can be served through it within the limits.";
            issues.add("edit_ignored", Some(town.forced[number as usize]), message);
        }
        let pinned = self.plan.pon.iter().flat_map(|layout| &layout.cabinets).filter(|cabinet| cabinet.pinned);
        for &pin in &town.pins {
            if !pinned.clone().any(|cabinet| apart(town.graph.at(cabinet.node), pin) <= SAME_POINT_M) {
                let message = "No cabinet stands at this pin, as the network does not pass it or no home is within its reach. \
                               Force a route along its street.";
                issues.add("edit_ignored", Some(pin), message);
            }
        }
    }

    /// What was assumed for the user, and where the search fell short.
    pub(super) fn notes(&self, search: &Search, homes: Homes) -> Vec<String> {
        let (model, method) = (search.model, search.model.settings.solver.method);
        let mut notes = model.town.notes.clone();
        if search.earlier.is_some() && method != Method::Auto {
            notes.push(format!("Only auto starts from an earlier design, so {} made a new one.", method.name()));
        }
        if let Some(percent) =
            model.settings.target.coverage_percent.filter(|&percent| homes.connected < homes_for(model, percent))
        {
            notes.push(format!(
                "The target of {percent}% is not met: only {} homes can be connected.",
                grouped(homes.connected as f64)
            ));
        }
        if homes.connected == 0 {
            notes.push("No building is connected. The premises layer gives the reason for each.".to_owned());
        }
        if !self.converged {
            notes.push(NOT_CONVERGED.to_owned());
        }
        notes
    }
}

/// Which costs the bound is of, and among which designs.
pub(super) fn coverage_of_bound(model: &Model) -> String {
    let settings = model.settings;
    let for_profit = model.customers.iter().any(|customer| matches!(model.wish(customer), Wish::Worth(_)));
    let costs = if settings.is_pon() {
        "trenches, drops and the least feeder fibre, but not cabinets, splitters, splices or the rest of the cables"
    } else {
        "trenches, drops and fibre"
    };
    let (besides, whom) = match (settings.target.is_set(), for_profit) {
        (true, _) => ("", "reach as many homes"),
        (_, true) => (", plus the revenue that is missed", "serve any of the buildings"),
        _ => ("", "serve the same buildings"),
    };
    format!("This covers {costs}{besides}, among all designs that {whom} on this street graph with these drops.")
}
