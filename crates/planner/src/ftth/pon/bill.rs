//! What the optical plant costs.

use std::collections::BTreeMap;

use super::Layout;
use crate::design::Bill;
use crate::settings::Pon;

impl Layout {
    pub(in crate::ftth) fn bill(&self, pon: &Pon, bill: &mut Bill) {
        bill.add("fibre", "Cable", "m", 0.0, 0.0);
        for ((tier, size), metres) in totals(self.cables.iter().map(|cable| ((cable.tier, cable.size), cable.metres))) {
            bill.add(
                "fibre",
                &format!("Cable, {}, {size} fibres", tier.name()),
                "m",
                metres * pon.slack(),
                pon.cables[&size],
            );
        }
        for (size, count) in totals(self.cabinets.iter().map(|cabinet| (cabinet.size, cabinet.units.into()))) {
            bill.add("cabinet", &format!("Cabinet for {size} homes"), "each", count, pon.cabinets[&size]);
        }
        for (split, count) in totals(self.cabinets.iter().map(|cabinet| (cabinet.split, cabinet.splitters().into()))) {
            bill.add("splitter", &format!("Splitter 1:{split}"), "each", count, pon.splitter_price);
        }
        let at_ends = self.cabinets.iter().map(|cabinet| cabinet.splitters() + cabinet.demand);
        let splices = self.cables.iter().map(|cable| cable.used).chain(at_ends).map(f64::from).sum();
        bill.add("splice", "Splice", "each", splices, pon.splice_price);
        bill.add("closure", "Closure joining cables", "each", self.joints as f64, pon.closure_price);
        let for_drops =
            self.cabinets.iter().map(|cabinet| f64::from(cabinet.drops.div_ceil(pon.drops_per_closure))).sum();
        bill.add("closure", "Closure for drops", "each", for_drops, pon.closure_price);
    }
}

fn totals<K: Ord>(amounts: impl Iterator<Item = (K, f64)>) -> BTreeMap<K, f64> {
    let mut totals = BTreeMap::new();
    for (key, amount) in amounts {
        *totals.entry(key).or_default() += amount;
    }
    totals
}

fn least_for_each(catalogue: &BTreeMap<u32, f64>) -> f64 {
    catalogue.iter().map(|(&size, price)| price / f64::from(size)).reduce(f64::min).unwrap_or_default()
}

/// The least that a home adds to a metre of route: its share of one feeder fibre in the cable that is best value.
pub(in crate::ftth) fn least_fibre_price(pon: &Pon) -> f64 {
    least_for_each(&pon.cables) * pon.slack() / f64::from(pon.split)
}

/// The least equipment that a home needs, which its revenue must pay for before any route.
pub(in crate::ftth) fn equipment_per_home(pon: &Pon) -> f64 {
    least_for_each(&pon.cabinets) + pon.splitter_price / f64::from(pon.split) + pon.splice_price
}
