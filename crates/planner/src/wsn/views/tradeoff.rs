//! The curve of cost against battery life, delay and goodput, as alpha varies.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use spanwright_gis::ColumnKind::{Integer, Real, Text};
use spanwright_gis::Layer;

use super::table::table;
use crate::design::grouped;

/// The design for one alpha. The means are as in [`WsnFigures`](crate::WsnFigures).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct TradeoffPoint {
    /// The value of `relays.alpha` that it was found for.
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
    /// The days that the first battery to run out lasts.
    #[serde(default)]
    pub battery_days: Option<f64>,
}

impl TradeoffPoint {
    pub(super) fn line(&self, shown: &spanwright_gis::Presentation) -> Option<String> {
        let (cost, packets) = (shown.money(self.cost), grouped(self.lifetime?));
        let life =
            self.battery_days.map_or(format!("lifetime {packets}"), |days| format!("battery {} days", days_of(days)));
        let (alpha, delay, goodput) = (self.alpha, grouped(self.delay_ms?), percent_down(self.goodput?));
        Some(format!("alpha {alpha}: cost {cost}; goodput {goodput}; delay {delay} ms; {life}"))
    }

    /// What its line shows; more is better.
    fn merits(&self) -> [f64; 4] {
        let life = self.battery_days.or(self.lifetime).unwrap_or(0.0);
        [-self.cost, self.goodput.unwrap_or(0.0), -self.delay_ms.unwrap_or(0.0), life]
    }

    fn is_beaten_by(&self, other: &Self) -> bool {
        let holds =
            |own: &[f64], theirs: &[f64]| own != theirs && own.iter().zip(theirs).all(|(own, theirs)| own <= theirs);
        let in_packets = |point: &Self| Self { battery_days: None, ..*point }.merits();
        holds(&self.merits(), &other.merits()) || holds(&in_packets(self), &in_packets(other))
    }
}

/// By alpha, the points that no other beats on all counts, with life counted in days or in packets.
pub(in crate::wsn) fn unbeaten(points: &[TradeoffPoint]) -> Vec<TradeoffPoint> {
    let mut kept = points.to_vec();
    kept.retain(|point| !points.iter().any(|other| point.is_beaten_by(other) && !other.is_beaten_by(point)));
    kept.sort_by(|a, b| a.alpha.total_cmp(&b.alpha));
    kept
}

pub(in crate::wsn) fn layer(points: &[TradeoffPoint]) -> Layer {
    let columns = [
        ("alpha", Real),
        ("cost", Real),
        ("relays", Integer),
        ("lifetime", Real),
        ("delay_ms", Real),
        ("goodput", Real),
        ("setting", Text),
        ("battery_days", Real),
    ];
    let rows =
        points.iter().map(|&TradeoffPoint { alpha, cost, relays, lifetime, delay_ms, goodput, battery_days }| {
            let setting = format!("relays.alpha={alpha}").into();
            vec![
                alpha.into(),
                cost.into(),
                relays.into(),
                lifetime.into(),
                delay_ms.into(),
                goodput.into(),
                setting,
                battery_days.into(),
            ]
        });
    table("tradeoff", &columns, rows)
}

pub(super) fn days_of(days: f64) -> String {
    if days < 10.0 { format!("{days:.1}") } else { grouped(days.floor()) }
}

/// Rounded down, so that only a perfect network shows 100%.
pub(super) fn percent_down(share: f64) -> String {
    format!("{:.3}%", (share * 1e5).floor() / 1e3)
}
