//! Layers made ready for the map, and served as vector tiles so that a city draws as fast as a village.

mod encode;
mod relief;
mod sheet;
mod tile;

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use spanwright_gis::Layer;

pub(crate) use relief::{read_terrain, relief};
pub(crate) use sheet::{Position, Row, Sheet};
pub(crate) use tile::Tile;

use crate::failure::Result;

/// The page draws no drops from further away.
const DROPS_FROM_ZOOM: u8 = 14;

/// The layers that the map shows as one source.
pub(crate) struct Atlas {
    sheets: Vec<Sheet>,
}

impl Atlas {
    pub(crate) fn new(layers: Vec<Layer>) -> Result<Self> {
        Ok(Self { sheets: layers.into_par_iter().map(Sheet::new).collect::<Result<_>>()? })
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
        let drawn = self.sheets.iter().filter(|sheet| sheet.bounds().is_some());
        drawn.map(|sheet| (sheet.name().to_owned(), sheet.labels().into_iter().map(String::from).collect())).collect()
    }

    pub(crate) fn tile(&self, tile: Tile) -> Vec<u8> {
        let shown = self.sheets.iter().filter(|sheet| sheet.name() != "drops" || tile.z >= DROPS_FROM_ZOOM);
        shown.flat_map(|sheet| sheet.tile(tile)).collect()
    }
}

#[cfg(test)]
mod tests;
