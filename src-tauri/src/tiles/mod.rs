//! Layers made ready for the map, and served as vector tiles so that a city draws as fast as a village.

mod encode;
mod sheet;
mod tile;

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use spanwright_gis::Layer;

pub(crate) use sheet::{Position, Row, Sheet};
pub(crate) use tile::Tile;

use crate::failure::Result;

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

    pub(crate) fn contents(&self) -> BTreeMap<String, BTreeSet<String>> {
        let drawn = self.sheets.iter().filter(|sheet| sheet.bounds().is_some());
        drawn.map(|sheet| (sheet.name().to_owned(), sheet.labels().into_iter().map(String::from).collect())).collect()
    }

    pub(crate) fn tile(&self, tile: Tile) -> Vec<u8> {
        self.sheets.iter().flat_map(|sheet| sheet.tile(tile)).collect()
    }
}

#[cfg(test)]
mod tests;
