//! The network that a design is: typed, with its own geometry, and independent of the map that it was planned on.
//!
//! This crate is internal. Programs use what `spanwright-planner` exports of it.

mod change;
pub mod fibre;
pub mod plane;
pub mod received;
mod revision;
mod row;
pub mod sensors;
mod state;
mod violation;

pub use change::{Change, ChangeFigures, ChangeKind};
pub use revision::{Revision, split_label};
pub use row::{Row, named, rows};
pub use state::{Origin, State};
pub use violation::Violation;
