//! The `nodes` and `links` layers.

use geo::{LineString, Point};
use spanwright_gis::ColumnKind::{Integer, Real, Text};
use spanwright_gis::{ColumnKind, Crs, Frame, Layer, Shape, Value};

use super::figures::{CONNECTED, INVALID, UNREACHABLE};
use super::routes::Routes;
use super::service::Service;
use super::shortfall::Shortfall;
use super::sites::{Kind, Site, Sites};

const NODE_COLUMNS: [(&str, ColumnKind); 17] = [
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
];

/// What became of the sites.
pub(super) struct Findings<'a> {
    pub(super) routes: &'a Routes<'a>,
    pub(super) services: &'a [Service],
    pub(super) shortfalls: &'a [Shortfall],
    pub(super) cut_off: Vec<u32>,
    pub(super) max_hops: Option<u32>,
}

impl Findings<'_> {
    pub(super) fn over_hop_limit(&self, sensor: u32) -> Option<String> {
        let hops = self.services[sensor as usize].hops;
        self.max_hops.filter(|&most| hops > most).map(|most| format!("It needs {hops} hops, and the limit is {most}."))
    }

    /// The values from `status` on; none for a relay that is not installed.
    fn values(&self, sites: &Sites, id: u32, kind: Kind) -> Option<Vec<Value>> {
        let (service, none) = (self.services[id as usize], || Value::Null);
        if kind != Kind::Gateway && self.routes.uplink(id).is_none() {
            let found = self.shortfalls.binary_search_by_key(&id, |shortfall| shortfall.sensor);
            let shortfall = &self.shortfalls[found.ok()?];
            let known = [UNREACHABLE.into(), shortfall.reason.as_str().into()];
            return Some(
                known.into_iter().chain(std::iter::repeat_n(none(), 8)).chain([shortfall.lacks_db.into()]).collect(),
            );
        }
        let mut values = vec![CONNECTED.into(), none(), service.hops.into(), sites.label_of(service.gateway).into()];
        if kind == Kind::Sensor {
            let route: Vec<_> = self.routes.route(id).map(|site| sites.label_of(site).to_string()).collect();
            values[1] = self.over_hop_limit(id).into();
            values.extend([
                route.join(" > ").into(),
                service.delivery.into(),
                service.delay_ms.into(),
                service.lifetime.into(),
            ]);
        } else {
            let cut_off = (kind == Kind::Relay).then(|| self.cut_off[id as usize]);
            values.extend([none(), none(), none(), none(), service.sensors.into(), cut_off.into()]);
        }
        Some(values)
    }
}

/// Every sensor and gateway and the installed relays, with the user's attributes. Without findings, there is no status.
pub(super) fn nodes(sites: &Sites, findings: Option<&Findings>, crs: &Crs) -> Layer {
    let mut layer = Layer::new("nodes", Shape::Point, Some(crs.clone()), &NODE_COLUMNS);
    let first_columns = Kind::ALL.map(|kind| {
        layer.add_user_columns(&sites.layers[kind as usize].columns);
        layer.columns.len() - sites.layers[kind as usize].columns.len()
    });
    let mut push = |kind: Kind, feature: usize, site: Option<&Site>, found: Vec<Value>| {
        let row = sites.layers[kind as usize].features.get(feature);
        let mut values = vec![sites.label(kind, feature).into(), kind.name().into(), row.map(|_| feature + 1).into()];
        values.extend(
            [site.map(|site| site.height), site.map(|site| site.power_dbm), site.map(|site| site.price)]
                .map(Value::from),
        );
        values.extend(found);
        values.resize(first_columns[kind as usize], Value::Null);
        values.extend(row.into_iter().flat_map(|row| row.values.iter().cloned()));
        values.resize(layer.columns.len(), Value::Null);
        layer.push(site.map(|site| Point(site.at).into()), values);
    };
    for kind in [Kind::Sensor, Kind::Gateway] {
        let mut placed = sites.of(kind).peekable();
        for (feature, row) in sites.layers[kind as usize].features.iter().enumerate() {
            if let Some((id, site)) = placed.next_if(|(_, site)| site.feature == feature) {
                push(
                    kind,
                    feature,
                    Some(site),
                    findings.and_then(|found| found.values(sites, id, kind)).unwrap_or_default(),
                );
            } else {
                let reason =
                    format!("It has no position: {}.", row.fault.as_deref().unwrap_or("its geometry is empty"));
                push(kind, feature, None, vec![INVALID.into(), reason.into()]);
            }
        }
    }
    for (id, site) in sites.of(Kind::Relay) {
        if let Some(found) = findings.and_then(|found| found.values(sites, id, Kind::Relay)) {
            push(Kind::Relay, site.feature, Some(site), found);
        }
    }
    layer
}

/// Each line runs from the gateway's side outward.
pub(super) fn links(sites: &Sites, routes: &Routes, services: &[Service], frame: &Frame) -> Layer {
    let columns = [
        ("from_node", Integer),
        ("to_node", Integer),
        ("length_m", Real),
        ("outage", Real),
        ("margin_db", Real),
        ("sensors", Integer),
    ];
    let mut layer = Layer::new("links", Shape::Line, Some(frame.crs().clone()), &columns);
    for (to, link) in routes.hops() {
        let ends = [link.other_end(to), to];
        let ([from_node, to_node], [start, end]) =
            (ends.map(|site| sites.label_of(site)), ends.map(|site| sites.list[site as usize].at));
        let (length, sensors) = (frame.distance(start, end), services[to as usize].sensors);
        let values = vec![
            from_node.into(),
            to_node.into(),
            length.into(),
            link.outage.into(),
            link.margin_db.into(),
            sensors.into(),
        ];
        layer.push(Some(LineString(vec![start, end]).into()), values);
    }
    layer
}
