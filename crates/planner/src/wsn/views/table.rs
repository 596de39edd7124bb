//! Layers without geometry.

use spanwright_gis::{ColumnKind, Layer, Shape, Value};

pub(super) fn table(name: &str, columns: &[(&str, ColumnKind)], rows: impl Iterator<Item = Vec<Value>>) -> Layer {
    let mut layer = Layer::new(name, Shape::Table, None, columns);
    rows.for_each(|values| layer.push(None, values));
    layer
}
