//! The methods that can be chosen by name, and the problems that each suits.

use std::fmt;
use std::str::FromStr;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::problem::Problem;

/// A way to find a tree. One that ignores a cost is still priced in full afterwards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// The cheapest tree that can be found, with a lower bound.
    #[default]
    Auto,
    /// The shortest-path tree.
    Dijkstra,
    /// The shortest path heuristic.
    Sph,
    /// The capacitated shortest path heuristic.
    Csph,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[Self::Auto, Self::Dijkstra, Self::Sph, Self::Csph];

    /// The name that users type.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Dijkstra => "dijkstra",
            Self::Sph => "sph",
            Self::Csph => "csph",
        }
    }

    /// One line on what the method is for.
    pub fn purpose(self) -> &'static str {
        match self {
            Self::Auto => "The cheapest design that can be found, with a proof of how close to the cheapest it is.",
            Self::Dijkstra => "The shortest route to each destination, as GIS tools give: least fibre, most trench.",
            Self::Sph => "Joins the nearest destination next. Saves trench and ignores fibre.",
            Self::Csph => "Joins the cheapest destination next, counting trench and fibre, within capacities.",
        }
    }

    /// The methods that can keep all the problem's hard limits.
    pub fn suiting(problem: &Problem) -> Vec<Self> {
        let limits = HardLimits::of(problem);
        Self::ALL.iter().copied().filter(|method| method.cannot(limits).is_none()).collect()
    }

    pub(crate) fn check_suits(self, problem: &Problem) -> Result<(), Error> {
        match self.cannot(HardLimits::of(problem)) {
            Some(limit) => Err(Error::Unsuitable { method: self, limit, suitable: Self::suiting(problem) }),
            None => Ok(()),
        }
    }

    fn cannot(self, limits: HardLimits) -> Option<&'static str> {
        (limits.capacities && !matches!(self, Self::Auto | Self::Csph)).then_some("keep capacities")
    }
}

#[derive(Clone, Copy)]
struct HardLimits {
    capacities: bool,
}

impl HardLimits {
    fn of(problem: &Problem) -> Self {
        let demand = problem.vertices.iter().fold(0u32, |sum, vertex| sum.saturating_add(vertex.demand));
        let binds = |capacity: Option<u32>| capacity.is_some_and(|most| most < demand);
        let hard = problem.flows.iter().filter(|flow| flow.overflow_cost.is_none());
        let on_edges = hard.flat_map(|flow| flow.kind_capacity.into_iter().chain([flow.capacity]));
        Self { capacities: on_edges.chain(problem.roots.iter().map(|root| root.capacity)).any(binds) }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|method| method.name().eq_ignore_ascii_case(name.trim())).ok_or_else(|| {
            let known: Vec<_> = Self::ALL.iter().map(|method| method.name()).collect();
            Error::Invalid(format!("there is no method \"{name}\"; use one of {}", known.join(", ")))
        })
    }
}
