//! What the optical plant costs.

use std::collections::BTreeMap;

use crate::design::Bill;
use crate::ftth::network::Layout;
use crate::settings::Pon;

pub(super) fn add_plant(layout: &Layout, pon: &Pon, bill: &mut Bill) {
    bill.add("fibre", "Cable", "m", 0.0, 0.0);
    for ((tier, size), metres) in totals(layout.cables.iter().map(|cable| ((cable.tier, cable.size), cable.metres))) {
        bill.add(
            "fibre",
            &format!("Cable, {}, {size} fibres", tier.name()),
            "m",
            metres * pon.slack(),
            pon.cables[&size],
        );
    }
    for (size, count) in totals(layout.cabinets.iter().map(|cabinet| (cabinet.size, cabinet.units.into()))) {
        bill.add("cabinet", &format!("Cabinet for {size} homes"), "each", count, pon.cabinets[&size]);
    }
    for (split, count) in totals(layout.cabinets.iter().map(|cabinet| (cabinet.split, cabinet.splitters().into()))) {
        bill.add("splitter", &format!("Splitter 1:{split}"), "each", count, pon.splitter_price);
    }
    let at_ends = layout.cabinets.iter().map(|cabinet| cabinet.splitters() + cabinet.demand);
    let splices = layout.cables.iter().map(|cable| cable.used).chain(at_ends).map(f64::from).sum();
    bill.add("splice", "Splice", "each", splices, pon.splice_price);
    bill.add("closure", "Closure joining cables", "each", layout.joints as f64, pon.closure_price);
    let for_drops =
        layout.cabinets.iter().map(|cabinet| f64::from(cabinet.drops.div_ceil(pon.drops_per_closure))).sum();
    bill.add("closure", "Closure for drops", "each", for_drops, pon.closure_price);
}

fn totals<K: Ord>(amounts: impl Iterator<Item = (K, f64)>) -> BTreeMap<K, f64> {
    let mut totals = BTreeMap::new();
    for (key, amount) in amounts {
        *totals.entry(key).or_default() += amount;
    }
    totals
}
