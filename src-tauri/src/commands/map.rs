//! What the map draws.

use std::collections::{BTreeMap, BTreeSet};

use spanwright_gis::Source;
use spanwright_session::{Compared, Fault, Id, Moved, Result, Row, Tile};
use tauri::AppHandle;
use tauri::ipc::Response;

use super::in_background;

#[tauri::command]
pub(crate) async fn tile(app: AppHandle, id: Id, tile: Tile) -> Result<Response> {
    in_background(app, move |_, session| Ok(Response::new(session.tile(id, tile)))).await
}

#[tauri::command]
pub(crate) async fn digests(app: AppHandle, id: Id, tiles: Vec<Tile>) -> Result<Vec<u32>> {
    in_background(app, move |_, session| Ok(session.digests(id, &tiles))).await
}

#[tauri::command]
pub(crate) async fn coverage(app: AppHandle, id: Id, tile: Tile) -> Result<Response> {
    in_background(app, move |_, session| session.coverage(id, tile).map(Response::new)).await
}

#[tauri::command]
pub(crate) async fn relief(
    app: AppHandle,
    source: Source,
    crs: Option<String>,
    local: bool,
    tile: Tile,
) -> Result<Response> {
    in_background(app, move |_, _| spanwright_session::relief(&source, crs, local, tile).map(Response::new)).await
}

#[tauri::command]
pub(crate) async fn bounds(app: AppHandle, id: Id) -> Result<Option<[f64; 4]>> {
    in_background(app, move |_, session| session.bounds(id)).await
}

#[tauri::command]
pub(crate) async fn rows(app: AppHandle, id: Id, layer: String) -> Result<Vec<Row>> {
    in_background(app, move |_, session| session.rows(id, &layer)).await
}

#[tauri::command]
pub(crate) async fn contents(app: AppHandle, id: Id) -> Result<BTreeMap<String, BTreeSet<String>>> {
    in_background(app, move |_, session| session.contents(id)).await
}

#[tauri::command]
pub(crate) async fn faults(app: AppHandle, id: Id) -> Result<Vec<Fault>> {
    in_background(app, move |_, session| session.faults(id)).await
}

#[tauri::command]
pub(crate) async fn moved(app: AppHandle, id: Id, before: Id) -> Result<Moved> {
    in_background(app, move |_, session| session.moved(id, before)).await
}

#[tauri::command]
pub(crate) async fn compare(app: AppHandle, id: Id, baseline: Id) -> Result<Compared> {
    in_background(app, move |_, session| session.compare(id, baseline)).await
}
