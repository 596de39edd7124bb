use geo::{Coord, LineString, Point};
use spanwright_gis::ColumnKind::{Integer, Real, Text};
use spanwright_gis::{Column, Crs, Layer, Shape, Value};
use spanwright_steiner::Link;

use crate::ftth::model::{LeftOut, Model, Premise, Status};
use crate::ftth::network::Network;
use crate::ftth::rollout::home_costs;
use crate::streets::Obstacle;

const COLUMNS: [(&str, spanwright_gis::ColumnKind); 11] = [
    ("id", Integer),
    ("demand", Integer),
    ("status", Text),
    ("reason", Text),
    ("merged_into", Integer),
    ("hub", Integer),
    ("route_m", Real),
    ("cabinet", Integer),
    ("loss_db", Real),
    ("terminal", Integer),
    ("drop_cable_m", Real),
];

/// Where a drop enters its building.
pub(super) fn wall(model: &Model, drop: &Link) -> Coord {
    model.entry(drop.edge).map(|entry| entry.route.wall).unwrap_or_default()
}

pub(super) fn drops(model: &Model, network: &Network, crs: &Crs) -> Layer {
    let columns = [("premise", Integer), ("node", Integer), ("length_m", Real), ("cost", Real), ("through", Text)];
    let mut layer = Layer::new("drops", Shape::Line, Some(crs.clone()), &columns);
    for (_, customer, drop) in network.tree.served(model) {
        let (Some(entry), way) = (model.entry(drop.edge), model.way(drop.edge)) else { continue };
        let through = entry.route.through.map(Obstacle::name);
        layer.push(
            Some(LineString(entry.points(&model.town.graph)).into()),
            vec![
                (customer.premise + 1).into(),
                (drop.from + 1).into(),
                way.length.into(),
                way.cost().into(),
                through.into(),
            ],
        );
    }
    layer
}

/// A point for each building: where its drop enters, or else its middle.
pub(super) fn premises(
    model: &Model,
    network: &Network,
    verdicts: &[Option<LeftOut>],
    buildings: &Layer,
    crs: &Crs,
) -> Layer {
    let own_columns = COLUMNS.len() - if network.plant.is_some() { 0 } else { 4 };
    let mut layer = Layer::new("premises", Shape::Point, Some(crs.clone()), &COLUMNS[..own_columns]);
    layer.add_user_columns(&buildings.columns);
    // It comes after the user's columns, so that one of theirs keeps this name.
    layer.add_user_columns(&[Column { name: "cost_per_home".to_owned(), kind: Real }]);
    let costs = home_costs(model, network);
    let mut served = network.tree.served(model).peekable();
    for (index, (premise, verdict)) in model.town.premises.iter().zip(verdicts).enumerate() {
        let mut values = Vec::with_capacity(layer.columns.len());
        values.extend(standing(index, premise, verdict.as_ref(), Some(Status::Connected)));
        let mut at = premise.at;
        if let Some((number, customer, drop)) = served.next_if(|(_, customer, _)| customer.premise == index) {
            let (place, plant) = (network.tree.place(customer.door), network.plant.as_ref());
            let signal = plant.and_then(|plant| plant.light.signals[number]);
            values.extend([
                model.town.hubs[place.hub as usize].id().into(),
                signal.map_or(place.metres, |signal| signal.metres).into(),
            ]);
            if let Some((plant, signal)) = plant.zip(signal) {
                let (cabinet, terminal) = (plant.terminals[signal.terminal].cabinet + 1, signal.terminal + 1);
                values.extend([cabinet.into(), signal.loss_db.into(), terminal.into(), signal.drop_cable_m.into()]);
            }
            at = Some(wall(model, drop));
        }
        values.resize(own_columns, Value::Null);
        values.extend_from_slice(&buildings.features[index].values);
        values.push(costs[index].into());
        layer.push(at.map(|at| Point(at).into()), values);
    }
    layer
}

/// The premises before solving. Those that may be connected have no status yet.
pub(in crate::ftth) fn surveyed_premises(premises: &[Premise], buildings: &Layer, crs: &Crs) -> Layer {
    let mut layer = Layer::new("premises", Shape::Point, Some(crs.clone()), &COLUMNS[..5]);
    layer.add_user_columns(&buildings.columns);
    for (index, (premise, building)) in premises.iter().zip(&buildings.features).enumerate() {
        let values = standing(index, premise, premise.left_out.as_ref(), None)
            .into_iter()
            .chain(building.values.iter().cloned());
        layer.push(premise.at.map(|at| Point(at).into()), values.collect());
    }
    layer
}

fn standing(index: usize, premise: &Premise, left_out: Option<&LeftOut>, otherwise: Option<Status>) -> [Value; 5] {
    let status = left_out.map(|left_out| left_out.status).or(otherwise).map(Status::name);
    [
        (index + 1).into(),
        premise.demand().into(),
        status.into(),
        left_out.map(|left_out| left_out.reason.as_str()).into(),
        premise.merged_into.map(|index| index + 1).into(),
    ]
}
