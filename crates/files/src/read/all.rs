//! Every layer of a file, a folder or an archive at once, as a network comes.

use rayon::prelude::*;

use super::catalog::{Catalog, Entry, Format};
use super::georeference::CrsEvidence;
use super::{Role, finish, kml, load, prepare, table};
use crate::profile::Profiles;
use crate::{Layer, ReadOptions, Result, Source};

/// A layer, or why it cannot be read.
#[derive(Debug)]
pub struct Found {
    /// Its own name, and then those of the folders round it.
    pub names: Vec<String>,
    pub layer: Result<Layer>,
}

/// Each feature is in one of them, so a KML folder comes without its subfolders. A layer may lack a CRS.
///
/// A text file that `is_register` by its name has no places. Its first row is its header, and it may have no other.
pub fn read_all(
    source: &Source,
    options: &ReadOptions,
    is_register: &(dyn Fn(&str) -> bool + Sync),
) -> Result<Vec<Found>> {
    let named = Profiles::named_by(source)?;
    let catalog = Catalog::of(&source.path, options).map_err(|error| error.about(&source.path))?;
    let settle = |entry: &Entry, names: Vec<String>, loaded: Result<(Layer, CrsEvidence)>| {
        let layer = loaded.and_then(|loaded| {
            let (mut layer, evidence) = prepare(loaded, entry, (source, named.as_ref()), Role::Any, options)?;
            layer.name.clone_from(&names[0]);
            finish(layer, evidence, source, Role::Any, options)
        });
        Found { names, layer: layer.map_err(|error| error.about(&source.path)) }
    };
    let read = |entry: &Entry| {
        let name = entry.name.rsplit('/').next().unwrap_or_default().to_owned();
        let stated = |layer| (layer, CrsEvidence::Stated);
        Ok(match entry.format {
            Format::Kml if entry.index > 0 => Vec::new(),
            Format::Kml => {
                let folders = kml::read_folders(&entry.file, source, options)?.into_iter();
                folders.map(|(names, layer)| settle(entry, names, Ok(stated(layer)))).collect()
            }
            Format::Text if is_register(&name) => {
                vec![settle(entry, vec![name], table::plain::read_register(&entry.file, source).map(stated))]
            }
            _ if entry.empty => Vec::new(),
            _ => vec![settle(entry, vec![name], load(entry, source, options))],
        })
    };
    let found: Vec<Result<Vec<Found>>> = catalog.entries.par_iter().map(read).collect();
    let found = found.into_iter().collect::<Result<Vec<_>>>().map_err(|error| error.about(&source.path))?;
    Ok(found.into_iter().flatten().collect())
}
