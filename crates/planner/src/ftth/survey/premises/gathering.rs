//! Giving the address points to their buildings, be they in the layer of the buildings or in one of their own.

use std::collections::BTreeMap;

use spanwright_gis::Layer;

use super::columns::Columns;
use super::identity::Identities;
use super::points::Points;
use super::{Building, Repeat, repeats};
use crate::buildings::FootprintIndex;
use crate::design::{Issues, grouped};
use crate::{Inputs, Result, Role, Settings};

/// An address beside a smaller footprint, in square metres, is that of no shed but of a house that is not mapped.
const LEAST_HOUSE_M2: f64 = 30.0;

/// What is known of a building's addresses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Addressed {
    No,
    Yes,
    /// It has several points, which are taken for its flats.
    EachFlat,
}

/// The points of one footprint, added up.
struct Held {
    sum: Building,
    are_entrances: bool,
}

pub(super) struct Gathering<'a> {
    pub(super) inputs: &'a Inputs,
    pub(super) settings: &'a Settings,
    /// The buildings, with what is known of their own rows.
    pub(super) layer: &'a Layer,
    pub(super) columns: &'a Columns<'a>,
    pub(super) identities: &'a Identities,
    pub(super) areas: &'a [Option<f64>],
    pub(super) is_building: &'a [bool],
}

impl Gathering<'_> {
    /// Appends the addresses that lie in no footprint, and sets `part_of` for all points.
    pub(super) fn settle(
        &self,
        buildings: &mut Vec<Building>,
        issues: &mut Issues,
        assumptions: &mut Vec<String>,
    ) -> Result<Vec<Addressed>> {
        let own = buildings.len();
        let mut numbers: Vec<Option<String>> = (0..own).map(|index| self.columns.address(index)).collect();
        let mut are_entrances: Vec<bool> = (0..own).map(|index| self.columns.is_an_entrance(index)).collect();
        let mut held = BTreeMap::<usize, Held>::new();
        let mut unused = 0;
        if let Some(layer) = self.inputs.layer(Role::Addresses) {
            let columns = Columns::of(layer, Some(self.layer), self.settings)?;
            let points = self.read_addresses(layer, &columns, buildings, issues, assumptions);
            for (index, (point, &place)) in points.into_iter().zip(&self.inputs.addresses.buildings).enumerate() {
                let is_an_entrance = columns.is_an_entrance(index);
                if place >= own {
                    numbers.push(columns.address(index));
                    are_entrances.push(is_an_entrance);
                    buildings.push(point);
                } else if point.part_of.is_none() && (point.is_solid || point.is_inhabited()) {
                    let entry = held.entry(whole(buildings, place)).and_modify(|held| held.sum.add(&point));
                    entry.or_insert(Held { sum: point, are_entrances: is_an_entrance });
                } else {
                    unused += 1;
                    if let Some(reason) = point.unwanted.filter(|_| point.part_of.is_none()) {
                        let message = format!("Address {} gives its footprint no home. {reason}.", layer.row(index));
                        issues.add("address_left_out", point.at, message);
                    }
                }
            }
        }
        let mut addressed: Vec<_> =
            (0..buildings.len())
                .map(|index| {
                    if numbers[index].is_some() || self.areas[index].is_none() { Addressed::Yes } else { Addressed::No }
                })
                .collect();
        self.place_points(buildings, (&numbers, &held), issues, assumptions);
        for (&index, Held { sum, are_entrances }) in &held {
            addressed[index] = if *are_entrances || sum.demand() < 2 { Addressed::Yes } else { Addressed::EachFlat };
            buildings[index].take(sum);
        }
        for index in 0..buildings.len() {
            let Some((first, repeat)) = buildings[index].part_of else { continue };
            let is_a_point = matches!(repeat, Repeat::InFootprint | Repeat::BesideFootprint);
            let is_a_flat = is_a_point && !are_entrances[index] && addressed[first] != Addressed::No;
            addressed[first] = addressed[first].max(if is_a_flat { Addressed::EachFlat } else { addressed[index] });
        }
        assumptions.extend(self.account(&buildings[own..], own, unused));
        Ok(addressed)
    }

    /// What became of the layer of addresses. `outside` lie in no footprint, and `unused` in one that they add nothing to.
    fn account(&self, outside: &[Building], own: usize, unused: usize) -> Option<String> {
        let all = self.inputs.layer(Role::Addresses).map(|layer| layer.features.len()).filter(|&all| all > 0)?;
        let alone = outside.iter().filter(|point| point.part_of.is_none_or(|(other, _)| other >= own)).count();
        let [inside, alone, others] = [all - alone - unused, alone, unused].map(|count| grouped(count as f64));
        let others = (unused > 0).then(|| format!("{others} in footprints repeat another or are left out; "));
        Some(format!(
            "Addresses: {inside} give footprints their homes; {}{alone} have none, and count as buildings.",
            others.unwrap_or_default()
        ))
    }

    /// Each `part_of` names one of the buildings. What is not solid is ruled out.
    fn read_addresses(
        &self,
        layer: &Layer,
        columns: &Columns,
        buildings: &[Building],
        issues: &mut Issues,
        assumptions: &mut Vec<String>,
    ) -> Vec<Building> {
        let (places, mut points) = (&self.inputs.addresses.buildings, Vec::new());
        for (index, feature) in layer.features.iter().enumerate() {
            let mut point = Building { at: feature.position(), is_solid: true, ..columns.read(index, issues) };
            point.rule_out(&self.inputs.others[1], index);
            points.push(point);
        }
        let live: Vec<usize> =
            (0..points.len()).filter(|&index| points[index].is_inhabited() && points[index].at.is_some()).collect();
        let holder = |index: usize| {
            Some(places[index]).filter(|&place| place < buildings.len()).map(|place| whole(buildings, place))
        };
        let holders = live.iter().map(|&index| (index, holder(index))).collect();
        let identities = &Identities::of(layer, points.len(), columns);
        assumptions.extend(Points { buildings: &mut points, identities, holders }.settle(issues));
        for index in live {
            points[index].is_solid = points[index].is_inhabited();
            points[index].part_of =
                points[index].part_of.map(|(other, repeat)| (holder(other).unwrap_or(places[other]), repeat));
        }
        points
    }

    fn place_points(
        &self,
        buildings: &mut [Building],
        (numbers, held): (&[Option<String>], &BTreeMap<usize, Held>),
        issues: &mut Issues,
        assumptions: &mut Vec<String>,
    ) {
        let own = self.identities.rows.len();
        let is_a_point = |building: &Building, index: usize| {
            self.areas[index].is_none()
                && self.is_building[index]
                && building.is_inhabited()
                && building.part_of.is_none()
        };
        let mut points: Vec<usize> =
            (0..buildings.len()).filter(|&index| is_a_point(&buildings[index], index)).collect();
        if points.is_empty() {
            return;
        }
        let footprints = FootprintIndex::new(self.layer, |index| index < own && self.is_building[index]);
        let holder =
            |&index: &usize| Some((index, footprints.holding(buildings[index].at?).map(|part| whole(buildings, part))));
        let holders: BTreeMap<usize, Option<usize>> =
            points.iter().filter(|&&index| index < own).filter_map(holder).collect();
        assumptions.extend(Points { buildings, identities: self.identities, holders: holders.clone() }.settle(issues));
        points.retain(|&index| is_a_point(&buildings[index], index));

        let mut has_points: Vec<bool> = (0..own).map(|index| held.contains_key(&index)).collect();
        for &point in &points {
            if let Some(&Some(footprint)) = holders.get(&point) {
                (buildings[point].part_of, has_points[footprint]) = (Some((footprint, Repeat::InFootprint)), true);
            }
        }
        let is_free = |index: usize| {
            !has_points[index] && buildings[index].is_inhabited() && self.areas[index] >= Some(LEAST_HOUSE_M2)
        };
        let free: Vec<bool> = (0..own).map(is_free).collect();
        let addresses: Vec<usize> =
            points.iter().copied().filter(|&index| index >= own || numbers[index].is_some()).collect();
        repeats::beside_footprints(
            buildings,
            &addresses,
            (&footprints, self.settings.buildings.address_within_m),
            |footprint, point| {
                free[footprint] && (numbers[footprint].is_none() || numbers[footprint] == numbers[point])
            },
        );
        repeats::on_one_point(buildings, &points);
    }
}

/// The footprint that stands for this one.
fn whole(buildings: &[Building], footprint: usize) -> usize {
    buildings[footprint].part_of.map_or(footprint, |(whole, _)| whole)
}
