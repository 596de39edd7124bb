//! The `calibration` table: each measurement beside the fitted loss.

use spanwright_gis::ColumnKind::{Integer, Real};
use spanwright_gis::{Layer, Value};

use super::table::table;
use crate::wsn::survey::Survey;

pub(in crate::wsn) fn layer(survey: &Survey) -> Option<Layer> {
    let rows = survey.fit.as_ref()?.samples.iter().map(|sample| {
        let figures = [
            sample.distance_m,
            sample.rssi_dbm,
            sample.loss_db,
            survey.channel.budget.path_loss(sample.distance_m, 0.0),
        ];
        [(sample.feature + 1).into()].into_iter().chain(figures.map(Value::from)).collect()
    });
    let columns =
        [("feature", Integer), ("distance_m", Real), ("rssi_dbm", Real), ("loss_db", Real), ("fitted_db", Real)];
    Some(table("calibration", &columns, rows))
}
