//! The totals of a fibre design.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use spanwright_gis::Presentation;

use super::money::{BusinessFigures, MoneyView, PhaseFigures};
use crate::design::{Stage, grouped};
use crate::ftth::model::{LeftOut, Model, Status};
use crate::ftth::network::plant::Plant;
use crate::ftth::search::Plan;

/// The most phases that a summary lists.
const MOST_PHASES: usize = 12;

/// The totals of a fibre design.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct FtthFigures {
    /// How many buildings have each status.
    pub premises: BTreeMap<String, usize>,
    /// Homes, with businesses counted among them.
    pub homes: Homes,
    /// Lengths on the ground.
    pub length_m: Lengths,
    /// The total cost over the connected homes, if there are any.
    pub cost_per_home: Option<f64>,
    /// What the connected buildings earn, if revenues are given.
    pub revenue: Option<f64>,
    /// The revenue less the total cost.
    pub profit: Option<f64>,
    /// With the `pon` architecture.
    pub pon: Option<PonFigures>,
    /// The part of the total cost that takes fibre from the street to the homes. The rest passes them.
    #[serde(default)]
    pub connecting_cost: Option<f64>,
    /// With `business.monthly_revenue`.
    #[serde(default)]
    pub business: Option<BusinessFigures>,
    /// With `phases.count` or `phases.budget`, in the order of building.
    #[serde(default)]
    pub phases: Vec<PhaseFigures>,
}

/// How many homes a design reaches.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Homes {
    /// In all buildings that are neither excluded nor invalid.
    pub total: u64,
    /// In connected buildings.
    pub connected: u64,
}

/// The lengths of a design, in metres.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Lengths {
    /// Of all routes but the drops, ducts and spans included.
    pub trench: f64,
    /// Of the drops.
    pub drop: f64,
    /// Of every fibre in use along those routes.
    pub fibre: f64,
}

/// The totals of a passive optical network.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct PonFigures {
    /// The number of cabinets.
    pub cabinets: usize,
    /// The number of splitters.
    pub splitters: u32,
    /// The connected homes as a share of the cabinets' capacity.
    pub fill_percent: f64,
    /// The highest loss of any home, the reserve included.
    pub worst_loss_db: f64,
    /// The most loss allowed.
    pub budget_db: f64,
    /// The number of drop terminals.
    #[serde(default)]
    pub terminals: usize,
    /// The connected homes as a share of the terminals' ports.
    #[serde(default)]
    pub terminal_fill_percent: f64,
    /// The ports of the hubs that are in use.
    #[serde(default)]
    pub hub_ports: u32,
}

impl Homes {
    pub(super) fn percent(self) -> f64 {
        100.0 * self.connected as f64 / self.total.max(1) as f64
    }
}

impl FtthFigures {
    pub(super) fn new(model: &Model, plan: &Plan, verdicts: &[Option<LeftOut>], money: &MoneyView) -> Self {
        let statuses =
            || verdicts.iter().map(|verdict| verdict.as_ref().map_or(Status::Connected, |left_out| left_out.status));
        let premises =
            Status::ALL.map(|status| (status.name().to_owned(), statuses().filter(|&other| other == status).count()));
        let homes = Homes { total: model.town.wanted_homes(), connected: plan.network.tree.homes(model) };
        let mut length_m = Lengths { trench: 0.0, drop: plan.network.drop_metres(model), fibre: 0.0 };
        for link in plan.network.trenches(model) {
            length_m.trench += model.way(link.edge).length;
            length_m.fibre += model.way(link.edge).length * f64::from(plan.network.fibres(link));
        }
        let earnings = plan.network.tree.served(model).filter_map(|(_, customer, _)| model.premise(customer).revenue);
        let revenue = model
            .town
            .premises
            .iter()
            .any(|premise| premise.revenue.is_some() && !model.settings.business.maximise_npv)
            .then(|| earnings.fold(0.0, |sum, next| sum + next));
        Self {
            premises: premises.into(),
            homes,
            length_m,
            cost_per_home: (homes.connected > 0).then(|| plan.bill.total() / homes.connected as f64),
            revenue,
            profit: revenue.map(|revenue| revenue - plan.bill.total()),
            pon: plan.network.plant.as_ref().map(|plant| PonFigures::new(model, plant, homes)),
            connecting_cost: Some(plan.bill.total_of(Stage::Connecting)),
            business: money.figures(),
            phases: money.phases(),
        }
    }

    pub(crate) fn lines(&self, shown: &Presentation) -> Vec<(&'static str, String)> {
        let counts = Status::ALL.iter().filter_map(|status| {
            let count =
                *self.premises.get(status.name()).filter(|&&count| count > 0 || *status == Status::Connected)?;
            Some(format!("{} {}", grouped(count as f64), status.name()))
        });
        let (connected, total) = (grouped(self.homes.connected as f64), grouped(self.homes.total as f64));
        let each = self.cost_per_home.map(|cost| format!(", at {} each", shown.money(cost))).unwrap_or_default();
        let (unit, unit_m) = if shown.in_feet { ("mi", 1609.344) } else { ("km", 1000.0) };
        let [trench, drop, fibre] =
            [self.length_m.trench, self.length_m.drop, self.length_m.fibre].map(|metres| metres / unit_m);
        let mut lines = vec![
            ("Buildings", counts.collect::<Vec<_>>().join("; ")),
            ("Homes", format!("{connected} of {total} ({:.1}%){each}", (self.homes.percent() * 10.0).floor() / 10.0)),
            ("Length", format!("trench {trench:.2} {unit}; drop {drop:.2} {unit}; fibre {fibre:.1} {unit}")),
        ];
        if let Some((connecting, each)) = self.connecting_cost.zip(self.cost_per_home) {
            let connecting = connecting / self.homes.connected as f64;
            lines.insert(
                2,
                (
                    "A home",
                    format!("{} to pass; {} to connect", shown.money(each - connecting), shown.money(connecting)),
                ),
            );
        }
        if let (Some(revenue), Some(profit)) = (self.revenue, self.profit) {
            lines.push(("Profit", format!("{} on a revenue of {}", shown.money(profit), shown.money(revenue))));
        }
        if let Some(pon) = self.pon {
            lines.push((
                "Cabinets",
                format!("{}, {:.0}% full, with {} splitters", pon.cabinets, pon.fill_percent, pon.splitters),
            ));
            // A design that was stored without terminals has none to show.
            if pon.terminals > 0 {
                let (terminals, ports) = (grouped(pon.terminals as f64), grouped(pon.hub_ports.into()));
                lines.push(("Terminals", format!("{terminals}, {:.0}% full", pon.terminal_fill_percent)));
                lines.push(("Hub ports", ports));
            }
            lines.push(("Worst loss", format!("{:.1} dB of {} dB", pon.worst_loss_db, pon.budget_db)));
        }
        let business = self.business.filter(|_| self.homes.connected > 0);
        lines.extend(business.iter().flat_map(|business| business.lines(self.pon, shown)));
        let phase = |(number, phase): (u32, &PhaseFigures)| {
            let homes = if phase.homes == 1 { "home" } else { "homes" };
            ("Phase", format!("{number}: {} {homes} for {}", grouped(phase.homes as f64), shown.money(phase.cost)))
        };
        lines.extend((1..).zip(&self.phases).take(MOST_PHASES).map(phase));
        let more = self.phases.len().saturating_sub(MOST_PHASES);
        lines.extend((more > 0).then(|| ("Phase", format!("{more} more are in the table `phases`"))));
        lines
    }
}

impl BusinessFigures {
    fn lines(&self, pon: Option<PonFigures>, shown: &Presentation) -> Vec<(&'static str, String)> {
        let Self { years, discount_percent, areas_not_paying, .. } = self;
        let no_irr = || match self.payback_years {
            None => "None: it never earns back its cost".to_owned(),
            Some(0.0) => "None: no money is ever laid out".to_owned(),
            Some(_) => "None: no single rate makes the NPV zero".to_owned(),
        };
        let payback = self.payback_years.map(|years| format!("{:.1} years", (years * 10.0).ceil() / 10.0));
        let mut lines = vec![
            ("NPV", format!("{} over {years} years at {discount_percent}%", shown.money(self.npv))),
            ("IRR", self.irr_percent.map_or_else(no_irr, |percent| format!("{percent:.1}%"))),
            ("Payback", payback.unwrap_or_else(|| format!("None within {years} years"))),
        ];
        let grant = shown.money(self.grant_needed.ceil());
        lines.extend((self.npv < 0.0).then(|| ("Grant", format!("{grant} more would make it pay"))));
        let failing = |pon: PonFigures| {
            (
                "Areas",
                format!(
                    "A negative NPV in {areas_not_paying} of {}, each with its part of the shared cost",
                    pon.cabinets
                ),
            )
        };
        lines.extend(pon.filter(|_| *areas_not_paying > 0).map(failing));
        lines
    }
}

impl PonFigures {
    fn new(model: &Model, plant: &Plant, homes: Homes) -> Self {
        let capacity = plant.cabinets.iter().map(|cabinet| u64::from(cabinet.capacity(model))).sum();
        let ports =
            plant.terminals.iter().map(|terminal| u64::from(model.catalogues.terminals.capacity(terminal.used)));
        Self {
            cabinets: plant.cabinets.len(),
            splitters: plant.splitters().map(|(_, count)| count).sum(),
            fill_percent: Homes { total: capacity, ..homes }.percent(),
            worst_loss_db: plant.light.signals.iter().flatten().map(|signal| signal.loss_db).fold(0.0, f64::max),
            budget_db: model.settings.pon.budget(),
            terminals: plant.terminals.len(),
            terminal_fill_percent: Homes { total: ports.sum(), ..homes }.percent(),
            hub_ports: plant.hub_ports(),
        }
    }
}
