//! What the map draws, and what lies behind a feature.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;
use spanwright_gis::Source;
use spanwright_planner::Changes;
use tauri::AppHandle;
use tauri::ipc::Response;

use super::in_background;
use crate::failure::{Failure, Result};
use crate::session::{Id, Slot};
use crate::tiles::{self, Position, Row, Sheet, Tile};

#[tauri::command]
pub(crate) async fn tile(app: AppHandle, id: Id, tile: Tile) -> Result<Response> {
    // The map may still ask for layers that have just been replaced.
    in_background(app, move |_, session| {
        Ok(Response::new(session.atlas(id).map_or(Vec::new(), |atlas| atlas.tile(tile))))
    })
    .await
}

#[tauri::command]
pub(crate) async fn relief(
    app: AppHandle,
    source: Source,
    crs: Option<String>,
    local: bool,
    tile: Tile,
) -> Result<Response> {
    in_background(app, move |_, _| Ok(Response::new(tiles::relief(&source, crs, local, tile)?))).await
}

#[tauri::command]
pub(crate) async fn bounds(app: AppHandle, id: Id) -> Result<Option<[f64; 4]>> {
    in_background(app, move |_, session| Ok(session.atlas(id)?.bounds())).await
}

/// Every row of a layer, or none if there is no such layer.
#[tauri::command]
pub(crate) async fn rows(app: AppHandle, id: Id, layer: String) -> Result<Vec<Row>> {
    in_background(app, move |_, session| Ok(session.atlas(id)?.sheet(&layer).map_or(Vec::new(), Sheet::rows))).await
}

/// For each layer that has features, the kinds, statuses and roles that occur in it.
#[tauri::command]
pub(crate) async fn contents(app: AppHandle, id: Id) -> Result<BTreeMap<String, BTreeSet<String>>> {
    in_background(app, move |_, session| Ok(session.atlas(id)?.contents())).await
}

#[derive(Serialize)]
pub(crate) struct Fault {
    kind: String,
    message: String,
    at: Option<Position>,
    layer: &'static str,
    index: usize,
}

/// What is not served, then the issues.
#[tauri::command]
pub(crate) async fn faults(app: AppHandle, id: Id) -> Result<Vec<Fault>> {
    const NOT_SERVED: [&str; 4] = ["unreachable", "no_capacity", "unprofitable", "invalid"];
    in_background(app, move |_, session| {
        let atlas = session.atlas(id)?;
        let mut faults = Vec::new();
        for (layer, kind, message) in
            [("premises", "status", "reason"), ("nodes", "status", "reason"), ("issues", "kind", "message")]
        {
            let Some(sheet) = atlas.sheet(layer) else { continue };
            for (index, (kind, message)) in sheet.texts(kind).zip(sheet.texts(message)).enumerate() {
                let kind = match layer {
                    "issues" => kind.to_owned(),
                    _ if NOT_SERVED.contains(&kind) => format!("not served: {kind}"),
                    _ => continue,
                };
                faults.push(Fault { kind, message: message.to_owned(), at: sheet.position(index), layer, index });
            }
        }
        Ok(faults)
    })
    .await
}

#[derive(Serialize)]
pub(crate) struct Inspected {
    #[serde(flatten)]
    row: Row,
    outline: Vec<Vec<Position>>,
    route: Vec<Vec<Position>>,
}

#[tauri::command]
pub(crate) async fn inspect(app: AppHandle, id: Id, layer: String, index: usize) -> Result<Inspected> {
    in_background(app, move |_, session| {
        let atlas = session.atlas(id)?;
        let outline = |layer: &str, index| atlas.sheet(layer).map_or(Vec::new(), |sheet| sheet.outline(index));
        let row = atlas.sheet(&layer).and_then(|sheet| sheet.row(index));
        let steps = session.design(id).map_or(Vec::new(), |design| design.route(&layer, index));
        Ok(Inspected {
            row: row.ok_or_else(|| Failure::new("That feature is no longer on the map."))?,
            outline: outline(&layer, index),
            route: steps.into_iter().flat_map(|(layer, index)| outline(layer, index)).collect(),
        })
    })
    .await
}

#[derive(Serialize)]
pub(crate) struct Compared {
    id: Id,
    added: Changes,
    removed: Changes,
}

#[tauri::command]
pub(crate) async fn compare(app: AppHandle, id: Id, baseline: Id) -> Result<Compared> {
    in_background(app, move |_, session| {
        let difference = session.design(id)?.difference_from(&*session.design(baseline)?)?;
        let (id, _) = session.show(Slot::Difference, difference.layers)?;
        Ok(Compared { id, added: difference.added, removed: difference.removed })
    })
    .await
}
