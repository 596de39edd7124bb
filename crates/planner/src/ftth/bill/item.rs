//! What a bill can list, with its name and its price.

use crate::design::{Row, Stage};
use crate::ftth::model::Model;
use crate::streets::Kind;

/// The bits of a price, which can be sorted by.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Price(u64);

impl From<f64> for Price {
    fn from(price: f64) -> Self {
        Self(price.to_bits())
    }
}

/// In the order of the bill. A number is a size.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Item<'a> {
    /// With the class or surface that it is priced as.
    Route(Kind, &'a str, Price),
    BarrierCrossing(Price),
    Drop,
    DropUnderStreet,
    Overflow,
    Reuse,
    HomeFibre,
    BusinessFibre,
    FeederCable(u32),
    DistributionCable(u32),
    DropCable,
    Bundle(u32, Price),
    Cabinet(u32, Price),
    ExistingCabinet,
    Terminal(u32, Price),
    Splitter(u32),
    Splice,
    Closure,
    Chamber,
    ExistingChamber,
    HubPort,
    Attenuator,
}

impl Item<'_> {
    pub(super) fn row(self, model: &Model, quantity: f64) -> Row {
        let (prices, pon) = (&model.settings.prices, &model.settings.pon);
        let of = |Price(bits)| f64::from_bits(bits);
        let cable = |tier: &str, size| format!("Cable, {tier}, {size} fibres");
        let (category, item, unit, unit_price): (_, String, _, _) = match self {
            Self::Route(kind, "", price) => ("trench", route(kind).into(), "m", of(price)),
            Self::Route(kind, class, price) => ("trench", format!("{} ({class})", route(kind)), "m", of(price)),
            Self::BarrierCrossing(fee) => ("trench", "Barrier crossing".into(), "each", of(fee)),
            Self::Drop => ("drop", "Drop".into(), "m", model.drop_per_m()),
            Self::DropUnderStreet => {
                ("drop", "Surcharge for a drop under a street".into(), "m crossed", model.surcharge_per_m())
            }
            Self::Overflow => {
                let price = model.settings.capacity.overflow_per_m.unwrap_or_default();
                ("overflow", "Route over its capacity".into(), "m", price)
            }
            Self::Reuse => ("reuse", "Route used again".into(), "m", prices.reuse_per_m),
            Self::HomeFibre => ("fibre", "Fibre for homes".into(), "m", model.fibre_prices[0]),
            Self::BusinessFibre => ("fibre", "Fibre for businesses".into(), "m", model.fibre_prices[1]),
            Self::FeederCable(size) => ("fibre", cable("feeder", size), "m", pon.cables[&size]),
            Self::DistributionCable(size) => ("fibre", cable("distribution", size), "m", pon.cables[&size]),
            Self::DropCable => ("fibre", "Drop cable along the trenches".into(), "m", model.drop_cable_per_m()),
            Self::Bundle(tubes, price) => ("microduct", format!("Microduct bundle, {tubes} tubes"), "m", of(price)),
            Self::Cabinet(homes, price) => ("cabinet", format!("Cabinet for {homes} homes"), "each", of(price)),
            Self::ExistingCabinet => ("cabinet", "Existing cabinet".into(), "each", 0.0),
            Self::Terminal(ports, price) => ("terminal", format!("Terminal with {ports} ports"), "each", of(price)),
            Self::Splitter(outputs) => ("splitter", format!("Splitter 1:{outputs}"), "each", pon.splitter_price),
            Self::Splice => ("splice", "Splice".into(), "each", pon.splice_price),
            Self::Closure => ("closure", "Closure joining cables".into(), "each", pon.closure_price),
            Self::Chamber => ("chamber", "Chamber".into(), "each", pon.chamber_price),
            Self::ExistingChamber => ("chamber", "Existing chamber".into(), "each", 0.0),
            Self::HubPort => ("hub", "Hub port".into(), "each", pon.port_price),
            Self::Attenuator => ("hub", "Attenuator".into(), "each", pon.attenuator_price),
        };
        let connects = matches!(self, Self::Drop | Self::DropUnderStreet | Self::DropCable);
        let stage = Some(if connects { Stage::Connecting } else { Stage::Passing });
        Row { category, item, unit, quantity, unit_price, stage }
    }

    /// An item of each category that has a total even in an empty network.
    pub(super) fn always_totalled(model: &Model) -> Vec<Self> {
        let settings = model.settings;
        let mut items = vec![Self::BarrierCrossing(0.0.into()), Self::Drop, Self::HomeFibre];
        items.extend(settings.capacity.overflow_per_m.map(|_| Self::Overflow));
        items.extend((settings.prices.reuse_per_m > 0.0).then_some(Self::Reuse));
        if settings.is_pon() {
            items.extend([Self::ExistingCabinet, Self::Splice, Self::Closure, Self::Chamber, Self::HubPort]);
        }
        items
    }
}

fn route(kind: Kind) -> &'static str {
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
