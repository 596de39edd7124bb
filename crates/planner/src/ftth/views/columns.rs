//! Adding columns to a layer that has its rows.

use spanwright_gis::ColumnKind::{Boolean, Integer, Text};
use spanwright_gis::{Column, ColumnKind, Layer, Value};
use spanwright_network::fibre::Mark;

/// Those that a layer has only if some row needs them.
pub(super) const OPTIONAL: [&str; 18] = [
    "by_hand",
    "phase",
    "road_class",
    "surface",
    "own_price",
    "fee",
    "pieces",
    "private",
    "overhead",
    "new_poles",
    "leads_in",
    "ends_at",
    "bundle",
    "built_tubes",
    "crossed_m",
    "businesses",
    "built_homes",
    "revenue",
];

/// It gives way to a column of the user's with its name.
pub(super) fn add_column(
    layer: &mut Layer,
    (name, kind): (&str, ColumnKind),
    values: impl Iterator<Item: Into<Value>>,
) {
    layer.add_user_columns(&[Column { name: name.to_owned(), kind }]);
    layer.features.iter_mut().zip(values).for_each(|(feature, value)| feature.values.push(value.into()));
}

/// Unless it would be empty.
pub(super) fn add_optional<T: Into<Value>>(
    layer: &mut Layer,
    column: (&str, ColumnKind),
    values: impl Iterator<Item = Option<T>> + Clone,
) {
    if values.clone().any(|value| value.is_some()) {
        add_column(layer, column, values.map(|value| value.map_or(Value::Null, Into::into)));
    }
}

pub(super) fn add_marks(layer: &mut Layer, marks: impl Iterator<Item = Mark> + Clone) {
    add_column(layer, ("state", Text), marks.clone().map(|mark| mark.state));
    add_optional(layer, ("by_hand", Boolean), marks.clone().map(|mark| mark.by_hand.then_some(true)));
    add_optional(layer, ("origin", Text), marks.map(|mark| mark.origin.name()));
}

/// A user's own column of that name gives way, as it does to the first columns.
pub(super) fn add_phases(layer: &mut Layer, phases: impl Iterator<Item = Option<u32>>) {
    let theirs = layer.columns.iter().position(|column| column.name.eq_ignore_ascii_case("phase"));
    let theirs = theirs.map(|at| (at, layer.columns[at].clone()));
    layer.columns.push(Column { name: "phase".to_owned(), kind: Integer });
    if let Some((at, column)) = theirs {
        layer.add_user_columns(&[column]);
        layer.columns.swap_remove(at);
    }
    layer.features.iter_mut().zip(phases).for_each(|(feature, phase)| feature.values.push(phase.into()));
}
