//! Layers made ready for the map, and served as vector tiles so that a city draws as fast as a village.

mod coverage;
mod encode;
mod marks;
mod moved;
mod projection;
mod relief;
mod tile;
mod tile_layer;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rayon::prelude::*;
use spanwright_gis::Layer;
use spanwright_planner::{Design, Inputs, Role};

pub(crate) use coverage::coverage;
use marks::Styled;
pub(crate) use relief::read_terrain;
pub use relief::relief;
pub use tile::Tile;
pub use tile_layer::Row;
pub(crate) use tile_layer::{Position, TileLayer};

/// The page draws these layers from this zoom on, and the others at any.
const FROM_ZOOM: [(&str, u8); 6] =
    [("drops", 14), ("terminals", 15), ("closures", 16), ("chambers", 16), ("cables", 16), ("permits", u8::MAX)];

/// A layer inside something that is shared.
struct Within<T, K>(Arc<T>, K, fn(&T, K) -> &Layer);

impl<T, K: Copy> AsRef<Layer> for Within<T, K> {
    fn as_ref(&self) -> &Layer {
        self.2(&self.0, self.1)
    }
}

/// The layers that the map shows as one source.
pub(crate) struct TileSet {
    tile_layers: Vec<TileLayer>,
}

impl TileSet {
    pub(crate) fn new(layers: Vec<Layer>) -> Self {
        Self::of_layers(layers.len(), &Arc::new(layers), |layers, index| &layers[index])
    }

    pub(crate) fn of_design(design: &Arc<Design>) -> Self {
        Self::of_layers(design.layers.len(), design, |design, index| &design.layers[index])
    }

    fn of_layers<T: Send + Sync + 'static>(count: usize, holder: &Arc<T>, get: fn(&T, usize) -> &Layer) -> Self {
        let tile_layer = |index: usize| {
            let layer = get(holder, index);
            // A building keeps its row in every design.
            let is_keyed = layer.name != "premises";
            TileLayer::new(
                &layer.name,
                Arc::new(Within(holder.clone(), index, get)),
                Styled::of_design(layer),
                is_keyed,
            )
        };
        Self { tile_layers: (0..count).into_par_iter().map(tile_layer).collect() }
    }

    /// Each layer is named by its role. `road_names` is the column that labels the roads.
    pub(crate) fn of_inputs(inputs: &Arc<Inputs>, roles: &[Role], road_names: Option<&str>) -> Self {
        static NOTHING: std::sync::LazyLock<Layer> =
            std::sync::LazyLock::new(|| Layer::new("", spanwright_gis::Shape::Table, None, &[]));
        let tile_layer = |&role: &Role| {
            let layer = inputs.layer(role)?;
            let names = road_names.filter(|_| role == Role::Roads).and_then(|name| layer.find_column(name));
            let holder = Within(inputs.clone(), role, |inputs, role| inputs.layer(role).unwrap_or(&NOTHING));
            Some(TileLayer::new(&role.to_string(), Arc::new(holder), Styled::of_input(names), false))
        };
        Self { tile_layers: roles.par_iter().filter_map(tile_layer).collect() }
    }

    pub(crate) fn tile_layers(&self) -> &[TileLayer] {
        &self.tile_layers
    }

    pub(crate) fn tile_layer(&self, name: &str) -> Option<&TileLayer> {
        self.tile_layers.iter().find(|tile_layer| tile_layer.name() == name)
    }

    /// West, south, east and north.
    pub(crate) fn bounds(&self) -> Option<[f64; 4]> {
        let boxes = self.tile_layers.iter().filter_map(TileLayer::bounds);
        let sides = boxes.map(|rect| [rect.min().x, rect.min().y, rect.max().x, rect.max().y]);
        sides.reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])])
    }

    pub(crate) fn contents(&self) -> BTreeMap<String, BTreeSet<String>> {
        let drawn = self.tile_layers.par_iter().filter(|tile_layer| tile_layer.is_drawn());
        drawn
            .map(|tile_layer| {
                (tile_layer.name().to_owned(), tile_layer.labels().into_iter().map(String::from).collect())
            })
            .collect()
    }

    fn shown_in(&self, tile: Tile) -> impl ParallelIterator<Item = &TileLayer> {
        let is_too_far = move |tile_layer: &TileLayer| {
            FROM_ZOOM.iter().any(|&(name, zoom)| name == tile_layer.name() && tile.z < zoom)
        };
        self.tile_layers.par_iter().filter(move |tile_layer| tile_layer.is_drawn() && !is_too_far(tile_layer))
    }

    pub(crate) fn tile(&self, tile: Tile) -> Vec<u8> {
        self.shown_in(tile).map(|tile_layer| tile_layer.tile(tile)).collect::<Vec<_>>().concat()
    }

    /// Two sets whose tile has the same digest look the same in it.
    pub(crate) fn digest(&self, tile: Tile) -> u32 {
        (self.shown_in(tile).map(|tile_layer| tile_layer.digest(tile)).reduce(|| 0, u64::wrapping_add) >> 32) as u32
    }
}

#[cfg(test)]
mod tests;
