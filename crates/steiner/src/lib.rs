//! Steiner tree solvers that say how good their answer is.
//!
//! Describe a [`Problem`], then call [`solve`]. Every [`Solution`] has been checked and priced by a verifier that shares
//! no logic with the solvers.
//!
//! ```
//! use spanwright_steiner::{Control, Options, Problem, solve};
//!
//! // Three corners, 5 apart, and a middle vertex that is 3 from each.
//! let mut problem = Problem::new(4);
//! for corner in 0..3 {
//!     problem.require(corner);
//!     problem.add_edge(corner, (corner + 1) % 3, 5.0);
//!     problem.add_edge(corner, 3, 3.0);
//! }
//! let solution = solve(&problem, &Options::default(), &Control::new())?;
//! assert_eq!(solution.objective, 9.0);
//! # Ok::<(), spanwright_steiner::Error>(())
//! ```

mod auto;
mod bottleneck;
mod budget;
mod chains;
mod control;
mod dead_ends;
mod error;
mod flow;
mod graph;
mod heap;
mod instance;
mod local_search;
mod method;
mod methods;
mod normalise;
mod options;
mod parameters;
mod problem;
mod prune;
mod reduce;
mod shortest_paths;
mod solution;
mod solve;
mod spanning;
mod stp;
#[cfg(test)]
mod testing;
mod tree;
mod verify;

pub use control::{Control, Progress};
pub use error::Error;
pub use flow::{DEMAND_KINDS, EdgeFlow};
pub use graph::{EdgeId, VertexId};
pub use method::Method;
#[doc(hidden)]
pub use options::Focus;
pub use options::{Effort, Options};
pub use parameters::{Fgw, MaxSum, MergeRule, Pm, Psta, Tga};
pub use problem::Problem;
pub use solution::{Costs, Link, Obstacle, Solution, Unserved};
pub use solve::solve;
pub use stp::{StpError, read_stp, write_stp};
pub use verify::evaluate;
