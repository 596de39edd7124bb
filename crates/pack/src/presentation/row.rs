//! Reading a design's layers by the names of their columns. What is missing reads as empty.

use spanwright_files::{Feature, Layer, Value};

#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    layer: &'a Layer,
    pub(crate) feature: &'a Feature,
}

pub(crate) fn named<'a>(layers: &'a [Layer], name: &str) -> Option<&'a Layer> {
    layers.iter().find(|layer| layer.name == name)
}

/// None if there is no such layer.
pub(crate) fn rows<'a>(layers: &'a [Layer], name: &str) -> impl Iterator<Item = Row<'a>> + use<'a> {
    named(layers, name).into_iter().flat_map(Layer::rows)
}

pub(crate) trait Rows {
    fn rows(&self) -> impl Iterator<Item = Row<'_>>;
    fn has_column(&self, name: &str) -> bool;
}

impl Rows for Layer {
    fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.features.iter().map(move |feature| Row { layer: self, feature })
    }

    fn has_column(&self, name: &str) -> bool {
        self.columns.iter().any(|column| column.name == name)
    }
}

impl<'a> Row<'a> {
    pub(crate) fn get(self, column: &str) -> &'a Value {
        let position = self.layer.columns.iter().position(|known| known.name == column);
        position.and_then(|position| self.feature.values.get(position)).unwrap_or(&Value::Null)
    }

    pub(crate) fn text(self, column: &str) -> &'a str {
        if let Value::Text(text) = self.get(column) { text } else { "" }
    }

    pub(crate) fn number(self, column: &str) -> Option<f64> {
        self.get(column).number().ok()?
    }

    /// 0 if it is empty, which no id is.
    pub(crate) fn whole(self, column: &str) -> u32 {
        self.number(column).unwrap_or_default() as u32
    }
}
