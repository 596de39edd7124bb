//! The layers, tables and figures that are drawn from a network.

pub(super) mod calibration;
pub(super) mod changes;
pub(super) mod coverage;
mod figures;
mod findings;
pub(super) mod issues;
pub(super) mod links;
pub(super) mod nodes;
pub(super) mod profiles;
mod table;
pub(super) mod tradeoff;

pub(super) use figures::NO_CAPACITY;
pub use figures::WsnFigures;
pub(super) use findings::Findings;
