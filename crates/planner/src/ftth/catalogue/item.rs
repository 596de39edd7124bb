//! What a bill can list, with its name and its price.

use spanwright_network::fibre::RouteKind;

use super::Catalogue;
use crate::design::{Row, Stage};

/// The bits of a price, which can be sorted by.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::ftth) struct Price(u64);

impl From<f64> for Price {
    fn from(price: f64) -> Self {
        Self(price.to_bits())
    }
}

/// In the order of the bill. A number is a size.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::ftth) enum Item<'a> {
    /// With the class and the surface that it is priced as, and `private` if it is.
    Route(RouteKind, [Option<&'a str>; 3], Price),
    CrossingSetUp,
    BarrierCrossing(Price),
    Drop,
    DropUnderStreet,
    DropSetUp,
    OverheadDrop,
    Pole,
    Attachment,
    DuctRent,
    Overflow,
    Reuse,
    HomeFibre,
    BusinessFibre,
    FeederCable(u32, Price),
    DistributionCable(u32, Price),
    DropCable,
    Bundle(u32, Price),
    /// A built trench that is dug open for more tubes.
    Redigging(Price),
    BesideDuct(Price),
    Cabinet(u32, Price),
    ExistingCabinet,
    Terminal(u32, Price),
    Splitter(u32),
    Splice,
    Closure,
    Reopening,
    Chamber,
    ExistingChamber,
    HubPort,
    Attenuator,
}

impl Item<'_> {
    /// What a price book may list it as, the closest first.
    fn keys(self) -> impl Iterator<Item = String> {
        let (word, details) = match self {
            Self::Route(RouteKind::Duct, ..) => ("duct", Vec::new()),
            Self::Route(RouteKind::Aerial, ..) => ("span", Vec::new()),
            Self::Route(RouteKind::StreetCrossing, ..) | Self::DropUnderStreet => ("street_crossing", Vec::new()),
            Self::Route(_, [class, surface, _], _) => {
                ("trench", surface.into_iter().chain(class).map(String::from).collect())
            }
            Self::Redigging(_) | Self::BesideDuct(_) => ("trench", Vec::new()),
            Self::FeederCable(size, _) | Self::DistributionCable(size, _) => ("cable", vec![size.to_string()]),
            Self::Bundle(size, _) => ("bundle", vec![size.to_string()]),
            Self::Cabinet(size, _) => ("cabinet", vec![size.to_string()]),
            Self::Terminal(size, _) => ("terminal", vec![size.to_string()]),
            Self::Splitter(size) => ("splitter", vec![size.to_string()]),
            Self::CrossingSetUp | Self::DropSetUp => ("crossing_setup", Vec::new()),
            Self::BarrierCrossing(_) => ("barrier_crossing", Vec::new()),
            Self::Drop => ("drop", Vec::new()),
            Self::OverheadDrop => ("overhead_drop", Vec::new()),
            Self::Pole => ("pole", Vec::new()),
            Self::Attachment => ("attachment", Vec::new()),
            Self::DuctRent => ("duct_rent", Vec::new()),
            Self::HomeFibre | Self::BusinessFibre => ("fibre", Vec::new()),
            Self::DropCable => ("drop_cable", Vec::new()),
            Self::Splice => ("splice", Vec::new()),
            Self::Closure => ("closure", Vec::new()),
            Self::Chamber => ("chamber", Vec::new()),
            Self::HubPort => ("hub_port", Vec::new()),
            Self::Attenuator => ("attenuator", Vec::new()),
            Self::Overflow | Self::Reuse | Self::Reopening | Self::ExistingCabinet | Self::ExistingChamber => {
                ("", Vec::new())
            }
        };
        details.into_iter().map(move |detail| format!("{word} {detail}")).chain([word.to_owned()])
    }
}

impl Catalogue<'_> {
    pub(in crate::ftth) fn price(&self, item: Item) -> f64 {
        let settings = self.settings;
        match item {
            Item::Route(_, _, Price(bits))
            | Item::BarrierCrossing(Price(bits))
            | Item::FeederCable(_, Price(bits))
            | Item::DistributionCable(_, Price(bits))
            | Item::Bundle(_, Price(bits))
            | Item::Redigging(Price(bits))
            | Item::BesideDuct(Price(bits))
            | Item::Cabinet(_, Price(bits))
            | Item::Terminal(_, Price(bits)) => f64::from_bits(bits),
            Item::Drop => self.drop_per_m(),
            Item::CrossingSetUp => settings.prices.street_crossing,
            Item::DropSetUp => self.connecting * settings.prices.street_crossing,
            Item::OverheadDrop => self.connecting * settings.prices.overhead_drop_per_m,
            Item::Pole => self.connecting * settings.prices.pole,
            Item::Attachment => settings.prices.attachment,
            Item::DuctRent => settings.prices.duct_rent_per_m,
            Item::DropUnderStreet => self.surcharge_per_m(),
            Item::Overflow => settings.capacity.overflow_per_m.unwrap_or_default(),
            Item::Reuse => settings.prices.reuse_per_m,
            Item::HomeFibre => self.fibres_per_m()[0],
            Item::BusinessFibre => self.fibres_per_m()[1],
            Item::DropCable => self.drop_cable_per_m(),
            Item::ExistingCabinet | Item::ExistingChamber => 0.0,
            Item::Splitter(outputs) => self.splitter(outputs),
            Item::Splice => self.splice(),
            Item::Closure => self.closure(),
            Item::Reopening => settings.pon.reopening_price,
            Item::Chamber => self.chamber(),
            Item::HubPort => self.port(),
            Item::Attenuator => settings.pon.attenuator_price,
        }
    }

    pub(in crate::ftth) fn row(&self, item: Item, quantity: f64) -> Row {
        let cable = |tier: &str, size| format!("Cable, {tier}, {size} fibres");
        let (category, name, unit): (_, String, _) = match item {
            Item::Route(kind, [None, None, None], _) => ("trench", kind.title().into(), "m"),
            Item::Route(kind, words, _) => {
                let words: Vec<&str> = words.into_iter().flatten().collect();
                ("trench", format!("{} ({})", kind.title(), words.join(", ")), "m")
            }
            Item::BarrierCrossing(_) => ("trench", "Barrier crossing".into(), "each"),
            Item::Drop => ("drop", "Drop".into(), "m"),
            Item::DropUnderStreet => ("drop", "Surcharge for a drop under a street".into(), "m crossed"),
            Item::CrossingSetUp => ("trench", "Setting up a street crossing".into(), "each"),
            Item::DropSetUp => ("drop", "Setting up a drop under a street".into(), "each"),
            Item::OverheadDrop => ("drop", "Overhead drop".into(), "m"),
            Item::Pole => ("drop", "New pole for a drop".into(), "each"),
            Item::Attachment => ("rent", "Pole attachment".into(), "each"),
            Item::DuctRent => ("rent", "Duct rent".into(), "m"),
            Item::Overflow => ("overflow", "Route over its capacity".into(), "m"),
            Item::Reuse => ("reuse", "Route used again".into(), "m"),
            Item::HomeFibre => ("fibre", "Fibre for homes".into(), "m"),
            Item::BusinessFibre => ("fibre", "Fibre for businesses".into(), "m"),
            Item::FeederCable(size, _) => ("fibre", cable("feeder", size), "m"),
            Item::DistributionCable(size, _) => ("fibre", cable("distribution", size), "m"),
            Item::DropCable => ("fibre", "Drop cable along the trenches".into(), "m"),
            Item::Bundle(tubes, _) => ("microduct", format!("Microduct bundle, {tubes} tubes"), "m"),
            Item::BesideDuct(_) => ("microduct", "Trench beside a built duct that is full".into(), "m"),
            Item::Redigging(_) => ("microduct", "Built trench dug open for more tubes".into(), "m"),
            Item::Cabinet(homes, _) => ("cabinet", format!("Cabinet for {homes} homes"), "each"),
            Item::ExistingCabinet => ("cabinet", "Existing cabinet".into(), "each"),
            Item::Terminal(ports, _) => ("terminal", format!("Terminal with {ports} ports"), "each"),
            Item::Splitter(outputs) => ("splitter", format!("Splitter 1:{outputs}"), "each"),
            Item::Splice => ("splice", "Splice".into(), "each"),
            Item::Closure => ("closure", "Closure joining cables".into(), "each"),
            Item::Reopening => ("closure", "Built closure opened".into(), "each"),
            Item::Chamber => ("chamber", "Chamber".into(), "each"),
            Item::ExistingChamber => ("chamber", "Existing chamber".into(), "each"),
            Item::HubPort => ("hub", "Hub port".into(), "each"),
            Item::Attenuator => ("hub", "Attenuator".into(), "each"),
        };
        let connects = category == "drop" || item == Item::DropCable;
        let stage = Some(if connects { Stage::Connecting } else { Stage::Passing });
        let listed = Some(&self.settings.book).filter(|book| !book.is_empty()).map(|book| book.entry(item.keys()));
        Row { category, item: name, unit, quantity, unit_price: self.price(item), stage, listed }
    }

    /// An item of each category that has a total even in an empty network.
    pub(in crate::ftth) fn always_totalled(&self) -> Vec<Item<'static>> {
        let settings = self.settings;
        let mut items = vec![Item::BarrierCrossing(0.0.into()), Item::Drop, Item::HomeFibre];
        items.extend(settings.capacity.overflow_per_m.map(|_| Item::Overflow));
        items.extend((settings.prices.reuse_per_m > 0.0).then_some(Item::Reuse));
        if settings.is_pon() {
            items.extend([Item::ExistingCabinet, Item::Splice, Item::Closure, Item::Chamber, Item::HubPort]);
        }
        items
    }
}
