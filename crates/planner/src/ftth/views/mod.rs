//! A fibre design as layers and a summary. A node's id is its index in the street graph, plus one.

mod areas;
mod assumptions;
mod coverage;
mod figures;
mod hubs;
mod idle_layers;
mod money;
mod permits;
mod phases;
mod plant;
mod premises;
mod proof;
mod remarks;
mod trenches;
mod verdicts;

pub use figures::{FtthFigures, Homes, Lengths, PonFigures};
use geo::{Geometry, LineString, Point};
pub(super) use hubs::hubs;
use money::MoneyView;
pub use money::{BusinessFigures, PhaseFigures};
pub(super) use premises::surveyed_premises;
use spanwright_gis::Layer;

use super::model::{Model, Town};
use super::network::plant::Schedule;
use super::rollout::Rollout;
use super::search::Outcome;
use crate::design::{Claim, Issues};
use crate::{Design, Figures, Inputs, Project, Result, Role, Summary};

/// With a PON's schedule may come earlier outlines of its areas, to use again where they have not changed.
pub(super) fn design(
    model: &Model,
    outcome: &Outcome,
    plant: Option<(&Schedule, Option<&Layer>)>,
    inputs: &Inputs,
    project: &Project,
    mut issues: Issues,
) -> Result<Design> {
    let (buildings, crs) = (inputs.required(Role::Buildings)?, inputs.frame().crs());
    let (schedule, outlines) = plant.unzip();
    let (plan, network) = (&outcome.plan, &outcome.plan.network);
    let verdicts = verdicts::verdicts(model, plan, &outcome.unserved, crs, &mut issues)?;
    remarks::report(model, outcome, &mut issues);
    let rollout = Rollout::new(model, network);
    let labels = schedule.map_or(&[][..], |schedule| &schedule.labels.cabinets);
    let (business, homes) = (&project.settings.business, network.tree.homes(model));
    let money = MoneyView { business, rollout: &rollout, labels, bill: &plan.bill, homes };
    let figures = FtthFigures::new(model, plan, &verdicts, &money);
    let mut notes = remarks::notes(model, outcome, &figures);
    notes.extend(idle_layers::notes(model, network, inputs, project));
    let assumptions = assumptions::lines(model.town, inputs);
    let summary = Summary::new(&project.settings, plan.objective, outcome.seconds, Figures::Ftth(figures));
    let mut summary = Summary { stopped_early: outcome.stopped_early, notes, assumptions, ..summary };
    let claim = match (business.maximise_npv, outcome.is_for_profit) {
        (true, _) => Claim::Npv,
        (_, true) => Claim::Profit,
        _ => Claim::Cost,
    };
    summary.prove(outcome.lower_bound, claim, &proof::conditions(model, outcome))?;

    let ((trenches, drops, permits), premises) = rayon::join(
        || {
            (
                trenches::trenches(model, network, crs),
                premises::drops(model, network, crs),
                permits::permits(model, network, rollout.phasing.as_ref(), inputs),
            )
        },
        || premises::premises(model, network, &verdicts, buildings, crs),
    );
    let sites = inputs.sites(Role::Hubs, &project.edits)?;
    let mut hubs = hubs(model.town, &sites, &hubs::demands(model, &network.tree), crs);
    let mut layers = vec![trenches, drops, premises];
    if let Some(schedule) = schedule {
        let view = plant::PlantView { model, tree: &network.tree, schedule, crs };
        let ([cabinets, cables, others @ ..], areas) =
            rayon::join(|| view.layers(), || areas::areas(&view, buildings, outlines.flatten()));
        layers.extend([cabinets, cables, areas].into_iter().chain(others));
        hubs::add_ports(&mut hubs, &view);
    }
    layers.insert(0, hubs);
    if let Some(phasing) = &rollout.phasing {
        for layer in &mut layers {
            phases::add_column(layer, (model, network, schedule), phasing);
        }
    }
    layers.extend(permits?);
    layers.extend(money.tables());
    layers.extend(outcome.curve.as_ref().map(|curve| coverage::coverage(model, curve)));
    Design::assemble(inputs, project, summary, layers, &plan.bill, &issues)
}

fn line(town: &Town, nodes: &[u32]) -> Geometry {
    nodes.iter().map(|&node| town.graph.at(node)).collect::<LineString>().into()
}

fn point(town: &Town, node: u32) -> Geometry {
    Point(town.graph.at(node)).into()
}
