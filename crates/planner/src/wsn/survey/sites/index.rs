//! Finding sites by their antennas' place in three dimensions.

use rstar::primitives::GeomWithData;
use rstar::{AABB, PointDistance, RTree, SelectionFunction};

use crate::wsn::site::{Antenna, Site};
use crate::wsn::survey::Channel;

type Entry = GeomWithData<[f64; 3], u32>;

pub(in crate::wsn) struct SiteIndex {
    tree: RTree<Entry>,
    /// No antenna in it is better in any respect.
    pub(in crate::wsn) best: Option<Antenna>,
}

fn point(site: &Site) -> [f64; 3] {
    [site.at.x, site.at.y, site.top()]
}

impl SiteIndex {
    pub(in crate::wsn) fn new(sites: &[Site], holds: impl Fn(u32, &Site) -> bool) -> Self {
        let held = || (0..).zip(sites).filter(|&(id, site)| holds(id, site));
        let tree = RTree::bulk_load(held().map(|(id, site)| Entry::new(point(site), id)).collect());
        Self { tree, best: Channel::best(held().map(|(_, site)| site)) }
    }

    pub(in crate::wsn) fn outward(&self, from: &Site) -> impl Iterator<Item = u32> {
        self.tree.nearest_neighbor_iter(point(from)).map(|entry| entry.data)
    }

    pub(in crate::wsn) fn within(&self, from: &Site, metres: f64) -> impl Iterator<Item = u32> {
        self.tree.locate_within_distance(point(from), metres * metres).map(|entry| entry.data)
    }

    /// Removes and returns the sites within a distance that `wants` picks.
    pub(super) fn take(&mut self, from: &Site, metres: f64, wants: impl Fn(u32) -> bool) -> Vec<u32> {
        let wanted = Wanted { centre: point(from), square: metres * metres, wants };
        self.tree.drain_with_selection_function(wanted).map(|entry| entry.data).collect()
    }
}

struct Wanted<F> {
    centre: [f64; 3],
    square: f64,
    wants: F,
}

impl<F: Fn(u32) -> bool> SelectionFunction<Entry> for Wanted<F> {
    fn should_unpack_parent(&self, envelope: &AABB<[f64; 3]>) -> bool {
        envelope.distance_2(&self.centre) <= self.square
    }

    fn should_unpack_leaf(&self, entry: &Entry) -> bool {
        entry.distance_2(&self.centre) <= self.square && (self.wants)(entry.data)
    }
}
