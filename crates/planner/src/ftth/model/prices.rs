//! What a metre of each road costs to dig, and of each duct to use.

use std::collections::{BTreeMap, BTreeSet};

use spanwright_gis as gis;

use crate::design::Issues;
use crate::ftth::survey::{Duct, Road};
use crate::settings::Prices;

pub(in crate::ftth) struct RoadPrice {
    pub(in crate::ftth) per_m: f64,
    /// The class and the surface, where they changed the price.
    pub(in crate::ftth) priced_as: String,
}

type Word = fn(&Road) -> Option<&String>;

/// One for each road.
pub(in crate::ftth) fn road_prices(roads: &[Road], prices: &Prices, issues: &mut Issues) -> Vec<RoadPrice> {
    let lower =
        |table: &BTreeMap<String, f64>| table.iter().map(|(word, &factor)| (word.to_lowercase(), factor)).collect();
    let tables: [(&str, Word, BTreeMap<String, f64>); 2] = [
        ("road_class", |road| road.class.as_ref(), lower(&prices.road_class)),
        ("surface", |road| road.surface.as_ref(), lower(&prices.surface)),
    ];
    // A factor that fits no road is most likely misspelt.
    for (key, word, table) in tables.iter().filter(|(_, _, table)| !table.is_empty()) {
        let words: BTreeSet<&String> = roads.iter().filter_map(word).collect();
        for unused in table.keys().filter(|word| !words.contains(word)) {
            let hint = gis::closest(unused, words.iter().map(|word| word.as_str()))
                .map(|word| format!(" Did you mean {word}?"));
            issues.add(
                "unused_setting",
                None,
                format!("No road fits prices.{key}.{unused}.{}", hint.unwrap_or_default()),
            );
        }
    }
    let price = |road: &Road| {
        let tables = tables.iter().filter(|_| road.price_per_m.is_none());
        let factors = tables.filter_map(|(_, word, table)| table.get_key_value(word(road)?));
        let (words, factors): (Vec<&str>, Vec<f64>) = factors.map(|(word, &factor)| (word.as_str(), factor)).unzip();
        let factor = factors.iter().product::<f64>() * road.factor.unwrap_or(1.0);
        RoadPrice { per_m: road.price_per_m.unwrap_or(prices.trench_per_m) * factor, priced_as: words.join(", ") }
    };
    roads.iter().map(price).collect()
}

/// The price of a metre in some ducts that lie side by side, and the room in them.
pub(super) fn pooled(ducts: &[Duct], prices: &Prices) -> (f64, Option<u32>) {
    let price = |duct: &Duct| duct.price_per_m.unwrap_or(prices.duct_per_m);
    if let Some(unlimited) = ducts.iter().filter(|duct| duct.capacity.is_none()).map(price).reduce(f64::min) {
        return (unlimited, None);
    }
    let room = |duct: &Duct| f64::from(duct.capacity.unwrap_or_default());
    let total: f64 = ducts.iter().map(room).sum();
    let mean = ducts.iter().map(|duct| price(duct) * (room(duct) / total.max(1.0))).sum();
    (mean, Some(total as u32))
}
