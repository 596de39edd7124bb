//! The curve of cost against lifetime, delay and goodput, as alpha varies.

use std::time::Instant;

use spanwright_gis::ColumnKind::{Integer, Real, Text};
use spanwright_gis::{Layer, Shape};

use super::figures::{WsnFigures, bill};
use super::placement::Model;
use super::routes::Routes;
use super::service::services;
use super::sites::Sites;
use crate::{Monitor, Result, Settings};

/// A link's outage is below 0.1 with the usual fade margin, so the curve bends well below 1.
const ALPHAS: [f64; 7] = [0.003, 0.01, 0.03, 0.1, 0.3, 1.0, 10.0];
/// The share of a time limit that the design itself gets.
pub(super) const SHARE_OF_DESIGN: f64 = 0.3;

/// A row for each alpha that there was time for, and for the design's own, whose `routes` are given.
pub(super) fn sweep(
    sites: &Sites,
    model: &Model,
    routes: &Routes,
    settings: &Settings,
    monitor: &Monitor,
    started: Instant,
) -> Result<Layer> {
    let row = |routes: &Routes| {
        (bill(routes).total(), WsnFigures::new(sites, routes, &services(routes, &settings.traffic), model.max_hops))
    };
    let mut rows = vec![(settings.relays.alpha, row(routes))];
    for (done, &alpha) in ALPHAS.iter().enumerate().filter(|&(_, &alpha)| alpha != settings.relays.alpha) {
        let mut options = settings.solver.clone();
        options.time_limit =
            options.time_limit.map(|limit| (limit - started.elapsed().as_secs_f64()) / (ALPHAS.len() - done) as f64);
        if monitor.is_cancelled() || options.time_limit.is_some_and(|left| left <= 0.0) {
            break;
        }
        rows.push((alpha, row(&model.place(alpha, &options, &monitor.quiet_control())?.routes)));
    }
    rows.sort_by(|a, b| a.0.total_cmp(&b.0));

    let columns = [
        ("alpha", Real),
        ("cost", Real),
        ("relays", Integer),
        ("lifetime", Real),
        ("delay_ms", Real),
        ("goodput", Real),
        ("setting", Text),
    ];
    let mut layer = Layer::new("tradeoff", Shape::Table, None, &columns);
    for (alpha, (cost, WsnFigures { relays, lifetime, delay_ms, goodput, .. })) in rows {
        let setting = format!("relays.alpha={alpha}");
        layer.push(
            None,
            vec![
                alpha.into(),
                cost.into(),
                relays.into(),
                lifetime.into(),
                delay_ms.into(),
                goodput.into(),
                setting.into(),
            ],
        );
    }
    Ok(layer)
}
