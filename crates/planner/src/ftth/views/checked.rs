//! The layers and the figures of a network that was read, with all that its layers held besides.

use rustc_hash::{FxHashMap, FxHashSet};
use spanwright_gis::{Column, Crs, Layer, Value};
use spanwright_network::fibre::{DELETED_DROP, Kind, Reading, last_column, premise_ids};
use spanwright_network::{Row, named};

use super::columns::{OPTIONAL, add_column};
use super::{Building, Drawing, FtthFigures, NetworkView, Surroundings, UserData, premises, remarks};
use crate::design::Bill;
use crate::ftth::model::{LeftOut, Status};
use crate::ftth::network::Billing;
use crate::ftth::rollout::Rollout;

pub(in crate::ftth) struct Checked {
    pub(in crate::ftth) layers: Vec<Layer>,
    pub(in crate::ftth) figures: FtthFigures,
    pub(in crate::ftth) notes: Vec<String>,
}

/// `stored` are the layers that it was read from. With `keeps_phases`, each building stays in its phase.
pub(in crate::ftth) fn checked(
    (billing, bill): (Billing, &Bill),
    (reading, stored): (&Reading, &[Layer]),
    keeps_phases: bool,
    crs: &Crs,
) -> Checked {
    let (network, rollout) = (billing.network, Rollout::new(billing, keeps_phases));
    let view = NetworkView { billing, phasing: rollout.phasing.as_ref(), crs };
    let none = Layer::new("", spanwright_gis::Shape::Table, None, &[]);
    let [hubs, premises] = ["hubs", "premises"].map(|name| named(stored, name).unwrap_or(&none));

    let leading = premises::COLUMNS.map(|(name, _)| name);
    let leading = &leading[..leading.len() - if network.is_pon { 0 } else { 4 }];
    let theirs = user_data(premises, leading, &["cost_per_home"]);
    let (ids, verdicts) = (premise_ids(premises), verdicts(billing, reading, premises));
    let buildings = Row::all(premises).map(|row| Building {
        id: ids[row.index],
        at: row.position(),
        demand: row.count("demand").unwrap_or(1),
        left_out: verdicts[row.index].as_ref(),
        merged_into: row.count("merged_into"),
        values: &theirs.rows[row.index],
    });
    let around = Surroundings {
        hubs: user_data(hubs, &["id", "node", "demand", "proposed"], &["ports_used", "hub_label", "hub_limit"]),
        buildings: buildings.collect(),
        columns: &theirs.columns,
        footprints: vec![(None, None); network.drops.len()],
        outlines: named(stored, "cabinet_areas"),
        has_revenues: network.drops.iter().any(|drop| drop.revenue.is_some()),
    };
    let Drawing { mut layers, tables, figures } = view.draw((bill, &rollout), &around);
    for layer in &mut layers {
        let rows: Vec<usize> = match &*layer.name {
            "trenches" => reading.route_rows.clone(),
            "drops" => reading.drop_rows.clone(),
            // The reader keeps their order, and adds its own at the end.
            name if name == "cables" || Kind::ALL.iter().any(|kind| kind.layer() == name) => {
                (0..layer.features.len()).collect()
            }
            _ => continue,
        };
        if let Some(stored) = named(stored, &layer.name) {
            carry_columns(layer, stored, &rows);
        }
    }
    layers.extend(tables);
    Checked { layers, notes: remarks::of_phases(billing.catalogue.settings, &figures).into_iter().collect(), figures }
}

/// The columns of a layer but ours: those that come first, the phase, and those that come after the user's.
fn user_data<'a>(layer: &Layer, leading: &[&str], trailing: &[&str]) -> UserData<'a> {
    let trailing: Vec<String> = trailing.iter().map(|name| last_column(layer, name)).collect();
    let has_phases = Row::all(layer).all(|row| matches!(row.get("phase"), Value::Null | Value::Integer(_)));
    let is_ours = |column: &Column| {
        leading.contains(&&*column.name) || trailing.contains(&column.name) || (column.name == "phase" && has_phases)
    };
    let places: Vec<usize> = (0..layer.columns.len()).filter(|&at| !is_ours(&layer.columns[at])).collect();
    let row = |values: &[Value]| places.iter().map(|&at| values[at].clone()).collect();
    UserData {
        columns: places.iter().map(|&at| layer.columns[at].clone()).collect(),
        rows: layer.features.iter().map(|feature| row(&feature.values)).collect(),
    }
}

/// For each row of `premises`, why it is not connected.
fn verdicts(Billing { network, measures, .. }: Billing, reading: &Reading, premises: &Layer) -> Vec<Option<LeftOut>> {
    let live = network.drops.iter().enumerate().filter(|(_, drop)| drop.demand > 0);
    let drops: FxHashMap<u32, usize> = live.map(|(index, drop)| (drop.premise, index)).collect();
    let deleted: FxHashSet<u32> = reading.deleted_drops.iter().map(|deleted| deleted.0).collect();
    let verdict = |(row, id): (Row, u32)| match drops.get(&id) {
        Some(&drop) => (!measures.serves(network, drop)).then(|| Status::Unreachable.because("No light reaches it")),
        None if deleted.contains(&id) => Some(Status::Excluded.because(DELETED_DROP)),
        None => {
            let stated = Status::ALL.into_iter().find(|status| status.name() == row.text("status"));
            let stated =
                stated.filter(|&status| status != Status::Connected).map(|status| status.because(row.text("reason")));
            Some(stated.unwrap_or_else(|| Status::Unreachable.because("It has no drop")))
        }
    };
    Row::all(premises).zip(premise_ids(premises)).map(verdict).collect()
}

/// Adds the columns that the user added to a stored layer. `rows` has the stored row of each feature.
fn carry_columns(layer: &mut Layer, stored: &Layer, rows: &[usize]) {
    for (at, column) in stored.columns.iter().enumerate() {
        if layer.columns.iter().all(|own| own.name != column.name) && !OPTIONAL.contains(&&*column.name) {
            let value =
                |&row: &usize| stored.features.get(row).map_or(Value::Null, |feature| feature.values[at].clone());
            add_column(layer, (&column.name, column.kind), rows.iter().map(value));
        }
    }
}
