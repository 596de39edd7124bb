//! What the design could not do as asked, and what it had to assume.

use super::Findings;
use crate::design::{Issues, grouped};
use crate::wsn::site::Kind;

pub(super) const NO_ROOM: &str = "Every gateway that it can reach has all the sensors that it may have.";
const ONE_ROUTE: &str = "It has only one route: no sites give it two that share no relay.";

impl Findings<'_> {
    /// What is amiss with an installed sensor or relay, each with its kind of issue.
    pub(super) fn faults(&self, site: u32) -> Vec<(&'static str, String)> {
        let (service, mut faults) = (self.services[site as usize], Vec::new());
        if self.network.graph.kind(site) == Kind::Sensor {
            if let Some(most) = self.model.max_hops.filter(|_| self.is_over_hop_limit(site)) {
                faults.push(("over_hop_limit", format!("It needs {} hops, and the limit is {most}.", service.hops)));
            }
            faults
                .extend((self.routes(site) < self.settings.relays.routes).then(|| ("one_route", ONE_ROUTE.to_owned())));
        }
        faults.extend(self.overload(site));
        faults
    }

    /// Why a site cannot send all that it should.
    pub(in crate::wsn) fn overload(&self, site: u32) -> Option<(&'static str, String)> {
        if !self.is_overloaded(site) {
            return None;
        }
        let service = self.services[site as usize];
        let (duty, limit) = (100.0 * service.duty, 100.0 * self.settings.duty_cycle());
        let (kind, cause) = if duty > limit {
            ("over_duty_cycle", format!("It would have to transmit {duty:.2}% of the time, and the limit is {limit}%"))
        } else {
            ("overloaded", "It has more to send than fits in its frames".to_owned())
        };
        let (lost, sensors) = (100.0 * (1.0 - service.sent), grouped(service.sensors.into()));
        let remedy = "Send less often, or add gateways";
        Some((kind, format!("{cause}, so {lost:.0}% of the messages of its {sensors} sensors are lost. {remedy}.")))
    }
}

pub(in crate::wsn) fn report(findings: &Findings, issues: &mut Issues) {
    let (sites, network) = (&findings.survey.sites, findings.network);
    let mut add = |kind, id: u32, message: &str| {
        let site = &sites.list[id as usize];
        issues.add(kind, Some(site.at), format!("Node {} ({}): {message}", sites.label_of(id), site.kind.name()));
    };
    for shortfall in findings.shortfalls {
        add("unreachable", shortfall.sensor, &shortfall.reason);
    }
    for (id, site) in (0..).zip(&sites.list) {
        if network.installed[id as usize] {
            findings.faults(id).into_iter().for_each(|(kind, message)| add(kind, id, &message));
        } else if site.pinned {
            add("edit_ignored", id, "It is pinned, but no route gains by it, so it is not installed.");
        } else if site.kind == Kind::Sensor && findings.model.reaches(id) {
            add("no_capacity", id, NO_ROOM);
        }
    }
    let Some(terrain) = &findings.survey.channel.terrain else { return };
    for line in findings.lines().filter(|line| !line.hop.is_measured) {
        let [from, to] = line.ends.map(|site| &sites.list[site as usize]);
        let unknown = terrain.unknown_share(from.on_terrain, to.on_terrain)
            * findings.survey.channel.frame.distance(from.at, to.at);
        if unknown > 0.0 {
            let ([start, end], metres) = (line.ends.map(|site| sites.label_of(site)), grouped(unknown.ceil()));
            let message = format!(
                "The terrain has no data under {metres} m of the link from node {start} to {end}, where a hill could \
                 block it. Fill the gap, or measure the link."
            );
            issues.add("unknown_ground", Some((from.at + to.at) / 2.0), message);
        }
    }
}
