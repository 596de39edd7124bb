//! A fibre design as layers and a summary. A node's id is its index in the street graph, plus one.

mod areas;
mod assumptions;
mod coverage;
mod figures;
mod hubs;
mod idle_layers;
mod plant;
mod premises;
mod proof;
mod remarks;
mod trenches;
mod verdicts;

pub use figures::{FtthFigures, Homes, Lengths, PonFigures};
use geo::{Geometry, LineString, Point};
pub(super) use hubs::hubs;
pub(super) use premises::surveyed_premises;

use super::model::{Model, Town};
use super::network::plant::Schedule;
use super::search::Outcome;
use crate::design::{Claim, Issues};
use crate::{Design, Figures, Inputs, Project, Result, Role, Summary};

pub(super) fn design(
    model: &Model,
    outcome: &Outcome,
    schedule: Option<&Schedule>,
    inputs: &Inputs,
    project: &Project,
    mut issues: Issues,
) -> Result<Design> {
    let (buildings, crs) = (inputs.required(Role::Buildings)?, inputs.frame().crs());
    let (plan, network) = (&outcome.plan, &outcome.plan.network);
    let verdicts = verdicts::verdicts(model, plan, &outcome.unserved, crs, &mut issues)?;
    remarks::report(model, outcome, &mut issues);
    let figures = FtthFigures::new(model, plan, &verdicts);
    let mut notes = remarks::notes(model, outcome, figures.homes);
    notes.extend(idle_layers::notes(model, network, inputs, project));
    let assumptions = assumptions::lines(model.town, inputs);
    let summary = Summary::new(project.settings.solver.method, plan.objective, outcome.seconds, Figures::Ftth(figures));
    let mut summary = Summary { stopped_early: outcome.stopped_early, notes, assumptions, ..summary };
    let claim = if outcome.is_for_profit { Claim::Profit } else { Claim::Cost };
    summary.prove(outcome.lower_bound, claim, &proof::conditions(model, outcome))?;

    let ((trenches, drops), premises) = rayon::join(
        || (trenches::trenches(model, network, crs), premises::drops(model, network, crs)),
        || premises::premises(model, network, &verdicts, buildings, crs),
    );
    let sites = inputs.sites(Role::Hubs, &project.edits)?;
    let mut hubs = hubs(model.town, &sites, &hubs::demands(model, &network.tree), crs);
    let mut layers = vec![trenches, drops, premises];
    if let Some(schedule) = schedule {
        let view = plant::PlantView { model, tree: &network.tree, schedule, crs };
        let ([cabinets, cables, others @ ..], areas) = rayon::join(|| view.layers(), || areas::areas(&view, buildings));
        layers.extend([cabinets, cables, areas].into_iter().chain(others));
        hubs::add_ports(&mut hubs, &view);
    }
    layers.insert(0, hubs);
    layers.extend(outcome.curve.as_ref().map(|curve| coverage::coverage(model, curve)));
    Design::assemble(inputs, project, summary, layers, &plan.bill, &issues)
}

fn line(town: &Town, nodes: &[u32]) -> Geometry {
    nodes.iter().map(|&node| town.graph.at(node)).collect::<LineString>().into()
}

fn point(town: &Town, node: u32) -> Geometry {
    Point(town.graph.at(node)).into()
}
