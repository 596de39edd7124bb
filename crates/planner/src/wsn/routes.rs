//! How the sensors report: along the least outage through the installed relays, within the hop limit.

use spanwright_steiner::{Control, Method, Options, solve};

use super::network::{Link, NONE, Network};
use super::placement::outage_problem;
use super::sites::Kind;
use crate::Result;

pub(super) struct Routes<'a> {
    /// Every link between the sites that some route uses.
    pub(super) network: Network<'a>,
    /// Each site's link towards its gateway.
    uplinks: Vec<Option<Link>>,
    /// The sites that have one, each after the site that it leads to.
    order: Vec<u32>,
}

impl<'a> Routes<'a> {
    pub(super) fn new(installed: &Network<'a>, max_hops: Option<u32>) -> Result<Self> {
        let mut options = Options::default();
        options.method = Method::Dijkstra;
        let shortest = solve(&outage_problem(installed), &options, &Control::new())?;
        let (mut via, mut depth) = (vec![NONE; installed.sites.len()], vec![0; installed.sites.len()]);
        for link in &shortest.links {
            (via[link.to as usize], depth[link.to as usize]) = (link.edge, depth[link.from as usize] + 1);
        }
        if let Some(most) = max_hops {
            // Moving a whole route onto the fewest links makes no other route longer.
            let fewest = installed.levels(|_| true).via;
            for mut site in installed.of(Kind::Sensor).filter(|&sensor| depth[sensor as usize] > most) {
                let mut steps = std::iter::successors(Some(site), |&site| {
                    installed.links.get(via[site as usize] as usize).map(|link| link.other_end(site))
                });
                if steps.nth(most as usize + 1).is_none() {
                    continue;
                }
                while let Some(link) = installed.links.get(fewest[site as usize] as usize) {
                    via[site as usize] = fewest[site as usize];
                    site = link.other_end(site);
                }
            }
        }

        let (mut uplinks, mut order) = (vec![None; via.len()], Vec::new());
        for mut site in installed.of(Kind::Sensor) {
            let known = order.len();
            while let (None, Some(&link)) = (uplinks[site as usize], installed.links.get(via[site as usize] as usize)) {
                uplinks[site as usize] = Some(link);
                order.push(site);
                site = link.other_end(site);
            }
            order[known..].reverse();
        }
        let used: Vec<bool> =
            (0..).zip(&uplinks).map(|(site, link)| link.is_some() || installed.kind(site) == Kind::Gateway).collect();
        Ok(Self { network: installed.among(&used), uplinks, order })
    }

    /// Each routed site with its link towards the gateway, from the gateways outward.
    pub(super) fn hops(&self) -> impl DoubleEndedIterator<Item = (u32, Link)> {
        self.order.iter().filter_map(|&site| Some((site, self.uplink(site)?)))
    }

    pub(super) fn uplink(&self, site: u32) -> Option<Link> {
        self.uplinks[site as usize]
    }

    /// The site, and those after it up to its gateway.
    pub(super) fn route(&self, site: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(site), |&site| self.uplink(site).map(|link| link.other_end(site)))
    }

    pub(super) fn routed(&self, kind: Kind) -> impl Iterator<Item = u32> {
        self.network.of(kind).filter(|&site| self.uplink(site).is_some())
    }
}
