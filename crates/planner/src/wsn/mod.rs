//! Relay placement for sensor networks: sites, radio links, relays, routes, layers.

mod earlier;
mod failure;
mod figures;
mod hop_limit;
mod layers;
mod network;
mod placement;
mod radio;
mod routes;
mod service;
mod shortfall;
mod sites;
#[cfg(test)]
mod tests;
mod tradeoff;

use std::time::Instant;

use earlier::Earlier;
pub use figures::WsnFigures;
use layers::Findings;
use network::Network;
use placement::Model;
use radio::{Budget, Channel, Noise, Obstacles};
use sites::{Kind, Site, Sites};
use spanwright_gis::Layer;
use spanwright_steiner::Problem;
pub use tradeoff::TradeoffPoint;

use crate::design::{Issues, NOT_CONVERGED};
use crate::settings::Preset;
use crate::{Design, Figures, Inputs, Monitor, Project, Result, Role, Summary};

const COVERED_BY_BOUND: &str = "This is of the objective (alpha times the relays' prices over the highest price, plus \
    the outage of the links that join them), on the sites considered and with no hop limit.";
const OUTDOOR_RADIO: &str =
    "The radio's figures are for outdoors. Inside a building, set radio.preset=802.15.4-indoor.";

pub(crate) fn design(
    inputs: &Inputs,
    project: &Project,
    previous: Option<&[Layer]>,
    monitor: &Monitor,
) -> Result<Design> {
    let (settings, frame) = (&project.settings, inputs.frame());
    monitor.stage("Finding the radio links");
    let mut issues = Issues::of_inputs(inputs);
    let earlier = Earlier::read(inputs, project, previous)?;
    let (sites, channel) = survey(inputs, project, earlier.as_ref(), &mut issues)?;
    let (model, shortfalls) = {
        let all = network(&sites, &channel, project, monitor)?;
        let model = Model::new(&all, settings.relays.max_hops);
        let shortfalls = shortfall::shortfalls(&sites, &all, &model, &channel);
        (model, shortfalls)
    };

    let (started, alpha, mut options) = (Instant::now(), settings.relays.alpha, settings.solver.clone());
    if let Some(earlier) = earlier {
        options.warm_start = Some(earlier.warm_start(&model, alpha)?);
        options.inertia = settings.steering.inertia_percent / 100.0;
    }
    if settings.relays.sweep {
        options.time_limit = options.time_limit.map(|limit| limit * tradeoff::SHARE_OF_DESIGN);
    }
    let placement = model.place(alpha, &options, &monitor.control())?;
    let routes = &placement.routes;
    let mut tradeoff = Vec::new();
    if settings.relays.sweep {
        monitor.stage("Tracing the trade-off");
        tradeoff = tradeoff::sweep(&sites, &model, routes, settings, monitor, started)?;
    }
    let (seconds, stopped_early) = (started.elapsed().as_secs_f64(), monitor.is_cancelled());

    monitor.stage("Drawing the design");
    let (services, max_hops) = (service::services(routes, &settings.traffic), model.max_hops);
    let findings = Findings {
        routes,
        services: &services,
        shortfalls: &shortfalls,
        cut_off: failure::cut_off(&routes.network),
        max_hops,
    };
    report(&sites, &findings, &mut issues);
    let curve = settings.relays.sweep.then(|| tradeoff::layer(&tradeoff));
    let figures = Figures::Wsn(WsnFigures { tradeoff, ..WsnFigures::new(&sites, routes, &services, max_hops) });
    let mut summary = Summary {
        stopped_early,
        notes: sites.notes.clone(),
        ..Summary::new(options.method, placement.objective, seconds, figures)
    };
    summary.prove(placement.lower_bound, crate::design::Claim::Cost, COVERED_BY_BOUND)?;
    summary.notes.extend((placement.converged == Some(false)).then(|| NOT_CONVERGED.to_owned()));

    let mut layers =
        vec![layers::nodes(&sites, Some(&findings), frame.crs()), layers::links(&sites, routes, &services, frame)];
    layers.extend(curve);
    Design::assemble(inputs, project, summary, layers, &figures::bill(routes), &issues)
}

/// The sensors and the gateways, as far as the project has them.
pub(crate) fn preview(inputs: &Inputs, project: &Project, issues: &mut Issues) -> Result<Vec<Layer>> {
    let sites = Sites::given(inputs, project, &Budget::new(&project.settings), issues)?;
    Ok(vec![layers::nodes(&sites, None, inputs.frame().crs())])
}

pub(crate) fn problem(inputs: &Inputs, project: &Project) -> Result<Problem> {
    let earlier = Earlier::read(inputs, project, None)?;
    let (sites, channel) = survey(inputs, project, earlier.as_ref(), &mut Issues::default())?;
    let all = network(&sites, &channel, project, &Monitor::default())?;
    Ok(Model::new(&all, None).problem(project.settings.relays.alpha))
}

fn survey<'a>(
    inputs: &'a Inputs,
    project: &Project,
    earlier: Option<&Earlier>,
    issues: &mut Issues,
) -> Result<(Sites<'a>, Channel<'a>)> {
    let budget = Budget::new(&project.settings);
    let mut sites = Sites::given(inputs, project, &budget, issues)?;
    let terrain = sites.complete(inputs, project, &budget, earlier, issues)?;
    if inputs.frame().crs().is_local() && project.settings.radio.preset == Preset::Outdoor {
        sites.notes.push(OUTDOOR_RADIO.to_owned());
    }
    let obstacles = inputs.layer(Role::Obstacles).map(|layer| Obstacles::new(layer, issues));
    let channel = Channel { budget, frame: inputs.frame(), terrain, obstacles };
    sites::thin(&mut sites, &channel, project.settings.relays.link_allowance, earlier);
    Ok((sites, channel))
}

fn network<'a>(sites: &'a Sites, channel: &Channel, project: &Project, monitor: &Monitor) -> Result<Network<'a>> {
    let noise = Noise::new(&project.settings.interference, channel, &sites.list);
    Network::survey(&sites.list, channel, &noise, monitor)
}

/// Lists as issues what the design could not do as asked.
fn report(sites: &Sites, findings: &Findings, issues: &mut Issues) {
    let mut add = |kind, site: u32, message: &str| {
        let Site { at, kind: role, .. } = sites.list[site as usize];
        issues.add(kind, Some(at), format!("Node {} ({}): {message}", sites.label_of(site), role.name()));
    };
    for shortfall in findings.shortfalls {
        add("unreachable", shortfall.sensor, &shortfall.reason);
    }
    for sensor in findings.routes.routed(Kind::Sensor) {
        if let Some(reason) = findings.over_hop_limit(sensor) {
            add("over_hop_limit", sensor, &reason);
        }
    }
    for (relay, _) in sites.of(Kind::Relay).filter(|&(id, site)| site.pinned && findings.routes.uplink(id).is_none()) {
        add("edit_ignored", relay, "It is pinned, but no route gains by it, so it is not installed.");
    }
}
