//! Opening and saving projects with their designs.

use std::path::PathBuf;

use spanwright_planner::{Job, Project};
use spanwright_session::{About, Left, Opened, Result, Work};
use tauri::AppHandle;

use super::in_background;
use crate::dialogs::ask_where;

#[tauri::command]
pub(crate) async fn recent_projects(app: AppHandle) -> Result<Vec<PathBuf>> {
    in_background(app, move |_, session| Ok(session.recent_projects())).await
}

#[tauri::command]
pub(crate) async fn open_sample(app: AppHandle, job: Job) -> Result<Project> {
    in_background(app, move |_, session| session.open_sample(job)).await
}

#[tauri::command]
pub(crate) async fn open_project(app: AppHandle, path: PathBuf) -> Result<Opened> {
    in_background(app, move |_, session| session.open_project(&path)).await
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
        session.save_project(&path, work)?;
        Ok(Some(path))
    })
    .await
}

#[tauri::command]
pub(crate) async fn keep_copy(app: AppHandle, about: About, work: Option<Work>, whole: bool) -> Result<()> {
    in_background(app, move |_, session| session.keep_copy(&about, work, whole)).await
}

#[tauri::command]
pub(crate) async fn left_behind(app: AppHandle, discard: Option<PathBuf>) -> Result<Vec<Left>> {
    in_background(app, move |_, session| Ok(session.left_behind(discard.as_deref()))).await
}
