//! The samples that the programs embed.

use std::path::Path;

use spanwright_gis::{self as gis, Source};

use super::{Job, Project, Role};
use crate::Result;

macro_rules! shapefile {
    ($name:literal) => {
        shapefile!($name: "shp" "shx" "dbf" "prj" "cpg")
    };
    ($name:literal: $($extension:literal)*) => {
        &[$((
            concat!($name, ".", $extension),
            include_bytes!(concat!("../../../../fixtures/kotka/", $name, ".", $extension)),
        )),*]
    };
}

/// The files of one input, the main one first.
type Files = &'static [(&'static str, &'static [u8])];

const KOTKA: &[(Role, Files)] =
    &[(Role::Roads, shapefile!("roads")), (Role::Buildings, shapefile!("buildings")), (Role::Hubs, shapefile!("hubs"))];

const KOTKA_SENSORS: &[(Role, Files)] =
    &[(Role::Sensors, shapefile!("sensors": "csv")), (Role::Gateways, KOTKA[2].1), KOTKA[0]];

/// Writes a job's sample into an existing folder, and returns the project that designs it.
///
/// The map data is of Kotka, Finland, © OpenStreetMap contributors, under the ODbL.
pub fn sample(job: Job, folder: &Path) -> Result<Project> {
    let mut project = Project::new(job);
    project.settings.relays.sweep = job == Job::Wsn;
    for &(role, files) in if job == Job::Wsn { KOTKA_SENSORS } else { KOTKA } {
        for (name, bytes) in files {
            gis::write_atomically(&folder.join(name), bytes)?;
        }
        project.inputs.insert(role, Source::new(folder.join(files[0].0)));
    }
    Ok(project)
}
