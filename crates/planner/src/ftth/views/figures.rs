//! The totals of a fibre design.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use spanwright_gis::Presentation;
use spanwright_network::fibre::{Kind, Owner};

use super::money::{BusinessFigures, MoneyView, PhaseFigures};
use crate::design::{Group, Stage, grouped};
use crate::ftth::model::Status;
use crate::ftth::network::Billing;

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
    /// The total cost over the homes that it connects, if there are any. Those that are built do not count.
    pub cost_per_home: Option<f64>,
    /// What the homes that it connects earn, if revenues are given.
    pub revenue: Option<f64>,
    /// The revenue less the total cost.
    pub profit: Option<f64>,
    /// With the `pon` architecture.
    pub pon: Option<PonFigures>,
    /// The part of the total cost that takes fibre from the street to the homes. The rest passes them.
    #[serde(default)]
    pub connecting_cost: Option<f64>,
    /// The total cost in three parts: `civil` works, `cable` and `equipment`.
    #[serde(default)]
    pub subtotals: BTreeMap<String, f64>,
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
    /// Those of them that were connected before, and are not in the bill.
    #[serde(default)]
    pub built: u64,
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
    /// From the hub to a connected home on average, with its drop.
    #[serde(default)]
    pub mean_route: f64,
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

pub(super) fn percent(part: u64, whole: u64) -> f64 {
    100.0 * part as f64 / whole.max(1) as f64
}

/// What the figures need to know of the buildings.
pub(super) struct Census {
    /// The status of each.
    pub(super) statuses: Vec<Status>,
    pub(super) wanted_homes: u64,
    pub(super) has_revenues: bool,
}

impl FtthFigures {
    pub(super) fn new(billing: Billing, census: &Census, money: &MoneyView) -> Self {
        let (Billing { network, measures, scope, .. }, total) = (billing, money.bill.total());
        let count = |status: Status| census.statuses.iter().filter(|&&other| other == status).count();
        let served = || {
            (0..network.drops.len()).filter(|&index| measures.serves(network, index)).map(|index| &network.drops[index])
        };
        let connected: u64 = served().map(|drop| u64::from(drop.demand)).sum();
        let new: u64 = served().map(|drop| u64::from(scope.demand(drop))).sum();
        let homes = Homes { total: census.wanted_homes, connected, built: connected - new };
        let routes = (0..network.drops.len()).filter(|&index| measures.serves(network, index));
        let routes = routes.map(|index| measures.signals[index].route_m * f64::from(network.drops[index].demand));
        let mut length_m = Lengths {
            trench: 0.0,
            drop: network.drops.iter().fold(0.0, |sum, drop| sum + drop.length_m),
            fibre: 0.0,
            mean_route: routes.fold(0.0, |sum, metres| sum + metres) / connected.max(1) as f64,
        };
        for (route, contents) in network.routes.iter().zip(&measures.contents) {
            length_m.trench += route.length_m;
            length_m.fibre += route.length_m * f64::from(contents.fibres);
        }
        let earnings = served().filter_map(|drop| drop.revenue).fold(0.0, |sum, next| sum + next);
        let revenue = (census.has_revenues && !money.business.maximise_npv).then_some(earnings);
        Self {
            premises: Status::ALL.map(|status| (status.name().to_owned(), count(status))).into(),
            homes,
            length_m,
            cost_per_home: (new > 0).then(|| total / new as f64),
            revenue,
            profit: revenue.map(|revenue| revenue - total),
            pon: network.is_pon.then(|| PonFigures::new(billing, connected)),
            connecting_cost: Some(money.bill.total_of(Stage::Connecting)),
            subtotals: money.bill.subtotals(),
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
        let (new, share) = (self.homes.connected - self.homes.built, percent(self.homes.connected, self.homes.total));
        let of_them =
            if self.homes.built > 0 { format!("; {} of them new", grouped(new as f64)) } else { String::new() };
        let each = self.cost_per_home.map(|cost| format!(", at {} each", shown.money(cost))).unwrap_or_default();
        let (unit, unit_m) = if shown.in_feet { ("mi", 1609.344) } else { ("km", 1000.0) };
        let [trench, drop, fibre] =
            [self.length_m.trench, self.length_m.drop, self.length_m.fibre].map(|metres| metres / unit_m);
        let mut lines = vec![
            ("Buildings", counts.collect::<Vec<_>>().join("; ")),
            ("Homes", format!("{connected} of {total} ({:.1}%){of_them}{each}", (share * 10.0).floor() / 10.0)),
            ("Length", format!("trench {trench:.2} {unit}; drop {drop:.2} {unit}; fibre {fibre:.1} {unit}")),
        ];
        let mean_route = self.length_m.mean_route / unit_m;
        lines.extend(
            (mean_route > 0.0).then(|| ("Mean route", format!("{mean_route:.2} {unit} from the hub to a home"))),
        );
        let subtotals: Vec<String> = (Group::ALL.iter())
            .filter_map(|group| Some(format!("{} {}", group.title(), shown.money(*self.subtotals.get(group.name())?))))
            .collect();
        if !subtotals.is_empty() {
            lines.insert(0, ("Subtotals", subtotals.join("; ")));
        }
        if let Some((connecting, each)) = self.connecting_cost.zip(self.cost_per_home) {
            let connecting = connecting / new as f64;
            lines.insert(
                2 + usize::from(!subtotals.is_empty()),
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
        let business = self.business.filter(|_| new > 0);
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
    fn new(Billing { network, measures, catalogue, .. }: Billing, homes: u64) -> Self {
        let fill = |kind: Kind| percent(homes, network.of_kind(kind).map(|(_, item)| u64::from(item.size)).sum());
        let ports = network.joints.iter().zip(&measures.purposes);
        let ports = ports.filter(|(joint, purpose)| matches!(joint.from.owner, Owner::Hub(_)) && purpose.is_some());
        Self {
            cabinets: network.of_kind(Kind::Cabinet).count(),
            splitters: network.splitters.iter().filter(|splitter| splitter.outputs > 1).count() as u32,
            fill_percent: fill(Kind::Cabinet),
            worst_loss_db: measures.signals.iter().map(|signal| signal.loss_db).fold(0.0, f64::max),
            budget_db: catalogue.settings.pon.budget(),
            terminals: network.of_kind(Kind::Terminal).count(),
            terminal_fill_percent: fill(Kind::Terminal),
            hub_ports: ports.count() as u32,
        }
    }
}
