//! SteinLib STP and PACE `.gr` files. Vertices and edges count from 1 in a file, and from 0 in a [`Problem`].
//!
//! [`Problem`]: crate::Problem

mod fields;
mod lines;
mod read;
mod statements;
#[cfg(test)]
mod tests;
mod write;

pub use read::read_stp;
pub use write::write_stp;

/// Why a graph file cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {message}")]
#[non_exhaustive]
pub struct StpError {
    /// The line, from 1.
    pub line: usize,
    /// The cause and the remedy.
    pub message: String,
}
