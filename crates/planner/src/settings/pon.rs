use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// How homes are fed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Architecture {
    /// Point to point: each home has its own fibre from the hub.
    P2p,
    /// Passive optical network: homes share a feeder fibre through a splitter in a cabinet.
    Pon,
}

/// A class of optics, which fixes the loss that a home may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub enum Standard {
    /// GPON class B+, 28 dB.
    #[serde(rename = "gpon-b+")]
    GponBPlus,
    /// GPON class C+, 32 dB.
    #[serde(rename = "gpon-c+")]
    GponCPlus,
    /// XGS-PON class N1, 29 dB.
    #[serde(rename = "xgs-pon-n1")]
    XgsPonN1,
    /// XGS-PON class N2, 31 dB.
    #[serde(rename = "xgs-pon-n2")]
    XgsPonN2,
    /// XGS-PON class E1, 33 dB.
    #[serde(rename = "xgs-pon-e1")]
    XgsPonE1,
}

group! {
    /// Cabinets, cables and optics.
    Pon {
        /// The class of optics, which fixes the loss budget.
        #[schemars(title = "Optics")]
        standard: Standard = Standard::GponBPlus,
        /// A loss budget in place of the standard's.
        #[schemars(title = "Loss budget", range(min = 0, max = 100), extend("x-unit" = "dB"))]
        budget_db: Option<f64> = None,
        /// Homes on one splitter. A cabinet too far away for it gets the largest smaller splitter that keeps the budget.
        #[schemars(title = "Split", range(min = 1), extend("x-unit" = "homes"))]
        split: u32 = 32,
        /// The longest route from a hub to a home.
        #[schemars(title = "Reach from the hub", range(min = 1), extend("x-unit" = "m"))]
        reach_m: f64 = 20_000.0,
        /// The longest route from a cabinet to the start of a drop.
        #[schemars(title = "Reach from a cabinet", range(min = 0), extend("x-unit" = "m"))]
        cabinet_reach_m: f64 = 1500.0,
        /// The cabinets to choose from: the homes that each holds, and its price.
        #[schemars(title = "Cabinets", extend("x-unit" = "each", "additionalProperties" = { "type": "number", "minimum": 0 }))]
        cabinets: BTreeMap<u32, f64> = [(32, 900.0), (64, 1400.0), (96, 1800.0), (144, 2400.0), (192, 3000.0), (288, 4000.0)].into(),
        /// The cables to choose from: the fibres in each, and its price.
        #[schemars(title = "Cables", extend("x-unit" = "per m", "additionalProperties" = { "type": "number", "minimum": 0 }))]
        cables: BTreeMap<u32, f64> = [(12, 0.7), (24, 0.9), (48, 1.3), (96, 2.0), (144, 2.7), (192, 3.3), (288, 4.6)].into(),
        /// The splitters to choose from: the outputs of each, and its loss.
        #[schemars(title = "Splitter loss", extend("x-unit" = "dB", "additionalProperties" = { "type": "number", "minimum": 0 }))]
        splitter_loss_db: BTreeMap<u32, f64> = [(2, 3.6), (4, 7.0), (8, 10.5), (16, 14.0), (32, 17.0), (64, 20.5)].into(),
        /// Fibres kept free in each cable, on top of those in use.
        #[schemars(title = "Spare fibres", range(min = 0, max = 1000), extend("x-unit" = "%"))]
        spare_percent: f64 = 20.0,
        /// Cable beyond the length of its route, for loops and sag.
        #[schemars(title = "Slack", range(min = 0, max = 100), extend("x-unit" = "%"))]
        slack_percent: f64 = 10.0,
        /// Drops that one closure on a distribution cable takes.
        #[schemars(title = "Drops on a closure", range(min = 1), extend("x-unit" = "drops"))]
        drops_per_closure: u32 = 8,
        /// A splitter.
        #[schemars(title = "Splitter price", range(min = 0), extend("x-unit" = "each"))]
        splitter_price: f64 = 120.0,
        /// Splicing one fibre.
        #[schemars(title = "Splice price", range(min = 0), extend("x-unit" = "each"))]
        splice_price: f64 = 8.0,
        /// A closure, where cables are joined or drops leave.
        #[schemars(title = "Closure price", range(min = 0), extend("x-unit" = "each"))]
        closure_price: f64 = 200.0,
        /// Loss along the fibre.
        #[schemars(title = "Fibre loss", range(min = 0, max = 100), extend("x-unit" = "dB/km"))]
        fibre_db_per_km: f64 = 0.35,
        /// Loss at a splice.
        #[schemars(title = "Splice loss", range(min = 0, max = 100), extend("x-unit" = "dB"))]
        splice_db: f64 = 0.15,
        /// Loss at a connector.
        #[schemars(title = "Connector loss", range(min = 0, max = 100), extend("x-unit" = "dB"))]
        connector_db: f64 = 0.5,
        /// Connectors between the hub and a home: by default at the hub, on both sides of the splitter and at the home.
        #[schemars(title = "Connectors", range(max = 100), extend("x-unit" = "on a route"))]
        connectors: u32 = 4,
        /// Kept back for ageing and repairs. It counts in each home's loss.
        #[schemars(title = "Reserve", range(min = 0, max = 100), extend("x-unit" = "dB"))]
        reserve_db: f64 = 3.0,
    }
}

impl Pon {
    /// Every route is spliced at the splitter's input and at the drop, besides at the start of each cable.
    pub(crate) const FIXED_SPLICES: u32 = 2;

    /// The most loss that a home may have, in dB.
    pub(crate) fn budget(&self) -> f64 {
        self.budget_db.unwrap_or(match self.standard {
            Standard::GponBPlus => 28.0,
            Standard::GponCPlus => 32.0,
            Standard::XgsPonN1 => 29.0,
            Standard::XgsPonN2 => 31.0,
            Standard::XgsPonE1 => 33.0,
        })
    }

    /// Metres of cable on a metre of route.
    pub(crate) fn slack(&self) -> f64 {
        1.0 + self.slack_percent / 100.0
    }

    /// The loss of a route but for its splitter, in dB.
    pub(crate) fn route_loss(&self, metres: f64, splices: u32) -> f64 {
        metres * self.slack() / 1000.0 * self.fibre_db_per_km
            + f64::from(splices) * self.splice_db
            + f64::from(self.connectors) * self.connector_db
            + self.reserve_db
    }

    /// No home farther than this from its hub can be lit, even through the smallest splitter.
    pub(crate) fn longest_route(&self) -> f64 {
        let splitter = self.splitter_loss_db.range(..=self.split).map(|(_, &loss)| loss).fold(f64::INFINITY, f64::min);
        self.reach_m.min(self.metres_for(self.budget() - splitter - self.route_loss(0.0, Self::FIXED_SPLICES))).max(0.0)
    }

    /// The length of route that loses this much.
    pub(crate) fn metres_for(&self, loss_db: f64) -> f64 {
        let per_metre = self.fibre_db_per_km * self.slack() / 1000.0;
        if per_metre > 0.0 { loss_db / per_metre } else { f64::INFINITY }
    }

    /// The least that a home adds to a metre of route: its share of one feeder fibre in the cable that is best value.
    pub(crate) fn least_fibre_price(&self) -> f64 {
        least_for_each(&self.cables) * self.slack() / f64::from(self.split)
    }

    /// The least equipment that a home needs, which its revenue must pay for before any route.
    pub(crate) fn equipment_per_home(&self) -> f64 {
        least_for_each(&self.cabinets) + self.splitter_price / f64::from(self.split) + self.splice_price
    }

    pub(super) fn validate(&self) -> Result<()> {
        for (key, catalogue) in [("pon.cabinets", &self.cabinets), ("pon.cables", &self.cables)] {
            if catalogue.is_empty() {
                return Err(Error::setting(key, "the catalogue is empty. Give at least one size with its price."));
            }
        }
        let Some(splitter) = self.splitter_loss_db.get(&self.split) else {
            let sizes: Vec<_> = self.splitter_loss_db.keys().map(u32::to_string).collect();
            let message =
                format!("`pon.splitter_loss_db` has no 1:{} splitter. Use one of {}.", self.split, sizes.join(", "));
            return Err(Error::setting("pon.split", message));
        };
        let least = splitter + self.route_loss(0.0, 0);
        if least > self.budget() {
            let message = format!(
                "a 1:{} splitter loses {splitter} dB, and {least:.1} dB with the connectors and the reserve, which is over the \
                 budget of {} dB. Choose a smaller split, or raise `pon.standard` or `pon.budget_db`.",
                self.split,
                self.budget()
            );
            return Err(Error::setting("pon.split", message));
        }
        Ok(())
    }
}

fn least_for_each(catalogue: &BTreeMap<u32, f64>) -> f64 {
    catalogue.iter().map(|(&size, price)| price / f64::from(size)).reduce(f64::min).unwrap_or_default()
}
