//! Checking settings as they are typed.

use spanwright_planner::settings::Rules;
use spanwright_planner::steiner::Method;
use spanwright_planner::{Project, Settings};
use tauri::AppHandle;

use super::in_background;
use crate::failure::Result;

/// The settings with `key` set to what was `typed`, if anything, and with defaults for what is left out.
#[tauri::command]
pub(crate) fn change_setting(mut settings: Settings, key: String, typed: Option<String>) -> Result<Settings> {
    if let Some(typed) = typed {
        settings.set(&key, &typed)?;
    }
    settings.validate()?;
    Ok(settings)
}

/// The default settings with these rules, and with the `columns` of the present ones.
#[tauri::command]
pub(crate) fn start_from_rules(settings: Settings, name: String) -> Result<Settings> {
    let mut ruled = Settings::default();
    ruled.columns = settings.columns;
    ruled.merge_rules(Rules::named(&name)?)?;
    Ok(ruled)
}

#[tauri::command]
pub(crate) async fn suitable_methods(app: AppHandle, project: Project) -> Result<Vec<Method>> {
    in_background(app, move |_, session| Ok(session.inputs(&project)?.methods(&project)?)).await
}
