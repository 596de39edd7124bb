//! Handing a design to other programs.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use spanwright_gis::{OUTPUT_FORMATS, WriteOptions};
use spanwright_planner::{Design, Error, Project, gis};
use tauri::AppHandle;

use super::{ask_where, in_background, may_replace, own_folder};
use crate::failure::{Failure, Result};
use crate::session::{Id, lock};

/// Returns the files written: none if the user cancels.
#[tauri::command]
pub(crate) async fn export(
    app: AppHandle,
    id: Id,
    extension: String,
    name: String,
    project: Project,
) -> Result<Vec<PathBuf>> {
    in_background(app, move |app, session| {
        let format = OUTPUT_FORMATS.iter().find(|(known, _)| *known == extension);
        let format = format.ok_or_else(|| Failure::new(format!("There is no format “{extension}”.")))?;
        let Some(path) = ask_where(app, "Export the design", &name, *format) else { return Ok(Vec::new()) };
        let mut options = WriteOptions::default();
        // The dialog has asked about this file, but not about the others that some formats write beside it.
        options.overwrite = path.exists();
        options.inputs = project.input_paths();
        options.inputs.extend(project.stored_designs());
        options.inputs.extend(lock(&session.stored).iter().map(|stored| stored.1.clone()));
        if options.overwrite {
            gis::check_output(&path, &options)?;
        }
        let design = session.design(id)?;
        match Design::clone(&design).write(&path, &options) {
            Err(Error::Gis(gis::Error::Input { path: other, .. }))
                if !options.overwrite && other.is_file() && options.check_not_input(&other).is_ok() =>
            {
                options.overwrite = may_replace(app, &other);
                Ok(if options.overwrite { Design::clone(&design).write(&path, &options)? } else { Vec::new() })
            }
            written => Ok(written?),
        }
    })
    .await
}

/// Returns the QGIS project that was opened.
#[tauri::command]
pub(crate) async fn open_in_qgis(app: AppHandle, id: Id) -> Result<PathBuf> {
    in_background(app, move |app, session| {
        let qgis =
            crate::qgis::find().ok_or_else(|| Failure::new("QGIS was not found. Export a GeoPackage instead."))?;
        // A fresh folder each time, since QGIS may still have an earlier design open, with the user's changes.
        let folder = tempfile::Builder::new().prefix("design-").tempdir_in(own_folder(app, "qgis")?);
        let path = folder.map_err(|error| Failure::new(error.to_string()))?.keep().join("design.gpkg");
        Design::clone(&*session.design(id)?).write(&path, &WriteOptions::default())?;
        let project = path.with_extension("qgs");
        let started = Command::new(&qgis).arg(&project).stdin(Stdio::null()).spawn();
        let mut child = started.map_err(|error| Failure::new(format!("{} did not start: {error}", qgis.display())))?;
        std::thread::spawn(move || child.wait());
        Ok(project)
    })
    .await
}
