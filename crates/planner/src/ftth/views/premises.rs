//! The layer `premises`.

use geo::{Coord, Point};
use rustc_hash::FxHashMap;
use spanwright_gis::ColumnKind::{Integer, Real, Text};
use spanwright_gis::{Column, ColumnKind, Crs, Layer, Shape, Value};
use spanwright_network::fibre::Part;

use super::NetworkView;
use super::columns::add_phases;
use crate::ftth::model::{LeftOut, Premise, Status};
use crate::ftth::rollout::home_costs;

pub(super) const COLUMNS: [(&str, ColumnKind); 11] = [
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

/// A building, whether or not the network reaches it.
pub(super) struct Building<'a> {
    pub(super) id: u32,
    pub(super) at: Option<Coord>,
    pub(super) demand: u32,
    pub(super) left_out: Option<&'a LeftOut>,
    /// By its id.
    pub(super) merged_into: Option<u32>,
    /// Of the user's columns.
    pub(super) values: &'a [Value],
}

impl<'a> Building<'a> {
    /// `verdicts` say why each premise is left out.
    pub(super) fn all(
        premises: &'a [Premise],
        verdicts: impl Iterator<Item = Option<&'a LeftOut>>,
        layer: &'a Layer,
    ) -> Vec<Self> {
        let building = |(index, (premise, left_out)): (usize, (&Premise, _))| Self {
            id: premise.id,
            at: premise.at,
            demand: premise.demand(),
            left_out,
            merged_into: premise.merged_into.map(|into| premises[into].id),
            values: layer.features.get(index).map_or(&[], |feature| &feature.values),
        };
        premises.iter().zip(verdicts).enumerate().map(building).collect()
    }

    pub(super) fn status(&self) -> Status {
        self.left_out.map_or(Status::Connected, |left_out| left_out.status)
    }

    fn standing(&self, status: Option<Status>) -> [Value; 5] {
        let reason = self.left_out.map(|left_out| left_out.reason.as_str());
        [self.id.into(), self.demand.into(), status.map(Status::name).into(), reason.into(), self.merged_into.into()]
    }
}

impl NetworkView<'_> {
    /// A point for each building: where its drop enters, or else its middle. `theirs` are the user's columns.
    pub(super) fn premises(self, buildings: &[Building], theirs: &[Column]) -> Layer {
        let network = self.network();
        let own_columns = COLUMNS.len() - if network.is_pon { 0 } else { 4 };
        let mut layer = Layer::new("premises", Shape::Point, Some(self.crs.clone()), &COLUMNS[..own_columns]);
        layer.add_user_columns(theirs);
        // It comes after the user's columns, so that one of theirs keeps this name.
        layer.add_user_columns(&[Column { name: "cost_per_home".to_owned(), kind: Real }]);
        let (costs, ids) = (home_costs(self.billing), network.equipment_ids());
        let live = network.drops.iter().enumerate().filter(|(_, drop)| drop.demand > 0);
        let drops: FxHashMap<u32, usize> = live.map(|(index, drop)| (drop.premise, index)).collect();
        for building in buildings {
            let (mut values, index) = (Vec::with_capacity(layer.columns.len() + 1), drops.get(&building.id).copied());
            values.extend(building.standing(Some(building.status())));
            if let Some((drop, signal)) = index.map(|index| (&network.drops[index], &self.measures().signals[index])) {
                let [cabinet, terminal] =
                    [drop.cabinet, drop.terminal].map(|index| Value::from(index.map(|index| ids[index])));
                let [loss_db, cable_m] =
                    [signal.loss_db, signal.drop_cable_m].map(|figure| (signal.lit > 0).then_some(figure).into());
                values[1] = drop.demand.into();
                values.extend([self.hub_id(drop.node).into(), signal.route_m.into()]);
                values.extend([cabinet, loss_db, terminal, cable_m].into_iter().filter(|_| network.is_pon));
            }
            values.resize(own_columns, Value::Null);
            values.extend_from_slice(building.values);
            values.resize(layer.columns.len() - 1, Value::Null);
            values.push(index.and_then(|index| costs[index]).into());
            let at = index.map(|index| network.drops[index].wall()).or(building.at);
            layer.push(at.map(|at| Point(at).into()), values);
        }
        if self.phasing.is_some() {
            add_phases(&mut layer, buildings.iter().map(|building| self.phase(Part::Drop(*drops.get(&building.id)?))));
        }
        layer
    }
}

/// The premises before solving. Those that may be connected have no status yet.
pub(in crate::ftth) fn surveyed_premises(premises: &[Premise], buildings: &Layer, crs: &Crs) -> Layer {
    let mut layer = Layer::new("premises", Shape::Point, Some(crs.clone()), &COLUMNS[..5]);
    layer.add_user_columns(&buildings.columns);
    for building in Building::all(premises, premises.iter().map(|premise| premise.left_out.as_ref()), buildings) {
        let standing = building.standing(building.left_out.map(|left_out| left_out.status));
        layer.push(building.at.map(|at| Point(at).into()), [&standing[..], building.values].concat());
    }
    layer
}
