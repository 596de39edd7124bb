//! Why a sensor cannot be reached: its best link to the rest, and the decibels that it lacks.

use rayon::prelude::*;

use super::network::Network;
use super::placement::Model;
use super::radio::Channel;
use super::sites::{Kind, SiteIndex, Sites};
use crate::design::grouped;

/// Terrain and obstacles can make a further site the better one.
const SITES_TRIED: usize = 64;
/// A link this far below the sensitivity needs no closer look.
const HOPELESS_DB: f64 = -200.0;

pub(super) struct Shortfall {
    pub(super) sensor: u32,
    pub(super) lacks_db: f64,
    pub(super) reason: String,
}

/// One for each sensor that has no route, in order. `all` also has the links that lead to no gateway.
pub(super) fn shortfalls(sites: &Sites, all: &Network, model: &Model, channel: &Channel) -> Vec<Shortfall> {
    let lost: Vec<u32> = all.of(Kind::Sensor).filter(|&sensor| !model.reaches(sensor)).collect();
    let served =
        SiteIndex::new(all.sites, |id, site| !lost.is_empty() && site.kind != Kind::Sensor && model.reaches(id));
    let explain = |&sensor: &u32| {
        let from = &all.sites[sensor as usize];
        let mut best = None;
        for to in served.outward(from).take(SITES_TRIED) {
            let floor = best.map_or(HOPELESS_DB, |(_, margin)| margin);
            let margin = channel.margins(from, &all.sites[to as usize], floor)[0];
            if best.is_none() || margin > floor {
                best = Some((to, margin));
            }
        }
        let (to, margin) = best?;
        let (site, lacks_db) = (&all.sites[to as usize], channel.budget.fade_margin_db - margin);
        let what = if site.kind == Kind::Gateway { "gateway" } else { "relay site" };
        let (label, metres) = (sites.label_of(to), grouped(channel.frame.distance(from.at, site.at)));
        let lack = (lacks_db * 10.0).ceil() / 10.0;
        let mut reason = format!("Its best link to the network, to {what} {label} at {metres} m, lacks {lack:.1} dB.");
        if !all.neighbours(sensor).is_empty() {
            reason.push_str(" The relay sites in its range do not reach a gateway.");
        }
        Some(Shortfall { sensor, lacks_db, reason })
    };
    lost.par_iter().filter_map(explain).collect()
}
