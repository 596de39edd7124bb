//! The totals of an audit, for scripts and for people.

use std::collections::{BTreeMap, BTreeSet};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use spanwright_gis::ColumnKind::{Real, Text};
use spanwright_gis::{Layer, Presentation, Shape};

use crate::design::{grouped, length_text};
use crate::{Figures, Summary};

/// Less of a route than this off the map is rounding, in metres.
const LEAST_M: f64 = 0.5;

/// How a given design compares with one that is made afresh for the same homes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct AuditFigures {
    /// The bill of the given design.
    pub given_cost: f64,
    /// That of the fresh one.
    pub fresh_cost: f64,
    /// The first less the second.
    pub saving: f64,
    /// That as a share of the given design's bill.
    pub saving_percent: f64,
    /// No design for the fresh one's homes and hubs, on the routes and drops that it was offered, costs less.
    pub lower_bound: Option<f64>,
    /// How far the given design lies above that. Unset if it is no such design, as far as can be told.
    pub given_gap_percent: Option<f64>,
    /// The same for the fresh one.
    pub fresh_gap_percent: Option<f64>,
    /// The homes that the given design serves.
    pub given_homes: u64,
    /// Those that the fresh one does.
    pub fresh_homes: u64,
    /// How often the given design breaks each rule.
    pub given_violations: BTreeMap<String, usize>,
    /// How often the fresh one breaks any.
    pub fresh_violations: usize,
    /// The metres of the given routes that the map lacks, by their kind.
    pub off_map_m: BTreeMap<String, f64>,
    /// The difference by kind of cost, the largest first.
    pub costs: Vec<AuditCost>,
    /// The first rows of the layer `audit_areas`.
    pub places: Vec<AuditPlace>,
    /// The saving in plain words.
    pub verdict: String,
    /// The same for the bound.
    pub proof: String,
    /// A sentence on each way in which the two designs are not alike.
    pub caveats: Vec<String>,
}

/// One category of both bills.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct AuditCost {
    /// As in the bill.
    pub category: String,
    /// In the given design.
    pub given: f64,
    /// In the fresh one.
    pub fresh: f64,
    /// The first less the second.
    pub difference: f64,
}

/// A square of the map in which the bills differ.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct AuditPlace {
    /// Its middle, as longitude and latitude or in the local plane.
    pub at: [f64; 2],
    /// The name of a street there.
    pub street: Option<String>,
    /// What the given design costs more there.
    pub difference: f64,
    /// `routes`, `drops`, `cables` or `equipment`: what makes most of that.
    pub mostly: String,
}

impl AuditFigures {
    pub(super) fn new(
        both: [&Summary; 2],
        lower_bound: Option<f64>,
        off_map_m: BTreeMap<String, f64>,
        places: Vec<AuditPlace>,
        doubts: Vec<String>,
    ) -> Self {
        let costs = |category: &str| both.map(|summary| summary.cost.get(category).copied().unwrap_or_default());
        let categories: BTreeSet<&String> = both.iter().flat_map(|summary| summary.cost.keys()).collect();
        let row = |category: &String| {
            let [given, fresh] = costs(category);
            (category != "total" && given + fresh > 0.0).then(|| AuditCost {
                category: category.clone(),
                given,
                fresh,
                difference: given - fresh,
            })
        };
        let mut rows: Vec<AuditCost> = categories.into_iter().filter_map(row).collect();
        rows.sort_by(|a, b| b.difference.abs().total_cmp(&a.difference.abs()));
        let [given_homes, fresh_homes] = both.map(|summary| match &summary.figures {
            Figures::Ftth(figures) => figures.homes.connected,
            Figures::Wsn(_) => 0,
        });
        let mut given_violations = BTreeMap::new();
        both[0]
            .violations
            .iter()
            .flatten()
            .for_each(|broken| *given_violations.entry(broken.kind.clone()).or_default() += 1);
        let off_map_m: BTreeMap<_, _> = off_map_m.into_iter().filter(|(_, metres)| *metres >= LEAST_M).collect();
        let [given_cost, fresh_cost] = costs("total");
        let gap = |cost: f64| {
            lower_bound
                .filter(|&bound| bound > 0.0 && cost >= bound * (1.0 - 1e-9))
                .map(|bound| (100.0 * (cost - bound) / bound).max(0.0))
        };
        let is_alike =
            doubts.is_empty() && given_violations.is_empty() && off_map_m.is_empty() && given_homes == fresh_homes;
        let mut figures = Self {
            given_cost,
            fresh_cost,
            saving: given_cost - fresh_cost,
            saving_percent: if given_cost > 0.0 { 100.0 * (given_cost - fresh_cost) / given_cost } else { 0.0 },
            lower_bound,
            given_gap_percent: gap(given_cost).filter(|_| is_alike),
            fresh_gap_percent: gap(fresh_cost),
            given_homes,
            fresh_homes,
            given_violations,
            fresh_violations: both[1].issues.get("broken_rule").copied().unwrap_or(0),
            off_map_m,
            costs: rows,
            places,
            verdict: String::new(),
            proof: String::new(),
            caveats: Vec::new(),
        };
        let (shown, length) = (both[0].shown(), |metres| length_text(metres, both[0].units));
        (figures.verdict, figures.proof) = (figures.saving_in_words(&shown), figures.bound_in_words(&shown));
        figures.caveats = figures.unlikenesses(length).into_iter().flatten().chain(doubts).collect();
        if is_alike && lower_bound.is_some_and(|bound| given_cost < bound * (1.0 - 1e-9)) {
            let words = "This design is below the bound, so it takes drops or ways that the fresh one was not offered, such \
                         as drops beyond `drops.choice_m` or over a neighbour's plot";
            figures.caveats.push(words.to_owned());
        }
        figures
    }

    pub(super) fn costs_layer(&self) -> Layer {
        let columns = [("category", Text), ("given", Real), ("fresh", Real), ("difference", Real)];
        let mut layer = Layer::new(super::LAYERS[0], Shape::Table, None, &columns);
        for AuditCost { category, given, fresh, difference } in &self.costs {
            layer.push(None, vec![category.as_str().into(), (*given).into(), (*fresh).into(), (*difference).into()]);
        }
        layer
    }

    fn saving_in_words(&self, shown: &Presentation) -> String {
        format!(
            "This design costs {} ({:.1}% of its bill) than a fresh one for {}, which costs {}",
            more(self.saving, shown),
            self.saving_percent.abs(),
            if self.given_homes == self.fresh_homes {
                "the same homes"
            } else {
                "those of its homes that are on the map"
            },
            shown.money(self.fresh_cost),
        )
    }

    pub(crate) fn lines(&self, shown: &Presentation) -> Vec<(&'static str, String)> {
        let more = |difference: f64| more(difference, shown);
        let costs = self
            .costs
            .iter()
            .filter(|cost| cost.difference.abs() >= 0.5)
            .map(|cost| format!("{} {}", cost.category, more(cost.difference)));
        let mut lines = vec![("Audit", self.verdict.clone()), ("Bound", self.proof.clone())];
        lines.extend(costs.reduce(|all, next| format!("{all}; {next}")).map(|text| ("By kind", text)));
        lines.extend(self.places.iter().map(|AuditPlace { at: [x, y], street, difference, mostly }| {
            let digits = if x.abs() <= 180.0 && y.abs() <= 90.0 { 5 } else { 0 };
            let street = street.as_ref().map(|name| format!("by {name}, ")).unwrap_or_default();
            ("Where", format!("{}, mostly in {mostly}: {street}at {x:.digits$}, {y:.digits$}", more(*difference)))
        }));
        lines.extend(self.caveats.iter().map(|caveat| ("Not alike", caveat.clone())));
        lines
    }

    /// Gaps are rounded up, as they are promises.
    fn bound_in_words(&self, shown: &Presentation) -> String {
        let (Some(bound), Some(fresh)) = (self.lower_bound, self.fresh_gap_percent) else {
            return "None is known, as the fresh design could not serve all that it was to".to_owned();
        };
        let percent = |gap: f64| (gap * 100.0).ceil() / 100.0;
        let given = self.given_gap_percent.map_or_else(
            || "The bound says nothing of this design, as the two are not alike".to_owned(),
            |gap| format!("This design is {}% above it", percent(gap)),
        );
        format!(
            "Along the mapped routes, with the drops that are offered, no design for these homes from these hubs keeps the \
             rules and costs less than {}. The fresh one is {}% above that. {given}",
            shown.money(bound.floor()),
            percent(fresh)
        )
    }

    fn unlikenesses(&self, length: impl Fn(f64) -> String) -> [Option<String>; 4] {
        let listed = |parts: Vec<String>| Some(parts.join(", ")).filter(|text| !text.is_empty());
        let off_map =
            listed(self.off_map_m.iter().map(|(kind, &metres)| format!("{} of {kind}", length(metres))).collect());
        let broken = listed(
            self.given_violations.iter().map(|(kind, &count)| format!("{kind} {}", grouped(count as f64))).collect(),
        );
        let [given, fresh] = [self.given_homes, self.fresh_homes].map(|homes| grouped(homes as f64));
        [
            off_map.map(|routes| format!("This design uses routes that the map lacks, and so the fresh one could not: {routes}")),
            broken.map(|rules| format!("This design breaks rules that the fresh one is held to, which may be why it saves on some things: {rules}")),
            (self.fresh_violations > 0).then(|| format!("The fresh design could not keep a rule in {} places", self.fresh_violations)),
            (self.given_homes != self.fresh_homes).then(|| {
                format!("The homes served are {given} in this design and {fresh} in the fresh one, which is for each drop whose building the map has and reaches")
            }),
        ]
    }
}

fn more(difference: f64, shown: &Presentation) -> String {
    format!("{} {}", shown.money(difference.abs()), if difference <= -0.5 { "less" } else { "more" })
}
