//! What a metre of each road costs to dig, and of each duct to use.

use std::collections::BTreeSet;

use spanwright_gis as gis;
use spanwright_network::fibre::RouteKind;

use crate::design::Issues;
use crate::ftth::catalogue::Catalogue;
use crate::ftth::survey::{Duct, Road};

fn words(road: &Road) -> [Option<&str>; 2] {
    [road.class.as_deref(), road.surface.as_deref()]
}

/// A factor that fits no road is most likely misspelt.
pub(in crate::ftth) fn report_unused_factors(roads: &[Road], catalogue: &Catalogue, issues: &mut Issues) {
    let tables = ["road_class", "surface"].into_iter().zip(&catalogue.factors).enumerate();
    for (at, (key, table)) in tables.filter(|(_, (_, table))| !table.is_empty()) {
        let known: BTreeSet<&str> = roads.iter().filter_map(|road| words(road)[at]).collect();
        // A company's price book has rates for more surfaces than one town has.
        let is_booked = |word: &str| catalogue.settings.book.entry([format!("trench {word}")].into_iter()).is_listed();
        for unused in table.keys().filter(|word| !known.contains(word.as_str())) {
            let unpriced = known.iter().copied().filter(|word| !table.contains_key(*word));
            let hint = gis::closest(unused, unpriced).map(|word| format!(" Did you mean {word}?"));
            if hint.is_none() && is_booked(unused) {
                continue;
            }
            issues.add(
                "unused_setting",
                None,
                format!("No road fits prices.{key}.{unused}.{}", hint.unwrap_or_default()),
            );
        }
    }
}

/// One for each road.
pub(in crate::ftth) fn road_prices(roads: &[Road], catalogue: &Catalogue) -> Vec<f64> {
    let price = |road: &Road| {
        let factor = road.price_per_m.map_or_else(|| catalogue.factor(words(road)).1, |_| 1.0);
        road.price_per_m.unwrap_or(catalogue.usual_per_m(RouteKind::New)) * (factor * road.factor.unwrap_or(1.0))
    };
    roads.iter().map(price).collect()
}

/// The price of a metre in some ducts that lie side by side, and their room in connections and in cables.
pub(in crate::ftth) fn pooled(ducts: &[Duct], usual_per_m: f64) -> (f64, Option<u32>, Option<u32>) {
    let price = |duct: &Duct| duct.price_per_m.unwrap_or(usual_per_m);
    let is_open = |duct: &&Duct| duct.room != Some(0);
    let unlimited = ducts.iter().filter(|duct| duct.capacity.or(duct.room).is_none());
    if let Some(price) = unlimited.map(price).reduce(f64::min) {
        return (price, None, None);
    }
    // Cables and connections do not add up, so where some ducts state their cables, only those count.
    let has_cables = ducts.iter().filter(is_open).any(|duct| duct.room.is_some());
    let counted = || ducts.iter().filter(is_open).filter(move |duct| duct.room.is_some() == has_cables);
    let share = |duct: &Duct| f64::from(duct.room.or(duct.capacity).unwrap_or_default());
    let total: f64 = counted().map(share).sum();
    let mean = counted().map(|duct| price(duct) * (share(duct) / total.max(1.0))).sum();
    let capacity = counted().try_fold(0_u32, |sum, duct| Some(sum.saturating_add(duct.capacity?)));
    (mean, capacity, (has_cables || counted().next().is_none()).then_some(total as u32))
}
