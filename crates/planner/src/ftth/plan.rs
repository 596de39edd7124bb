//! A tree made buildable, with its bill.

use std::collections::BTreeMap;

use spanwright_steiner::Link;

use super::model::{Model, Use};
use super::pon::{self, Layout};
use super::tree::{Feeds, Tree};
use super::{forced, reach};
use crate::Result;
use crate::design::Bill;
use crate::streets::Kind;

pub(super) struct Plan {
    pub(super) tree: Tree,
    pub(super) pon: Option<Layout>,
    /// The customers that were dropped as their light would be too weak, each with its route's length.
    pub(super) too_dim: Vec<(usize, f64)>,
    pub(super) bill: Bill,
}

impl Plan {
    pub(super) fn new(model: &Model, tree: Tree) -> Result<Self> {
        let mut plan =
            Self { tree: forced::enforce(model, tree), pon: None, too_dim: Vec::new(), bill: Bill::default() };
        if model.settings.is_pon() {
            plan.tree = reach::shorten(model, plan.tree, pon::longest_route(&model.settings.pon));
            plan.lay_out_pon(model)?;
        }
        plan.bill_routes(model);
        match &plan.pon {
            Some(layout) => layout.bill(&model.settings.pon, &mut plan.bill),
            None => plan.bill_fibres(model),
        }
        Ok(plan)
    }

    /// The fibres in use along the link that feeds a node.
    pub(super) fn fibres(&self, link: &Link) -> u32 {
        self.pon.as_ref().map_or(link.demand, |layout| layout.fibres[link.to as usize])
    }

    /// The tree's links along streets, without the drops.
    pub(super) fn trenches<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = &'a Link> {
        self.tree.links.iter().filter(|link| model.is_street(link.to))
    }

    pub(super) fn drop_metres(&self, model: &Model) -> f64 {
        self.tree.served(model).fold(0.0, |sum, (_, _, drop)| sum + model.way(drop.edge).length)
    }

    fn lay_out_pon(&mut self, model: &Model) -> Result<()> {
        loop {
            let layout = Layout::new(model, &self.tree);
            let dim = layout.too_dim(&model.settings.pon);
            if dim.is_empty() {
                self.pon = Some(layout);
                return Ok(());
            }
            self.too_dim
                .extend(dim.iter().map(|&index| (index, layout.signals[index].map_or(0.0, |signal| signal.metres))));
            self.tree = Feeds::new(model, &self.tree.links).tree(model, |index| dim.binary_search(&index).is_err())?;
        }
    }

    fn bill_routes(&mut self, model: &Model) {
        let mut metres: BTreeMap<(Kind, &str, u64), f64> = BTreeMap::new();
        let mut crossings: BTreeMap<u64, f64> = BTreeMap::new();
        let mut overflow = 0.0;
        for link in self.trenches(model) {
            let way = model.way(link.edge);
            let Use::Street { edge, kind } = way.usage else { continue };
            let road = model.town.graph.edge(edge).road.filter(|_| kind != Kind::Duct);
            let priced_as = road.map_or("", |road| &model.town.roads[road as usize].priced_as);
            *metres.entry((kind, priced_as, way.price_per_m.to_bits())).or_default() += way.length;
            if way.fee > 0.0 {
                *crossings.entry(way.fee.to_bits()).or_default() += 1.0;
            }
            overflow += if link.overflows { way.length } else { 0.0 };
        }
        let (prices, drops) = (&model.settings.prices, self.drop_metres(model));
        self.bill.add("trench", item(Kind::New), "m", 0.0, prices.trench_per_m);
        for ((kind, priced_as, price), metres) in metres {
            let item =
                if priced_as.is_empty() { item(kind).to_owned() } else { format!("{} ({priced_as})", item(kind)) };
            self.bill.add("trench", &item, "m", metres, f64::from_bits(price));
        }
        for (fee, count) in crossings {
            self.bill.add("trench", "Barrier crossing", "each", count, f64::from_bits(fee));
        }
        self.bill.add("drop", "Drop", "m", drops, prices.drop_per_m);
        if let Some(price) = model.settings.capacity.overflow_per_m {
            self.bill.add("overflow", "Route over its capacity", "m", overflow, price);
        }
        if prices.reuse_per_m > 0.0 {
            self.bill.add(
                "reuse",
                "Route used again",
                "m",
                self.tree.costs.reuse / prices.reuse_per_m,
                prices.reuse_per_m,
            );
        }
    }

    fn bill_fibres(&mut self, model: &Model) {
        let mut metres = [0.0; 2];
        for (_, customer, drop) in self.tree.served(model) {
            let (premise, route) = (model.premise(customer), self.tree.place(drop.from).metres);
            metres[0] += route * f64::from(premise.homes);
            metres[1] += route * f64::from(premise.businesses);
        }
        self.bill.add("fibre", "Fibre for homes", "m", metres[0], model.fibre_prices[0]);
        self.bill.add("fibre", "Fibre for businesses", "m", metres[1], model.fibre_prices[1]);
    }
}

fn item(kind: Kind) -> &'static str {
    match kind {
        Kind::New => "New trench",
        Kind::LeadIn => "Lead-in trench",
        Kind::Gap => "Trench across a gap",
        Kind::Crossing => "Trench at a barrier",
        Kind::Duct => "Existing duct",
        Kind::Aerial => "Aerial span",
    }
}
