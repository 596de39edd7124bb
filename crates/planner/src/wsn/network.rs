//! The communication graph: every link that meets the fade margin.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::radio::{Channel, Noise};
use super::sites::{Kind, Site, SiteIndex};
use crate::design::grouped;
use crate::{Error, Monitor, Result};

pub(super) const NONE: u32 = u32::MAX;
const MOST_LINKS: usize = 10_000_000;
/// Any gateway will do, so a site needs only its best link to one, which is sought among this many.
const NEAREST_GATEWAYS: usize = 32;

#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub(super) ends: [u32; 2],
    pub(super) outage: f64,
    /// Of the weaker direction.
    pub(super) margin_db: f64,
}

impl Link {
    pub(super) fn other_end(&self, site: u32) -> u32 {
        self.ends[0] ^ self.ends[1] ^ site
    }
}

pub(super) struct Network<'a> {
    pub(super) sites: &'a [Site],
    pub(super) links: Vec<Link>,
    /// Each site's neighbours, with the links to them.
    neighbours: Vec<Vec<(u32, u32)>>,
}

/// The fewest links from a gateway to each site, and the last of them; [`NONE`] where there is no route.
pub(super) struct Levels {
    pub(super) hops: Vec<u32>,
    pub(super) via: Vec<u32>,
}

impl<'a> Network<'a> {
    pub(super) fn survey(sites: &'a [Site], channel: &Channel, noise: &Noise, monitor: &Monitor) -> Result<Self> {
        let [relays, gateways] =
            [Kind::Relay, Kind::Gateway].map(|kind| SiteIndex::new(sites, |_, site| site.kind == kind));
        let (pairs, floor) = (AtomicUsize::new(0), channel.budget.fade_margin_db);
        // Two relays find each other, so the earlier one takes the pair.
        let in_range = |far: u32| {
            let site = &sites[far as usize];
            relays.within(site, channel.reach(site)).filter(move |&near| near > far)
        };
        let senders = || (0..sites.len() as u32).into_par_iter().filter(|&id| sites[id as usize].kind != Kind::Gateway);
        if senders().any(|far| pairs.fetch_add(in_range(far).count(), Ordering::Relaxed) > MOST_LINKS) {
            let most = grouped(MOST_LINKS as f64);
            let remedy = "Split the job, give fewer candidate sites, or raise radio.fade_margin_db";
            return Err(Error::project(format!("the sites give more than the limit of {most} radio links. {remedy}.")));
        }
        let links_of = |far: u32| {
            let site = &sites[far as usize];
            let link = move |near: u32| {
                let margins =
                    Some(channel.margins(site, &sites[near as usize], floor)).filter(|margins| margins[0] >= floor)?;
                Some(Link { ends: [far, near], outage: noise.link_outage(far, near, margins), margin_db: margins[0] })
            };
            let to_gateways = gateways
                .within(site, channel.reach(site))
                .next()
                .into_iter()
                .flat_map(|_| gateways.outward(site).take(NEAREST_GATEWAYS));
            in_range(far)
                .filter_map(link)
                .chain(to_gateways.filter_map(link).min_by(|a, b| a.outage.total_cmp(&b.outage)))
        };
        let links = senders().filter(|_| !monitor.is_cancelled()).flat_map_iter(links_of).collect();
        if monitor.is_cancelled() { Err(Error::Cancelled) } else { Ok(Self::new(sites, links)) }
    }

    pub(super) fn new(sites: &'a [Site], links: Vec<Link>) -> Self {
        let mut neighbours = vec![Vec::new(); sites.len()];
        for (id, &Link { ends: [a, b], .. }) in (0..).zip(&links) {
            neighbours[a as usize].push((b, id));
            neighbours[b as usize].push((a, id));
        }
        Self { sites, links, neighbours }
    }

    /// The same sites, with only the links whose ends are both `present`.
    pub(super) fn among(&self, present: &[bool]) -> Self {
        Self::new(
            self.sites,
            self.links.iter().copied().filter(|link| link.ends.iter().all(|&end| present[end as usize])).collect(),
        )
    }

    pub(super) fn neighbours(&self, site: u32) -> &[(u32, u32)] {
        &self.neighbours[site as usize]
    }

    pub(super) fn kind(&self, site: u32) -> Kind {
        self.sites[site as usize].kind
    }

    pub(super) fn of(&self, kind: Kind) -> impl Iterator<Item = u32> {
        (0..self.sites.len() as u32).filter(move |&site| self.kind(site) == kind)
    }

    /// Breadth first from the gateways, over the sites that are `present` and never through a sensor.
    pub(super) fn levels(&self, present: impl Fn(u32) -> bool) -> Levels {
        let (mut hops, mut via) = (vec![NONE; self.sites.len()], vec![NONE; self.sites.len()]);
        let mut queue: std::collections::VecDeque<u32> = self.of(Kind::Gateway).collect();
        for &gateway in &queue {
            hops[gateway as usize] = 0;
        }
        while let Some(from) = queue.pop_front() {
            for &(to, link) in self.neighbours(from).iter().filter(|&&(to, _)| present(to)) {
                let (level, outage) = (hops[from as usize] + 1, |link: u32| self.links[link as usize].outage);
                if hops[to as usize] == NONE {
                    queue.extend((self.kind(to) != Kind::Sensor).then_some(to));
                } else if hops[to as usize] < level || outage(via[to as usize]) <= outage(link) {
                    continue;
                }
                (hops[to as usize], via[to as usize]) = (level, link);
            }
        }
        Levels { hops, via }
    }
}
