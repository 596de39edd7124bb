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
    #[schemars(title = "Automatic")]
    Auto,
    /// The shortest-path tree.
    #[schemars(title = "Shortest paths (dijkstra)")]
    Dijkstra,
    /// The shortest path heuristic.
    #[schemars(title = "Shortest path heuristic (sph)")]
    Sph,
    /// The capacitated shortest path heuristic.
    #[schemars(title = "Capacitated shortest paths (csph)")]
    Csph,
    /// The minimum spanning tree, optimally pruned (Sun 2019).
    #[schemars(title = "Spanning tree, pruned (mstg)")]
    Mstg,
    /// Fast Goemans-Williamson (Sun 2019).
    #[schemars(title = "Goemans-Williamson (fgw)")]
    Fgw,
    /// Fast Goemans-Williamson from many roots (Sun 2019).
    #[schemars(title = "Rooted Goemans-Williamson (fgw-rooted)")]
    FgwRooted,
    /// Reinforced max-sum message passing (Biazzo 2012).
    #[schemars(title = "Message passing (max-sum)")]
    MaxSum,
    /// Partition and merge (Sun, Wu, Zhou, Hao and Fu).
    #[schemars(title = "Partition and merge (pm)")]
    Pm,
    /// The Physarum-inspired relay placement (Sun 2020).
    #[schemars(title = "Physarum-inspired (psta)")]
    Psta,
    /// Guha and Khuller's spiders.
    #[schemars(title = "Guha-Khuller (gka)")]
    Gka,
    /// Bagaa's relay placement.
    #[schemars(title = "Relay pruning (rrpl)")]
    Rrpl,
    /// Chelli's one-step relay placement.
    #[schemars(title = "One-step relay placement (osrp)")]
    Osrp,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::Dijkstra,
        Self::Sph,
        Self::Csph,
        Self::Mstg,
        Self::Fgw,
        Self::FgwRooted,
        Self::MaxSum,
        Self::Pm,
        Self::Psta,
        Self::Gka,
        Self::Rrpl,
        Self::Osrp,
    ];

    /// The name that users type.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Dijkstra => "dijkstra",
            Self::Sph => "sph",
            Self::Csph => "csph",
            Self::Mstg => "mstg",
            Self::Fgw => "fgw",
            Self::FgwRooted => "fgw-rooted",
            Self::MaxSum => "max-sum",
            Self::Pm => "pm",
            Self::Psta => "psta",
            Self::Gka => "gka",
            Self::Rrpl => "rrpl",
            Self::Osrp => "osrp",
        }
    }

    /// One line on what the method is for.
    pub fn purpose(self) -> &'static str {
        match self {
            Self::Auto => "The cheapest design that can be found, with a proof of how close to the cheapest it is.",
            Self::Dijkstra => "The shortest route to each destination, as GIS tools give: least fibre, most trench.",
            Self::Sph => "Joins the nearest destination next. Saves trench and ignores fibre.",
            Self::Csph => "Joins the cheapest destination next, counting trench and fibre, within capacities.",
            Self::Mstg => "The spanning tree, pruned. The fastest, for the largest graphs; far from the cheapest.",
            Self::Fgw => "Goemans-Williamson: fast, within twice the least fixed cost, with a bound. Ignores fibre.",
            Self::FgwRooted => "Goemans-Williamson from many roots: slower than fgw, and often a little cheaper.",
            Self::MaxSum => {
                "Message passing: strong on dense graphs with prizes, and can bound the depth. Slow on streets."
            }
            Self::Pm => "Partition and merge: close to the least fixed cost on large graphs. Ignores fibre.",
            Self::Psta => "Relay placement by the best of many random spanning trees, counting relay prices.",
            Self::Gka => {
                "Relay placement by the cheapest star of paths next, counting relay prices. Slow on large jobs."
            }
            Self::Rrpl => {
                "Covers the sensors with few relays, then joins those by reliable links. Ignores relay prices."
            }
            Self::Osrp => "Joins each sensor over the fewest relays. Ignores relay prices.",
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
        if limits.capacities && !matches!(self, Self::Auto | Self::Csph) {
            return Some("keep capacities");
        }
        (limits.leaves && self.passes_leaves()).then_some("keep leaves from relaying")
    }

    /// Whether it would lead a tree through a leaf that has several edges.
    pub(crate) fn passes_leaves(self) -> bool {
        matches!(self, Self::Fgw | Self::FgwRooted | Self::MaxSum | Self::Pm)
    }
}

#[derive(Clone, Copy)]
struct HardLimits {
    capacities: bool,
    leaves: bool,
}

impl HardLimits {
    fn of(problem: &Problem) -> Self {
        let demand = problem.vertices.iter().map(crate::problem::Vertex::total_demand).sum::<u64>();
        let binds = |capacity: Option<u32>| capacity.is_some_and(|most| u64::from(most) < demand);
        let hard = problem.flows.iter().filter(|flow| flow.overflow_cost.is_none());
        let on_edges = hard.flat_map(|flow| flow.kind_capacity.into_iter().chain([flow.capacity]));
        let capacities = on_edges.chain(problem.roots.iter().map(|root| root.capacity)).any(binds);
        // Each leaf's edge can be chosen beforehand from a root, unless weights make that choice the whole problem.
        let can_choose = !problem.roots.is_empty() && problem.vertices.iter().all(|vertex| vertex.weight == 0.0);
        let has_leaves = !can_choose && problem.vertices.iter().any(|vertex| vertex.leaf);
        Self { capacities, leaves: has_leaves && a_leaf_could_relay(problem) }
    }
}

fn a_leaf_could_relay(problem: &Problem) -> bool {
    let mut has_edge = vec![false; problem.vertex_count()];
    let ends = problem.ends.iter().filter(|[u, v]| u != v).flatten().map(|&end| end as usize);
    let mut leaves = ends.filter(|&end| problem.vertices.get(end).is_some_and(|vertex| vertex.leaf));
    leaves.any(|leaf| std::mem::replace(&mut has_edge[leaf], true))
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
