//! The most that one input may hold. `docs/inputs.md` states each figure.

use std::path::Path;

use crate::{Error, Result};

pub(crate) struct Limit {
    pub(crate) most: u64,
    what: &'static str,
}

pub(crate) const FEATURES: Limit = Limit { most: 3_000_000, what: "features" };
pub(crate) const VERTICES: Limit = Limit { most: 30_000_000, what: "vertices" };
/// SQLite, and so GeoPackage, ends at 2,000 columns, and a design adds some of its own.
pub(crate) const COLUMNS: Limit = Limit { most: 1_900, what: "columns" };
pub(crate) const VALUES: Limit = Limit { most: 40_000_000, what: "attribute values (features times columns)" };
pub(crate) const JSON_DEPTH: Limit = Limit { most: 64, what: "levels of JSON nesting" };
pub(crate) const TEXT_MB: Limit = Limit { most: 500, what: "MB of text" };
pub(crate) const RECORD_MB: Limit = Limit { most: 20, what: "MB in one row or feature" };
/// Parsed TOML can take a hundred times the room of its text.
pub(crate) const SETTINGS_MB: Limit = Limit { most: 10, what: "MB of text" };
pub(crate) const UNZIPPED_MB: Limit = Limit { most: 2_000, what: "MB when unzipped" };
/// GDAL holds all of a workbook in memory, and all of one KML placemark.
pub(crate) const DOCUMENT_MB: Limit = Limit { most: 200, what: "MB of KML or of a workbook, unzipped" };
pub(crate) const FILES: Limit = Limit { most: 10_000, what: "files" };

impl Limit {
    pub(crate) fn check(&self, path: &Path, count: usize) -> Result<()> {
        if count as u64 <= self.most {
            return Ok(());
        }
        let cause = format!("it has more than the limit of {} {}", self.most, self.what);
        Err(Error::input(path, cause, "Keep only the area and the attributes that the job needs"))
    }

    pub(crate) fn check_bytes(&self, path: &Path, bytes: u64) -> Result<()> {
        self.check(path, bytes.div_ceil(1_000_000) as usize)
    }
}

/// Checks a layer's size, before its attributes are in memory.
pub(crate) fn check_table(path: &Path, features: usize, columns: usize) -> Result<()> {
    FEATURES.check(path, features)?;
    COLUMNS.check(path, columns)?;
    VALUES.check(path, features * columns)
}
