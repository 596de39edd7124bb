//! What a run gives back.

use std::time::Duration;

use crate::graph::{EdgeId, VertexId};

/// A verified tree (or forest, with several roots) and its price.
///
/// ```
/// use spanwright_steiner::{Control, Options, Problem, solve};
///
/// let mut problem = Problem::new(2);
/// problem.add_root(0, None);
/// problem.require(1);
/// problem.add_edge(0, 1, 7.0);
/// let cheap = problem.add_edge(0, 1, 4.0);
/// let solution = solve(&problem, &Options::default(), &Control::new())?;
/// assert_eq!((solution.edges(), solution.lower_bound), (vec![cheap], Some(4.0)));
/// assert!(solution.is_optimal());
/// # Ok::<(), spanwright_steiner::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The tree's edges, each after the one that feeds it.
    pub links: Vec<Link>,
    /// The tree's vertices in rising order, all roots included.
    pub vertices: Vec<VertexId>,
    /// The sum of the costs.
    pub objective: f64,
    /// The objective's parts.
    pub costs: Costs,
    /// No tree that serves the same required vertices has a lower objective.
    pub lower_bound: Option<f64>,
    /// Whether `max-sum` converged, or `gka` ran to its end. The tree is feasible either way. Other methods give none.
    pub converged: Option<bool>,
    /// The required vertices that the tree does not hold, in rising order.
    pub unserved: Vec<Unserved>,
    /// The time that solving took.
    pub elapsed: Duration,
}

impl Solution {
    /// The ids of the tree's edges.
    pub fn edges(&self) -> Vec<EdgeId> {
        self.links.iter().map(|link| link.edge).collect()
    }

    /// Whether the bound proves that no tree is cheaper.
    pub fn is_optimal(&self) -> bool {
        self.lower_bound.is_some_and(|bound| bound >= self.objective)
    }
}

/// An edge of the tree, pointing away from the root.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// The edge.
    pub edge: EdgeId,
    /// The end on the root's side.
    pub from: VertexId,
    /// The far end.
    pub to: VertexId,
    /// The units of demand beyond the edge.
    pub demand: u32,
    /// Whether the edge's overflow cost is paid.
    pub overflows: bool,
}

/// The parts of an objective.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Costs {
    /// The edges' fixed costs.
    pub edges: f64,
    /// The vertices' weights.
    pub weights: f64,
    /// Unit costs times demand.
    pub flow: f64,
    /// The cost of using edges again.
    pub reuse: f64,
    /// The cost of exceeding soft capacities.
    pub overflow: f64,
    /// The prizes of the vertices left out.
    pub missed_prizes: f64,
}

/// A required vertex that could not be served.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unserved {
    /// The vertex.
    pub vertex: VertexId,
    /// What stands in its way.
    pub obstacle: Obstacle,
}

/// Why a required vertex is not in the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// No path leads to it from a root.
    Unreachable,
    /// This edge, on its cheapest route, has no room for it.
    FullEdge(EdgeId),
    /// This root, at the end of its cheapest route, has no room for it.
    FullRoot(VertexId),
}
