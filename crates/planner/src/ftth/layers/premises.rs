use geo::{Coord, LineString, Point};
use spanwright_gis::ColumnKind::{Integer, Real, Text};
use spanwright_gis::{Crs, Layer, Shape, Value};
use spanwright_steiner::Link;

use crate::ftth::model::{Customer, Model, Use};
use crate::ftth::plan::Plan;
use crate::ftth::town::{LeftOut, Premise, Status};

const COLUMNS: [(&str, spanwright_gis::ColumnKind); 8] = [
    ("id", Integer),
    ("demand", Integer),
    ("status", Text),
    ("reason", Text),
    ("hub", Integer),
    ("route_m", Real),
    ("cabinet", Integer),
    ("loss_db", Real),
];

/// Where a customer's drop enters its building.
pub(super) fn wall(model: &Model, customer: &Customer, drop: &Link) -> Coord {
    let entry = if let Use::Drop { entry } = model.way(drop.edge).usage { entry } else { 0 };
    model.premise(customer).entries[entry].map(|entry| entry.wall).unwrap_or_default()
}

pub(in crate::ftth) fn drops(model: &Model, plan: &Plan, crs: &Crs) -> Layer {
    let columns = [("premise", Integer), ("node", Integer), ("length_m", Real), ("cost", Real)];
    let mut layer = Layer::new("drops", Shape::Line, Some(crs.clone()), &columns);
    for (_, customer, drop) in plan.tree.served(model) {
        let (line, way) =
            (LineString(vec![model.town.graph.at(drop.from), wall(model, customer, drop)]), model.way(drop.edge));
        layer.push(
            Some(line.into()),
            vec![(customer.premise + 1).into(), (drop.from + 1).into(), way.length.into(), way.cost().into()],
        );
    }
    layer
}

/// A point for each building: where its drop enters, or else its middle.
pub(in crate::ftth) fn premises(
    model: &Model,
    plan: &Plan,
    verdicts: &[Option<LeftOut>],
    buildings: &Layer,
    crs: &Crs,
) -> Layer {
    let own_columns = if plan.pon.is_some() { 8 } else { 6 };
    let mut layer = Layer::new("premises", Shape::Point, Some(crs.clone()), &COLUMNS[..own_columns]);
    layer.add_user_columns(&buildings.columns);
    let mut served = plan.tree.served(model).peekable();
    for (index, (premise, verdict)) in model.town.premises.iter().zip(verdicts).enumerate() {
        let mut values = Vec::with_capacity(layer.columns.len());
        values.extend(standing(index, premise, verdict.as_ref(), Some(Status::Connected)));
        let mut at = premise.at;
        if let Some((number, customer, drop)) = served.next_if(|(_, customer, _)| customer.premise == index) {
            let (place, signal) =
                (plan.tree.place(customer.door), plan.pon.as_ref().and_then(|layout| layout.signals[number]));
            values.extend([
                model.town.hubs[place.hub as usize].id().into(),
                signal.map_or(place.metres, |signal| signal.metres).into(),
            ]);
            values
                .extend(signal.into_iter().flat_map(|signal| [Value::from(signal.cabinet + 1), signal.loss_db.into()]));
            at = Some(wall(model, customer, drop));
        }
        values.resize(own_columns, Value::Null);
        values.extend_from_slice(&buildings.features[index].values);
        layer.push(at.map(|at| Point(at).into()), values);
    }
    layer
}

/// The premises before solving. Those that may be connected have no status yet.
pub(in crate::ftth) fn surveyed_premises(premises: &[Premise], buildings: &Layer, crs: &Crs) -> Layer {
    let mut layer = Layer::new("premises", Shape::Point, Some(crs.clone()), &COLUMNS[..4]);
    layer.add_user_columns(&buildings.columns);
    for (index, (premise, building)) in premises.iter().zip(&buildings.features).enumerate() {
        let values = standing(index, premise, premise.left_out.as_ref(), None)
            .into_iter()
            .chain(building.values.iter().cloned());
        layer.push(premise.at.map(|at| Point(at).into()), values.collect());
    }
    layer
}

fn standing(index: usize, premise: &Premise, left_out: Option<&LeftOut>, otherwise: Option<Status>) -> [Value; 4] {
    let status = left_out.map(|left_out| left_out.status).or(otherwise).map(Status::name);
    [
        (index + 1).into(),
        premise.demand().into(),
        status.into(),
        left_out.map(|left_out| left_out.reason.as_str()).into(),
    ]
}
