//! What the map draws.

use std::collections::{BTreeMap, BTreeSet};

use schemars::JsonSchema;
use serde::Serialize;
use spanwright_gis::Source;
use spanwright_planner::Changes;
use tauri::AppHandle;
use tauri::ipc::Response;

use super::in_background;
use crate::failure::Result;
use crate::session::{Id, Slot};
use crate::tiles::{self, Position, Row, Tile, TileLayer, TileSet};

/// Four bytes of the tile's digest, then the tile.
#[tauri::command]
pub(crate) async fn tile(app: AppHandle, id: Id, tile: Tile) -> Result<Response> {
    // The map may still ask for layers that have just been replaced.
    in_background(app, move |_, session| {
        let (digest, bytes) =
            session.tile_set(id).map(|tile_set| (tile_set.digest(tile), tile_set.tile(tile))).unwrap_or_default();
        Ok(Response::new([&digest.to_be_bytes()[..], &bytes].concat()))
    })
    .await
}

#[tauri::command]
pub(crate) async fn digests(app: AppHandle, id: Id, tiles: Vec<Tile>) -> Result<Vec<u32>> {
    in_background(app, move |_, session| {
        Ok(session
            .tile_set(id)
            .map(|tile_set| tiles.iter().map(|&tile| tile_set.digest(tile)).collect())
            .unwrap_or_default())
    })
    .await
}

#[tauri::command]
pub(crate) async fn coverage(app: AppHandle, id: Id, tile: Tile) -> Result<Response> {
    in_background(app, move |_, session| {
        let design = session.design(id)?;
        Ok(Response::new(design.coverage.as_ref().map_or(Ok(Vec::new()), |raster| tiles::coverage(raster, tile))?))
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
    in_background(app, move |_, session| Ok(session.tile_set(id)?.bounds())).await
}

/// Every row of a layer, or none if there is no such layer.
#[tauri::command]
pub(crate) async fn rows(app: AppHandle, id: Id, layer: String) -> Result<Vec<Row>> {
    in_background(app, move |_, session| {
        Ok(session.tile_set(id)?.tile_layer(&layer).map_or(Vec::new(), TileLayer::rows))
    })
    .await
}

/// For each layer that has features, the kinds, statuses and roles that occur in it.
#[tauri::command]
pub(crate) async fn contents(app: AppHandle, id: Id) -> Result<BTreeMap<String, BTreeSet<String>>> {
    in_background(app, move |_, session| {
        let mut contents = session.tile_set(id)?.contents();
        let has_raster = session.design(id).is_ok_and(|design| design.coverage.is_some());
        contents.extend(has_raster.then(|| ("coverage_raster".to_owned(), BTreeSet::new())));
        Ok(contents)
    })
    .await
}

#[derive(Serialize, JsonSchema)]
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
        let tile_set = session.tile_set(id)?;
        let mut faults = Vec::new();
        for (layer, kind, message) in
            [("premises", "status", "reason"), ("nodes", "status", "reason"), ("issues", "kind", "message")]
        {
            let Some(tile_layer) = tile_set.tile_layer(layer) else { continue };
            for (index, (kind, message)) in tile_layer.texts(kind).zip(tile_layer.texts(message)).enumerate() {
                let kind = match layer {
                    "issues" => kind.to_owned(),
                    _ if NOT_SERVED.contains(&kind) => format!("not served: {kind}"),
                    _ => continue,
                };
                faults.push(Fault { kind, message: message.to_owned(), at: tile_layer.position(index), layer, index });
            }
        }
        Ok(faults)
    })
    .await
}

#[derive(Serialize, JsonSchema)]
pub(crate) struct Moved {
    added: Vec<Vec<Position>>,
    removed: Vec<Vec<Position>>,
}

/// The routes that differ from those of the design `before`.
#[tauri::command]
pub(crate) async fn moved(app: AppHandle, id: Id, before: Id) -> Result<Moved> {
    in_background(app, move |_, session| {
        let (now, before) = (session.tile_set(id)?, session.tile_set(before)?);
        let (added, removed) = rayon::join(|| now.routes_not_in(&before), || before.routes_not_in(&now));
        Ok(Moved { added, removed })
    })
    .await
}

#[derive(Serialize, JsonSchema)]
pub(crate) struct Compared {
    id: Id,
    added: Changes,
    removed: Changes,
}

#[tauri::command]
pub(crate) async fn compare(app: AppHandle, id: Id, baseline: Id) -> Result<Compared> {
    in_background(app, move |_, session| {
        let difference = session.design(id)?.difference_from(&*session.design(baseline)?)?;
        let (id, _) = session.show(Slot::Difference, TileSet::new(difference.layers));
        Ok(Compared { id, added: difference.added, removed: difference.removed })
    })
    .await
}
