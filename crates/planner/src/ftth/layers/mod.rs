//! A fibre design as map layers. A node's id is its index in the street graph, plus one.

mod pon;
mod premises;
mod trenches;

use geo::{Geometry, LineString, Point};
pub(super) use pon::pon;
pub(super) use premises::{drops, premises, surveyed_premises};
use spanwright_gis::ColumnKind::{Boolean, Integer, Real, Text};
use spanwright_gis::{Crs, Layer, Shape, Value};
pub(super) use trenches::trenches;

use super::Homes;
use super::model::Model;
use super::target::CurvePoint;
use super::town::Town;
use super::tree::Tree;

fn line(town: &Town, nodes: &[u32]) -> Geometry {
    nodes.iter().map(|&node| town.graph.at(node)).collect::<LineString>().into()
}

fn point(town: &Town, node: u32) -> Geometry {
    Point(town.graph.at(node)).into()
}

/// `sites` are the hubs as the user gave them; `demands` has one for each hub of the town.
pub(super) fn hubs(town: &Town, sites: &Layer, demands: &[u64], crs: &Crs) -> Layer {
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

pub(super) fn hub_demands(model: &Model, tree: &Tree) -> Vec<u64> {
    let mut demands = vec![0; model.town.hubs.len()];
    for (_, customer, _) in tree.served(model) {
        demands[tree.place(customer.door).hub as usize] += u64::from(customer.demand);
    }
    demands
}

pub(super) fn coverage(model: &Model, curve: &[CurvePoint]) -> Layer {
    let columns =
        [("homes", Integer), ("coverage_percent", Real), ("cost", Real), ("cost_per_home", Real), ("setting", Text)];
    let mut layer = Layer::new("coverage", Shape::Table, None, &columns);
    let total = model.town.wanted_homes();
    for point in curve.iter().filter(|point| point.homes > 0) {
        let setting = match model.settings.target.budget {
            Some(_) => format!("target.budget={}", point.cost.ceil()),
            None => format!("target.coverage_percent={}", point.percent),
        };
        let percent = Homes { total, connected: point.homes }.percent();
        layer.push(
            None,
            vec![
                point.homes.into(),
                percent.into(),
                point.cost.into(),
                (point.cost / point.homes as f64).into(),
                setting.into(),
            ],
        );
    }
    layer
}
