//! What the optical plant costs.

use std::collections::BTreeMap;

use crate::design::Bill;
use crate::ftth::model::{Catalogue, Model};
use crate::ftth::network::Network;
use crate::ftth::network::plant::Plant;

pub(super) fn add_plant(model: &Model, network: &Network, plant: &Plant, bill: &mut Bill) {
    let (pon, catalogues) = (&model.settings.pon, &model.catalogues);
    let cables = totals(plant.cables.iter().map(|cable| ((cable.source.tier(), cable.size), cable.laid_m)));
    for tier in ["feeder", "distribution"] {
        for (&(_, size), &metres) in cables.range((tier, 0)..=(tier, u32::MAX)) {
            bill.add("fibre", &format!("Cable, {tier}, {size} fibres"), "m", metres, pon.cables[&size]);
        }
    }
    let along: f64 = plant.light.signals.iter().flatten().map(|signal| signal.along_m).sum();
    bill.add("fibre", "Drop cable along the trenches", "m", along * pon.slack(), pon.drop_cable_per_m);
    let dug = network.trenches(model).map(|link| (model.way(link.edge), plant.contents[link.to as usize].tubes()));
    let dug = dug.filter(|(way, _)| way.is_dug()).map(|(way, tubes)| (tubes, way.length));
    for (tubes, metres, price) in bought(&catalogues.bundles, dug) {
        bill.add("microduct", &format!("Microduct bundle, {tubes} tubes"), "m", metres, price);
    }

    let new = plant.cabinets.iter().filter(|cabinet| cabinet.existing.is_none());
    for (homes, count, price) in bought(&catalogues.cabinets, new.clone().map(|cabinet| (cabinet.demand, 1.0))) {
        bill.add("cabinet", &format!("Cabinet for {homes} homes"), "each", count, price);
    }
    bill.add("cabinet", "Existing cabinet", "each", (plant.cabinets.len() - new.count()) as f64, 0.0);
    let terminals = plant.terminals.iter().map(|terminal| (terminal.used, 1.0));
    for (ports, count, price) in bought(&catalogues.terminals, terminals) {
        bill.add("terminal", &format!("Terminal with {ports} ports"), "each", count, price);
    }
    for (outputs, count) in totals(plant.splitters().map(|(outputs, count)| (outputs, count.into()))) {
        bill.add("splitter", &format!("Splitter 1:{outputs}"), "each", count, pon.splitter_price);
    }
    bill.add("splice", "Splice", "each", plant.splices() as f64, pon.splice_price);
    bill.add("closure", "Closure joining cables", "each", plant.closures.len() as f64, pon.closure_price);
    let existing = plant.chambers.iter().filter(|chamber| chamber.is_existing).count();
    bill.add("chamber", "Chamber", "each", (plant.chambers.len() - existing) as f64, pon.chamber_price);
    bill.add("chamber", "Existing chamber", "each", existing as f64, 0.0);
    bill.add("hub", "Hub port", "each", plant.hub_ports().into(), pon.port_price);
    let attenuators = plant.light.attenuators(&plant.terminals, &plant.cabinets);
    bill.add("hub", "Attenuator", "each", attenuators.into(), pon.attenuator_price);
}

/// The plant's bill, shared out. It guides the choice of whom to serve.
pub(in crate::ftth) struct Shares {
    /// For each customer.
    pub(in crate::ftth) each: Vec<f64>,
    /// For each metre of route: the cables, and what stands along them.
    pub(in crate::ftth) per_m: f64,
}

impl Shares {
    /// All nothing, but for a PON.
    pub(in crate::ftth) fn new(model: &Model, network: &Network) -> Self {
        let (pon, mut each) = (&model.settings.pon, vec![0.0; model.customers.len()]);
        let Some(plant) = &network.plant else { return Self { each, per_m: 0.0 } };
        let mut bill = Bill::default();
        add_plant(model, network, plant, &mut bill);
        let costs = bill.costs();
        let spread: f64 = ["splice", "splitter", "hub"].iter().filter_map(|&category| costs.get(category)).sum();
        let per_home = spread / network.tree.homes(model).max(1) as f64;
        for terminal in &plant.terminals {
            let cabinet = &plant.cabinets[terminal.cabinet];
            let housing = model.catalogues.terminals.price(terminal.used)
                + model.town.sites.chamber_price(terminal.node, true, pon);
            let in_cabinet = cabinet.existing.map_or(model.catalogues.cabinets.price(cabinet.demand), |_| 0.0);
            let per_home = per_home + housing / f64::from(terminal.used) + in_cabinet / f64::from(cabinet.demand);
            for &customer in &terminal.customers {
                each[customer] = per_home * f64::from(model.customers[customer].demand);
            }
        }
        let metres: f64 = network.trenches(model).map(|link| model.way(link.edge).length).sum();
        Self { per_m: (bill.total() - each.iter().sum::<f64>()).max(0.0) / metres.max(1.0), each }
    }
}

/// Each size that some loads need, with its amount and its price. Each load comes with the amount of it.
fn bought(catalogue: &Catalogue, loads: impl Iterator<Item = (u32, f64)>) -> impl Iterator<Item = (u32, f64, f64)> {
    let pieces = loads.flat_map(|(load, amount)| {
        catalogue.cover(load).map(move |(size, count)| ((size.size, size.price.to_bits()), amount * f64::from(count)))
    });
    totals(pieces).into_iter().map(|((size, price), amount)| (size, amount, f64::from_bits(price)))
}

fn totals<K: Ord>(amounts: impl Iterator<Item = (K, f64)>) -> BTreeMap<K, f64> {
    let mut totals = BTreeMap::new();
    for (key, amount) in amounts {
        *totals.entry(key).or_default() += amount;
    }
    totals
}
