//! The totals and the bill of a sensor design.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::routes::Routes;
use super::service::Service;
use super::sites::{Kind, Sites};
use super::tradeoff::TradeoffPoint;
use crate::design::{Bill, grouped};

pub(super) const CONNECTED: &str = "connected";
pub(super) const UNREACHABLE: &str = "unreachable";
pub(super) const INVALID: &str = "invalid";

/// The totals of a sensor design. Means are over the connected sensors, if there are any.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct WsnFigures {
    /// How many sensors have each status.
    pub sensors: BTreeMap<String, usize>,
    /// The relays to install.
    pub relays: usize,
    /// The mean number of packets that a sensor's battery gets across its first hop.
    pub lifetime: Option<f64>,
    /// The mean time from a sensor to its gateway.
    pub delay_ms: Option<f64>,
    /// The mean share of packets that arrive, from 0 to 1.
    pub goodput: Option<f64>,
    /// The links of the longest route.
    pub most_hops: u32,
    /// The connected sensors whose routes exceed the hop limit.
    pub over_hop_limit: usize,
    /// With `relays.sweep`, the designs for a range of alphas, from the most reliable to the cheapest.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub tradeoff: Vec<TradeoffPoint>,
}

impl WsnFigures {
    pub(super) fn new(sites: &Sites, routes: &Routes, services: &[Service], max_hops: Option<u32>) -> Self {
        let served: Vec<Service> = routes.routed(Kind::Sensor).map(|sensor| services[sensor as usize]).collect();
        let mean = |figure: fn(&Service) -> f64| {
            (!served.is_empty()).then(|| served.iter().map(figure).sum::<f64>() / served.len() as f64)
        };
        let (all, placed) = (sites.layers[Kind::Sensor as usize].features.len(), sites.of(Kind::Sensor).count());
        let counts = [(CONNECTED, served.len()), (UNREACHABLE, placed - served.len()), (INVALID, all - placed)];
        Self {
            sensors: counts.map(|(status, count)| (status.to_owned(), count)).into(),
            relays: routes.routed(Kind::Relay).count(),
            lifetime: mean(|service| service.lifetime),
            delay_ms: mean(|service| service.delay_ms),
            goodput: mean(|service| service.delivery),
            most_hops: served.iter().map(|service| service.hops).max().unwrap_or(0),
            over_hop_limit: served.iter().filter(|service| max_hops.is_some_and(|most| service.hops > most)).count(),
            tradeoff: Vec::new(),
        }
    }

    pub(crate) fn lines(&self) -> Vec<(&'static str, String)> {
        let counts = self.sensors.iter().filter(|&(status, &count)| count > 0 || status == CONNECTED);
        let counts: Vec<_> = counts.map(|(status, &count)| format!("{} {status}", grouped(count as f64))).collect();
        let mut lines = vec![("Sensors", counts.join("; ")), ("Relays", grouped(self.relays as f64))];
        if let (Some(lifetime), Some(delay), Some(goodput)) = (self.lifetime, self.delay_ms, self.goodput) {
            let over = if self.over_hop_limit > 0 {
                format!("; {} sensors over the limit", self.over_hop_limit)
            } else {
                String::new()
            };
            lines.extend([
                ("Hops", format!("at most {}{over}", self.most_hops)),
                ("Goodput", format!("{} of packets arrive", percent_down(goodput))),
                ("Delay", format!("{} ms on average", grouped(delay))),
                ("Lifetime", format!("{} packets on average", grouped(lifetime))),
            ]);
        }
        lines.extend(self.tradeoff.iter().filter_map(|point| Some(("Trade-off", point.line()?))));
        lines
    }
}

/// Rounded down, so that only a perfect network shows 100%.
pub(super) fn percent_down(share: f64) -> String {
    format!("{:.3}%", (share * 1e5).floor() / 1e3)
}

/// The relays, the connected sensors and the gateways, with a row for each price.
pub(super) fn bill(routes: &Routes) -> Bill {
    let (mut bill, network) = (Bill::default(), &routes.network);
    for (kind, item) in [(Kind::Relay, "Relay, installed"), (Kind::Gateway, "Gateway"), (Kind::Sensor, "Sensor")] {
        let counted = network.of(kind).filter(|&site| kind == Kind::Gateway || routes.uplink(site).is_some());
        let mut prices: Vec<f64> = counted.map(|site| network.sites[site as usize].price).collect();
        prices.sort_unstable_by(f64::total_cmp);
        bill.add(kind.name(), item, "each", 0.0, 0.0);
        for same in prices.chunk_by(|a, b| a == b) {
            bill.add(kind.name(), item, "each", same.len() as f64, same[0]);
        }
    }
    bill
}
