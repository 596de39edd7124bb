//! The sizes that equipment comes in.

use std::collections::BTreeMap;

use crate::settings::Pon;

#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(clippy::struct_field_names, reason = "the layers call it so")]
pub(in crate::ftth) struct Size {
    /// Its ports, homes, fibres or tubes.
    pub(in crate::ftth) size: u32,
    /// How many of them may be used.
    pub(in crate::ftth) holds: u32,
    pub(in crate::ftth) price: f64,
}

/// The sizes worth buying, smallest first: each holds more than the one before, and costs more.
#[derive(Clone, Debug, Default)]
pub(in crate::ftth) struct Catalogue(Vec<Size>);

impl Catalogue {
    fn new(prices: &BTreeMap<u32, f64>, holds: impl Fn(u32) -> u32) -> Self {
        let sizes = prices.iter().map(|(&size, &price)| Size { size, holds: holds(size), price });
        let mut sizes: Vec<Size> = sizes.filter(|size| size.holds > 0).collect();
        sizes.sort_by(|a, b| a.price.total_cmp(&b.price).then(b.holds.cmp(&a.holds)));
        sizes.dedup_by(|dearer, kept| dearer.holds <= kept.holds);
        Self(sizes)
    }

    pub(in crate::ftth) fn sizes(&self) -> &[Size] {
        &self.0
    }

    /// What the largest size holds.
    pub(in crate::ftth) fn most(&self) -> u32 {
        self.0.last().map_or(0, |size| size.holds)
    }

    /// The least price for one of what they hold.
    pub(in crate::ftth) fn least_for_each(&self) -> f64 {
        self.best_value().map_or(0.0, |size| size.price / f64::from(size.holds))
    }

    /// The cheapest size that holds a load.
    pub(in crate::ftth) fn cheapest(&self, load: u32) -> Option<Size> {
        self.0.iter().copied().find(|size| size.holds >= load)
    }

    /// What to buy for a load, as sizes and their numbers: a single piece if one will do.
    pub(in crate::ftth) fn cover(&self, load: u32) -> impl Iterator<Item = (Size, u32)> + use<> {
        let bulk = self.best_value().filter(|_| load > self.most());
        let bulk = bulk.map(|size| (size, (load - self.most()).div_ceil(size.holds)));
        let rest = load - bulk.map_or(0, |(size, count)| size.holds * count);
        bulk.into_iter().chain(self.cheapest(rest).filter(|_| rest > 0).map(|size| (size, 1)))
    }

    pub(in crate::ftth) fn price(&self, load: u32) -> f64 {
        self.cover(load).map(|(size, count)| size.price * f64::from(count)).sum()
    }

    /// The ports, homes or tubes of what is bought for a load.
    pub(in crate::ftth) fn capacity(&self, load: u32) -> u32 {
        self.cover(load).map(|(size, count)| size.size * count).sum()
    }

    fn best_value(&self) -> Option<Size> {
        self.0.iter().copied().min_by(|a, b| (a.price * f64::from(b.holds)).total_cmp(&(b.price * f64::from(a.holds))))
    }
}

pub(in crate::ftth) struct Catalogues {
    pub(in crate::ftth) terminals: Catalogue,
    pub(in crate::ftth) cabinets: Catalogue,
    pub(in crate::ftth) cables: Catalogue,
    pub(in crate::ftth) bundles: Catalogue,
}

impl Catalogues {
    pub(super) fn new(pon: &Pon) -> Self {
        let only = |ports: u32| [(ports, pon.terminals.get(&ports).copied().unwrap_or(pon.closure_price))].into();
        let terminals = if pon.drops_per_closure > 0 { only(pon.drops_per_closure) } else { pon.terminals.clone() };
        // Only the ports that a whole splitter lights are of use.
        let lit = |ports: u32| ports - ports % pon.terminal_split;
        Self {
            terminals: Catalogue::new(&terminals, |ports| less_spare(lit(ports), pon.terminal_spare_percent)),
            cabinets: Catalogue::new(&pon.cabinets, |homes| homes),
            cables: Catalogue::new(&pon.cables, |fibres| less_spare(fibres, pon.spare_percent)),
            bundles: Catalogue::new(&pon.bundles, |tubes| tubes),
        }
    }

    /// A building with more homes than this gets a terminal of its own.
    pub(in crate::ftth) fn most_on_a_terminal(&self) -> u32 {
        self.terminals.most().min(self.cabinets.most())
    }
}

fn less_spare(size: u32, spare_percent: f64) -> u32 {
    // The allowance keeps 12 with 20% to spare from holding fewer than 10.
    ((f64::from(size) / (1.0 + spare_percent / 100.0) + 1e-9) as u32).max(size.min(1))
}
