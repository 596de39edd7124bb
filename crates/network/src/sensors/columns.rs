//! What a design stores so that its nodes last, and how that is told from the user's own columns.

use geo::{Coord, Point};
use spanwright_files::ColumnKind::{Boolean, Integer, Real, Text};
use spanwright_files::{Column, ColumnKind, Crs, Layer, Shape, Value};

use crate::{Revision, State, named};

pub(super) const DELETED_SITES: &str = "deleted_sites";

/// The columns of `nodes` that come before the user's own.
pub const NODE_COLUMNS: [(&str, ColumnKind); 24] = [
    ("id", Integer),
    ("role", Text),
    ("feature", Integer),
    ("antenna_m", Real),
    ("tx_dbm", Real),
    ("unit_price", Real),
    ("status", Text),
    ("reason", Text),
    ("hops", Integer),
    ("gateway", Integer),
    ("route", Text),
    ("delivery", Real),
    ("delay_ms", Real),
    ("lifetime", Real),
    ("sensors", Integer),
    ("cut_off", Integer),
    ("lacks_db", Real),
    ("routes", Integer),
    ("battery_days", Real),
    ("queue_load", Real),
    ("duty_percent", Real),
    ("antenna_dbi", Real),
    ("rx_dbm", Real),
    ("chosen", Boolean),
];
/// Those that come after. Released designs gave these names to the user's columns, so ours give way by a prefix.
const LASTING: [(&str, ColumnKind); 4] =
    [("label", Text), ("state", Text), ("by_hand", Boolean), ("sensor_limit", Integer)];
const PREFIX: &str = "node_";

/// What a node carries from one design to the next.
pub struct Lasting {
    pub label: String,
    pub state: State,
    pub is_by_hand: bool,
    pub sensor_limit: Option<u32>,
}

/// Completes the layer `nodes`. A row without a position has nothing that lasts.
pub fn add_lasting_columns(nodes: &mut Layer, rows: impl IntoIterator<Item = Option<Lasting>>) {
    for (name, kind) in LASTING {
        let mut name = name.to_owned();
        while nodes.columns.iter().any(|column| column.name.eq_ignore_ascii_case(&name)) {
            name.insert_str(0, PREFIX);
        }
        nodes.columns.push(Column { name, kind });
    }
    for (feature, row) in nodes.features.iter_mut().zip(rows) {
        let values =
            row.map(|row| [row.label.into(), row.state.into(), row.is_by_hand.into(), row.sensor_limit.into()]);
        feature.values.extend(values.unwrap_or_default());
    }
}

/// Where `nodes` has each of the lasting columns.
pub(super) fn lasting_columns(nodes: &Layer, layers: &[Layer]) -> [Option<usize>; 4] {
    let last_named = |name| nodes.columns.iter().rposition(|column| column.name.trim_start_matches(PREFIX) == name);
    let found = LASTING.map(|(name, _)| last_named(name));
    let is_older = named(layers, Revision::TABLE).is_none() && found.contains(&None) && last_named("status").is_some();
    if is_older { [None; 4] } else { found }
}

/// The places of the columns of `nodes` that are the user's own.
pub fn user_columns(nodes: &Layer, layers: &[Layer]) -> Vec<usize> {
    let lasting = lasting_columns(nodes, layers);
    let is_ours =
        |at: usize| lasting.contains(&Some(at)) || NODE_COLUMNS.iter().any(|own| own.0 == nodes.columns[at].name);
    (0..nodes.columns.len()).filter(|&at| !is_ours(at)).collect()
}

/// A node's name, from its values in the user's columns. Numbers are no part of it, as they may be its coordinates.
pub fn name_of<'a>(values: impl Iterator<Item = &'a Value>) -> String {
    let texts = values.filter(|value| matches!(value, Value::Text(_)) && value.number().is_err());
    texts.filter_map(Value::text).collect::<Vec<_>>().join("\n")
}

/// The layer of the sites where a node was deleted by hand, if there are any.
pub fn deleted_sites(places: &[Coord], crs: &Crs) -> Option<Layer> {
    let mut layer = Layer::new(DELETED_SITES, Shape::Point, Some(crs.clone()), &[("id", Integer)]);
    for (index, &at) in places.iter().enumerate() {
        layer.push(Some(Point(at).into()), vec![(index + 1).into()]);
    }
    (!places.is_empty()).then_some(layer)
}
