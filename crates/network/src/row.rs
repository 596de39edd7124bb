//! Reading a design's layers by the names of their columns. What is missing reads as empty.

use geo::{Coord, Geometry};
use spanwright_files::{Feature, Layer, Value};

/// A feature with its layer.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub layer: &'a Layer,
    pub index: usize,
}

pub fn named<'a>(layers: &'a [Layer], name: &str) -> Option<&'a Layer> {
    layers.iter().find(|layer| layer.name == name)
}

/// None if there is no such layer.
pub fn rows<'a>(layers: &'a [Layer], name: &str) -> impl Iterator<Item = Row<'a>> + use<'a> {
    named(layers, name).into_iter().flat_map(Row::all)
}

impl<'a> Row<'a> {
    pub fn all(layer: &'a Layer) -> impl Iterator<Item = Self> {
        (0..layer.features.len()).map(move |index| Self { layer, index })
    }

    pub fn feature(self) -> &'a Feature {
        &self.layer.features[self.index]
    }

    pub fn get(self, column: &str) -> &'a Value {
        let position = self.layer.columns.iter().position(|known| known.name == column);
        position.and_then(|position| self.feature().values.get(position)).unwrap_or(&Value::Null)
    }

    pub fn text(self, column: &str) -> &'a str {
        if let Value::Text(text) = self.get(column) { text.trim() } else { "" }
    }

    pub fn number(self, column: &str) -> Option<f64> {
        self.get(column).number().ok()?
    }

    pub fn count(self, column: &str) -> Option<u32> {
        match *self.get(column) {
            Value::Integer(number) => number.try_into().ok(),
            ref other => other.count().ok()?,
        }
    }

    /// 0 if it is empty, which no id is.
    pub fn whole(self, column: &str) -> u32 {
        self.count(column).unwrap_or_default()
    }

    pub fn flag(self, column: &str) -> bool {
        self.get(column).flag() == Ok(Some(true))
    }

    pub fn position(self) -> Option<Coord> {
        match &self.feature().geometry {
            Some(Geometry::Point(point)) => Some(point.0),
            _ => self.feature().position(),
        }
    }
}
