//! The address points that add no home: the same premise again, the parent of some flats, and failed geocodes.

use std::collections::{BTreeMap, BTreeSet};

use geo::Coord;

use super::identity::{Identities, Identity};
use super::{Building, Repeat};
use crate::design::{Issues, grouped};
use crate::streets::apart;

pub(in crate::ftth) const FAILED_GEOCODE: &str = "It seems to be a failed geocode";

/// The places of one address, such as its gate and its house, are at most this far apart, in metres.
const SAME_ADDRESS_M: f64 = 150.0;
/// A flat that names no unit is at most this far from its block's point, in metres.
const SAME_BLOCK_M: f64 = 15.0;
/// Points on one cell of this size, in metres, are on one point.
const SAME_POINT_M: f64 = 0.1;
/// A block on a corner has up to three streets, and a large one a few more, with many flats in each.
const TOO_MANY_STREETS: [usize; 2] = [4, 8];

pub(super) struct Points<'a> {
    pub(super) buildings: &'a mut [Building],
    pub(super) identities: &'a Identities,
    /// Those that have homes, each with the footprint that it lies in.
    pub(super) holders: BTreeMap<usize, Option<usize>>,
}

impl<'a> Points<'a> {
    /// Sets `part_of`, or leaves them out. Returns what had to be assumed.
    pub(super) fn settle(mut self, issues: &mut Issues) -> Option<String> {
        let Identities { ids_decide, trusts_ids, keeps_all_rows, .. } = *self.identities;
        if !keeps_all_rows {
            self.leave_out_failed_geocodes(issues);
        }
        self.merge(|row, _| Some((row.id.as_ref()?, &row.unit, row.address.as_ref().filter(|_| !ids_decide))), true);
        if keeps_all_rows {
            return None;
        }
        self.merge(
            |row, building| {
                let id = row.id.as_ref().filter(|_| trusts_ids);
                Some((row.address.as_ref()?, &row.unit, id, row.rest, building.demand()))
            },
            false,
        );
        self.merge_parents();
        let repeated = self.groups(|row, _| Some((row.street.as_ref()?, row.address.as_ref()?, &row.unit)));
        let count: usize = repeated
            .iter()
            .map(|group| group[1..].iter().filter(|&&other| self.are_together([group[0], other], false)).count())
            .sum();
        (count > 0 && !trusts_ids).then(|| {
            format!(
                "Rows that repeat an address and differ in another column count as further homes: {}. If they are not, \
                 name the column that is the same for one premise in `columns.id`.",
                grouped(count as f64)
            )
        })
    }

    fn at(&self, index: usize) -> Coord {
        self.buildings[index].at.unwrap_or_default()
    }

    fn cell(at: Option<Coord>) -> Option<[i64; 2]> {
        at.map(|at| [at.x, at.y].map(|metres| (metres / SAME_POINT_M).round() as i64))
    }

    /// The points that still count and share a key, in groups of two or more.
    fn groups<K: Ord>(&self, key: impl Fn(&'a Identity, &Building) -> Option<K>) -> Vec<Vec<usize>> {
        let mut groups = BTreeMap::<K, Vec<usize>>::new();
        for &index in self.holders.keys() {
            if let Some(key) = key(&self.identities.rows[index], &self.buildings[index]) {
                groups.entry(key).or_default().push(index);
            }
        }
        groups.into_values().filter(|group| group.len() > 1).collect()
    }

    /// A house number with no street is the same address only in the same place.
    fn are_together(&self, [a, b]: [usize; 2], by_id: bool) -> bool {
        let (metres, holders) =
            (apart(self.at(a), self.at(b)), [a, b].map(|index| self.holders.get(&index).copied().flatten()));
        match holders {
            [Some(a), Some(b)] if !by_id || a == b => a == b,
            _ if by_id || self.identities.rows[a].street.is_some() => metres <= SAME_ADDRESS_M,
            _ => metres <= SAME_POINT_M,
        }
    }

    /// The lots of a park of mobile homes have one address, but so do the parcels under one house.
    fn share_land(&self, [a, b]: [usize; 2]) -> bool {
        self.identities.rows[a].lot == self.identities.rows[b].lot || self.are_within([a, b], SAME_POINT_M)
    }

    /// Or in one footprint.
    fn are_within(&self, [a, b]: [usize; 2], metres: f64) -> bool {
        let [first, second] = [a, b].map(|index| self.holders.get(&index).copied().flatten());
        (first.is_some() && first == second) || apart(self.at(a), self.at(b)) <= metres
    }

    fn absorb(&mut self, index: usize, carrier: usize, repeat: Repeat) {
        self.buildings[carrier].compulsory |= self.buildings[index].compulsory;
        self.buildings[index].part_of = Some((carrier, repeat));
        self.holders.remove(&index);
    }

    fn merge<K: Ord>(&mut self, key: impl Fn(&'a Identity, &Building) -> Option<K>, by_id: bool) {
        /// Keeps the time linear where thousands of far points share a key.
        const MOST_CARRIERS: usize = 64;
        for mut group in self.groups(key) {
            group.sort_by_key(|&index| {
                let demand = std::cmp::Reverse(self.buildings[index].demand());
                (demand, self.holders[&index].is_none(), !self.identities.rows[index].is_preferred)
            });
            let mut carriers: Vec<usize> = Vec::new();
            for index in group {
                match carriers.iter().rev().take(MOST_CARRIERS).find(|&&carrier| {
                    self.are_together([carrier, index], by_id) && (by_id || self.share_land([carrier, index]))
                }) {
                    Some(&carrier) => self.absorb(index, carrier, Repeat::SamePremise),
                    None => carriers.push(index),
                }
            }
        }
    }

    fn merge_parents(&mut self) {
        let rows = &self.identities.rows;
        let by_id: BTreeMap<&String, usize> =
            self.holders.keys().filter_map(|&index| Some((rows[index].id.as_ref()?, index))).collect();
        let mut families = BTreeMap::<usize, Vec<usize>>::new();
        for &child in self.holders.keys() {
            // A farm may be the parent of its cottages, and is a home itself.
            let reach = if rows[child].unit.is_some() { SAME_ADDRESS_M } else { SAME_BLOCK_M };
            let is_its_block = |&&parent: &&usize| parent != child && self.are_within([parent, child], reach);
            if let Some(&parent) = rows[child].parent.as_ref().and_then(|id| by_id.get(id)).filter(is_its_block) {
                families.entry(parent).or_default().push(child);
            }
        }
        let by_address = self.groups(|row, _| row.address.as_ref()).into_iter().map(|group| (group, true));
        let by_place = self.groups(|_, building| Self::cell(building.at)).into_iter().map(|group| (group, false));
        for (group, is_one_address) in by_address.chain(by_place) {
            let is_parent = |&&index: &&usize| rows[index].is_parent || (is_one_address && rows[index].unit.is_none());
            let Some(&parent) = group.iter().find(is_parent) else { continue };
            let is_flat = |&&child: &&usize| {
                child != parent && rows[child].unit.is_some() && self.are_together([parent, child], false)
            };
            let flats: Vec<usize> = group.iter().filter(is_flat).copied().collect();
            // A house may have one flat beside it.
            if flats.len() > usize::from(!rows[parent].is_parent) {
                families.entry(parent).or_insert(flats);
            }
        }
        for (parent, mut children) in families {
            let listed: u32 = children.iter().map(|&child| self.buildings[child].demand()).fold(0, u32::saturating_add);
            children.retain(|child| self.holders.contains_key(child));
            let own = &mut self.buildings[parent];
            if own.is_counted && own.homes > listed {
                own.homes -= listed;
            } else if let Some(&first) = children.first() {
                self.absorb(parent, first, Repeat::Parent);
            }
        }
    }

    fn leave_out_failed_geocodes(&mut self, issues: &mut Issues) {
        for group in self.groups(|_, building| Self::cell(building.at)) {
            let streets: BTreeSet<&String> =
                group.iter().filter_map(|&index| self.identities.rows[index].street.as_ref()).collect();
            let [few, many] = TOO_MANY_STREETS;
            // The name of a flat or a house may stand before that of its street.
            let is_named = |street: &&&String| {
                !streets.iter().take(many).any(|other| other != *street && street.contains(other.as_str()))
            };
            let houses: BTreeSet<&String> = group.iter().map(|&index| &self.identities.rows[index].house).collect();
            let count = streets.iter().filter(is_named).count().min(houses.len());
            if count < many && (count < few || 2 * count < group.len()) {
                continue;
            }
            let message = format!(
                "{} addresses in {count} different streets lie on one point, as after failed geocodes. They are left out: correct their places.",
                group.len()
            );
            issues.add("failed_geocodes", self.buildings[group[0]].at, message);
            for index in group {
                self.buildings[index].is_counted = false;
                self.buildings[index].leave_out(format!("{FAILED_GEOCODE}: it shares its point with other streets"));
                self.holders.remove(&index);
            }
        }
    }
}
