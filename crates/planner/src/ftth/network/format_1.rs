//! The migration of designs in format 1. Their layers give each line's cost, but not what it was priced by.

use rustc_hash::FxHashMap;
use spanwright_gis::Layer;
use spanwright_network::fibre::{Reading, RouteKind, Terms};
use spanwright_network::{Revision, Row, named, rows};

use crate::Settings;
use crate::attribute::Attribute;
use crate::ftth::catalogue::Catalogue;

/// A difference in money that is only rounding.
const ROUNDING: f64 = 1e-5;
/// The most barriers that one trench is taken to cross.
const MOST_FEES: u32 = 4;

pub(in crate::ftth) fn applies(layers: &[Layer]) -> bool {
    let has_state =
        named(layers, "trenches").is_some_and(|layer| layer.columns.iter().any(|column| column.name == "state"));
    named(layers, Revision::TABLE).is_none() && !has_state
}

pub(super) fn upgrade(reading: &mut Reading, layers: &[Layer], recorded: &Settings) {
    let catalogue = Catalogue::new(recorded);
    let bill: Vec<Row> = rows(layers, "bom").filter(|row| row.text("category") == "trench").collect();
    let (Some(trenches), Some(drops)) = (named(layers, "trenches"), named(layers, "drops")) else { return };
    let (network, mut last_row) = (&mut reading.network, None);
    let hubs: Vec<usize> = network.hubs.iter().map(|hub| hub.node).collect();
    for (route, &index) in network.routes.iter_mut().zip(&reading.route_rows) {
        let row = Row { layer: trenches, index };
        price(&mut route.terms, row, &bill, &catalogue);
        if last_row.replace(index) == Some(index) {
            route.terms.fee = 0.0;
        }
        if route.terms.kind == RouteKind::Aerial && !recorded.poles.assume_along_roads {
            route.terms.pieces = route.line.len() as u32 - 1;
        }
        route.terms.leads_in |= route.terms.kind == RouteKind::StreetCrossing && hubs.contains(&route.ends[0]);
        let is_counted = route.terms.kind.is_dug() && !catalogue.bundles.sizes().is_empty();
        route.tubes = row.count("tubes").filter(|_| is_counted).map(|tubes| catalogue.bundles.capacity(tubes));
    }
    let businesses = businesses(layers, recorded);
    for (drop, &index) in network.drops.iter_mut().zip(&reading.drop_rows) {
        let row = Row { layer: drops, index };
        let surcharge =
            row.number("cost").zip(row.number("length_m")).map(|(cost, metres)| cost - metres * catalogue.drop_per_m());
        if let Some(surcharge) =
            surcharge.filter(|&surcharge| surcharge > ROUNDING && catalogue.surcharge_per_m() > 0.0)
        {
            drop.crossed_m = surcharge / catalogue.surcharge_per_m();
        }
        drop.businesses = businesses.get(&drop.premise).copied().unwrap_or(0).min(drop.demand);
    }
}

/// Finds the row of the bill, and the fees, that add up to a trench's cost.
fn price(terms: &mut Terms, trench: Row, bill: &[Row], catalogue: &Catalogue) {
    let Some((cost, metres)) = trench.number("cost").zip(trench.number("length_m")).filter(|&(_, metres)| metres > 0.0)
    else {
        return;
    };
    let priced = |row: &Row| row.number("unit_price").unwrap_or_default();
    let fees = bill.iter().filter(|row| row.text("unit") == "each").map(priced);
    let fees: Vec<f64> = fees.flat_map(|fee| (1..=MOST_FEES).map(move |count| fee * f64::from(count))).collect();
    let of_its_kind = || bill.iter().filter(|row| row.text("item").starts_with(terms.kind.title()));
    let with_fee = |fee: f64| {
        of_its_kind().find(|row| (priced(row) * metres + fee - cost).abs() <= ROUNDING).map(|row| (row, fee))
    };
    let Some((row, fee)) = [0.0].into_iter().chain(fees).find_map(with_fee) else {
        terms.own_price = Some(cost / metres);
        return;
    };
    let words = row.text("item").split_once(" (").and_then(|(_, words)| words.strip_suffix(')'));
    for word in words.into_iter().flat_map(|words| words.split(", ")) {
        let is_class = terms.road_class.is_none() && catalogue.factors[0].contains_key(word);
        *if is_class { &mut terms.road_class } else { &mut terms.surface } = Some(word.to_owned());
    }
    terms.fee = fee;
    terms.own_price = Some(priced(row)).filter(|price| (price - catalogue.route_per_m(terms)).abs() > 1e-9);
}

/// By premise, from the column of the input that `premises` keeps.
fn businesses(layers: &[Layer], recorded: &Settings) -> FxHashMap<u32, u32> {
    let mut businesses = FxHashMap::default();
    let Some(premises) = named(layers, "premises") else { return businesses };
    let columns = Attribute::all(premises, recorded, "columns.businesses").unwrap_or_default();
    let names: Vec<&str> = columns.into_iter().filter_map(Attribute::name).collect();
    for row in Row::all(premises) {
        if let Some((id, count)) =
            row.count("merged_into").or(row.count("id")).zip(names.iter().find_map(|name| row.count(name)))
        {
            *businesses.entry(id).or_default() += count;
        }
    }
    businesses
}
