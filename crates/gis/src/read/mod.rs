//! Files to layers.

mod archive;
mod cad;
mod catalog;
mod dataset;
mod georeference;
mod json;
pub(crate) mod messages;
mod network;
pub(crate) mod open;
mod osm;
mod role;
mod shapefile;
mod source;
mod table;
mod xml;

use std::path::Path;

use serde::Serialize;

pub(crate) use catalog::{extension, first_bytes};
pub use role::Role;
pub use source::Source;

use crate::layer::name_apart;
use crate::{Error, Layer, Result, Shape};
use catalog::{Catalog, Entry, Format};
use georeference::CrsEvidence;

/// What holds for all inputs of a job.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The CRS of inputs that state none.
    pub default_crs: Option<String>,
    /// Lets GDAL open URLs, databases and files such as VRT that point to other data.
    pub allow_remote: bool,
}

/// A layer that a file holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct LayerInfo {
    pub name: String,
    pub shape: Shape,
}

/// The layers in a file, a zip archive or a folder.
pub fn list_layers(path: &Path, options: &ReadOptions) -> Result<Vec<LayerInfo>> {
    let catalog = Catalog::of(path, options).map_err(|error| error.about(path))?;
    Ok(catalog.entries.into_iter().map(|entry| LayerInfo { name: entry.name, shape: entry.shape }).collect())
}

/// Reads one layer, in its own CRS. Every feature of the file is in it, with a fault where it cannot be used.
///
/// The result has a CRS for every role but [`Role::Any`].
pub fn read(source: &Source, role: Role, options: &ReadOptions) -> Result<Layer> {
    read_entry(source, role, options).map_err(|error| error.about(&source.path))
}

fn read_entry(source: &Source, role: Role, options: &ReadOptions) -> Result<Layer> {
    let mut catalog = Catalog::of(&source.path, options)?;
    if matches!(role.choose(source, &catalog.entries), Err(Error::AmbiguousLayer { .. })) {
        // A sheet of remarks or a README is no layer to choose.
        for entry in catalog.entries.iter_mut().filter(|entry| matches!(entry.format, Format::Sheet | Format::Text)) {
            entry.unreadable = load(entry, source, options).is_err();
        }
    }
    let (entry, choice) = role.choose(source, &catalog.entries)?;
    let (mut layer, evidence) = load(entry, source, options)?;
    layer.name.clone_from(&entry.name);
    layer.path.clone_from(&source.path);
    layer.notes.extend(choice);
    layer.shape = layer.shape_of_features().unwrap_or(layer.shape);
    name_apart(&mut layer.columns);
    role.admit(&mut layer)?;
    match georeference::settle(&mut layer, evidence, source, options) {
        // Whoever only looks at a layer wants to see it, and what is wrong with it.
        Err(error) if role == Role::Any && layer.crs.is_none() => {
            layer.notes.extend((layer.shape != Shape::Table).then(|| error.to_string()));
        }
        result => result?,
    }
    Ok(layer)
}

fn load(entry: &Entry, source: &Source, options: &ReadOptions) -> Result<(Layer, CrsEvidence)> {
    Ok(match entry.format {
        Format::Json => json::read(&entry.file, source, options)?,
        Format::Text => table::read_text(&entry.file, source)?,
        Format::Sheet => table::read_sheet(&entry.file, entry.index, source, options)?,
        Format::Shapefile => (shapefile::read(&entry.file, source, options)?, CrsEvidence::Stated),
        Format::Osm => (osm::read(&entry.file, entry.index, options)?, CrsEvidence::Stated),
        Format::Other => (dataset::read(&entry.file, entry.index, source, options)?, CrsEvidence::Stated),
    })
}
