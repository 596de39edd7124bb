//! Opening and saving projects with their designs.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use spanwright_planner::{Design, DesignStore, Inputs, Job, Project};
use tauri::AppHandle;

use super::{ask_where, in_background, own_folder};
use crate::failure::Result;
use crate::session::{Id, Outcome, lock};
use crate::{fingerprint, recent};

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
        let mut project = Project::open(&path)?;
        let read = session.read(&project).ok();
        let (mut designs, mut unreadable) = (HashMap::new(), Vec::new());
        let results: Vec<_> =
            project.scenarios.iter().map(|scenario| &scenario.result).chain([&project.result]).flatten().collect();
        for file in project.stored_designs() {
            match Design::load(&file) {
                Ok(design) => {
                    let mut outcome = session.keep(design);
                    if let Some(read) =
                        read.as_ref().filter(|_| outcome.inputs == Some(fingerprint::describe_by_size(&project)))
                    {
                        outcome.inputs = Some(read.description.clone());
                    }
                    lock(&session.stored).insert(outcome.id, file.clone());
                    designs.insert(file, outcome);
                }
                // A design that the command wrote has no totals beside it, and needs none to be started from.
                Err(_) if file.is_file() && !results.contains(&&file) => {}
                Err(error) => unreadable.push(error.to_string()),
            }
        }
        if let Some(read) = read {
            anchor(&mut project, &read.inputs);
        }
        recent::add(app, &path);
        Ok(Opened { project, designs, unreadable })
    })
    .await
}

/// Ties edits that were typed or stored by row alone to their features. A faulty one stays, for solving to report.
fn anchor(project: &mut Project, inputs: &Inputs) {
    let mut one = project.clone();
    let of_scenarios = project.scenarios.iter_mut().map(|scenario| (&scenario.settings, &mut scenario.edits));
    for (settings, edits) in of_scenarios.chain([(&project.settings, &mut project.edits)]) {
        (one.settings, one.edits) = (settings.clone(), edits.clone());
        if let Ok(anchored) = inputs.anchor_edits(&one) {
            *edits = anchored;
        }
    }
}

/// The open designs that a project, or one of its scenarios, refers to. Without one, the file that it names stays.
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
        let of_scenarios =
            project.scenarios.iter_mut().map(|scenario| [&mut scenario.result, &mut scenario.start_from]);
        let all = of_scenarios.zip(scenario_links).chain([([&mut project.result, &mut project.start_from], links)]);
        for (file, id) in all.flat_map(|(files, links)| files.into_iter().zip([links.result, links.from])) {
            *file = id.map(file_of).transpose()?.or(file.take());
        }
        store.save(&project)?;
        // A name that has been freed may be given to another design.
        lock(&session.stored).retain(|_, file| Path::exists(file));
        recent::add(app, &path);
        Ok(Some(path))
    })
    .await
}
