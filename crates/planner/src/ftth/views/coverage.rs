use spanwright_gis::ColumnKind::{Integer, Real, Text};
use spanwright_gis::{Layer, Shape};

use super::figures::percent;
use crate::ftth::model::{Held, Model};
use crate::ftth::search::CurvePoint;

pub(super) fn coverage(model: &Model, curve: &[CurvePoint]) -> Layer {
    let columns =
        [("homes", Integer), ("coverage_percent", Real), ("cost", Real), ("cost_per_home", Real), ("setting", Text)];
    let mut layer = Layer::new("coverage", Shape::Table, None, &columns);
    let (total, built) = (model.town.wanted_homes(), model.held.map_or(0, Held::homes));
    for point in curve.iter().filter(|point| point.homes > built) {
        let setting = match model.settings.target.budget {
            Some(_) => format!("target.budget={}", point.cost.ceil()),
            None => format!("target.coverage_percent={}", point.percent),
        };
        layer.push(
            None,
            vec![
                point.homes.into(),
                percent(point.homes, total).into(),
                point.cost.into(),
                (point.cost / (point.homes - built) as f64).into(),
                setting.into(),
            ],
        );
    }
    layer
}
