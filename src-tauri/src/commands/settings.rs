//! Checking settings as they are typed.

use spanwright_planner::steiner::Method;
use spanwright_planner::{Project, Settings};
use spanwright_session::Result;
use tauri::AppHandle;

use super::in_background;

#[tauri::command]
pub(crate) fn change_setting(settings: Settings, key: String, typed: Option<String>) -> Result<Settings> {
    spanwright_session::change_setting(settings, &key, typed.as_deref())
}

#[tauri::command]
pub(crate) fn start_from_rules(settings: Settings, name: String) -> Result<Settings> {
    spanwright_session::start_from_rules(settings, &name)
}

#[tauri::command]
pub(crate) async fn suitable_methods(app: AppHandle, project: Project) -> Result<Vec<Method>> {
    in_background(app, move |_, session| session.suitable_methods(&project)).await
}
