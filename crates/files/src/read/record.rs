//! The record of what made a design.

use std::path::Path;

use gdal::{GdalOpenFlags, Metadata};

use super::open::{open_dataset, resolve};
use crate::{ReadOptions, Result};

/// The record in a GeoPackage. It is empty in one that has none.
#[doc(hidden)]
pub fn read_record(path: &Path) -> Result<Vec<(String, String)>> {
    let options = ReadOptions::default();
    let dataset = open_dataset(&resolve(path, &options)?, &options, GdalOpenFlags::GDAL_OF_VECTOR)?;
    let entries = dataset.metadata_domain("").unwrap_or_default();
    Ok(entries.iter().filter_map(|entry| entry.split_once('=')).map(|(key, text)| (key.into(), text.into())).collect())
}
