use std::collections::HashMap;

use geojson::JsonObject;
use serde_json::Value as Json;

use crate::{Column, ColumnKind, Layer, Value};

/// Gathers free-form properties into columns.
#[derive(Default)]
pub(super) struct Table {
    positions: HashMap<String, usize>,
    /// The name of each column, and the narrowest type of its values so far.
    columns: Vec<(String, Option<ColumnKind>)>,
}

impl Table {
    pub(super) fn width(&self) -> usize {
        self.columns.len()
    }

    /// Adds a column that the file lists. It is widened if a value does not fit.
    pub(super) fn declare(&mut self, name: &str, kind: ColumnKind) {
        self.positions.entry(name.to_owned()).or_insert_with(|| {
            self.columns.push((name.to_owned(), Some(kind)));
            self.columns.len() - 1
        });
    }

    pub(super) fn row(&mut self, properties: JsonObject) -> Vec<Value> {
        let mut row = vec![Value::Null; self.width()];
        for (name, json) in properties {
            let position = *self.positions.entry(name).or_insert_with_key(|name| {
                self.columns.push((name.clone(), None));
                row.push(Value::Null);
                row.len() - 1
            });
            let (value, kind) = match json {
                Json::Null => continue,
                Json::Bool(flag) => (flag.into(), ColumnKind::Boolean),
                Json::Number(number) if number.is_i64() => (number.as_i64().into(), ColumnKind::Integer),
                Json::Number(number) if number.is_f64() => (number.as_f64().into(), ColumnKind::Real),
                Json::String(text) => (text.into(), ColumnKind::Text),
                other => (other.to_string().into(), ColumnKind::Text),
            };
            let widest = &mut self.columns[position].1;
            *widest = Some(match (widest.unwrap_or(kind), kind) {
                (known, new) if known == new => known,
                (ColumnKind::Integer | ColumnKind::Real, ColumnKind::Integer | ColumnKind::Real) => ColumnKind::Real,
                _ => ColumnKind::Text,
            });
            row[position] = value;
        }
        row
    }

    /// Gives every feature all columns, and every value its column's type.
    pub(super) fn finish(self, layer: &mut Layer) {
        let column =
            |(name, kind): (String, Option<ColumnKind>)| Column { name, kind: kind.unwrap_or(ColumnKind::Text) };
        layer.columns = self.columns.into_iter().map(column).collect();
        for feature in &mut layer.features {
            feature.widen(layer.columns.len());
            for (value, column) in feature.values.iter_mut().zip(&layer.columns) {
                match (&*value, column.kind) {
                    (Value::Null | Value::Text(_), _) => {}
                    (Value::Integer(number), ColumnKind::Real) => *value = Value::Real(*number as f64),
                    (_, ColumnKind::Text) => *value = Value::Text(value.to_string()),
                    _ => {}
                }
            }
        }
    }
}
