//! The `nodes` layer.

use geo::Point;
use spanwright_gis::ColumnKind::{Boolean, Integer, Real, Text};
use spanwright_gis::{ColumnKind, Crs, Layer, Shape, Value};

use super::Findings;
use super::figures::{CONNECTED, INVALID, NO_CAPACITY, UNREACHABLE};
use super::issues::NO_ROOM;
use crate::wsn::site::{Kind, Site};
use crate::wsn::survey::Sites;

const COLUMNS: [(&str, ColumnKind); 24] = [
    ("id", Integer),
    ("role", Text),
    ("feature", Integer),
    ("antenna_m", Real),
    ("tx_dbm", Real),
    ("unit_price", Real),
    ("status", Text),
    ("reason", Text),
    ("hops", Integer),
    ("gateway", Integer),
    ("route", Text),
    ("delivery", Real),
    ("delay_ms", Real),
    ("lifetime", Real),
    ("sensors", Integer),
    ("cut_off", Integer),
    ("lacks_db", Real),
    ("routes", Integer),
    ("battery_days", Real),
    ("queue_load", Real),
    ("duty_percent", Real),
    ("antenna_dbi", Real),
    ("rx_dbm", Real),
    ("chosen", Boolean),
];

/// Values by the names of their columns.
type Row = Vec<(&'static str, Value)>;

/// None for a site that is not chosen.
fn outcome(findings: &Findings, cut_off: &[u32], id: u32, site: &Site) -> Option<Row> {
    let (service, sites) = (findings.services[id as usize], &findings.survey.sites);
    if !findings.network.installed[id as usize] {
        let found = findings.shortfalls.binary_search_by_key(&id, |shortfall| shortfall.sensor).ok();
        return (site.kind == Kind::Sensor).then(|| match found.map(|index| &findings.shortfalls[index]) {
            Some(lost) => vec![
                ("status", UNREACHABLE.into()),
                ("reason", lost.reason.as_str().into()),
                ("lacks_db", lost.lacks_db.into()),
            ],
            None => vec![("status", NO_CAPACITY.into()), ("reason", NO_ROOM.into())],
        });
    }
    let faults: Vec<String> = findings.faults(id).into_iter().map(|fault| fault.1).collect();
    let mut row: Row = vec![
        ("status", CONNECTED.into()),
        ("reason", (!faults.is_empty()).then(|| faults.join(" ")).into()),
        ("sensors", site.forwards.then_some(service.sensors).into()),
        ("cut_off", (site.forwards && !site.kind.is_gateway()).then(|| cut_off[id as usize]).into()),
        ("battery_days", service.battery_days.into()),
    ];
    if service.hop.is_some() || site.kind.is_gateway() {
        row.extend([("hops", service.hops.into()), ("gateway", sites.label_of(service.gateway).into())]);
    }
    if service.hop.is_some() {
        let duty = findings.settings.interval_s().map(|_| 100.0 * service.duty);
        row.extend([("queue_load", service.load.into()), ("duty_percent", duty.into())]);
    }
    if site.kind == Kind::Sensor {
        let route: Vec<_> = findings.network.route(id).map(|site| sites.label_of(site).to_string()).collect();
        row.extend([
            ("route", route.join(" > ").into()),
            ("delivery", service.delivery.into()),
            ("delay_ms", service.delay_ms.into()),
            ("lifetime", service.lifetime.into()),
            ("routes", findings.routes(id).into()),
        ]);
    }
    Some(row)
}

fn device(site: &Site) -> Row {
    vec![
        ("antenna_m", site.antenna.height.into()),
        ("tx_dbm", site.antenna.power_dbm.into()),
        ("unit_price", site.price.into()),
        ("antenna_dbi", site.antenna.gain_dbi.into()),
        ("rx_dbm", site.antenna.sensitivity_dbm.into()),
        ("chosen", site.kind.is_gateway().then(|| site.kind.is_optional()).into()),
    ]
}

/// Every sensor and given gateway and the chosen sites, with the user's attributes. Without findings, there is no status.
pub(in crate::wsn) fn layer(sites: &Sites, findings: Option<&Findings>, crs: &Crs) -> Layer {
    let mut layer = Layer::new("nodes", Shape::Point, Some(crs.clone()), &COLUMNS);
    let mut first_columns = [0; 4];
    // Of two columns with one name the earlier keeps it, and that should be the candidates'.
    for kind in [Kind::Sensor, Kind::Gateway, Kind::Relay, Kind::GatewaySite] {
        first_columns[kind as usize] = layer.columns.len();
        layer.add_user_columns(&sites.layers[kind as usize].columns);
    }
    let mut push = |kind: Kind, feature: usize, site: Option<&Site>, found: Row| {
        let input = sites.layers[kind as usize].features.get(feature);
        let mut values = vec![sites.label(kind, feature).into(), kind.name().into(), input.map(|_| feature + 1).into()];
        values.resize(first_columns[kind as usize], Value::Null);
        for (name, value) in site.into_iter().flat_map(device).chain(found) {
            COLUMNS
                .iter()
                .position(|column| column.0 == name)
                .into_iter()
                .for_each(|column| values[column] = value.clone());
        }
        values.extend(input.into_iter().flat_map(|row| row.values.iter().cloned()));
        values.resize(layer.columns.len(), Value::Null);
        layer.push(site.map(|site| Point(site.at).into()), values);
    };
    let cut_off = findings.map(|found| found.guards.cut_off(&found.network.graph)).unwrap_or_default();
    let found = |id, site| outcome(findings?, &cut_off, id, site);
    for kind in [Kind::Sensor, Kind::Gateway] {
        let mut placed = sites.of(kind).peekable();
        for (feature, row) in sites.layers[kind as usize].features.iter().enumerate() {
            if let Some((id, site)) = placed.next_if(|(_, site)| site.feature == feature) {
                push(kind, feature, Some(site), found(id, site).unwrap_or_default());
            } else {
                let reason =
                    format!("It has no position: {}.", row.fault.as_deref().unwrap_or("its geometry is empty"));
                push(kind, feature, None, vec![("status", INVALID.into()), ("reason", reason.into())]);
            }
        }
    }
    for (id, site) in sites.of(Kind::GatewaySite).chain(sites.of(Kind::Relay)) {
        if let Some(row) = found(id, site) {
            push(site.kind, site.feature, Some(site), row);
        }
    }
    layer
}
