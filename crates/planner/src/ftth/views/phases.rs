//! The column `phase` of each layer of things that are built.

use std::collections::HashMap;

use spanwright_gis::{Column, ColumnKind, Layer, Value};

use crate::ftth::bill::Part;
use crate::ftth::model::Model;
use crate::ftth::network::Network;
use crate::ftth::network::plant::Schedule;
use crate::ftth::rollout::Phasing;

pub(super) fn add_column(
    layer: &mut Layer,
    (model, network, schedule): (&Model, &Network, Option<&Schedule>),
    phasing: &Phasing,
) {
    let nodes = |name: &str| -> Vec<Option<Part>> {
        let node = |values: &[Value]| Some(Part::Route(values[layer.find_column(name)?].count().ok()?? - 1));
        layer.features.iter().map(|feature| node(&feature.values)).collect()
    };
    let rows = |part: fn(usize) -> Part| (0..layer.features.len()).map(|index| Some(part(index))).collect();
    let parts: Vec<Option<Part>> = match (layer.name.as_str(), schedule) {
        ("trenches", _) => nodes("to_node"),
        ("hubs", _) => nodes("node"),
        ("drops", _) => network.tree.served(model).map(|(index, ..)| Some(Part::Customer(index))).collect(),
        ("premises", _) => {
            let mut parts = vec![None; layer.features.len()];
            network
                .tree
                .served(model)
                .for_each(|(index, customer, _)| parts[customer.premise] = Some(Part::Customer(index)));
            parts
        }
        ("cabinets", _) => rows(Part::Housing),
        ("cabinet_areas", _) => rows(Part::Cabinet),
        ("cables", _) => rows(Part::Cable),
        ("closures", _) => rows(Part::Closure),
        ("chambers", _) => rows(Part::Chamber),
        ("terminals", Some(schedule)) => {
            schedule.plant.terminals.iter().map(|terminal| Some(Part::Cabinet(terminal.cabinet))).collect()
        }
        ("splitters", Some(schedule)) => {
            // A splitter's label starts with that of its cabinet, as H1-C03-S2 and H1-C03-T012-S1 do.
            let cabinets: HashMap<&str, usize> = schedule.labels.cabinets.iter().map(String::as_str).zip(0..).collect();
            let cabinet = |label: &str| cabinets.get(&label[..label.match_indices('-').nth(1)?.0]).copied();
            schedule.wiring.splitters.iter().map(|splitter| cabinet(&splitter.label).map(Part::Cabinet)).collect()
        }
        _ => return,
    };
    // A user's own column of that name gives way, as it does to the others.
    let theirs = layer.columns.iter().position(|column| column.name.eq_ignore_ascii_case("phase"));
    let theirs = theirs.map(|at| (at, layer.columns[at].clone()));
    layer.columns.push(Column { name: "phase".to_owned(), kind: ColumnKind::Integer });
    if let Some((at, column)) = theirs {
        layer.add_user_columns(&[column]);
        layer.columns.swap_remove(at);
    }
    for (feature, part) in layer.features.iter_mut().zip(parts) {
        feature.values.push(part.map(|part| phasing.of(part)).into());
    }
}
