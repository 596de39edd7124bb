//! The words for JSON that cannot be used.

use std::path::Path;

use crate::{Error, Feature};

/// A feature that does not follow its `format`. The error's line would count from the feature, so it is left out.
pub(super) fn invalid(format: &str, error: &serde_json::Error) -> Feature {
    let error = error.to_string();
    Feature::faulty(format!("it is not valid {format} ({})", error.split(" at line ").next().unwrap_or_default()))
}

pub(super) fn malformed(file: &Path, error: &serde_json::Error) -> Error {
    match error.classify() {
        serde_json::error::Category::Eof => Error::damaged(file, error),
        serde_json::error::Category::Data => not_geojson(file),
        _ => Error::input(file, format!("it is not valid JSON: {error}"), "Mend that place, or export the file again"),
    }
}

pub(super) fn not_geojson(file: &Path) -> Error {
    Error::input(file, "it is not GeoJSON", "Give a FeatureCollection, or one Feature on each line")
}
