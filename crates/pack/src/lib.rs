//! A design as it is handed over: its styles, its diagrams, and a writer for each format.
//!
//! [`write`] saves a [`Document`] in the format that the path's extension names, and never leaves half a file.
//!
//! This crate is internal. `spanwright-gis` publishes it.

mod presentation;
mod write;

pub use presentation::Presentation;
pub use presentation::plant::{Details, Plant};
pub use write::{Document, OUTPUT_FORMATS, WriteOptions, check_output, write, write_table};
