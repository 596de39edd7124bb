//! Leaving out sites for relays where they crowd, so that links grow with the area and not with the square of the sites.

use std::collections::BTreeMap;

use super::lifelines::keep_lifelines;
use super::{Kind, Site, Sites};
use crate::design::grouped;
use crate::wsn::earlier::Earlier;
use crate::wsn::radio::Channel;

/// Squares in the radio's range.
const SQUARES: i64 = 4;

#[derive(Default)]
struct Square {
    relays: Vec<u32>,
    sensors: f64,
}

/// Gives every square the same, largest quota of sites that keeps the links within the allowance, so sparse places keep
/// all theirs. Pinned sites and earlier relays stay, and so do those that a sensor cannot do without.
pub(in crate::wsn) fn thin(sites: &mut Sites, channel: &Channel, allowance: u32, earlier: Option<&Earlier>) {
    let budget = &channel.budget;
    let mut powers: Vec<f64> = sites.of(Kind::Relay).map(|(_, site)| site.power_dbm).collect();
    powers.sort_unstable_by(f64::total_cmp);
    let Some(side) = powers.get(powers.len() / 2).map(|&power| budget.range(power) / SQUARES as f64) else { return };
    let mut squares: BTreeMap<[i64; 2], Square> = BTreeMap::new();
    for (id, site) in (0..).zip(&sites.list) {
        let square = squares.entry([site.at.x, site.at.y].map(|along| (along / side).floor() as i64)).or_default();
        if site.kind == Kind::Relay { square.relays.push(id) } else { square.sensors += 1.0 }
    }
    let fullest = squares.values().map(|square| square.relays.len()).max().unwrap_or(0);
    let fits = |quota: usize| links(&squares, quota) <= f64::from(allowance);
    if fullest <= 1 || fits(fullest) {
        return;
    }
    let quota = (1..fullest).collect::<Vec<_>>().partition_point(|&quota| fits(quota)).max(1);

    let stays = |site: &Site| site.pinned || earlier.is_some_and(|earlier| earlier.has_relay(site.at));
    let mut kept: Vec<bool> = sites.list.iter().map(|site| site.kind != Kind::Relay || stays(site)).collect();
    for square in squares.values_mut() {
        square.relays.sort_by(|&a, &b| {
            rank(&sites.list[a as usize]).partial_cmp(&rank(&sites.list[b as usize])).unwrap_or(a.cmp(&b))
        });
        for &id in square.relays.iter().take(quota) {
            kept[id as usize] = true;
        }
    }
    keep_lifelines(&sites.list, channel, &mut kept);
    let (before, mut kept) = (sites.list.len(), kept.into_iter());
    sites.list.retain(|_| kept.next() == Some(true));
    let (dropped, all) = (grouped((before - sites.list.len()) as f64), grouped(powers.len() as f64));
    let remedy = "Raise relays.link_allowance to consider more";
    sites.notes.push(format!("{dropped} of {all} sites for relays were left out where they crowd. {remedy}."));
}

/// Cheap, then strong, then high; among equals, scattered and not in the layer's order.
fn rank(site: &Site) -> (f64, f64, f64, u32) {
    (site.price, -site.power_dbm, -site.top(), (site.feature as u32).wrapping_mul(0x9E37_79B1))
}

/// An estimate of the links if each square kept `quota` sites.
fn links(squares: &BTreeMap<[i64; 2], Square>, quota: usize) -> f64 {
    let kept = |square: &Square| square.relays.len().min(quota) as f64;
    let in_range = |[x, y]: [i64; 2]| {
        let column = |step: i64| {
            let reach = (SQUARES * SQUARES - step * step).isqrt();
            squares.range([x + step, y - reach]..=[x + step, y + reach]).map(|(_, square)| kept(square)).sum::<f64>()
        };
        (-SQUARES..=SQUARES).map(column).sum::<f64>()
    };
    squares.iter().map(|(&place, square)| (square.sensors + kept(square) / 2.0) * in_range(place)).sum()
}
