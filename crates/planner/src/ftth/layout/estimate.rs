//! The bill of a layout, from its counts. The search asks for many, and making every joint would take too long.
//!
//! Where nothing is held, its total equals that of the network that the layout becomes. Its rows are coarser.

use std::collections::BTreeSet;

use spanwright_network::fibre::RouteKind;
use spanwright_steiner::Link;

use crate::design::Bill;
use crate::ftth::catalogue::{Item, Quantities};
use crate::ftth::layout::{Layout, Plant, Source};
use crate::ftth::model::Model;
use crate::ftth::network::tubes_to_lay;

pub(in crate::ftth) fn estimate(model: &Model, layout: &Layout) -> Bill {
    let (mut quantities, tree) = (Quantities::default(), &layout.tree);
    for link in layout.trenches(model) {
        let way = model.way(link.edge);
        quantities.add(Item::Route(way.kind(), [None; 3], way.price_per_m.into()), way.length);
        quantities.add(Item::BarrierCrossing(way.fee.into()), (way.fee > 0.0).into());
        quantities.add(Item::Overflow, if link.overflows { way.length } else { 0.0 });
    }
    if model.settings.prices.attachment > 0.0 {
        let is_span = |link: &&Link| model.way(link.edge).kind() == RouteKind::Aerial && model.charges_of(link).1 > 0;
        let first = layout
            .trenches(model)
            .filter(is_span)
            .filter(|span| !tree.link_to(span.from).is_some_and(|last| is_span(&last)));
        quantities.add(Item::Attachment, first.map(|span| span.from).collect::<BTreeSet<_>>().len() as f64);
    }
    let mut drops = 0.0;
    let mut users = vec![0_u32; if model.settings.prices.reuse_per_m > 0.0 { model.problem.vertex_count() } else { 0 }];
    for (_, customer, drop) in tree.served(model) {
        drops += model.way(drop.edge).cost();
        if layout.plant.is_none() {
            quantities.add(Item::HomeFibre, tree.place(drop.from).metres * f64::from(customer.homes()));
            quantities.add(Item::BusinessFibre, tree.place(drop.from).metres * f64::from(customer.businesses));
        }
        if let Some(users) = users.get_mut(customer.door as usize) {
            *users = u32::from(customer.homes() > 0) + u32::from(customer.businesses > 0);
        }
    }
    for link in tree.links.iter().rev().take(if users.is_empty() { 0 } else { usize::MAX }) {
        let beyond = users[link.to as usize];
        users[link.from as usize] += beyond;
        if model.is_street(link.to) {
            quantities.add(Item::Reuse, f64::from(beyond.saturating_sub(1)) * model.way(link.edge).length);
        }
    }
    quantities.add(Item::BarrierCrossing(drops.into()), 1.0);
    if let Some(plant) = &layout.plant {
        add_plant(model, layout, plant, &mut quantities);
    }
    quantities.priced(&model.catalogue)
}

fn add_plant(model: &Model, layout: &Layout, plant: &Plant, quantities: &mut Quantities) {
    let catalogue = &model.catalogue;
    for cable in &plant.cables {
        let named = if matches!(cable.source, Source::Hub(_)) { Item::FeederCable } else { Item::DistributionCable };
        for (size, _) in catalogue.cables.bought_as(cable.size, 0) {
            quantities.add(named(size.size, size.price.into()), cable.laid_m);
        }
    }
    let along_m: f64 = plant.light.signals.iter().flatten().map(|signal| signal.along_m).sum();
    quantities.add(Item::DropCable, along_m * model.settings.pon.slack());
    if !catalogue.bundles.sizes().is_empty() {
        let dug: Vec<&Link> = layout.trenches(model).filter(|link| model.way(link.edge).is_dug()).collect();
        let mut forks = vec![0; plant.contents.len()];
        layout
            .tree
            .links
            .iter()
            .filter(|link| model.is_street(link.to))
            .for_each(|link| forks[link.from as usize] += 1);
        let pieces = dug
            .iter()
            .map(|link| ([link.from, link.to].map(|node| node as usize), plant.contents[link.to as usize].tubes()));
        for (link, tubes) in dug.iter().zip(tubes_to_lay(pieces, &forks, &model.settings.pon)) {
            for (size, count) in catalogue.bundles.cover(tubes) {
                quantities
                    .add(Item::Bundle(size.size, size.price.into()), model.way(link.edge).length * f64::from(count));
            }
        }
    }
    for cabinet in &plant.cabinets {
        for (size, count) in catalogue.cabinets.cover(cabinet.demand).filter(|_| cabinet.is_bought()) {
            quantities.add(Item::Cabinet(size.size, size.price.into()), count.into());
        }
        quantities.add(Item::Splitter(cabinet.split), cabinet.splitters.into());
        quantities.add(Item::HubPort, cabinet.fibres.into());
    }
    for terminal in &plant.terminals {
        for (size, count) in catalogue.terminals.cover(terminal.used).filter(|_| terminal.spare.is_none()) {
            quantities.add(Item::Terminal(size.size, size.price.into()), count.into());
        }
        quantities.add(Item::Splitter(terminal.split), terminal.splitters().into());
    }
    quantities.add(Item::Splice, plant.splices() as f64);
    quantities.add(Item::Attenuator, plant.light.attenuators(&plant.terminals, &plant.cabinets).into());
    quantities.add(Item::Closure, plant.closures.len() as f64);
    quantities.add(Item::Chamber, plant.chambers.iter().filter(|chamber| !chamber.is_existing).count() as f64);
}

/// The plant's bill, shared out. It guides the choice of whom to serve.
pub(in crate::ftth) struct Shares {
    /// For each customer.
    pub(in crate::ftth) each: Vec<f64>,
    /// For each metre of new route: the cables, and what stands along them.
    pub(in crate::ftth) per_m: f64,
}

impl Shares {
    /// All nothing, but for a PON.
    pub(in crate::ftth) fn new(model: &Model, layout: &Layout) -> Self {
        let (catalogue, mut each) = (&model.catalogue, vec![0.0; model.customers.len()]);
        let Some(plant) = &layout.plant else { return Self { each, per_m: 0.0 } };
        let mut quantities = Quantities::default();
        add_plant(model, layout, plant, &mut quantities);
        let bill = quantities.priced(catalogue);
        let costs = bill.costs();
        let spread: f64 = ["splice", "splitter", "hub"].iter().filter_map(|&category| costs.get(category)).sum();
        let per_home = spread / layout.tree.homes(model).max(1) as f64;
        for terminal in &plant.terminals {
            let cabinet = &plant.cabinets[terminal.cabinet];
            let housing = catalogue.terminals.price(terminal.used) + model.chamber_price(terminal.node, true);
            let housing = if terminal.spare.is_some() { 0.0 } else { housing };
            let in_cabinet = if cabinet.is_bought() { catalogue.cabinets.price(cabinet.demand) } else { 0.0 };
            let per_home = per_home + housing / f64::from(terminal.used) + in_cabinet / f64::from(cabinet.demand);
            for &customer in &terminal.customers {
                each[customer] = per_home * f64::from(model.customers[customer].demand);
            }
        }
        let metres: f64 = layout.trenches(model).map(|link| model.way(link.edge).length).sum();
        Self { per_m: (bill.total() - each.iter().sum::<f64>()).max(0.0) / metres.max(1.0), each }
    }
}
