//! The desktop app without its window: a [`Session`] answers each command of the page.
//!
//! Calls block, and may come from several threads at once. This crate is internal.

mod commands;
mod failure;
mod fingerprint;
mod folders;
#[cfg(test)]
mod page_types;
mod qgis;
mod recent;
mod recovery;
mod session;
mod tiles;

pub use commands::features::{Found, Inspected};
pub use commands::inputs::{ReadInputs, missing_files};
pub use commands::map::{Compared, Fault, Moved};
pub use commands::projects::{Opened, Work};
pub use commands::settings::{change_setting, read_price_book, start_from_rules, write_price_book};
pub use commands::solve::Report;
pub use commands::window::{Event, start};
pub use failure::{Failure, Result};
pub use folders::Folders;
pub use recovery::{About, Left};
pub use session::{Id, Outcome, Session, lock};
pub use tiles::{Row, Tile, relief};
