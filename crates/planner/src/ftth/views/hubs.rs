//! The layer `hubs`.

use geo::{Coord, Point};
use spanwright_gis::ColumnKind::{Boolean, Integer, Text};
use spanwright_gis::{Column, Crs, Layer, Shape, Value};
use spanwright_network::fibre::Owner;

use super::NetworkView;
use super::columns::{add_column, add_optional, add_phases};
use crate::ftth::model::Town;

/// The user's columns, and their values for each row of a layer of ours.
pub(super) struct UserData<'a> {
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<std::borrow::Cow<'a, [Value]>>,
}

impl<'a> UserData<'a> {
    /// `sites` are the hubs as the user gave them.
    pub(super) fn of_hubs(town: &Town, sites: &'a Layer) -> Self {
        let row = |feature: Option<usize>| feature.map_or(&[][..], |feature| &sites.features[feature].values).into();
        Self { columns: sites.columns.clone(), rows: town.hubs.iter().map(|hub| row(hub.feature)).collect() }
    }
}

fn layer(hubs: impl Iterator<Item = (Coord, [Value; 4])>, theirs: &UserData, crs: &Crs) -> Layer {
    let columns = [("id", Integer), ("node", Integer), ("demand", Integer), ("proposed", Boolean)];
    let mut layer = Layer::new("hubs", Shape::Point, Some(crs.clone()), &columns);
    layer.add_user_columns(&theirs.columns);
    for (index, (at, own)) in hubs.enumerate() {
        let theirs = theirs.rows.get(index).map_or(&[][..], |row| row);
        let mut values = [&own[..], theirs].concat();
        values.resize(layer.columns.len(), Value::Null);
        layer.push(Some(Point(at).into()), values);
    }
    layer
}

/// The hubs before solving.
pub(in crate::ftth) fn surveyed_hubs(town: &Town, sites: &Layer, crs: &Crs) -> Layer {
    let hubs = town.hubs.iter().map(|hub| {
        (town.graph.at(hub.node), [hub.id.into(), (hub.node + 1).into(), Value::Null, hub.is_proposed.into()])
    });
    layer(hubs, &UserData::of_hubs(town, sites), crs)
}

impl NetworkView<'_> {
    pub(super) fn hubs(self, theirs: &UserData) -> Layer {
        let (network, measures) = (self.network(), self.measures());
        let hubs = network.hubs.iter().map(|hub| {
            let demand = measures.loads[hub.node].demand();
            (network.at(hub.node), [hub.id.into(), (hub.node + 1).into(), demand.into(), hub.is_proposed.into()])
        });
        let mut layer = layer(hubs, theirs, self.crs);
        if network.is_pon {
            let mut ports = vec![0_u32; network.hubs.len()];
            for (joint, purpose) in network.joints.iter().zip(&measures.purposes) {
                if let Owner::Hub(hub) = joint.from.owner {
                    ports[hub] += u32::from(purpose.is_some());
                }
            }
            add_column(&mut layer, ("ports_used", Integer), ports.into_iter());
        }
        add_column(&mut layer, ("hub_label", Text), network.hubs.iter().map(|hub| hub.label.as_str()));
        if let Some(phasing) = self.phasing {
            let is_built = |node: usize| measures.built_loads[node].demand() > 0;
            add_phases(
                &mut layer,
                network.hubs.iter().map(|hub| Some(if is_built(hub.node) { 0 } else { phasing.at(hub.node) })),
            );
        }
        add_optional(&mut layer, ("hub_limit", Integer), network.hubs.iter().map(|hub| hub.capacity));
        layer
    }
}
