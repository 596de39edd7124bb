//! The samples that the programs embed.

use std::path::Path;

use spanwright_gis::{self as gis, Source};

use super::{Job, Project, Role};
use crate::Result;
use crate::settings::Preset;

macro_rules! files {
    ($folder:literal, $name:literal) => {
        files!($folder, $name: "shp" "shx" "dbf" "prj" "cpg")
    };
    ($folder:literal, $name:literal: $($extension:literal)*) => {
        &[$((
            concat!($name, ".", $extension),
            include_bytes!(concat!("../../../../fixtures/", $folder, "/", $name, ".", $extension)),
        )),*]
    };
}

/// The files of one input, the main one first.
type Files = &'static [(&'static str, &'static [u8])];

const KOTKA: &[(Role, Files)] = &[
    (Role::Roads, files!("kotka", "roads")),
    (Role::Buildings, files!("kotka", "buildings")),
    (Role::Hubs, files!("kotka", "hubs")),
];

const GAUGES: &[(Role, Files)] = &[
    (Role::Sensors, files!("terrain", "gauges": "csv")),
    (Role::Gateways, files!("terrain", "masts": "csv")),
    (Role::Terrain, files!("terrain", "jacksboro": "tif")),
];

/// Writes a job's sample into an existing folder, and returns the project that designs it.
///
/// The fibre sample is Kotka, Finland, © OpenStreetMap contributors, under the ODbL. The other is a flood warning
/// network in the hills of Tennessee: invented stream gauges that report by LoRa to three masts.
pub fn sample(job: Job, folder: &Path) -> Result<Project> {
    let mut project = Project::new(job);
    if job == Job::Wsn {
        (project.settings.radio.preset, project.settings.relays.spacing_m) = (Preset::LoraRural, Some(500.0));
    }
    for &(role, files) in if job == Job::Wsn { GAUGES } else { KOTKA } {
        for (name, bytes) in files {
            gis::write_atomically(&folder.join(name), bytes)?;
        }
        project.inputs.insert(role, Source::new(folder.join(files[0].0)));
    }
    Ok(project)
}
