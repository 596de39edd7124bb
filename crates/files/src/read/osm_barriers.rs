//! The railways, water, military land and squares of an OpenStreetMap extract.

use std::fs::File;
use std::path::Path;

use rayon::prelude::*;

use super::catalog::{Catalog, Format};
use super::files::extension;
use super::georeference::{self, CrsEvidence};
use super::osm::{self, Theme};
use super::{ReadOptions, Role, Source};
use crate::{Layer, Result, Shape};

/// They are not among the file's layers, where they would make its roads and its buildings ambiguous.
const THEMES: [Theme; 2] = [
    Theme {
        name: "railways and rivers",
        shape: Shape::Line,
        gdal_layer: "lines",
        filter: "railway IS NOT NULL OR waterway IS NOT NULL OR \"natural\" IN ('coastline', 'water')",
    },
    Theme {
        name: "lakes, military land and squares",
        shape: Shape::Polygon,
        gdal_layer: "multipolygons",
        filter: "\"natural\" = 'water' OR landuse IN ('reservoir', 'military') OR highway IN ('pedestrian', 'footway')",
    },
];

/// The railways, water and military land of the OpenStreetMap extract that `roads` come from; nothing if they come from none.
///
/// The layers have OpenStreetMap's tags as their columns.
pub fn read_osm_barriers(roads: &Source, options: &ReadOptions) -> Result<Vec<Layer>> {
    let mut layers = read_osm_surroundings(roads, options)?;
    for layer in &mut layers {
        let highway = layer.find_column("highway").filter(|_| layer.shape == Shape::Polygon);
        layer.features.retain(|feature| highway.is_none_or(|column| feature.values[column].text().is_none()));
    }
    Ok(layers)
}

/// The same, with the pedestrian squares among the polygons. They are read in one pass.
pub fn read_osm_surroundings(roads: &Source, options: &ReadOptions) -> Result<Vec<Layer>> {
    if is_archive_of_other_files(&roads.path) {
        return Ok(Vec::new());
    }
    let catalog = Catalog::of(&roads.path, options).map_err(|error| error.about(&roads.path))?;
    let chosen = Role::Roads.choose(roads, &catalog.entries).ok();
    let Some((entry, _)) = chosen.filter(|(entry, _)| entry.format == Format::Osm) else { return Ok(Vec::new()) };
    let read = |theme: &Theme| {
        let mut layer = osm::read_theme(&entry.file, theme, options)?;
        layer.path.clone_from(&roads.path);
        georeference::settle(&mut layer, CrsEvidence::Stated, roads, options)?;
        Ok(layer)
    };
    THEMES.par_iter().map(|theme| read(theme).map_err(|error: crate::Error| error.about(&roads.path))).collect()
}

/// Saves unpacking a large archive a second time.
fn is_archive_of_other_files(path: &Path) -> bool {
    let archive =
        File::open(path).ok().filter(|_| extension(path) == "zip").and_then(|file| zip::ZipArchive::new(file).ok());
    let is_osm = |name: &str| [".osm", ".pbf"].iter().any(|ending| name.to_lowercase().contains(ending));
    archive.is_some_and(|archive| !archive.file_names().flatten().any(|name| is_osm(&name)))
}
