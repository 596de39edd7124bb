//! Layers made ready for the map, and served as vector tiles so that a city draws as fast as a village.

mod coverage;
mod encode;
mod lens;
mod marks;
mod moved;
mod relief;
mod sheet;
mod tile;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rayon::prelude::*;
use spanwright_gis::Layer;
use spanwright_planner::{Design, Inputs, Role};

pub(crate) use coverage::coverage;
use marks::Styled;
pub(crate) use relief::{read_terrain, relief};
pub(crate) use sheet::{Position, Row, Sheet};
pub(crate) use tile::Tile;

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
pub(crate) struct Atlas {
    sheets: Vec<Sheet>,
}

impl Atlas {
    pub(crate) fn new(layers: Vec<Layer>) -> Self {
        Self::of_layers(layers.len(), &Arc::new(layers), |layers, index| &layers[index])
    }

    pub(crate) fn of_design(design: &Arc<Design>) -> Self {
        Self::of_layers(design.layers.len(), design, |design, index| &design.layers[index])
    }

    fn of_layers<T: Send + Sync + 'static>(count: usize, holder: &Arc<T>, get: fn(&T, usize) -> &Layer) -> Self {
        let sheet = |index: usize| {
            let layer = get(holder, index);
            // A building keeps its row in every design.
            let is_keyed = layer.name != "premises";
            Sheet::new(&layer.name, Arc::new(Within(holder.clone(), index, get)), Styled::of_design(layer), is_keyed)
        };
        Self { sheets: (0..count).into_par_iter().map(sheet).collect() }
    }

    /// Each layer is named by its role. `road_names` is the column that labels the roads.
    pub(crate) fn of_inputs(inputs: &Arc<Inputs>, roles: &[Role], road_names: Option<&str>) -> Self {
        static NOTHING: std::sync::LazyLock<Layer> =
            std::sync::LazyLock::new(|| Layer::new("", spanwright_gis::Shape::Table, None, &[]));
        let sheet = |&role: &Role| {
            let layer = inputs.layer(role)?;
            let names = road_names.filter(|_| role == Role::Roads).and_then(|name| layer.find_column(name));
            let holder = Within(inputs.clone(), role, |inputs, role| inputs.layer(role).unwrap_or(&NOTHING));
            Some(Sheet::new(&role.to_string(), Arc::new(holder), Styled::of_input(names), false))
        };
        Self { sheets: roles.par_iter().filter_map(sheet).collect() }
    }

    pub(crate) fn sheets(&self) -> &[Sheet] {
        &self.sheets
    }

    pub(crate) fn sheet(&self, name: &str) -> Option<&Sheet> {
        self.sheets.iter().find(|sheet| sheet.name() == name)
    }

    /// West, south, east and north.
    pub(crate) fn bounds(&self) -> Option<[f64; 4]> {
        let boxes = self.sheets.iter().filter_map(Sheet::bounds);
        let sides = boxes.map(|rect| [rect.min().x, rect.min().y, rect.max().x, rect.max().y]);
        sides.reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])])
    }

    pub(crate) fn contents(&self) -> BTreeMap<String, BTreeSet<String>> {
        let drawn = self.sheets.par_iter().filter(|sheet| sheet.is_drawn());
        drawn.map(|sheet| (sheet.name().to_owned(), sheet.labels().into_iter().map(String::from).collect())).collect()
    }

    fn shown_in(&self, tile: Tile) -> impl ParallelIterator<Item = &Sheet> {
        let is_too_far =
            move |sheet: &Sheet| FROM_ZOOM.iter().any(|&(name, zoom)| name == sheet.name() && tile.z < zoom);
        self.sheets.par_iter().filter(move |sheet| sheet.is_drawn() && !is_too_far(sheet))
    }

    pub(crate) fn tile(&self, tile: Tile) -> Vec<u8> {
        self.shown_in(tile).map(|sheet| sheet.tile(tile)).collect::<Vec<_>>().concat()
    }

    /// Two atlases whose tile has the same digest look the same in it.
    pub(crate) fn digest(&self, tile: Tile) -> u32 {
        (self.shown_in(tile).map(|sheet| sheet.digest(tile)).reduce(|| 0, u64::wrapping_add) >> 32) as u32
    }
}

#[cfg(test)]
mod tests;
