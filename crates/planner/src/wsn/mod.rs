//! Relays and gateways for sensor networks.
//!
//! Each stage imports only those before it: [`site`], [`radio`] and [`start`], [`survey`], [`model`], [`network`],
//! [`search`], [`views`] and [`verify`]. [`check`] takes a stored network through them without the search.

mod check;
mod model;
mod network;
mod radio;
mod search;
mod site;
mod start;
mod survey;
mod verify;
mod views;

use std::time::Instant;

pub(crate) use check::{check, is_checked};
use model::Model;
use radio::Budget;
use search::{Fresh, Goal, Revised};
use spanwright_gis::Layer;
use spanwright_network::Revision;
use spanwright_network::sensors::deleted_sites;
use spanwright_steiner::{Effort, Method, Problem};
use start::Start;
pub use survey::Calibration;
use survey::{Graph, Noise, Sites, Survey};
use views::Findings;
pub use views::WsnFigures;
pub use views::tradeoff::TradeoffPoint;

use crate::design::{Claim, Finish, Issues, NOT_CONVERGED};
use crate::{Design, Figures, Inputs, Monitor, Project, Result, Settings, Summary};

const COVERED_BY_BOUND: &str = "This is of the objective (alpha times the prices of what is chosen over the highest \
    price of a relay, plus the outage of the links that join them), on the sites considered.";
const BOUND_IGNORES_LIMITS: &str = "The bound does not allow for second routes or for limits on hops, sensors and duty cycles, so the true gap may be far less.";
/// A link's outage is below 0.1 with the usual fade margin, so the trade-off bends well below 1.
const ALPHAS: [f64; 7] = [0.003, 0.01, 0.03, 0.1, 0.3, 1.0, 10.0];
/// With a sweep, the share of a time limit that the design itself gets.
const SHARE_OF_DESIGN: f64 = 0.3;

pub(crate) fn design(
    inputs: &Inputs,
    project: &Project,
    previous: Option<&[Layer]>,
    finish: Finish,
    monitor: &Monitor,
) -> Result<Design> {
    let settings = &project.settings;
    monitor.stage("Finding the radio links");
    let mut issues = Issues::of_inputs(inputs);
    let problem = inputs.digest(project, finish);
    let start = Start::read(inputs, project, previous, &problem, &mut issues)?;
    let mut survey = Survey::new(inputs, project, start.as_ref(), &mut issues)?;
    let (sites, channel) = (&survey.sites, &survey.channel);
    let noise = Noise::new(&settings.interference, channel, &sites.list);
    let (model, shortfalls) = {
        let all = Graph::survey(&sites.list, channel, &noise, monitor)?;
        let model = Model::new(&all, settings.relays.max_hops);
        let shortfalls = network::shortfalls(sites, &all, &model, channel);
        (model, shortfalls)
    };

    let (started, mut options) = (Instant::now(), settings.solver.clone());
    if settings.relays.sweep {
        options.time_limit = options.time_limit.map(|limit| limit * SHARE_OF_DESIGN);
    }
    let inertia = start.is_some().then_some(settings.steering.inertia_percent / 100.0);
    let goal = Goal { alpha: settings.relays.alpha, two_routes: settings.relays.routes > 1, inertia };
    let watched = monitor.over(sites.list.iter().map(|site| site.at), inputs.frame().crs());
    let controls = [&watched.control(), &monitor.quiet_control()];
    let Revised { placement, fresh } = match &start {
        Some(start) => search::revise(&model, start, goal, &options, finish, controls)?,
        None => Revised { placement: search::place(&model, goal, &options, controls)?, fresh: None },
    };
    monitor.check()?;
    let mut seconds = started.elapsed().as_secs_f64();
    let mut findings = Findings::new(&survey, &model, &noise, settings, &placement.network);
    findings.shortfalls = &shortfalls;
    let mut tradeoff = Vec::new();
    if settings.relays.sweep {
        monitor.stage("Tracing the trade-off");
        let point =
            |alpha, network: &_| TradeoffPoint::new(alpha, &Findings::new(&survey, &model, &noise, settings, network));
        tradeoff = sweep((&model, &placement.network), goal, settings, monitor, started, point)?;
        tradeoff.push(TradeoffPoint::new(goal.alpha, &findings));
        tradeoff = views::tradeoff::unbeaten(&tradeoff);
        seconds = started.elapsed().as_secs_f64();
    }
    monitor.check()?;
    let stopped_early = monitor.is_cancelled();

    monitor.stage("Drawing the design");
    views::issues::report(&findings, &mut issues);
    let earlier = start.as_ref().map(|start| &start.network);
    let mut revision = earlier.map_or_else(Revision::default, |earlier| earlier.revision.clone());
    revision.problem = Some(problem);
    let mut layers = vec![views::nodes::layer(&findings, earlier, &mut revision)];
    layers.extend(views::links::layers(&findings));
    verify::design(&layers, &findings)?;
    layers.extend(settings.relays.sweep.then(|| views::tradeoff::layer(&tradeoff)));
    layers.extend(views::calibration::layer(&survey));
    layers.extend(views::profiles::layer(&findings));
    layers.extend(deleted_sites(&sites.deleted.iter().map(|site| site.at).collect::<Vec<_>>(), inputs.frame().crs()));
    let changes = earlier.map(|earlier| views::changes::add(&mut layers, &survey, earlier, &mut revision));
    layers.push(revision.layer());

    let figures = Figures::Wsn(WsnFigures { tradeoff, ..WsnFigures::new(&findings) });
    let notes = sites.notes.iter().cloned().chain(WsnFigures::notes(&findings)).collect();
    let mut summary = Summary { stopped_early, notes, ..Summary::new(settings, placement.objective, seconds, figures) };
    (summary.revision, summary.changes) = (revision.number, changes.transpose()?);
    summary.fresh_saving = fresh.map(|fresh| fresh.objective_saving);
    summary.notes.extend(fresh.and_then(|fresh| saving_in_words(fresh, settings)));
    let covered = if placement.is_constrained {
        format!("{COVERED_BY_BOUND} {BOUND_IGNORES_LIMITS}")
    } else {
        COVERED_BY_BOUND.to_owned()
    };
    summary.prove(placement.lower_bound, Claim::Cost, &covered)?;
    summary.notes.extend((placement.converged == Some(false)).then(|| NOT_CONVERGED.to_owned()));
    let mut design = Design::assemble(inputs, project, summary, layers, &placement.network.bill(), &issues)?;

    if settings.coverage.raster {
        monitor.stage("Mapping the coverage");
        let installed =
            sites.list.iter().zip(&placement.network.installed).filter(|site| *site.1).map(|site| site.0.clone());
        let crs = design.crs.as_ref().unwrap_or(inputs.frame().crs());
        design.coverage =
            Some(views::coverage::raster(installed.collect(), &mut survey.channel, crs, inputs, project)?);
    }
    Ok(design)
}

fn saving_in_words(Fresh { objective_saving, cost_saving }: Fresh, settings: &Settings) -> Option<String> {
    let money = settings.presentation().money(cost_saving.abs());
    let cost = match cost_saving {
        0.0 => "cost the same".to_owned(),
        0.0.. => format!("cost {money} less"),
        _ => format!("cost {money} more"),
    };
    let advice = "Lower steering.inertia_percent to let more change";
    (objective_saving > 0.0).then(|| {
        format!("A fresh design would {cost}, with an objective that is {objective_saving:.3} lower. {advice}.")
    })
}

/// A point for each alpha but the goal's own that there is time for. `auto` takes them from the highest down, each from
/// the network before it, and so needs less effort than for the design.
fn sweep<'a>(
    (model, design): (&Model<'a>, &network::Network),
    goal: Goal,
    settings: &Settings,
    monitor: &Monitor,
    started: Instant,
    point: impl Fn(f64, &network::Network<'a>) -> TradeoffPoint,
) -> Result<Vec<TradeoffPoint>> {
    let (others, quiet) =
        (ALPHAS.into_iter().rev().filter(|&alpha| alpha != goal.alpha).collect::<Vec<_>>(), monitor.quiet_control());
    let (mut points, mut installed) = (Vec::new(), design.installed.clone());
    for (done, &alpha) in others.iter().enumerate() {
        let mut options = settings.solver.clone();
        options.time_limit =
            options.time_limit.map(|limit| (limit - started.elapsed().as_secs_f64()) / (others.len() - done) as f64);
        if monitor.is_cancelled() || options.time_limit.is_some_and(|left| left <= 0.0) {
            break;
        }
        if options.method == Method::Auto {
            options.effort = if options.effort == Effort::Best { Effort::Normal } else { Effort::Fast };
            options.warm_start = Some(search::warm_start(model, alpha, |site| installed[site])?);
        }
        let network = search::place(model, Goal { alpha, inertia: None, ..goal }, &options, [&quiet; 2])?.network;
        points.push(point(alpha, &network));
        installed = network.installed;
    }
    Ok(points)
}

/// The sensors and the gateways, as far as the project has them.
pub(crate) fn preview(inputs: &Inputs, project: &Project, issues: &mut Issues) -> Result<Vec<Layer>> {
    let sites = Sites::given(inputs, project, &Budget::new(&project.settings), issues)?;
    Ok(vec![views::nodes::preview(&sites, inputs.frame().crs())])
}

pub(crate) fn problem(inputs: &Inputs, project: &Project) -> Result<Problem> {
    let Survey { sites, channel, .. } = Survey::new(inputs, project, None, &mut Issues::default())?;
    let noise = Noise::new(&project.settings.interference, &channel, &sites.list);
    let all = Graph::survey(&sites.list, &channel, &noise, &Monitor::default())?;
    Ok(Model::new(&all, None).problem(project.settings.relays.alpha, 1.0))
}
