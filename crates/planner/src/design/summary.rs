//! A design's totals, for scripts and for people.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use spanwright_steiner::Method;

use super::words::{self, grouped};
use crate::{FtthFigures, WsnFigures};

/// A design's totals; as JSON, what `--json` prints.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Summary {
    /// The method that made it.
    pub method: String,
    /// What the method minimised.
    pub objective: f64,
    /// No design has a lower objective.
    pub lower_bound: Option<f64>,
    /// How far the objective may lie above the least possible.
    pub gap_percent: Option<f64>,
    /// The gap in plain words, with what the bound covers.
    pub proof: Option<String>,
    /// The time that solving took, without reading and writing.
    pub solve_seconds: f64,
    /// Whether the user stopped the search.
    pub stopped_early: bool,
    /// The cost of each category of the bill, and the `total`.
    pub cost: BTreeMap<String, f64>,
    /// How many issues there are of each kind.
    pub issues: BTreeMap<String, usize>,
    /// What was assumed or decided for the user.
    pub notes: Vec<String>,
    /// The figures of the job.
    #[serde(flatten)]
    pub figures: Figures,
}

/// The figures that only one job has.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "job", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Figures {
    /// Of a fibre network.
    Ftth(FtthFigures),
    /// Of a sensor network.
    Wsn(WsnFigures),
}

impl Figures {
    pub(super) fn title(&self) -> &'static str {
        match self {
            Self::Ftth(_) => "Fibre network",
            Self::Wsn(_) => "Sensor network",
        }
    }

    fn lines(&self) -> Vec<(&'static str, String)> {
        match self {
            Self::Ftth(figures) => figures.lines(),
            Self::Wsn(figures) => figures.lines(),
        }
    }
}

impl Summary {
    /// A summary with no bound. [`Design::assemble`](super::Design::assemble) adds the costs and the issues.
    pub(crate) fn new(method: Method, objective: f64, solve_seconds: f64, figures: Figures) -> Self {
        Self {
            method: method.name().to_owned(),
            objective,
            lower_bound: None,
            gap_percent: None,
            proof: None,
            solve_seconds,
            stopped_early: false,
            cost: BTreeMap::new(),
            issues: BTreeMap::new(),
            notes: Vec::new(),
            figures,
        }
    }

    /// Adds the bound, if there is one. `covers` is a sentence on which costs it is of, and on which graph.
    pub(crate) fn prove(&mut self, lower_bound: Option<f64>, covers: &str) {
        // Sums taken in another order differ in their last digits.
        let met = |bound: f64| bound >= self.objective - 1e-9 * self.objective.abs();
        self.lower_bound = lower_bound.map(|bound| if met(bound) { self.objective } else { bound });
        self.gap_percent = self.lower_bound.and_then(|bound| match self.objective - bound {
            0.0 => Some(0.0),
            excess => (bound > 0.0).then(|| 100.0 * excess / bound),
        });
        self.proof = self.gap_percent.map(|gap| format!("{}. {covers}", words::gap(gap)));
    }

    /// The summary for people, as labels and their texts.
    pub fn lines(&self) -> Vec<(String, String)> {
        let mut parts: Vec<_> = self.cost.iter().filter(|&(name, &cost)| name != "total" && cost > 0.0).collect();
        parts.sort_by(|a, b| b.1.total_cmp(a.1));
        let parts: Vec<_> = parts.into_iter().map(|(name, &cost)| format!("{name} {}", grouped(cost))).collect();
        let mut lines = vec![("Total cost", grouped(self.cost.get("total").copied().unwrap_or_default()))];
        if parts.len() > 1 {
            lines.push(("Of which", parts.join("; ")));
        }
        lines.extend(self.figures.lines());
        let stopped = if self.stopped_early { ", stopped early" } else { "" };
        lines.push(("Method", format!("{}, {:.2} s{stopped}", self.method, self.solve_seconds)));
        lines.extend(self.proof.clone().map(|proof| ("Proof", proof)));
        if !self.issues.is_empty() {
            let kinds = self.issues.iter().map(|(kind, &count)| format!("{} {kind}", grouped(count as f64)));
            lines.push(("Issues", kinds.collect::<Vec<_>>().join("; ")));
        }
        lines.extend(self.notes.iter().map(|note| ("Note", note.clone())));
        lines.into_iter().map(|(label, text)| (label.to_owned(), text)).collect()
    }
}
