//! Fibre to the home: town, model, search, plan, layers.

mod earlier;
mod figures;
mod forced;
mod full_ducts;
mod knapsack;
mod layers;
mod model;
mod outcome;
mod paths;
mod plan;
mod pon;
mod ranking;
mod reach;
mod search;
mod target;
mod town;
mod tree;
mod verdicts;

use std::time::Instant;

pub use figures::{FtthFigures, Homes, Lengths, PonFigures};
use model::Model;
use outcome::Outcome;
use search::Search;
use spanwright_gis::{self as gis, Layer};
use spanwright_steiner::Problem;
use town::Town;

use crate::design::Issues;
use crate::{Design, Error, Figures, Inputs, Monitor, Project, Result, Role, Summary};

pub(crate) fn design(
    inputs: &Inputs,
    project: &Project,
    previous: Option<&[Layer]>,
    monitor: &Monitor,
) -> Result<Design> {
    let (buildings, crs) = (inputs.required(Role::Buildings)?, inputs.frame().crs());
    if buildings.features.is_empty() {
        return Err(
            gis::Error::input(&buildings.path, "it has no buildings", "Check that it is the right layer").into()
        );
    }
    monitor.stage("Building the street graph");
    let mut issues = Issues::of_inputs(inputs);
    let town = Town::new(inputs, project, &mut issues)?;
    town.check_fit(inputs, project)?;
    let (model, distant) = model(&town, inputs, project);
    let earlier = earlier::ways(&model, inputs, project, previous)?;
    if monitor.is_cancelled() {
        return Err(Error::Cancelled);
    }

    let search = Search { model: &model, monitor, earlier, started: Instant::now() };
    let outcome = Outcome::new(&search)?;
    let (seconds, stopped_early) = (search.started.elapsed().as_secs_f64(), monitor.is_cancelled());

    monitor.stage("Drawing the design");
    let plan = &outcome.plan;
    let verdicts = verdicts::verdicts(&model, plan, &distant, &outcome.unserved, crs, &mut issues)?;
    outcome.report_edits(&model, &mut issues);
    let figures = FtthFigures::new(&model, plan, &verdicts);
    let notes = outcome.notes(&search, figures.homes);
    let summary = Summary::new(project.settings.solver.method, outcome.objective, seconds, Figures::Ftth(figures));
    let mut summary = Summary { stopped_early, notes, ..summary };
    summary.prove(outcome.lower_bound, &outcome::coverage_of_bound(&model));

    let ((trenches, drops), premises) = rayon::join(
        || (layers::trenches(&model, plan, crs), layers::drops(&model, plan, crs)),
        || layers::premises(&model, plan, &verdicts, buildings, crs),
    );
    let sites = inputs.sites(Role::Hubs, &project.edits)?;
    let mut layers =
        vec![layers::hubs(&town, &sites, &layers::hub_demands(&model, &plan.tree), crs), trenches, drops, premises];
    layers.extend(plan.pon.iter().flat_map(|layout| layers::pon(&model, &plan.tree, layout, crs)));
    layers.extend(outcome.curve.as_ref().map(|curve| layers::coverage(&model, curve)));
    Design::assemble(inputs, project, summary, layers, &plan.bill, &issues)
}

/// The premises and the hubs, as far as the project has them.
pub(crate) fn preview(inputs: &Inputs, project: &Project, issues: &mut Issues) -> Result<Vec<Layer>> {
    let (buildings, crs) = (inputs.layer(Role::Buildings), inputs.frame().crs());
    let mut layers = Vec::new();
    let premises = if inputs.layer(Role::Roads).is_some() {
        let mut town = Town::new(inputs, project, issues)?;
        town.hubs.retain(|hub| hub.feature.is_some());
        layers.push(layers::hubs(&town, &*inputs.sites(Role::Hubs, &project.edits)?, &[], crs));
        town.premises
    } else if let Some(buildings) = buildings {
        town::read_premises(buildings, project, town::read_area(inputs, project)?.as_ref(), issues, &mut Vec::new())?
    } else {
        Vec::new()
    };
    layers.extend(buildings.map(|buildings| layers::surveyed_premises(&premises, buildings, crs)));
    Ok(layers)
}

pub(crate) fn problem(inputs: &Inputs, project: &Project) -> Result<Problem> {
    let town = Town::new(inputs, project, &mut Issues::default())?;
    let (model, _) = model(&town, inputs, project);
    Ok(model.pose(|customer| model.wish(customer)).0)
}

/// The model, and the premises that it leaves out as beyond the reach of the optics.
fn model<'a>(town: &'a Town, inputs: &Inputs, project: &'a Project) -> (Model<'a>, Vec<(usize, f64)>) {
    let settings = &project.settings;
    let mut model = Model::new(town, settings, inputs.frame());
    let distant = if settings.is_pon() {
        reach::remove_distant(&mut model, pon::longest_route(&settings.pon))
    } else {
        Vec::new()
    };
    (model, distant)
}
