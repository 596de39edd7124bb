//! The sizes that equipment comes in.

use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(clippy::struct_field_names, reason = "the layers call it so")]
pub(in crate::ftth) struct Size {
    /// Its ports, homes, fibres or tubes.
    pub(in crate::ftth) size: u32,
    /// How many of them may be used.
    pub(in crate::ftth) holds: u32,
    pub(in crate::ftth) price: f64,
}

#[derive(Clone, Debug, Default)]
pub(in crate::ftth) struct Sizes {
    /// Those worth buying, smallest first: each holds more than the one before, and costs more.
    worthwhile: Vec<Size>,
    /// All of them, smallest first.
    listed: Vec<Size>,
}

impl Sizes {
    pub(super) fn new(prices: &BTreeMap<u32, f64>, holds: impl Fn(u32) -> u32) -> Self {
        let listed: Vec<Size> = prices.iter().map(|(&size, &price)| Size { size, holds: holds(size), price }).collect();
        let mut worthwhile: Vec<Size> = listed.iter().copied().filter(|size| size.holds > 0).collect();
        worthwhile.sort_by(|a, b| a.price.total_cmp(&b.price).then(b.holds.cmp(&a.holds)));
        worthwhile.dedup_by(|dearer, kept| dearer.holds <= kept.holds);
        Self { worthwhile, listed }
    }

    pub(in crate::ftth) fn sizes(&self) -> &[Size] {
        &self.worthwhile
    }

    /// What the largest size holds.
    pub(in crate::ftth) fn most(&self) -> u32 {
        self.worthwhile.last().map_or(0, |size| size.holds)
    }

    /// The least price for one of what they hold.
    pub(in crate::ftth) fn least_for_each(&self) -> f64 {
        self.best_value().map_or(0.0, |size| size.price / f64::from(size.holds))
    }

    /// The cheapest size that holds a load.
    pub(in crate::ftth) fn cheapest(&self, load: u32) -> Option<Size> {
        self.worthwhile.iter().copied().find(|size| size.holds >= load)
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

    /// What an item of a stated size with this load is made of. `None` if no sizes add up to it.
    pub(in crate::ftth) fn pieces(&self, size: u32, load: u32) -> Option<Vec<(Size, u32)>> {
        if size > 0 && self.capacity(load) == size {
            return Some(self.cover(load).collect());
        }
        let exactly = |size: u32| self.listed.iter().copied().find(|listed| listed.size == size);
        if let Some(single) = exactly(size) {
            return Some(vec![(single, 1)]);
        }
        // Only what outgrows the largest size is several: some of one size, and one more.
        let is_large = self.listed.last().is_some_and(|largest| size > largest.size);
        let pairs =
            self.listed.iter().filter(|_| is_large).flat_map(|&bulk| self.listed.iter().map(move |&last| (bulk, last)));
        let fitting = pairs.filter(|(bulk, last)| bulk.size > 0 && (size - last.size).is_multiple_of(bulk.size));
        let price =
            |pieces: &Vec<(Size, u32)>| pieces.iter().map(|(size, count)| size.price * f64::from(*count)).sum::<f64>();
        let ways = fitting.map(|(bulk, last)| vec![(bulk, (size - last.size) / bulk.size), (last, 1)]);
        ways.min_by(|a, b| price(a).total_cmp(&price(b)))
    }

    /// The same, but a size that is not listed is priced as the next that is.
    pub(in crate::ftth) fn bought_as(&self, size: u32, load: u32) -> Vec<(Size, u32)> {
        let larger = || Some(vec![(self.listed.iter().copied().find(|listed| listed.size >= size)?, 1)]);
        self.pieces(size, load).or_else(larger).unwrap_or_else(|| self.cover(size).collect())
    }

    /// The load that an item of a stated size may have, with what is to stay spare.
    pub(in crate::ftth) fn holds(&self, size: u32, load: u32) -> Option<u32> {
        Some(self.pieces(size, load)?.iter().map(|(size, count)| size.holds * count).sum())
    }

    fn best_value(&self) -> Option<Size> {
        self.worthwhile
            .iter()
            .copied()
            .min_by(|a, b| (a.price * f64::from(b.holds)).total_cmp(&(b.price * f64::from(a.holds))))
    }
}
