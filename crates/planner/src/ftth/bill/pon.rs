//! What the optical plant costs.

use super::{Item, Part, Quantities, add, priced};
use crate::ftth::model::Model;
use crate::ftth::network::Network;
use crate::ftth::network::plant::{Plant, Source};

pub(super) fn itemise<'a>(model: &Model, network: &Network, plant: &Plant, buy: &mut impl FnMut(Item<'a>, Part, f64)) {
    let catalogues = &model.catalogues;
    for (index, cable) in plant.cables.iter().enumerate() {
        let kind = if matches!(cable.source, Source::Hub(_)) { Item::FeederCable } else { Item::DistributionCable };
        buy(kind(cable.size), Part::Cable(index), cable.laid_m);
        buy(Item::Splice, Part::Cable(index), cable.used().into());
    }
    for (index, signal) in
        plant.light.signals.iter().enumerate().filter_map(|(index, signal)| Some((index, (*signal)?)))
    {
        buy(Item::DropCable, Part::Customer(index), signal.along_m * model.settings.pon.slack());
    }
    for link in network.trenches(model).take_while(|_| !catalogues.bundles.sizes().is_empty()) {
        let way = model.way(link.edge);
        for (size, count) in catalogues.bundles.cover(plant.contents[link.to as usize].tubes()).filter(|_| way.is_dug())
        {
            buy(Item::Bundle(size.size, size.price.into()), Part::Route(link.to), way.length * f64::from(count));
        }
    }
    for (index, cabinet) in plant.cabinets.iter().enumerate() {
        let part = Part::Cabinet(index);
        for (size, count) in catalogues.cabinets.cover(cabinet.demand).filter(|_| cabinet.existing.is_none()) {
            buy(Item::Cabinet(size.size, size.price.into()), Part::Housing(index), count.into());
        }
        buy(Item::ExistingCabinet, Part::Housing(index), cabinet.existing.is_some().into());
        buy(Item::Splitter(cabinet.split), part, cabinet.splitters.into());
        buy(Item::Splice, part, cabinet.splices().into());
        buy(Item::HubPort, part, cabinet.fibres.into());
        if plant.light.cabinet_db[index] > 0.0 {
            buy(Item::Attenuator, part, cabinet.splitters.into());
        }
    }
    for (terminal, attenuators_db) in plant.terminals.iter().zip(&plant.light.terminal_db) {
        let part = Part::Cabinet(terminal.cabinet);
        for (size, count) in catalogues.terminals.cover(terminal.used) {
            buy(Item::Terminal(size.size, size.price.into()), part, count.into());
        }
        buy(Item::Splitter(terminal.split), part, terminal.splitters().into());
        buy(Item::Splice, part, terminal.splices(&plant.cabinets[terminal.cabinet]).into());
        for (fibres, _) in
            [terminal.split_fibres(), terminal.unsplit].into_iter().zip(attenuators_db).filter(|(_, db)| **db > 0.0)
        {
            buy(Item::Attenuator, part, fibres.into());
        }
    }
    (0..plant.closures.len()).for_each(|index| buy(Item::Closure, Part::Closure(index), 1.0));
    for (index, chamber) in plant.chambers.iter().enumerate() {
        buy(if chamber.is_existing { Item::ExistingChamber } else { Item::Chamber }, Part::Chamber(index), 1.0);
    }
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
        let mut quantities = Quantities::new();
        itemise(model, network, plant, &mut |item, _, quantity| add(&mut quantities, item, quantity));
        let bill = priced(model, quantities);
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
