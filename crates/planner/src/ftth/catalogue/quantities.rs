//! How much of each item is bought, on the way to a bill.

use std::collections::BTreeMap;

use super::{Catalogue, Item};
use crate::design::Bill;

#[derive(Clone, Default)]
pub(in crate::ftth) struct Quantities<'a>(BTreeMap<Item<'a>, f64>);

impl<'a> Quantities<'a> {
    /// With the categories that have a total even in an empty network.
    pub(in crate::ftth) fn totalled(catalogue: &Catalogue) -> Self {
        Self(catalogue.always_totalled().into_iter().map(|item| (item, 0.0)).collect())
    }

    pub(in crate::ftth) fn add(&mut self, item: Item<'a>, quantity: f64) {
        if quantity > 0.0 {
            *self.0.entry(item).or_default() += quantity;
        }
    }

    pub(in crate::ftth) fn priced(self, catalogue: &Catalogue) -> Bill {
        Bill { rows: self.0.into_iter().map(|(item, quantity)| catalogue.row(item, quantity)).collect() }
    }
}
