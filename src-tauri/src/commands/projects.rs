//! Opening and saving projects with their designs.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use spanwright_planner::{Design, DesignStore, Job, Project};
use tauri::AppHandle;

use super::{ask_where, in_background, own_folder};
use crate::failure::Result;
use crate::recent;
use crate::session::{Id, Outcome, lock};

#[tauri::command]
pub(crate) async fn recent_projects(app: AppHandle) -> Result<Vec<PathBuf>> {
    in_background(app, |app, _| Ok(recent::list(app))).await
}

#[tauri::command]
pub(crate) async fn open_sample(app: AppHandle, job: Job) -> Result<Project> {
    in_background(app, move |app, _| Ok(spanwright_planner::sample(job, &own_folder(app, "samples")?)?)).await
}

#[derive(Serialize)]
pub(crate) struct Opened {
    project: Project,
    /// By the paths that the project names.
    designs: HashMap<PathBuf, Outcome>,
    /// Designs that could not be read. The rest of the project still opens.
    unreadable: Vec<String>,
}

#[tauri::command]
pub(crate) async fn open_project(app: AppHandle, path: PathBuf) -> Result<Opened> {
    in_background(app, move |app, session| {
        let project = Project::open(&path)?;
        let (mut designs, mut unreadable) = (HashMap::new(), Vec::new());
        for file in project.stored_designs() {
            match Design::load(&file) {
                Ok(design) => {
                    let outcome = session.keep(design);
                    lock(&session.stored).insert(outcome.id, file.clone());
                    designs.insert(file, outcome);
                }
                Err(error) => unreadable.push(error.to_string()),
            }
        }
        recent::add(app, &path);
        Ok(Opened { project, designs, unreadable })
    })
    .await
}

/// The designs that a project, or one of its scenarios, refers to.
#[derive(Clone, Copy, Deserialize)]
pub(crate) struct Links {
    result: Option<Id>,
    from: Option<Id>,
}

/// Asks where to save unless `path` is given. Returns the path, or `None` if the user cancels.
#[tauri::command]
pub(crate) async fn save_project(
    app: AppHandle,
    path: Option<PathBuf>,
    name: String,
    mut project: Project,
    links: Links,
    scenario_links: Vec<Links>,
) -> Result<Option<PathBuf>> {
    in_background(app, move |app, session| {
        let ask = || ask_where(app, "Save the project", &name, ("toml", "Spanwright project"));
        let Some(path) = path.or_else(ask) else { return Ok(None) };
        let store = DesignStore::beside(&path);
        let file_of = |id: Id| -> Result<PathBuf> {
            let known = lock(&session.stored).get(&id).cloned().filter(|file| store.holds(file));
            let file = match known {
                Some(file) => file,
                None => store.add(&*session.design(id)?)?,
            };
            lock(&session.stored).insert(id, file.clone());
            Ok(file)
        };
        let both_files = |links: Links| -> Result<_> {
            Ok((links.result.map(file_of).transpose()?, links.from.map(file_of).transpose()?))
        };
        (project.result, project.start_from) = both_files(links)?;
        for (scenario, links) in project.scenarios.iter_mut().zip(scenario_links) {
            (scenario.result, scenario.start_from) = both_files(links)?;
        }
        store.save(&project)?;
        // A name that has been freed may be given to another design.
        lock(&session.stored).retain(|_, file| Path::exists(file));
        recent::add(app, &path);
        Ok(Some(path))
    })
    .await
}
