//! The devices that are installed, and their links.

use super::backup;
use super::routes::Uplinks;
use crate::design::Bill;
use crate::wsn::site::Kind;
use crate::wsn::survey::{Graph, Link};

pub(in crate::wsn) struct Network<'a> {
    /// Every link between the installed sites.
    pub(in crate::wsn) graph: Graph<'a>,
    /// The given gateways, and every site that some route uses.
    pub(in crate::wsn) installed: Vec<bool>,
    /// The forest of first routes.
    uplinks: Uplinks,
    /// The sites that have an uplink, each after the site that it leads to.
    order: Vec<u32>,
    /// The links that only second routes use, each with its end on the gateway's side last.
    pub(in crate::wsn) backups: Vec<Link>,
}

impl<'a> Network<'a> {
    /// The sensors report along `all_uplinks`. With `standby`, its relays and gateways are installed for second routes.
    pub(in crate::wsn) fn new(graph: &Graph<'a>, all_uplinks: &Uplinks, standby: Option<&[bool]>) -> Self {
        Self::keeping(graph, all_uplinks, standby.unwrap_or_default(), standby.is_some())
    }

    /// The relays and gateways that are `kept` are installed whether a route uses them or not.
    pub(in crate::wsn) fn keeping(graph: &Graph<'a>, all_uplinks: &Uplinks, kept: &[bool], has_backups: bool) -> Self {
        let mut installed: Vec<bool> = (graph.sites.iter().enumerate())
            .map(|(id, site)| site.kind == Kind::Gateway || (site.kind.is_optional() && kept.get(id) == Some(&true)))
            .collect();
        let (mut uplinks, mut order) = (vec![None; graph.sites.len()], Vec::new());
        for mut site in graph.of(Kind::Sensor) {
            let known = order.len();
            while let (None, Some(link)) = (uplinks[site as usize], all_uplinks[site as usize]) {
                uplinks[site as usize] = Some(link);
                order.push(site);
                link.ends.iter().for_each(|&end| installed[end as usize] = true);
                site = link.other_end(site);
            }
            order[known..].reverse();
        }
        let graph = graph.among(&installed);
        let backups = if has_backups { backup::links(&graph, &uplinks) } else { Vec::new() };
        Self { graph, installed, uplinks, order, backups }
    }

    /// Each site on a first route with its link towards the gateway, from the gateways outward.
    pub(in crate::wsn) fn hops(&self) -> impl DoubleEndedIterator<Item = (u32, Link)> {
        self.order.iter().filter_map(|&site| Some((site, self.uplink(site)?)))
    }

    pub(in crate::wsn) fn uplink(&self, site: u32) -> Option<Link> {
        self.uplinks[site as usize]
    }

    /// The site, and those after it up to its gateway.
    pub(in crate::wsn) fn route(&self, site: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(site), |&site| self.uplink(site).map(|link| link.other_end(site)))
    }

    /// The sensors whose first routes use each site, its own among them.
    pub(in crate::wsn) fn loads(&self) -> Vec<u32> {
        let mut sensors = vec![0; self.installed.len()];
        for (site, link) in self.hops().rev() {
            sensors[site as usize] += u32::from(self.graph.kind(site) == Kind::Sensor);
            sensors[link.other_end(site) as usize] += sensors[site as usize];
        }
        sensors
    }

    /// The installed sites of a kind.
    pub(in crate::wsn) fn of(&self, kind: Kind) -> impl Iterator<Item = u32> {
        self.graph.of(kind).filter(|&site| self.installed[site as usize])
    }

    /// The relays, the gateways and the connected sensors that are not built yet, with a row for each price.
    pub(in crate::wsn) fn bill(&self) -> Bill {
        let mut bill = Bill::default();
        for (kind, item) in [(Kind::Relay, "Relay, installed"), (Kind::Gateway, "Gateway"), (Kind::Sensor, "Sensor")] {
            let sites = self.graph.sites.iter().zip(&self.installed).filter(|(site, _)| !site.state.is_built());
            let counted = sites.filter(|&(site, &installed)| installed && site.kind.device() == kind.device());
            let mut prices: Vec<f64> = counted.map(|(site, _)| site.price).collect();
            prices.sort_unstable_by(f64::total_cmp);
            bill.add(kind.name(), item, "each", 0.0, 0.0);
            for same in prices.chunk_by(|a, b| a == b) {
                bill.add(kind.name(), item, "each", same.len() as f64, same[0]);
            }
        }
        bill
    }
}
