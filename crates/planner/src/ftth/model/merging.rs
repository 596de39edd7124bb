//! Lets one feature carry the homes of all that are the same building. It follows the edits, which may name any of them.

use std::collections::BTreeMap;

use crate::ftth::survey::{Building, Repeat};
use crate::streets::Zones;

pub(super) fn reason(repeat: Repeat) -> &'static str {
    match repeat {
        Repeat::SameFootprint => "It repeats another footprint",
        Repeat::InFootprint => "It lies in a footprint",
        Repeat::BesideFootprint => "It lies beside a footprint that has no address",
        Repeat::SamePoint => "It lies on the point of another",
        Repeat::Part => "It is a part of another footprint",
        Repeat::SamePremise => "It has the id, or the address and unit, of another",
        Repeat::Parent => "It is the parent of flats that are listed too",
    }
}

/// The buildings with their homes moved to those that carry them, and for each of the others, its carrier.
///
/// `chosen` says which an edit includes or excludes. A choice that holds for a whole building is passed on to its parts.
pub(super) fn count_once(
    surveyed: &[Building],
    chosen: &mut [Option<bool>],
    area: Option<&Zones>,
) -> (Vec<Building>, Vec<Option<(usize, Repeat)>>) {
    let (mut buildings, mut merged) = (surveyed.to_vec(), vec![None; surveyed.len()]);
    let mut groups = BTreeMap::<usize, Vec<(usize, Repeat)>>::new();
    let repeats = || surveyed.iter().enumerate().filter_map(|(index, building)| Some((index, building.part_of?)));
    for (index, (first, repeat)) in repeats().filter(|(_, (_, repeat))| !repeat.is_echo()) {
        groups.entry(first).or_default().push((index, repeat));
    }
    for (first, mut parts) in groups {
        let is_stack = parts[0].1 == Repeat::SamePoint;
        if is_stack {
            parts.insert(0, (first, Repeat::SamePoint));
        }
        let points = || parts.iter().filter(|(_, repeat)| *repeat != Repeat::SameFootprint).map(|&(index, _)| index);
        let left: Vec<usize> = points().filter(|&index| chosen[index] != Some(false)).collect();
        let is_included = left.iter().chain([&first]).any(|&index| chosen[index] == Some(true));
        let is_emptied = left.is_empty() && points().next().is_some() && !is_included;
        if is_emptied || (!is_stack && chosen[first] == Some(false)) {
            parts.iter().map(|&(index, _)| index).chain([first]).for_each(|index| chosen[index] = Some(false));
            continue;
        }
        let carrier = if is_stack { left[0] } else { first };
        if !is_included && area.zip(surveyed[carrier].at).is_some_and(|(area, at)| !area.contain(at)) {
            // A building is in the area or not as a whole.
            for &(index, _) in &parts {
                buildings[index].at = surveyed[carrier].at;
            }
            continue;
        }
        let sum = left.iter().map(|&index| surveyed[index].clone()).reduce(|mut sum, point| {
            sum.add(&point);
            sum
        });
        match sum {
            Some(sum) if is_stack => buildings[carrier] = sum,
            Some(sum) => buildings[carrier].take(&sum),
            None => {}
        }
        for &(index, repeat) in parts.iter().filter(|(index, _)| *index != carrier && chosen[*index] != Some(false)) {
            merged[index] = Some((carrier, repeat));
            (buildings[index].homes, buildings[index].businesses) = (0, 0);
        }
        chosen[carrier] = is_included.then_some(true);
    }
    for (index, (_, repeat)) in repeats().filter(|(_, (_, repeat))| repeat.is_echo()) {
        let first = original(surveyed, index);
        merged[index] = Some((merged[first].map_or(first, |(carrier, _)| carrier), repeat));
        (buildings[index].homes, buildings[index].businesses) = (0, 0);
    }
    (buildings, merged)
}

/// The feature that this one only gives again; or itself.
pub(super) fn original(buildings: &[Building], index: usize) -> usize {
    let is_again = |&(_, repeat): &(usize, Repeat)| repeat.is_echo() || repeat == Repeat::SameFootprint;
    let chain = std::iter::successors(Some(index), |&index| Some(buildings[index].part_of.filter(is_again)?.0));
    chain.last().unwrap_or(index)
}
