//! Spanwright's map layers.
//!
//! [`read`] turns a file, as people save it, into a [`Layer`]. A [`Frame`] brings layers into ground metres. [`write`]
//! saves a [`Document`] in the format that the path's extension names, and never leaves half a file.

mod bundle;
mod crs;
mod error;
mod feature;
mod layer;
mod limits;
mod messages;
mod number;
mod ogr;
mod presentation;
mod price;
mod raster;
mod read;
mod suggest;
mod terrain;
mod text;
mod units;
mod value;
mod write;

pub use bundle::use_bundled_data;
pub use crs::{Crs, Frame, transform};
pub use error::{Error, Result};
pub use feature::Feature;
pub use layer::{Column, ColumnKind, Layer, Shape};
pub use presentation::Presentation;
pub use presentation::plant::Details;
pub use raster::Raster;
pub use read::{LayerInfo, ReadOptions, Role, Source, list_layers, read, read_osm_barriers, read_record};
pub use suggest::closest;
pub use terrain::Terrain;
pub use text::read_text;
pub use value::Value;
pub use write::{Document, OUTPUT_FORMATS, WriteOptions, check_output, write, write_atomically};
