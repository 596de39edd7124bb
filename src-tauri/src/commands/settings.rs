//! Checking settings as they are typed.

use std::path::PathBuf;

use spanwright_planner::steiner::Method;
use spanwright_planner::{Project, Settings};
use spanwright_session::Result;
use tauri::AppHandle;

use super::in_background;
use crate::dialogs::{ask_where, dialog};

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

/// `None` if the user cancels.
#[tauri::command]
pub(crate) async fn read_price_book(app: AppHandle, settings: Settings) -> Result<Option<(Settings, Vec<String>)>> {
    in_background(app, move |app, _| {
        let chosen =
            dialog(app, "Choose a price book").add_filter("Spreadsheets", &["xlsx", "csv"]).blocking_pick_file();
        let file = chosen.and_then(|file| file.into_path().ok());
        file.map(|file| spanwright_session::read_price_book(settings, &file)).transpose()
    })
    .await
}

/// Returns the file, unless the user cancels.
#[tauri::command]
pub(crate) async fn write_price_book(app: AppHandle, settings: Settings) -> Result<Option<PathBuf>> {
    in_background(app, move |app, _| {
        let file = ask_where(app, "Save the price book", "prices", ("xlsx", "Workbook"));
        file.iter().try_for_each(|file| spanwright_session::write_price_book(&settings, file))?;
        Ok(file)
    })
    .await
}
