//! The curve of cost against lifetime, delay and goodput, as alpha varies.

use std::time::Instant;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use spanwright_gis::ColumnKind::{Integer, Real, Text};
use spanwright_gis::{Layer, Shape};

use super::figures::{WsnFigures, bill, percent_down};
use super::placement::Model;
use super::routes::Routes;
use super::service::services;
use super::sites::Sites;
use crate::design::grouped;
use crate::{Monitor, Result, Settings};

/// A link's outage is below 0.1 with the usual fade margin, so the curve bends well below 1.
const ALPHAS: [f64; 7] = [0.003, 0.01, 0.03, 0.1, 0.3, 1.0, 10.0];
/// The share of a time limit that the design itself gets.
pub(super) const SHARE_OF_DESIGN: f64 = 0.3;

/// The design for one alpha. The means are as in [`WsnFigures`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TradeoffPoint {
    /// The value of `relays.alpha` that gives it.
    pub alpha: f64,
    /// The total of its bill.
    pub cost: f64,
    /// The relays to install.
    pub relays: usize,
    /// The mean number of packets that a sensor's battery gets across its first hop.
    pub lifetime: Option<f64>,
    /// The mean time from a sensor to its gateway.
    pub delay_ms: Option<f64>,
    /// The mean share of packets that arrive, from 0 to 1.
    pub goodput: Option<f64>,
}

impl TradeoffPoint {
    pub(super) fn line(&self) -> Option<String> {
        let (cost, lifetime) = (grouped(self.cost), grouped(self.lifetime?));
        let (alpha, delay, goodput) = (self.alpha, grouped(self.delay_ms?), percent_down(self.goodput?));
        Some(format!("alpha {alpha}: cost {cost}; goodput {goodput}; delay {delay} ms; lifetime {lifetime}"))
    }
}

/// A point for each alpha that there was time for, and for the design's own, whose `routes` are given.
pub(super) fn sweep(
    sites: &Sites,
    model: &Model,
    routes: &Routes,
    settings: &Settings,
    monitor: &Monitor,
    started: Instant,
) -> Result<Vec<TradeoffPoint>> {
    let point = |alpha: f64, routes: &Routes| {
        let WsnFigures { relays, lifetime, delay_ms, goodput, .. } =
            WsnFigures::new(sites, routes, &services(routes, &settings.traffic), model.max_hops);
        TradeoffPoint { alpha, cost: bill(routes).total(), relays, lifetime, delay_ms, goodput }
    };
    let mut points = vec![point(settings.relays.alpha, routes)];
    let others: Vec<f64> = ALPHAS.into_iter().filter(|&alpha| alpha != settings.relays.alpha).collect();
    for (done, &alpha) in others.iter().enumerate() {
        let mut options = settings.solver.clone();
        options.time_limit =
            options.time_limit.map(|limit| (limit - started.elapsed().as_secs_f64()) / (others.len() - done) as f64);
        if monitor.is_cancelled() || options.time_limit.is_some_and(|left| left <= 0.0) {
            break;
        }
        points.push(point(alpha, &model.place(alpha, &options, &monitor.quiet_control())?.routes));
    }
    points.sort_by(|a, b| a.alpha.total_cmp(&b.alpha));
    Ok(points)
}

pub(super) fn layer(points: &[TradeoffPoint]) -> Layer {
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
    for &TradeoffPoint { alpha, cost, relays, lifetime, delay_ms, goodput } in points {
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
    layer
}
