//! The footprints that are one building: an outline given twice or for each flat, and the parts of a building.

use std::collections::{BTreeMap, BTreeSet};

use disjoint::DisjointSet;
use geo::{Area, BooleanOps, Distance, Euclidean, MultiPolygon};
use rstar::RTree;
use rstar::primitives::GeomWithData;
use spanwright_gis::Layer;

use super::identity::Identity;
use super::{Building, FAR_APART_M, Repeat};

/// Two footprints are one if they share this much of the larger: two surveys of a house differ by a metre or two.
const SHARED_AREA: f64 = 2.0 / 3.0;
/// Footprints that share so much have their middles within this share of the side of a square of their area.
const NEAR_MIDDLES: f64 = 0.3;
/// Footprints with one address are one building if they are this near, in metres. Blocks that stand apart are not.
const TOUCHING_M: f64 = 0.2;
/// A key that more footprints share is that of no building.
const MOST_PARTS: usize = 200;

pub(super) struct Outlines<'a> {
    pub(super) layer: &'a Layer,
    pub(super) buildings: &'a mut [Building],
    pub(super) identities: &'a [Identity],
    /// `None` for what is no footprint. A building's first part gets that of all.
    pub(super) areas: &'a mut [Option<f64>],
}

impl Outlines<'_> {
    /// Sets `part_of` among the footprints that are buildings.
    pub(super) fn settle(mut self, is_building: &[bool]) {
        let is_footprint = |&index: &usize| is_building[index] && self.areas[index].is_some();
        let mut footprints: Vec<usize> = (0..self.buildings.len()).filter(is_footprint).collect();
        for (first, copies) in self.find_copies(&footprints) {
            self.add_units(first, &copies);
        }
        footprints.retain(|&index| self.buildings[index].part_of.is_none());
        self.join_parts(&footprints);
    }

    fn outline(&self, index: usize) -> MultiPolygon {
        MultiPolygon(self.layer.features[index].polygons().into_iter().cloned().collect())
    }

    fn find_copies(&mut self, footprints: &[usize]) -> BTreeMap<usize, Vec<usize>> {
        let middle = |&index: &usize| Some(GeomWithData::new(<[f64; 2]>::from(self.buildings[index].at?), index));
        let middles: Vec<_> = footprints.iter().filter_map(middle).collect();
        let (tree, mut copies) = (RTree::bulk_load(middles.clone()), BTreeMap::<usize, Vec<usize>>::new());
        for middle in &middles {
            let first = middle.data;
            let Some(area) = self.areas[first].filter(|_| self.buildings[first].part_of.is_none()) else { continue };
            for other in
                tree.locate_within_distance(*middle.geom(), NEAR_MIDDLES * NEAR_MIDDLES * area).map(|near| near.data)
            {
                let other_area = self.areas[other].unwrap_or_default();
                let least = SHARED_AREA * area.max(other_area);
                let is_same = || {
                    let (own, theirs) = (self.outline(first), self.outline(other));
                    own == theirs || own.intersection(&theirs).unsigned_area() >= least
                };
                if other > first
                    && self.buildings[other].part_of.is_none()
                    && other_area.min(area) >= least
                    && is_same()
                {
                    self.buildings[other].part_of = Some((first, Repeat::SameFootprint));
                    copies.entry(first).or_default().push(other);
                }
            }
        }
        copies
    }

    /// A cadastre repeats an outline for each flat. Two surveys may spell one address differently, but not draw it alike.
    fn add_units(&mut self, first: usize, copies: &[usize]) {
        let (rows, own) = (self.identities, self.outline(first));
        let mut all: Vec<usize> = copies.iter().copied().chain([first]).collect();
        all.sort_unstable();
        let has_units = all.iter().filter(|&&index| rows[index].unit.is_some()).count() > 1;
        let mut seen = BTreeSet::new();
        all.retain(|&index| {
            let Identity { address, unit, .. } = &rows[index];
            let is_a_unit = if has_units { unit.is_some() } else { address.is_some() && self.outline(index) == own };
            is_a_unit && self.buildings[index].is_inhabited() && seen.insert((address, unit))
        });
        // Each row may state the flats of the whole building.
        let states_all = all.iter().all(|&index| self.buildings[index].demand() as usize == all.len());
        if let Some((&one, others)) = all.split_first().filter(|(_, others)| !others.is_empty() && !states_all) {
            let mut sum = self.buildings[one].clone();
            for &index in others {
                sum.add(&self.buildings[index]);
            }
            self.buildings[first] = Building { at: self.buildings[first].at, part_of: None, is_counted: true, ..sum };
        }
    }

    fn join_parts(&mut self, footprints: &[usize]) {
        let mut groups = BTreeMap::<_, Vec<usize>>::new();
        for &index in footprints {
            let Identity { id, building, address, street, unit, .. } = &self.identities[index];
            let by_address = address.as_ref().filter(|_| street.is_some() && !self.buildings[index].is_counted);
            let keys = [(building.as_ref(), None), (id.as_ref(), address.as_ref()), (by_address, unit.as_ref())];
            for (kind, (key, detail)) in keys.into_iter().enumerate().filter(|(_, key)| key.0.is_some()) {
                groups.entry((kind, key, detail)).or_default().push(index);
            }
        }
        let mut parts = DisjointSet::with_len(self.buildings.len());
        for (&(kind, ..), group) in groups.iter().filter(|(_, group)| (2..=MOST_PARTS).contains(&group.len())) {
            let (reach, outlines) =
                ([FAR_APART_M, FAR_APART_M, TOUCHING_M][kind], group.iter().map(|&index| self.outline(index)));
            let outlines: Vec<_> = outlines.collect();
            for (a, b) in (0..group.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
                if !parts.is_joined(group[a], group[b]) && Euclidean.distance(&outlines[a], &outlines[b]) <= reach {
                    parts.join(group[a], group[b]);
                }
            }
        }
        let mut wholes = BTreeMap::<usize, Vec<usize>>::new();
        let joined = groups.values().filter(|group| group.len() > 1).flatten().copied().collect::<BTreeSet<usize>>();
        for index in joined {
            wholes.entry(parts.root_of(index)).or_default().push(index);
        }
        wholes.values().filter(|parts| parts.len() > 1).for_each(|parts| self.unite(parts));
        for index in 0..self.buildings.len() {
            if let Some((first, Repeat::SameFootprint)) = self.buildings[index].part_of {
                let whole = self.buildings[first].part_of.map_or(first, |(whole, _)| whole);
                self.buildings[index].part_of = Some((whole, Repeat::SameFootprint));
            }
        }
    }

    /// The part with the most homes stands for all, and of those the largest. Parts with addresses of their own add up.
    fn unite(&mut self, parts: &[usize]) {
        let rank = |&index: &usize| (self.buildings[index].demand(), self.areas[index].unwrap_or_default() as u64);
        let Some(whole) = parts.iter().copied().rev().max_by_key(rank) else { return };
        let name = |index: usize| (&self.identities[index].address, &self.identities[index].unit);
        let mut seen = BTreeSet::from([name(whole)]);
        self.areas[whole] = parts.iter().map(|&index| self.areas[index]).sum();
        for &index in parts.iter().filter(|&&index| index != whole) {
            let part = self.buildings[index].clone();
            if name(whole).0.is_some() && name(index).0.is_some() && seen.insert(name(index)) {
                self.buildings[whole].add(&part);
            }
            self.buildings[whole].compulsory |= part.compulsory;
            self.buildings[index].part_of = Some((whole, Repeat::Part));
        }
    }
}
