//! Finding a feature, and what lies behind it.

use spanwright_session::{Found, Id, Inspected, Result};
use tauri::AppHandle;

use super::in_background;

#[tauri::command]
pub(crate) async fn index_of(app: AppHandle, id: Id, layer: String, key: u64) -> Result<Option<usize>> {
    in_background(app, move |_, session| session.index_of(id, &layer, key)).await
}

#[tauri::command]
pub(crate) async fn inspect(app: AppHandle, id: Id, layer: String, index: usize) -> Result<Inspected> {
    in_background(app, move |_, session| session.inspect(id, &layer, index)).await
}

#[tauri::command]
pub(crate) async fn find(app: AppHandle, inputs: Option<Id>, design: Option<Id>, query: String) -> Result<Vec<Found>> {
    in_background(app, move |_, session| session.find(inputs, design, &query)).await
}
