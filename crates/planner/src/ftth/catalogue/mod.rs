//! The one catalogue of prices. The bill, the search and the bound all ask it.

mod item;
mod quantities;
mod sizes;

use std::collections::BTreeMap;

pub(super) use item::Item;
pub(super) use quantities::Quantities;
pub(super) use sizes::{Size, Sizes};
use spanwright_network::fibre::{Kind, RouteKind, Terms};

use crate::Settings;

pub(super) struct Catalogue<'a> {
    pub(super) settings: &'a Settings,
    pub(super) terminals: Sizes,
    pub(super) cabinets: Sizes,
    pub(super) cables: Sizes,
    pub(super) bundles: Sizes,
    /// What the prices of connecting a home count for, against those of passing it.
    connecting: f64,
    /// On the price of a trench, by road class and by surface, in lower case.
    pub(super) factors: [BTreeMap<String, f64>; 2],
}

impl<'a> Catalogue<'a> {
    pub(super) fn new(settings: &'a Settings) -> Self {
        let pon = &settings.pon;
        let only = |ports: u32| [(ports, pon.terminals.get(&ports).copied().unwrap_or(pon.closure_price))].into();
        let terminals = if pon.drops_per_closure > 0 { only(pon.drops_per_closure) } else { pon.terminals.clone() };
        // Only the ports that a whole splitter lights are of use.
        let lit = |ports: u32| ports - ports % pon.terminal_split;
        let lower =
            |table: &BTreeMap<String, f64>| table.iter().map(|(word, &factor)| (word.to_lowercase(), factor)).collect();
        Self {
            settings,
            terminals: Sizes::new(&terminals, |ports| less_spare(lit(ports), pon.terminal_spare_percent)),
            cabinets: Sizes::new(&pon.cabinets, |homes| homes),
            cables: Sizes::new(&pon.cables, |fibres| less_spare(fibres, pon.spare_percent)),
            bundles: Sizes::new(&pon.bundles, |tubes| tubes),
            connecting: 1.0,
            factors: [lower(&settings.prices.road_class), lower(&settings.prices.surface)],
        }
    }

    /// The prices that the search goes by. For the highest NPV, drops are built later and for some homes only, so they
    /// weigh less than their price.
    pub(super) fn weighted(settings: &'a Settings) -> Self {
        let connecting = settings.business.goal().map_or(1.0, |values| values.connecting / values.passing);
        Self { connecting, ..Self::new(settings) }
    }

    /// Of terminals or cabinets.
    pub(super) fn sizes(&self, kind: Kind) -> &Sizes {
        if kind == Kind::Terminal { &self.terminals } else { &self.cabinets }
    }

    /// A building with more homes than this gets a terminal of its own.
    pub(super) fn most_on_a_terminal(&self) -> u32 {
        self.terminals.most().min(self.cabinets.most())
    }

    /// Of a road's class and its surface, those that have a factor, and the product of their factors.
    pub(super) fn factor<'w>(&self, words: [Option<&'w str>; 2]) -> ([Option<&'w str>; 2], f64) {
        let factors = [0, 1].map(|at| words[at].and_then(|word| self.factors[at].get(word)));
        ([0, 1].map(|at| factors[at].and(words[at])), factors.into_iter().flatten().product())
    }

    /// A metre of a kind of route, before any factor.
    pub(super) fn usual_per_m(&self, kind: RouteKind) -> f64 {
        let prices = &self.settings.prices;
        match kind {
            RouteKind::Duct => prices.duct_per_m,
            RouteKind::Aerial => prices.aerial_per_m,
            RouteKind::StreetCrossing => prices.street_crossing_per_m,
            RouteKind::New | RouteKind::LeadIn | RouteKind::Gap | RouteKind::Crossing => prices.trench_per_m,
        }
    }

    /// A metre of a route.
    pub(super) fn route<'t>(&self, terms: &'t Terms) -> Item<'t> {
        let is_by_road = terms.kind.is_dug() && terms.kind != RouteKind::StreetCrossing;
        let words = [&terms.road_class, &terms.surface].map(|word| word.as_deref().filter(|_| is_by_road));
        let (words, factor) = self.factor(words);
        Item::Route(terms.kind, words, terms.own_price.unwrap_or(self.usual_per_m(terms.kind) * factor).into())
    }

    pub(super) fn route_per_m(&self, terms: &Terms) -> f64 {
        self.price(self.route(terms))
    }

    pub(super) fn drop_per_m(&self) -> f64 {
        self.connecting * self.settings.prices.drop_per_m
    }

    pub(super) fn drop_cable_per_m(&self) -> f64 {
        self.connecting * self.settings.pon.drop_cable_per_m
    }

    /// What a metre of drop under a carriageway costs on top of its price.
    pub(super) fn surcharge_per_m(&self) -> f64 {
        (self.connecting * self.settings.prices.street_crossing_per_m - self.drop_per_m()).max(0.0)
    }

    /// A metre of the fibre that a home, and a business, has to itself where there is no PON.
    pub(super) fn fibres_per_m(&self) -> [f64; 2] {
        let prices = &self.settings.prices;
        [prices.fibre_per_m, prices.business_fibre_per_m.unwrap_or(prices.fibre_per_m)]
    }

    /// One with a single output is none.
    pub(super) fn splitter(&self, outputs: u32) -> f64 {
        if outputs > 1 { self.settings.pon.splitter_price } else { 0.0 }
    }

    pub(super) fn splice(&self) -> f64 {
        self.settings.pon.splice_price
    }

    pub(super) fn closure(&self) -> f64 {
        self.settings.pon.closure_price
    }

    pub(super) fn chamber(&self) -> f64 {
        self.settings.pon.chamber_price
    }

    pub(super) fn port(&self) -> f64 {
        self.settings.pon.port_price
    }

    /// What a fibre from a cabinet to a terminal costs besides its cable: its splices, its splitter in the terminal, and
    /// its share of a splitter in the cabinet and of a port of the hub.
    pub(super) fn distribution_fibre(&self) -> f64 {
        let (pon, split) = (&self.settings.pon, self.settings.pon.cabinet_split());
        self.splitter(pon.terminal_split)
            + 2.0 * self.splice()
            + (self.splitter(split) + self.port()) / f64::from(split)
    }
}

fn less_spare(size: u32, spare_percent: f64) -> u32 {
    // The allowance keeps 12 with 20% to spare from holding fewer than 10.
    ((f64::from(size) / (1.0 + spare_percent / 100.0) + 1e-9) as u32).max(size.min(1))
}
