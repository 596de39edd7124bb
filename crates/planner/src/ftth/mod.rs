//! Fibre to the home. Each stage imports only those before it:
//!
//! | Stage | What it is |
//! |---|---|
//! | [`survey`] | What the map allows, with no price and no edit |
//! | [`model`] | Prices, capacities and edits laid over the survey |
//! | [`network`] | What would be built |
//! | [`bill`] | What a network costs |
//! | [`search`] | The network with the least bill, and a bound on it |
//! | [`rollout`] | The bill of each area, and the phases |
//! | [`views`] | Layers and a summary, drawn from the network |

mod bill;
mod model;
mod network;
mod rollout;
mod search;
mod survey;
#[cfg(test)]
mod tests;
mod views;

use model::{Model, Precedent, Town};
use network::plant::{EarlierPlant, Schedule};
use spanwright_gis::{self as gis, Layer};
use spanwright_steiner::Problem;
pub use views::{BusinessFigures, FtthFigures, Homes, Lengths, PhaseFigures, PonFigures};

use crate::design::{Finish, Issues};
use crate::{Design, Error, Inputs, Monitor, Project, Result, Role};

pub(crate) fn design(
    inputs: &Inputs,
    project: &Project,
    previous: Option<&[Layer]>,
    finish: Finish,
    monitor: &Monitor,
) -> Result<Design> {
    let buildings = inputs.required(Role::Buildings)?;
    if buildings.features.is_empty() {
        return Err(
            gis::Error::input(&buildings.path, "it has no buildings", "Check that it is the right layer").into()
        );
    }
    monitor.stage("Building the street graph");
    let mut issues = Issues::of_inputs(inputs);
    let earlier_plant = EarlierPlant::read(inputs, project, previous);
    let precedent = Precedent {
        hub: network::earlier_hub(inputs, project, previous),
        equipment: earlier_plant.as_ref().map(EarlierPlant::places).unwrap_or_default(),
    };
    let town = Town::new(inputs, project, &precedent, &mut issues)?;
    town.check_fit(inputs, project)?;
    monitor.check()?;
    let model = Model::new(&town, &project.settings, inputs.frame(), &mut issues);
    let (earlier, kept) = rayon::join(
        || network::earlier_ways(&model, inputs, project, previous),
        || earlier_plant.map(|plant| plant.kept(&model)),
    );
    let earlier = earlier?;
    if monitor.is_cancelled() {
        return Err(Error::Cancelled);
    }
    let monitor = &monitor.over(town.graph.nodes.iter().copied(), inputs.frame().crs());
    let search = |model| search::search(model, earlier, kept.as_ref(), finish, monitor);
    let discounted = Model::discounted(&town, &project.settings, inputs.frame());
    // The search leaves a thread idle at times, and the inputs keep their base map for the views.
    let (outcome, _) = rayon::join(
        || match &discounted {
            Some(discounted) => search(discounted).map(|outcome| outcome.at_true_prices(&model)),
            None => search(&model),
        },
        || inputs.base_map(&project.settings),
    );
    let outcome = outcome?;
    monitor.check()?;
    let schedule = Schedule::of(&model, &outcome.plan.network, kept.as_ref())?;
    monitor.check()?;
    monitor.stage("Drawing the design");
    let outlines =
        previous.filter(|_| finish == Finish::Draft).into_iter().flatten().find(|layer| layer.name == "cabinet_areas");
    views::design(&model, &outcome, schedule.as_ref().map(|schedule| (schedule, outlines)), inputs, project, issues)
}

/// The premises and the hubs, as far as the project has them.
pub(crate) fn preview(inputs: &Inputs, project: &Project, issues: &mut Issues) -> Result<Vec<Layer>> {
    let (buildings, crs) = (inputs.layer(Role::Buildings), inputs.frame().crs());
    let mut layers = Vec::new();
    let premises = if inputs.layer(Role::Roads).is_some() {
        let mut town = Town::new(inputs, project, &Precedent::default(), issues)?;
        model::road_prices(&town.survey.roads, &project.settings.prices, issues);
        town.hubs.retain(|hub| hub.feature.is_some());
        layers.push(views::hubs(&town, &*inputs.sites(Role::Hubs, &project.edits)?, &[], crs));
        town.premises
    } else if let Some(layer) = buildings {
        let surveyed = survey::read_buildings(inputs, &project.settings, issues, &mut Vec::new())?;
        model::premises(&surveyed, layer, project, model::read_area(inputs, project)?.as_ref())?
    } else {
        Vec::new()
    };
    layers.extend(buildings.map(|buildings| views::surveyed_premises(&premises, buildings, crs)));
    Ok(layers)
}

pub(crate) fn problem(inputs: &Inputs, project: &Project) -> Result<Problem> {
    let issues = &mut Issues::default();
    let town = Town::new(inputs, project, &Precedent::default(), issues)?;
    let model = Model::discounted(&town, &project.settings, inputs.frame());
    Ok(search::problem(&model.unwrap_or_else(|| Model::new(&town, &project.settings, inputs.frame(), issues))))
}

/// Whether a check needs this layer of a stored design.
pub(crate) fn is_checked(_layer: &str) -> bool {
    true
}

pub(crate) fn check(check: crate::Check) -> Result<Design> {
    Err(crate::Error::project(format!("{} cannot be checked yet.", check.file.display())))
}
