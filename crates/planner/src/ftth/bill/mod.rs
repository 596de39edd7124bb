//! The one place where a network is priced.

mod pon;

use std::collections::BTreeMap;

pub(super) use pon::Shares;

use super::model::{Model, Use};
use super::network::Network;
use crate::design::Bill;
use crate::streets::Kind;

pub(super) fn bill(model: &Model, network: &Network) -> Bill {
    let mut bill = Bill::default();
    add_routes(model, network, &mut bill);
    match &network.plant {
        Some(plant) => pon::add_plant(model, network, plant, &mut bill),
        None => add_fibres(model, network, &mut bill),
    }
    bill
}

fn add_routes(model: &Model, network: &Network, bill: &mut Bill) {
    let mut metres: BTreeMap<(Kind, &str, u64), f64> = BTreeMap::new();
    let mut crossings: BTreeMap<u64, f64> = BTreeMap::new();
    let mut overflow = 0.0;
    for link in network.trenches(model) {
        let way = model.way(link.edge);
        let Use::Street { edge, kind } = way.usage else { continue };
        let road = model
            .priced_road(model.town.graph.edge(edge))
            .filter(|_| !matches!(kind, Kind::Duct | Kind::StreetCrossing));
        let priced_as = road.map_or("", |(_, price)| &price.priced_as);
        *metres.entry((kind, priced_as, way.price_per_m.to_bits())).or_default() += way.length;
        if way.fee > 0.0 {
            *crossings.entry(way.fee.to_bits()).or_default() += 1.0;
        }
        overflow += if link.overflows { way.length } else { 0.0 };
    }
    let (prices, drops) = (&model.settings.prices, network.drop_metres(model));
    bill.add("trench", item(Kind::New), "m", 0.0, prices.trench_per_m);
    for ((kind, priced_as, price), metres) in metres {
        let item = if priced_as.is_empty() { item(kind).to_owned() } else { format!("{} ({priced_as})", item(kind)) };
        bill.add("trench", &item, "m", metres, f64::from_bits(price));
    }
    for (fee, count) in crossings {
        bill.add("trench", "Barrier crossing", "each", count, f64::from_bits(fee));
    }
    bill.add("drop", "Drop", "m", drops, prices.drop_per_m);
    let entries = network.tree.served(model).filter_map(|(_, _, drop)| model.entry(drop.edge));
    let crossed = entries.map(|entry| entry.route.crossed_m).sum();
    bill.add("drop", "Surcharge for a drop under a street", "m crossed", crossed, model.surcharge_per_m());
    if let Some(price) = model.settings.capacity.overflow_per_m {
        bill.add("overflow", "Route over its capacity", "m", overflow, price);
    }
    if prices.reuse_per_m > 0.0 {
        bill.add("reuse", "Route used again", "m", network.tree.costs.reuse / prices.reuse_per_m, prices.reuse_per_m);
    }
}

fn add_fibres(model: &Model, network: &Network, bill: &mut Bill) {
    let mut metres = [0.0; 2];
    for (_, customer, drop) in network.tree.served(model) {
        let (premise, route) = (model.premise(customer), network.tree.place(drop.from).metres);
        metres[0] += route * f64::from(premise.homes);
        metres[1] += route * f64::from(premise.businesses);
    }
    bill.add("fibre", "Fibre for homes", "m", metres[0], model.fibre_prices[0]);
    bill.add("fibre", "Fibre for businesses", "m", metres[1], model.fibre_prices[1]);
}

fn item(kind: Kind) -> &'static str {
    match kind {
        Kind::New | Kind::Step => "New trench",
        Kind::StreetCrossing => "Street crossing",
        Kind::LeadIn => "Lead-in trench",
        Kind::Gap => "Trench across a gap",
        Kind::Crossing => "Trench at a barrier",
        Kind::Duct => "Existing duct",
        Kind::Aerial => "Aerial span",
    }
}
