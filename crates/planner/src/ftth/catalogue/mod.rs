//! The one catalogue of prices. The bill, the search and the bound all ask it.

mod item;
mod quantities;
mod sizes;

use std::collections::BTreeMap;

pub(super) use item::Item;
pub(super) use quantities::Quantities;
pub(super) use sizes::{Size, Sizes};
use spanwright_network::fibre::{Drop, Kind, RouteKind, Terms};

use crate::Settings;

/// About how far a terminal is from its cabinet, in metres.
pub(super) const USUAL_RUN_M: f64 = 250.0;

pub(super) struct Catalogue<'a> {
    pub(super) settings: &'a Settings,
    pub(super) terminals: Sizes,
    pub(super) cabinets: Sizes,
    /// As feeders.
    pub(super) cables: Sizes,
    /// The same from a cabinet on, where what they hold is counted in units of `tube` fibres.
    pub(super) distribution: Sizes,
    /// The fibres that a terminal takes at a time: 1, or a whole tube.
    pub(super) tube: u32,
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
        let largest = pon.cables.keys().copied().max().unwrap_or(1);
        let tube = if pon.whole_tubes { settings.pack.tube_fibres.min(largest) } else { 1 };
        let units = |fibres: u32| if pon.whole_tubes { fibres / tube } else { less_spare(fibres, pon.spare_percent) };
        Self {
            settings,
            distribution: Sizes::new(&pon.cables, units),
            tube,
            terminals: Sizes::new(&terminals, |ports| less_spare(lit(ports), pon.terminal_spare_percent)),
            cabinets: Sizes::new(&pon.cabinets, |homes| less_spare(homes, pon.cabinet_spare_percent)),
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
        let price =
            terms.own_price.unwrap_or(self.usual_per_m(terms.kind) * factor) * self.private_factor(terms.is_private);
        Item::Route(terms.kind, [words[0], words[1], terms.is_private.then_some("private")], price.into())
    }

    pub(super) fn private_factor(&self, is_private: bool) -> f64 {
        if is_private { self.settings.prices.private_factor } else { 1.0 }
    }

    /// What it costs to make a route, without rents and what is laid in it.
    pub(super) fn route_price(&self, terms: &Terms, metres: f64) -> f64 {
        let set_up = if terms.kind == RouteKind::StreetCrossing { self.price(Item::CrossingSetUp) } else { 0.0 };
        metres * self.route_per_m(terms) + terms.fee + f64::from(terms.pieces) * set_up
    }

    /// What a route needs besides its metres and its barriers, with the quantity. Poles that are only assumed stand a
    /// longest span apart.
    pub(super) fn besides(&self, kind: RouteKind, metres: f64, pieces: u32) -> Option<(Item<'static>, f64)> {
        let found = match kind {
            RouteKind::StreetCrossing => (Item::CrossingSetUp, pieces.into()),
            RouteKind::Duct => (Item::DuctRent, metres),
            RouteKind::Aerial if pieces > 0 || !self.settings.poles.assume_along_roads => {
                (Item::Attachment, pieces.into())
            }
            RouteKind::Aerial => (Item::Attachment, metres / self.settings.poles.max_span_m.max(1.0)),
            _ => return None,
        };
        Some(found).filter(|&(item, _)| self.price(item) > 0.0)
    }

    /// What a drop is made of, with the quantities.
    pub(super) fn drop_items(&self, drop: &Drop) -> impl Iterator<Item = (Item<'static>, f64)> + use<> {
        let set_up = drop.crossed_m > 0.0 && self.settings.prices.street_crossing > 0.0;
        let items = match drop.overhead {
            Some(poles) => [(Item::OverheadDrop, drop.length_m), (Item::Pole, poles.into()), (Item::DropSetUp, 0.0)],
            None => {
                [(Item::Drop, drop.length_m), (Item::DropUnderStreet, drop.crossed_m), (Item::DropSetUp, set_up.into())]
            }
        };
        items.into_iter()
    }

    pub(super) fn drop_price(&self, drop: &Drop) -> f64 {
        self.drop_items(drop).map(|(item, quantity)| self.price(item) * quantity).sum()
    }

    /// The fibres that a terminal keeps in its cables, if `lit` of them are. It has `ports`, and splitters of `split`.
    ///
    /// What does not fit the largest cable goes without its spares.
    pub(super) fn reserved(&self, [lit, used, ports]: [u32; 3], split: u32) -> u32 {
        let pon = &self.settings.pon;
        let (homes, feeds) = if pon.whole_tubes { (ports, ports.div_ceil(split.max(1))) } else { (used, 0) };
        let wanted = lit.max(feeds).saturating_add(homes.saturating_mul(pon.fibres_per_home - 1));
        let most = self.distribution.most() * self.tube;
        if lit == 0 { 0 } else { wanted.min(most).max(lit).next_multiple_of(self.tube) }
    }

    /// Whether terminals keep more fibres than they light.
    pub(super) fn reserves(&self) -> bool {
        self.settings.pon.whole_tubes || self.settings.pon.fibres_per_home > 1
    }

    /// The sizes of one tier of cables, and the fibres in each unit of what they hold.
    pub(super) fn tier(&self, is_feeder: bool) -> (&Sizes, u32) {
        if is_feeder { (&self.cables, 1) } else { (&self.distribution, self.tube) }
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
        let pon = &self.settings.pon;
        if outputs > 1 { pon.splitters.get(&outputs).copied().unwrap_or(pon.splitter_price) } else { 0.0 }
    }

    /// The least share of a splitter of at most this many outputs, and of its hub port, for one output.
    pub(super) fn least_for_an_output(&self, outputs: u32) -> f64 {
        let sizes = self.settings.pon.splitters_up_to(outputs).chain([outputs]);
        sizes.map(|size| (self.splitter(size) + self.port()) / f64::from(size)).fold(f64::INFINITY, f64::min)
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

    /// Whether a building is cheaper with the whole split inside it than with fibres from the cabinet's splitters.
    pub(super) fn pays_to_split_inside(&self, homes: u32, split: u32) -> bool {
        let pon = &self.settings.pon;
        let fibre = 2.0 * self.splice() + USUAL_RUN_M * pon.slack() * self.cables.least_for_each();
        let (port, splitter) = (self.splitter(split) + self.port() + fibre, self.splitter(pon.terminal_split));
        let shared = fibre + splitter + port / f64::from(pon.cabinet_split());
        (port + fibre) * f64::from(homes.div_ceil(split)) < shared * f64::from(homes.div_ceil(pon.terminal_split))
    }

    /// What a fibre from a cabinet to a terminal costs besides its cable: its splices, its splitter in the terminal, and
    /// its share of a splitter in the cabinet and of a port of the hub.
    pub(super) fn distribution_fibre(&self) -> f64 {
        let pon = &self.settings.pon;
        // A terminal that is fed from the hub may get a smaller splitter for its light's sake.
        let smaller = pon.splitters_up_to(if pon.cabinet_split() == 1 { pon.terminal_split } else { 1 });
        let splitter = smaller.map(|outputs| self.splitter(outputs)).fold(self.splitter(pon.terminal_split), f64::min);
        splitter + 2.0 * self.splice() + self.least_for_an_output(pon.cabinet_split())
    }
}

fn less_spare(size: u32, spare_percent: f64) -> u32 {
    // The allowance keeps 12 with 20% to spare from holding fewer than 10.
    ((f64::from(size) / (1.0 + spare_percent / 100.0) + 1e-9) as u32).max(size.min(1))
}
