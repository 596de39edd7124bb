//! Opening and saving projects with their designs.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use spanwright_planner::settings::Rules;
use spanwright_planner::{Design, DesignStore, Inputs, Job, Project};
use tauri::AppHandle;

use super::{ask_where, in_background, own_folder};
use crate::failure::Result;
use crate::recovery::{self, About, Left, Recovery};
use crate::session::{Id, Outcome, Session, lock};
use crate::{fingerprint, recent};

#[tauri::command]
pub(crate) async fn recent_projects(app: AppHandle) -> Result<Vec<PathBuf>> {
    in_background(app, |app, _| Ok(recent::list(app))).await
}

#[tauri::command]
pub(crate) async fn open_sample(app: AppHandle, job: Job) -> Result<Project> {
    in_background(app, move |app, _| {
        let mut project = spanwright_planner::sample(job, &own_folder(app, "samples")?)?;
        project.settings.prices.currency = Some(if job == Job::Ftth { "EUR" } else { "USD" }.to_owned());
        if job == Job::Ftth {
            project.settings.merge_rules(Rules::named("buried-pon")?)?;
        }
        Ok(project)
    })
    .await
}

#[derive(Serialize, JsonSchema)]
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
                    lock(&session.stored).push((outcome.id, file.clone()));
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
        match Recovery::of_copy(app, &path) {
            Some(recovered) => lock(&session.recovery).replace(recovered).into_iter().for_each(Recovery::discard),
            None => recent::add(app, &path),
        }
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

/// A project with the open designs that it and its scenarios refer to.
#[derive(Deserialize)]
pub(crate) struct Work {
    project: Project,
    links: Links,
    scenario_links: Vec<Links>,
}

impl Work {
    /// Unless it is to be `whole`, the designs that were not written before are left out.
    fn save(self, path: &Path, session: &Session, whole: bool) -> Result<()> {
        let (Self { mut project, links, scenario_links }, store) = (self, DesignStore::beside(path));
        let file_of = |id: Id| -> Result<Option<PathBuf>> {
            let known = lock(&session.stored).iter().find(|(of, file)| *of == id && store.holds(file)).cloned();
            if known.is_some() || !whole {
                return Ok(known.map(|known| known.1));
            }
            let file = store.add(&*session.design(id)?)?;
            lock(&session.stored).push((id, file.clone()));
            Ok(Some(file))
        };
        let of_scenarios =
            project.scenarios.iter_mut().map(|scenario| [&mut scenario.result, &mut scenario.start_from]);
        let all = of_scenarios.zip(scenario_links).chain([([&mut project.result, &mut project.start_from], links)]);
        for (file, id) in all.flat_map(|(files, links)| files.into_iter().zip([links.result, links.from])) {
            *file = id.map(file_of).transpose()?.flatten().or(file.take());
        }
        if let Some(earlier) = Project::open(path).ok().filter(|_| !whole && project.result.is_none()) {
            project.start_from = project.start_from.or(earlier.result).or(earlier.start_from);
        }
        store.save(&project)?;
        // A name that has been freed may be given to another design.
        lock(&session.stored).retain(|(_, file)| file.exists());
        Ok(())
    }
}

/// Asks where to save unless `path` is given. Returns the path, or `None` if the user cancels.
#[tauri::command]
pub(crate) async fn save_project(
    app: AppHandle,
    path: Option<PathBuf>,
    name: String,
    work: Work,
) -> Result<Option<PathBuf>> {
    in_background(app, move |app, session| {
        let ask = || ask_where(app, "Save the project", &name, ("toml", "Spanwright project"));
        let Some(path) = path.or_else(ask) else { return Ok(None) };
        work.save(&path, session, true)?;
        recent::add(app, &path);
        Ok(Some(path))
    })
    .await
}

/// Keeps a copy of unsaved work, or with none discards the copy. Designs are slow to write, so only a `whole` one has new ones.
#[tauri::command]
pub(crate) async fn keep_copy(app: AppHandle, about: About, work: Option<Work>, whole: bool) -> Result<()> {
    in_background(app, move |app, session| {
        let mut held = lock(&session.recovery);
        let Some(work) = work else {
            held.take().into_iter().for_each(Recovery::discard);
            return Ok(());
        };
        let recovery = held.take().map_or_else(|| Recovery::new(app), Ok)?;
        let recovery = held.insert(recovery);
        work.save(&recovery.project(), session, whole)?;
        recovery.describe(&about)
    })
    .await
}

/// The work that an app left when it died, after discarding this `copy` of some.
#[tauri::command]
pub(crate) async fn left_behind(app: AppHandle, discard: Option<PathBuf>) -> Result<Vec<Left>> {
    in_background(app, move |app, _| {
        discard.and_then(|copy| Recovery::of_copy(app, &copy)).into_iter().for_each(Recovery::discard);
        Ok(recovery::left_behind(app))
    })
    .await
}
