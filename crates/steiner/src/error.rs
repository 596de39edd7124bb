//! Why a problem was not solved.

use crate::graph::VertexId;
use crate::method::Method;

/// Why [`solve`](crate::solve) or [`evaluate`](crate::evaluate) gave no solution.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number in the problem or the options cannot be used.
    #[error("{0}")]
    Invalid(String),
    /// The problem has no root, and no tree holds all its required vertices.
    #[error("required vertex {vertex} cannot be joined to required vertex {other}")]
    Disconnected {
        /// A required vertex that is cut off.
        vertex: VertexId,
        /// The required vertex that it cannot reach.
        other: VertexId,
    },
    /// The method cannot keep one of the problem's hard limits.
    #[error("method {method} cannot {limit}; use {}", names(.suitable))]
    Unsuitable {
        /// The method that was asked for.
        method: Method,
        /// What it cannot do, as in "keep capacities".
        limit: &'static str,
        /// The methods that can.
        suitable: Vec<Method>,
    },
    /// The edges are not a feasible tree.
    #[error("the tree is not valid: {0}")]
    Rejected(String),
}

fn names(methods: &[Method]) -> String {
    methods.iter().map(|method| method.name()).collect::<Vec<_>>().join(", ")
}
