//! What each relay's failure would cost, if the other installed relays take over where they can.

use super::network::{NONE, Network};
use super::sites::Kind;

/// For each relay, the sensors all of whose routes pass it. One depth-first search serves all the relays.
pub(super) fn cut_off(network: &Network) -> Vec<u32> {
    let search = Search::new(network);
    // A relay's guard is the nearest relay that lies on all its routes, or else the gateways.
    let mut guard = vec![0; search.sites.len()];
    for number in 1..search.sites.len() {
        let parent = search.parent[number];
        guard[number] = if search.lowest[number] >= parent { parent } else { guard[parent as usize] };
    }
    let common_guard = |mut a: u32, mut b: u32| {
        while a != b {
            (a, b) = (guard[a.max(b) as usize], a.min(b));
        }
        a
    };
    let mut lost = vec![0; guard.len()];
    for sensor in network.of(Kind::Sensor) {
        let first_hops = network.neighbours(sensor).iter().map(|next| search.numbers[next.0 as usize]);
        if let Some(number) = first_hops.filter(|&number| number != NONE).reduce(common_guard) {
            lost[number as usize] += 1;
        }
    }
    let mut by_site = vec![0; network.sites.len()];
    for number in (1..guard.len()).rev() {
        lost[guard[number] as usize] += lost[number];
        by_site[search.sites[number] as usize] = lost[number];
    }
    by_site
}

/// The relays, numbered in depth-first order. All gateways together are number 0.
struct Search {
    numbers: Vec<u32>,
    sites: Vec<u32>,
    parent: Vec<u32>,
    /// The lowest number that a relay's subtree has a link to.
    lowest: Vec<u32>,
}

impl Search {
    fn new(network: &Network) -> Self {
        let (mut numbers, mut sites, mut parent) = (vec![NONE; network.sites.len()], vec![NONE], vec![0]);
        let mut pending = Vec::new();
        for gateway in network.of(Kind::Gateway) {
            numbers[gateway as usize] = 0;
            pending.extend(network.neighbours(gateway).iter().map(|next| (next.0, 0)));
        }
        while let Some((site, from)) = pending.pop() {
            if numbers[site as usize] == NONE && network.kind(site) == Kind::Relay {
                numbers[site as usize] = sites.len() as u32;
                pending.extend(network.neighbours(site).iter().map(|next| (next.0, sites.len() as u32)));
                sites.push(site);
                parent.push(from);
            }
        }
        let mut lowest = vec![NONE; sites.len()];
        for number in (1..sites.len()).rev() {
            let beside = network.neighbours(sites[number]).iter().map(|next| numbers[next.0 as usize]);
            lowest[number] = beside.fold(lowest[number], u32::min);
            lowest[parent[number] as usize] = lowest[parent[number] as usize].min(lowest[number]);
        }
        Self { numbers, sites, parent, lowest }
    }
}
