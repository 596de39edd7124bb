//! The `links` and `backup_links` layers. Each line runs from the gateway's side outward.

use geo::LineString;
use spanwright_gis::ColumnKind::{Boolean, Integer, Real};
use spanwright_gis::{ColumnKind, Layer, Shape};

use super::Findings;
use crate::wsn::network::{Hop, Service};

const COLUMNS: [(&str, ColumnKind); 10] = [
    ("from_node", Integer),
    ("to_node", Integer),
    ("length_m", Real),
    ("outage", Real),
    ("margin_db", Real),
    ("sensors", Integer),
    ("collisions", Real),
    ("spreading", Integer),
    ("airtime_ms", Real),
    ("measured", Boolean),
];

pub(super) struct Line {
    /// The gateway's side first.
    pub(super) ends: [u32; 2],
    pub(super) hop: Hop,
    /// Of its far end, if it is on a first route.
    service: Option<Service>,
}

impl Findings<'_> {
    /// The links of the first routes, and then the backups.
    pub(super) fn lines(&self) -> impl Iterator<Item = Line> {
        let first = self.network.hops().filter_map(|(far, link)| {
            let service = self.services[far as usize];
            Some(Line { ends: [link.other_end(far), far], hop: service.hop?, service: Some(service) })
        });
        first.chain(self.network.backups.iter().map(|link| {
            let hop = Hop::new(self.network, link.ends, &self.survey.channel, self.noise);
            Line { ends: [link.ends[1], link.ends[0]], hop, service: None }
        }))
    }
}

pub(in crate::wsn) fn layers(findings: &Findings) -> Vec<Layer> {
    let (sites, frame) = (&findings.survey.sites, findings.survey.channel.frame);
    let mut layers =
        ["links", "backup_links"].map(|name| Layer::new(name, Shape::Line, Some(frame.crs().clone()), &COLUMNS));
    for Line { ends, hop, service } in findings.lines() {
        let [start, end] = ends.map(|site| sites.list[site as usize].at);
        let values = vec![
            sites.label_of(ends[0]).into(),
            sites.label_of(ends[1]).into(),
            frame.distance(start, end).into(),
            hop.fading.outage().into(),
            hop.margin_db().into(),
            service.map_or(0, |service| service.sensors).into(),
            service.map(|service| service.collisions).into(),
            hop.rate.spreading_factor.into(),
            hop.rate.airtime_ms.into(),
            hop.is_measured.into(),
        ];
        layers[usize::from(service.is_none())].push(Some(LineString(vec![start, end]).into()), values);
    }
    layers.into_iter().take(findings.settings.relays.routes as usize).collect()
}
