use spanwright_gis::ColumnKind::{Boolean, Integer, Text};
use spanwright_gis::{Crs, Layer, Shape, Value};

use super::plant::PlantView;
use super::point;
use crate::ftth::model::{Model, Town};
use crate::ftth::network::Tree;

/// `sites` are the hubs as the user gave them; `demands` has one for each hub of the town.
pub(in crate::ftth) fn hubs(town: &Town, sites: &Layer, demands: &[u64], crs: &Crs) -> Layer {
    let columns = [("id", Integer), ("node", Integer), ("demand", Integer), ("proposed", Boolean)];
    let mut layer = Layer::new("hubs", Shape::Point, Some(crs.clone()), &columns);
    layer.add_user_columns(&sites.columns);
    for (index, hub) in town.hubs.iter().enumerate() {
        let mut values = vec![
            hub.id().into(),
            (hub.node + 1).into(),
            demands.get(index).copied().into(),
            hub.feature.is_none().into(),
        ];
        values.extend(hub.feature.into_iter().flat_map(|feature| sites.features[feature].values.iter().cloned()));
        values.resize(layer.columns.len(), Value::Null);
        layer.push(Some(point(town, hub.node)), values);
    }
    layer
}

pub(super) fn demands(model: &Model, tree: &Tree) -> Vec<u64> {
    let mut demands = vec![0; model.town.hubs.len()];
    for (_, customer, _) in tree.served(model) {
        demands[tree.place(customer.door).hub as usize] += u64::from(customer.demand);
    }
    demands
}

/// Adds each hub's ports in use and its label, after the user's own columns so that those keep their names.
pub(super) fn add_ports(layer: &mut Layer, view: &PlantView) {
    let mut ports = vec![0; layer.features.len()];
    for cabinet in &view.schedule.plant.cabinets {
        ports[view.tree.place(cabinet.node).hub as usize] += cabinet.fibres;
    }
    layer
        .add_user_columns(&Layer::new("", Shape::Table, None, &[("ports_used", Integer), ("hub_label", Text)]).columns);
    for ((hub, ports), label) in layer.features.iter_mut().zip(ports).zip(&view.schedule.labels.hubs) {
        hub.values.extend([ports.into(), label.as_str().into()]);
    }
}
