//! The bill of a network, and the search's estimate of it from a layout.

mod layout;
mod network;

use std::collections::BTreeMap;

pub(super) use layout::{Shares, estimate};
pub(super) use network::Billing;

use super::catalogue::{Catalogue, Item};
use crate::design::Bill;

#[derive(Clone, Default)]
struct Quantities<'a>(BTreeMap<Item<'a>, f64>);

impl<'a> Quantities<'a> {
    /// With the categories that have a total even in an empty network.
    fn totalled(catalogue: &Catalogue) -> Self {
        Self(catalogue.always_totalled().into_iter().map(|item| (item, 0.0)).collect())
    }

    fn add(&mut self, item: Item<'a>, quantity: f64) {
        if quantity > 0.0 {
            *self.0.entry(item).or_default() += quantity;
        }
    }

    fn priced(self, catalogue: &Catalogue) -> Bill {
        Bill { rows: self.0.into_iter().map(|(item, quantity)| catalogue.row(item, quantity)).collect() }
    }
}
