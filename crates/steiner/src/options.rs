//! How to solve, and when to stop.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::graph::EdgeId;
use crate::method::Method;
use crate::parameters::{Fgw, MaxSum, Pm, Psta, Tga};

/// How long to search. Levels count work, not seconds, so a seed gives the same tree on any number of threads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Effort {
    /// A good tree at once.
    Fast,
    /// Seconds for a town.
    #[default]
    Normal,
    /// About ten times the work of normal.
    Best,
}

/// Which part of its work `auto` does, for a caller that searches on some costs and wants a bound on others.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Focus {
    #[default]
    Both,
    /// All but the slow, strong bound for relays.
    Tree,
    /// That bound alone, where it suits the problem, with a greedy tree.
    Bound,
}

/// How to solve a problem. Start from `Options::default()` and set what differs.
///
/// Work runs on the current rayon thread pool.
///
/// ```
/// use spanwright_steiner::{Control, Method, Options, Problem, solve};
///
/// let mut problem = Problem::new(2);
/// problem.add_edge(0, 1, 4.0);
/// (0..2).for_each(|vertex| problem.require(vertex));
/// let mut options = Options::default();
/// options.method = Method::Sph;
/// // Only `auto` gives a bound.
/// assert_eq!(solve(&problem, &options, &Control::new())?.lower_bound, None);
/// # Ok::<(), spanwright_steiner::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(title = "Solver", description = "How to search, and when to stop.")]
#[non_exhaustive]
pub struct Options {
    /// The method that finds the tree.
    #[schemars(title = "Method")]
    pub method: Method,
    /// Try to make the method's network cheaper afterwards, by adding, swapping and cutting branches.
    #[schemars(title = "Polish")]
    pub polish: bool,
    /// How long to search.
    #[schemars(title = "Effort")]
    pub effort: Effort,
    /// Stop after this many seconds with the best tree so far. Above fast effort, the search also goes on until then
    /// unless it has proved its tree the cheapest. A first tree is always finished.
    #[schemars(title = "Time limit", range(min = 0), extend("x-unit" = "s"))]
    pub time_limit: Option<f64>,
    /// The seed of all random choices.
    #[schemars(title = "Seed")]
    pub seed: u64,
    /// Tree growing, the first step of polishing.
    #[schemars(title = "Polishing")]
    pub tga: Tga,
    /// The methods `fgw` and `fgw-rooted`.
    #[schemars(title = "Method fgw")]
    pub fgw: Fgw,
    /// The method `max-sum`.
    #[schemars(title = "Method max-sum")]
    pub max_sum: MaxSum,
    /// The method `pm`.
    #[schemars(title = "Method pm")]
    pub pm: Pm,
    /// The method `psta`.
    #[schemars(title = "Method psta")]
    pub psta: Psta,
    /// Edges of an earlier tree. [`Method::Auto`] keeps what still fits, repairs it and goes on from there.
    #[serde(skip)]
    pub warm_start: Option<Vec<EdgeId>>,
    /// From 0 to 1: the share of its fixed cost that a change must save to replace an edge of the warm start. Above 0
    /// the search only repairs and descends, so that little changes. If not all required vertices fit, those of the warm
    /// start keep their room, unless a change serves more demand.
    #[serde(skip)]
    pub inertia: f64,
    /// For the planner alone, and no part of the published interface. A problem with flow ignores it.
    #[doc(hidden)]
    #[serde(skip)]
    pub focus: Focus,
}
