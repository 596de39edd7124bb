//! Designs kept with a project: each a GeoPackage with a JSON file of its totals, in a folder beside the project file.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use spanwright_gis::{self as gis, ReadOptions, Source, WriteOptions};

use super::{Design, Summary, base_map};
use crate::{Project, Result};

#[derive(Serialize, Deserialize)]
struct Totals {
    summary: Summary,
    record: Vec<(String, String)>,
    layers: Vec<String>,
}

/// The folder of a project's designs. A file in it is never rewritten, so a save that fails half way loses nothing.
#[derive(Clone, Debug)]
pub struct DesignStore {
    project: PathBuf,
    folder: PathBuf,
}

impl DesignStore {
    /// The store of the project file `town.toml` is `town.designs`.
    pub fn beside(project: &Path) -> Self {
        Self { project: project.to_owned(), folder: project.with_extension("designs") }
    }

    /// Whether `file` is a design in this store.
    pub fn holds(&self, file: &Path) -> bool {
        let place = |folder: &Path| folder.canonicalize().ok();
        file.is_file() && file.parent().and_then(place).is_some_and(|folder| Some(folder) == place(&self.folder))
    }

    /// Writes a design under a new name, and returns its GeoPackage.
    pub fn add(&self, design: &Design) -> Result<PathBuf> {
        let failed = |cause: String| gis::Error::Write { path: self.folder.clone(), cause };
        fs::create_dir_all(&self.folder).map_err(|error| failed(error.to_string()))?;
        let names = (1..u32::MAX).map(|number| self.folder.join(format!("design-{number}.gpkg")));
        let file = names.into_iter().find(|file| parts(file).iter().all(|part| !part.exists())).unwrap_or_default();
        let layers = design.layers.iter().map(|layer| layer.name.clone()).collect();
        let totals = Totals { summary: design.summary.clone(), record: design.record.clone(), layers };
        let totals = serde_json::to_vec_pretty(&totals).map_err(|error| failed(error.to_string()))?;
        design.clone().write(&file, &WriteOptions::default())?;
        gis::write_atomically(&file.with_extension("json"), &totals)?;
        Ok(file)
    }

    /// Writes the project file, then removes the designs that only its earlier version named.
    ///
    /// A design that is an input stays, and so does one that cannot be read, as nobody has seen what is in it.
    pub fn save(&self, project: &Project) -> Result<()> {
        let earlier = Project::open(&self.project).map(|earlier| earlier.stored_designs()).unwrap_or_default();
        project.save(&self.project)?;
        let kept = project.stored_designs();
        let is_kept = |file: &Path| kept.iter().any(|other| other.file_name() == file.file_name());
        let mut protected = WriteOptions::default();
        protected.inputs = project.input_paths();
        let is_spare = |file: &Path| protected.check_not_input(file).is_ok() && Design::load(file).is_ok();
        for file in earlier.iter().filter(|file| self.holds(file) && !is_kept(file) && is_spare(file)) {
            for part in parts(file) {
                // A file that stays behind does no harm.
                fs::remove_file(part).ok();
            }
        }
        Ok(())
    }
}

fn parts(file: &Path) -> [PathBuf; 5] {
    let [map, totals, project] = ["gpkg", "json", "qgs"].map(|extension| file.with_extension(extension));
    [map, totals, project, coverage_of(file), coverage_of(file).with_extension("qml")]
}

fn coverage_of(file: &Path) -> PathBuf {
    let mut name = file.file_stem().unwrap_or_default().to_owned();
    name.push("_coverage.tif");
    file.with_file_name(name)
}

impl Design {
    /// Reads a design that a [`DesignStore`] wrote. Its layers come in the coordinate system that it was written in.
    pub fn load(file: &Path) -> Result<Self> {
        let path = file.with_extension("json");
        let totals: Totals = serde_json::from_str(&gis::read_text(&path)?).map_err(|error| {
            gis::Error::input(&path, format!("it is damaged ({error})"), "Design the network again")
        })?;
        let read = |name: &String| {
            let mut source = Source::new(file);
            source.layer = Some(name.clone());
            gis::read(&source, gis::Role::Any, &ReadOptions::default())
        };
        let layers = totals.layers.par_iter().map(read).collect::<gis::Result<Vec<_>>>()?;
        let crs = layers.iter().find_map(|layer| layer.crs.clone());
        let coverage =
            Some(coverage_of(file)).filter(|raster| raster.exists()).map(|raster| gis::Raster::read(&raster));
        let base_map = base_map::LAYERS.par_iter().filter_map(|&name| read(&name.to_owned()).ok()).collect::<Vec<_>>();
        let (Totals { summary, record, .. }, coverage) = (totals, coverage.transpose()?);
        Ok(Self { summary, layers, crs, record, coverage, base_map: base_map.into() })
    }
}

impl Project {
    /// The designs that the project and its scenarios keep or start from.
    pub fn stored_designs(&self) -> BTreeSet<PathBuf> {
        let of_scenarios = self.scenarios.iter().flat_map(|scenario| [&scenario.result, &scenario.start_from]);
        of_scenarios.chain([&self.result, &self.start_from]).flatten().cloned().collect()
    }
}
