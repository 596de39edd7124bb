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
    #[schemars(title = "Point to point")]
    P2p,
    /// Passive optical network: homes share a feeder fibre through a splitter in a cabinet.
    #[schemars(title = "Passive optical network")]
    Pon,
}

/// A class of optics, which fixes the loss that a home may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub enum Standard {
    /// GPON class B+, 28 dB.
    #[serde(rename = "gpon-b+")]
    #[schemars(title = "GPON B+")]
    GponBPlus,
    /// GPON class C+, 32 dB.
    #[serde(rename = "gpon-c+")]
    #[schemars(title = "GPON C+")]
    GponCPlus,
    /// XGS-PON class N1, 29 dB.
    #[serde(rename = "xgs-pon-n1")]
    #[schemars(title = "XGS-PON N1")]
    XgsPonN1,
    /// XGS-PON class N2, 31 dB.
    #[serde(rename = "xgs-pon-n2")]
    #[schemars(title = "XGS-PON N2")]
    XgsPonN2,
    /// XGS-PON class E1, 33 dB.
    #[serde(rename = "xgs-pon-e1")]
    #[schemars(title = "XGS-PON E1")]
    XgsPonE1,
}

group! {
    /// Terminals, cabinets, cables and optics.
    Pon {
        /// The class of optics, which fixes the loss budget.
        #[schemars(title = "Optics")]
        standard: Standard = Standard::GponBPlus,
        /// A loss budget in place of the standard's.
        #[schemars(title = "Loss budget", range(min = 0, max = 100), extend("x-unit" = "dB"))]
        budget_db: Option<f64> = None,
        /// The least loss that the optics need, in place of the standard's. A home with less gets an attenuator.
        #[schemars(title = "Least loss", range(min = 0, max = 100), extend("x-unit" = "dB"))]
        least_loss_db: Option<f64> = None,
        /// Homes on one port of the hub. A cabinet too far away for it gets the largest smaller splitter that keeps the budget.
        #[schemars(title = "Split", range(min = 1), extend("x-unit" = "homes"))]
        split: u32 = 32,
        /// The part of the split that stands in the terminals. With a split of 32, 8 gives 1:4 in the cabinet and 1:8 in each terminal.
        #[schemars(title = "Split in a terminal", range(min = 1), extend("x-unit" = "homes"))]
        terminal_split: u32 = 1,
        /// Give each business a fibre of its own from the hub, through no splitter.
        #[schemars(title = "Unsplit businesses")]
        unsplit_businesses: bool = false,
        /// The longest fibre from a hub to a home, with its slack and loops.
        #[schemars(title = "Reach from the hub", range(min = 1), extend("x-unit" = "m"))]
        reach_m: f64 = 20_000.0,
        /// The most by which the fibres to two homes on one port of the hub may differ in length.
        #[schemars(title = "Differential reach", range(min = 0), extend("x-unit" = "m"))]
        differential_reach_m: f64 = 20_000.0,
        /// The longest route from a cabinet to the start of a drop.
        #[schemars(title = "Reach from a cabinet", range(min = 0), extend("x-unit" = "m"))]
        cabinet_reach_m: f64 = 1500.0,
        /// The longest route from a terminal to the start of a drop.
        #[schemars(title = "Reach from a terminal", range(min = 0), extend("x-unit" = "m"))]
        drop_reach_m: f64 = 150.0,
        /// The drop terminals to choose from: the ports of each, and its price.
        #[schemars(title = "Terminals", extend("x-headings" = ["Ports", "Price"], "x-unit" = "each", "additionalProperties" = { "type": "number", "minimum": 0 }))]
        terminals: BTreeMap<u32, f64> = [(4, 90.0), (8, 130.0), (12, 170.0)].into(),
        /// Ports kept free in each terminal, on top of those in use.
        #[schemars(title = "Spare ports", range(min = 0, max = 1000), extend("x-unit" = "%"))]
        terminal_spare_percent: f64 = 20.0,
        /// The cabinets to choose from: the homes that each holds, and its price.
        #[schemars(title = "Cabinets", extend("x-headings" = ["Homes", "Price"], "x-unit" = "each", "additionalProperties" = { "type": "number", "minimum": 0 }))]
        cabinets: BTreeMap<u32, f64> = [(32, 900.0), (64, 1400.0), (96, 1800.0), (144, 2400.0), (192, 3000.0), (288, 4000.0)].into(),
        /// Room kept free in each new cabinet, on top of that in use.
        #[schemars(title = "Spare room in cabinets", range(min = 0, max = 1000), extend("x-unit" = "%"))]
        cabinet_spare_percent: f64 = 0.0,
        /// Give each terminal whole tubes of its cable (`pack.tube_fibres`), with a fibre for every port. They are then the spares of distribution cables.
        #[schemars(title = "Whole tubes for each terminal")]
        whole_tubes: bool = false,
        /// The fibres that each home has from its terminal to its cabinet. One is lit.
        #[schemars(title = "Fibres for a home", range(min = 1, max = 24), extend("x-unit" = "fibres"))]
        fibres_per_home: u32 = 1,
        /// The most feeder and distribution cables in one trench, duct or span. Unset: any number.
        #[schemars(title = "Most cables in a route", range(min = 1), extend("x-unit" = "cables"))]
        max_cables: Option<u32> = None,
        /// The cables to choose from: the fibres in each, and its price.
        #[schemars(title = "Cables", extend("x-headings" = ["Fibres", "Price"], "x-unit" = "per m", "additionalProperties" = { "type": "number", "minimum": 0 }))]
        cables: BTreeMap<u32, f64> = [(12, 0.7), (24, 0.9), (48, 1.3), (96, 2.0), (144, 2.7), (192, 3.3), (288, 4.6)].into(),
        /// The microduct bundles to choose from: the tubes in each, and its price. Empty: tubes are counted but not billed.
        #[schemars(title = "Microduct bundles", extend("x-headings" = ["Tubes", "Price"], "x-unit" = "per m", "additionalProperties" = { "type": "number", "minimum": 0 }))]
        bundles: BTreeMap<u32, f64> = BTreeMap::new(),
        /// Microduct tubes kept free in each new trench.
        #[schemars(title = "Spare tubes", range(max = 100), extend("x-unit" = "tubes"))]
        spare_tubes: u32 = 0,
        /// Lay the same bundles from one fork of the trenches to the next.
        #[schemars(title = "One bundle size along a stretch")]
        one_bundle_size: bool = false,
        /// The splitters to choose from: the outputs of each, and its loss.
        #[schemars(title = "Splitter loss", extend("x-headings" = ["Outputs", "Loss"], "x-unit" = "dB", "additionalProperties" = { "type": "number", "minimum": 0 }))]
        splitter_loss_db: BTreeMap<u32, f64> = [(2, 3.6), (4, 7.0), (8, 10.5), (16, 14.0), (32, 17.0), (64, 20.5)].into(),
        /// Fibres kept free in each cable, on top of those in use.
        #[schemars(title = "Spare fibres", range(min = 0, max = 1000), extend("x-unit" = "%"))]
        spare_percent: f64 = 20.0,
        /// Cable beyond the length of its route, for bends and sag.
        #[schemars(title = "Slack", range(min = 0, max = 100), extend("x-unit" = "%"))]
        slack_percent: f64 = 10.0,
        /// Cable that is coiled at each end of a cable, and wherever it is opened.
        #[schemars(title = "Slack loop", range(min = 0, max = 50), extend("x-unit" = "m"))]
        slack_loop_m: f64 = 15.0,
        /// The longest cable. A longer run is spliced in a closure.
        #[schemars(title = "Drum", range(min = 200), extend("x-unit" = "m"))]
        drum_m: f64 = 4000.0,
        /// The longest way along new trenches without a chamber.
        #[schemars(title = "Chamber spacing", range(min = 20), extend("x-unit" = "m"))]
        chamber_spacing_m: f64 = 500.0,
        /// The ports of every terminal, in place of the catalogue. A size that it lacks costs as much as a closure. 0: any.
        #[schemars(title = "One size of terminal", extend("x-unit" = "ports"))]
        drops_per_closure: u32 = 0,
        /// A building's drop cable, along the trenches from its terminal to the start of its drop.
        #[schemars(title = "Drop cable price", range(min = 0), extend("x-unit" = "per m"))]
        drop_cable_per_m: f64 = 0.25,
        /// A new chamber.
        #[schemars(title = "Chamber price", range(min = 0), extend("x-unit" = "each"))]
        chamber_price: f64 = 250.0,
        /// A port of the hub.
        #[schemars(title = "Hub port price", range(min = 0), extend("x-unit" = "each"))]
        port_price: f64 = 0.0,
        /// An attenuator.
        #[schemars(title = "Attenuator price", range(min = 0), extend("x-unit" = "each"))]
        attenuator_price: f64 = 10.0,
        /// The price of a splitter by its outputs.
        #[schemars(title = "Splitter prices", extend("x-headings" = ["Outputs", "Price"], "x-unit" = "each", "additionalProperties" = { "type": "number", "minimum": 0 }))]
        splitters: BTreeMap<u32, f64> = BTreeMap::new(),
        /// A splitter of any other size.
        #[schemars(title = "Splitter price", range(min = 0), extend("x-unit" = "each"))]
        splitter_price: f64 = 120.0,
        /// Splicing one fibre.
        #[schemars(title = "Splice price", range(min = 0), extend("x-unit" = "each"))]
        splice_price: f64 = 8.0,
        /// A closure, where cables are joined.
        #[schemars(title = "Closure price", range(min = 0), extend("x-unit" = "each"))]
        closure_price: f64 = 200.0,
        /// Opening a built closure to splice in it, and sealing it again.
        #[schemars(title = "Reopening price", range(min = 0), extend("x-unit" = "each"))]
        reopening_price: f64 = 80.0,
        /// The wavelength at which losses are worked out. Unset: the standard's upstream one, at which the fibre loses most.
        #[schemars(title = "Wavelength", range(min = 1260, max = 1360), extend("x-unit" = "nm"))]
        wavelength_nm: Option<u32> = None,
        /// Loss along the fibre at 1310 nm. It is scaled to the wavelength.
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

/// In every class, the most loss is this much above the least, in dB.
const WINDOW_DB: f64 = 15.0;

impl Pon {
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

    /// The least loss that a home may have, without the reserve, in dB.
    pub(crate) fn least_loss(&self) -> f64 {
        let of_the_standard = Self { standard: self.standard, ..Self::default() }.budget();
        self.least_loss_db.unwrap_or(of_the_standard.min(self.budget()) - WINDOW_DB)
    }

    pub(crate) fn wavelength(&self) -> u32 {
        let is_gpon = matches!(self.standard, Standard::GponBPlus | Standard::GponCPlus);
        self.wavelength_nm.unwrap_or(if is_gpon { 1310 } else { 1270 })
    }

    /// In this band the loss is Rayleigh scattering, which falls with the fourth power of the wavelength.
    pub(crate) fn db_per_km(&self) -> f64 {
        self.fibre_db_per_km * (1310.0 / f64::from(self.wavelength())).powi(4)
    }

    /// Metres of cable on a metre of route.
    pub(crate) fn slack(&self) -> f64 {
        1.0 + self.slack_percent / 100.0
    }

    /// The part of the split that stands in the cabinets.
    pub(crate) fn cabinet_split(&self) -> u32 {
        self.split / self.terminal_split
    }

    /// The loss of a splitter, in dB. One with a single output is none.
    pub(crate) fn splitter_loss(&self, outputs: u32) -> f64 {
        self.splitter_loss_db.get(&outputs).filter(|_| outputs > 1).copied().unwrap_or_default()
    }

    /// The outputs of the splitters that have at most this many, largest first.
    pub(crate) fn splitters_up_to(&self, outputs: u32) -> impl Iterator<Item = u32> {
        self.splitter_loss_db.range(..=outputs).rev().map(|(&outputs, _)| outputs).filter(|&outputs| outputs > 1)
    }

    /// The loss of a path but for its splitters, in dB.
    pub(crate) fn path_loss(&self, fibre_m: f64, splices: u32) -> f64 {
        fibre_m / 1000.0 * self.db_per_km()
            + f64::from(splices) * self.splice_db
            + f64::from(self.connectors) * self.connector_db
            + self.reserve_db
    }

    /// The length of fibre that loses this much.
    pub(crate) fn fibre_for(&self, loss_db: f64) -> f64 {
        if self.fibre_db_per_km > 0.0 { 1000.0 * loss_db / self.db_per_km() } else { f64::MAX.copysign(loss_db) }
    }

    /// The longest route that can be lit through splitters of this loss and this many splices, loops aside.
    pub(crate) fn longest_route(&self, splitters_db: f64, splices: u32) -> f64 {
        let spare_db = self.budget() - splitters_db - self.path_loss(0.0, splices);
        self.reach_m.min(self.fibre_for(spare_db)).max(0.0) / self.slack()
    }

    /// The loss of the smallest splitter that can stand in for one with this many outputs.
    pub(crate) fn least_splitter_loss(&self, outputs: u32) -> f64 {
        self.splitters_up_to(outputs).map(|outputs| self.splitter_loss(outputs)).reduce(f64::min).unwrap_or_default()
    }

    pub(super) fn validate(&self) -> Result<()> {
        let catalogues =
            [("pon.cabinets", &self.cabinets), ("pon.cables", &self.cables), ("pon.terminals", &self.terminals)];
        if let Some((key, _)) = catalogues.into_iter().find(|(_, catalogue)| catalogue.is_empty()) {
            return Err(Error::setting(key, "the catalogue is empty. Give at least one size with its price."));
        }
        self.validate_splits()?;
        let splitters = self.splitter_loss(self.cabinet_split()) + self.splitter_loss(self.terminal_split);
        let least = splitters + self.path_loss(0.0, 0);
        if least > self.budget() {
            let message = format!(
                "a split of 1:{} loses {splitters} dB, and {least:.1} dB with the connectors and the reserve, which is over \
                 the budget of {} dB. Choose a smaller split, or raise `pon.standard` or `pon.budget_db`.",
                self.split,
                self.budget()
            );
            return Err(Error::setting("pon.split", message));
        }
        // Attenuators come in whole decibels.
        if self.least_loss_db.is_some_and(|least| least + 1.0 + self.reserve_db > self.budget()) {
            let message = format!(
                "with the reserve and an attenuator's step of 1 dB it is over the budget of {} dB. Lower it.",
                self.budget()
            );
            return Err(Error::setting("pon.least_loss_db", message));
        }
        Ok(())
    }

    fn validate_splits(&self) -> Result<()> {
        let (split, in_terminal) = (self.split, self.terminal_split);
        let is_listed = |outputs: u32| self.splitter_loss_db.contains_key(&outputs);
        let lacks = |key: &str, outputs: u32, purpose: &str| {
            let sizes: Vec<_> = self.splitter_loss_db.keys().map(u32::to_string).collect();
            let sizes = if sizes.is_empty() { "Add it".to_owned() } else { format!("Use one of {}", sizes.join(", ")) };
            Err(Error::setting(key, format!("`pon.splitter_loss_db` has no 1:{outputs} splitter{purpose}. {sizes}.")))
        };
        if in_terminal == 1 {
            return if is_listed(split) { Ok(()) } else { lacks("pon.split", split, "") };
        }
        if !is_listed(in_terminal) {
            return lacks("pon.terminal_split", in_terminal, "");
        }
        if !split.is_multiple_of(in_terminal) {
            let message = format!("{in_terminal} does not divide `pon.split`, which is {split}. Choose a part of it.");
            return Err(Error::setting("pon.terminal_split", message));
        }
        if split > in_terminal && !is_listed(self.cabinet_split()) {
            return lacks("pon.split", self.cabinet_split(), " for the cabinets' part, after `pon.terminal_split`");
        }
        let (key, ports) = match self.drops_per_closure {
            0 => ("pon.terminals", self.terminals.keys().copied().max().unwrap_or_default()),
            ports => ("pon.drops_per_closure", ports),
        };
        if ports < in_terminal {
            let message = format!(
                "a terminal of {ports} ports cannot hold the 1:{in_terminal} splitter of `pon.terminal_split`. Give a \
                 larger terminal, or a smaller split."
            );
            return Err(Error::setting(key, message));
        }
        Ok(())
    }
}
