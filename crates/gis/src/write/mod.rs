//! Layers to files.

mod geopackage;
mod placed;
mod staging;

use std::fs;
use std::path::{Path, PathBuf};

pub use staging::write_atomically;

use crate::read::extension;
use crate::{Crs, Error, Layer, Result};
use placed::Placed;
use staging::{Staging, folder_of};

/// The extensions that [`write`] knows, each with the name of its format.
pub const OUTPUT_FORMATS: &[(&str, &str)] = &[("gpkg", "GeoPackage")];

/// Why a writer failed. [`write`] adds the file's name.
type Written<T = ()> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// A design as it is handed over.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Document {
    pub title: String,
    /// Each is styled by its name and its columns.
    pub layers: Vec<Layer>,
    /// What made the design: the version, the method, the seed and the settings.
    pub record: Vec<(String, String)>,
    /// The headline figures, each a label and a text for people.
    pub summary: Vec<(String, String)>,
}

/// How to save a [`Document`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WriteOptions {
    /// The CRS to save in, where the format has a choice. By default each layer keeps its own.
    pub crs: Option<Crs>,
    /// Whether an earlier output may be replaced.
    pub overwrite: bool,
    /// Files that are never replaced.
    pub inputs: Vec<PathBuf>,
}

/// Finds what would stop [`write`], before time is spent on a design.
pub fn check_output(path: &Path, options: &WriteOptions) -> Result<()> {
    let extension = extension(path);
    if !OUTPUT_FORMATS.iter().any(|format| format.0 == extension) {
        let known: Vec<String> = OUTPUT_FORMATS.iter().map(|format| format!(".{}", format.0)).collect();
        let remedy = format!("End the name with one of {}", known.join(", "));
        return Err(Error::input(path, "its extension names no format that can be written", remedy));
    }
    if !folder_of(path).is_dir() {
        return Err(Error::input(path, "its folder does not exist", "Create the folder, or choose another"));
    }
    check_target(path, options)?;
    Staging::beside(path).map(drop).map_err(|error| Error::write(path, error))
}

/// Saves `document` in the format that the extension of `path` names, and returns the files made.
///
/// On any failure, and if the process is killed, an earlier output stays as it was.
pub fn write(path: &Path, document: &Document, options: &WriteOptions) -> Result<Vec<PathBuf>> {
    check_output(path, options)?;
    let failed = |error: std::io::Error| Error::write(path, error);
    let layers = document.layers.iter().map(|layer| Placed::new(layer, options.crs.as_ref()));
    let layers = layers.collect::<Result<Vec<_>>>().map_err(|error| error.about(path))?;
    let staging = Staging::beside(path).map_err(failed)?;
    geopackage::write(&staging.path_for(path), document, &layers).map_err(|error| Error::write(path, error))?;
    for target in staging.targets().map_err(failed)? {
        check_target(&target, options)?;
    }
    staging.commit().map_err(failed)
}

fn check_target(target: &Path, options: &WriteOptions) -> Result<()> {
    let Ok(real) = fs::canonicalize(target) else { return Ok(()) };
    if options.inputs.iter().any(|input| fs::canonicalize(input).is_ok_and(|input| input == real)) {
        Err(Error::input(target, "it is one of the inputs, which are never replaced", "Choose another name"))
    } else if real.is_dir() {
        Err(Error::input(target, "it is a folder", "Choose another name"))
    } else if options.overwrite {
        Ok(())
    } else {
        Err(Error::input(target, "it already exists", "Pass --overwrite to replace it, or choose another name"))
    }
}
