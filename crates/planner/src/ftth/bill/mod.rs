//! The one place where a network is priced.

mod item;
mod pon;

use std::collections::BTreeMap;

use item::Item;
pub(super) use pon::Shares;

use super::model::{Model, Use};
use super::network::Network;
use crate::design::Bill;
use crate::streets::Kind;

/// What in a network an item is bought for, as an index.
#[derive(Clone, Copy)]
pub(super) enum Part {
    /// The link that feeds this node.
    Route(u32),
    Customer(usize),
    /// What is in a cabinet, and its terminals.
    Cabinet(usize),
    /// The cabinet itself, in which the cables of other areas may be joined.
    Housing(usize),
    Cable(usize),
    Closure(usize),
    Chamber(usize),
}

type Quantities<'a> = BTreeMap<Item<'a>, f64>;

pub(super) fn bill(model: &Model, network: &Network) -> Bill {
    let mut quantities: Quantities = Item::always_totalled(model).into_iter().map(|item| (item, 0.0)).collect();
    itemise(model, network, &mut |item, _, quantity| add(&mut quantities, item, quantity));
    priced(model, quantities)
}

/// The bill as `count` bills, each with the parts for which `key` gives its index.
pub(super) fn split(model: &Model, network: &Network, count: usize, key: impl Fn(Part) -> usize) -> Vec<Bill> {
    let mut quantities = vec![Quantities::new(); count];
    itemise(model, network, &mut |item, part, quantity| add(&mut quantities[key(part)], item, quantity));
    quantities.into_iter().map(|quantities| priced(model, quantities)).collect()
}

/// Calls `pay` with what each part costs, item by item.
pub(super) fn for_each_cost(model: &Model, network: &Network, mut pay: impl FnMut(Part, f64)) {
    let mut prices = BTreeMap::new();
    itemise(model, network, &mut |item, part, quantity| {
        pay(part, quantity * *prices.entry(item).or_insert_with(|| item.row(model, 0.0).unit_price));
    });
}

fn add<'a>(quantities: &mut Quantities<'a>, item: Item<'a>, quantity: f64) {
    if quantity > 0.0 {
        *quantities.entry(item).or_default() += quantity;
    }
}

fn priced(model: &Model, quantities: Quantities) -> Bill {
    Bill { rows: quantities.into_iter().map(|(item, quantity)| item.row(model, quantity)).collect() }
}

fn itemise<'a>(model: &'a Model, network: &Network, buy: &mut impl FnMut(Item<'a>, Part, f64)) {
    for link in network.trenches(model) {
        let (way, part) = (model.way(link.edge), Part::Route(link.to));
        let Use::Street { edge, kind } = way.usage else { continue };
        let road = model
            .priced_road(model.town.graph.edge(edge))
            .filter(|_| !matches!(kind, Kind::Duct | Kind::StreetCrossing | Kind::Aerial));
        let priced_as = road.map_or("", |(_, price)| &price.priced_as);
        buy(Item::Route(kind, priced_as, way.price_per_m.into()), part, way.length);
        if way.fee > 0.0 {
            buy(Item::BarrierCrossing(way.fee.into()), part, 1.0);
        }
        if link.overflows && model.settings.capacity.overflow_per_m.is_some() {
            buy(Item::Overflow, part, way.length);
        }
    }
    for (index, customer, drop) in network.tree.served(model) {
        let part = Part::Customer(index);
        buy(Item::Drop, part, model.way(drop.edge).length);
        buy(Item::DropUnderStreet, part, model.entry(drop.edge).map_or(0.0, |entry| entry.route.crossed_m));
        if network.plant.is_none() {
            let (premise, route) = (model.premise(customer), network.tree.place(drop.from).metres);
            buy(Item::HomeFibre, part, route * f64::from(premise.homes));
            buy(Item::BusinessFibre, part, route * f64::from(premise.businesses));
        }
    }
    if model.settings.prices.reuse_per_m > 0.0 {
        itemise_reuse(model, network, buy);
    }
    if let Some(plant) = &network.plant {
        pon::itemise(model, network, plant, buy);
    }
}

/// Each route is paid for again by every building beyond it but the first, and twice by one with homes and businesses.
fn itemise_reuse<'a>(model: &Model, network: &Network, buy: &mut impl FnMut(Item<'a>, Part, f64)) {
    let mut users = vec![0_u32; model.problem.vertex_count()];
    for (_, customer, _) in network.tree.served(model) {
        let premise = model.premise(customer);
        users[customer.door as usize] = u32::from(premise.homes > 0) + u32::from(premise.businesses > 0);
    }
    for link in network.tree.links.iter().rev() {
        let beyond = users[link.to as usize];
        users[link.from as usize] += beyond;
        if model.is_street(link.to) {
            buy(Item::Reuse, Part::Route(link.to), f64::from(beyond.saturating_sub(1)) * model.way(link.edge).length);
        }
    }
}
