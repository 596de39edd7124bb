//! Sites from a layer, with their heights, powers and prices.

use std::ops::RangeInclusive;

use geo::Coord;
use spanwright_gis::{self as gis, Layer, Value};

use super::{Kind, Site};
use crate::attribute::Attribute;
use crate::design::Issues;
use crate::wsn::radio::Budget;
use crate::{Result, Settings};

const POWERS_DBM: RangeInclusive<f64> = -60.0..=40.0;
const HEIGHTS_M: RangeInclusive<f64> = -200.0..=1000.0;

/// None for an empty value, and the reason for one that cannot be used.
type Parsed<T> = std::result::Result<Option<T>, String>;

pub(super) struct Reader<'a> {
    /// A site of this kind that states nothing.
    plain: Site,
    settings: &'a Settings,
}

impl<'a> Reader<'a> {
    pub(super) fn new(kind: Kind, settings: &'a Settings, budget: &Budget) -> Self {
        let price = [settings.sensors.price, settings.gateways.price, settings.relays.price][kind as usize];
        let (height, power_dbm) = (budget.height_m(kind), budget.power_dbm(kind));
        let plain = Site {
            kind,
            feature: 0,
            at: Coord::zero(),
            ground: 0.0,
            height,
            on_terrain: 0,
            power_dbm,
            price,
            pinned: false,
        };
        Self { plain, settings }
    }

    pub(super) fn plain(&self, feature: usize, at: Coord) -> Site {
        Site { feature, at, ..self.plain }
    }

    /// Indoors, in plain metres, a point's z is its height. On a map it may as well be above the sea, so it is not used.
    pub(super) fn read(
        &self,
        layer: &Layer,
        indoors: bool,
        issues: &mut Issues,
        notes: &mut Vec<String>,
    ) -> Result<Vec<Site>> {
        let find =
            |what: &str| Attribute::find(layer, self.settings, &format!("{}s.{what}_column", self.plain.kind.name()));
        let (height, power, price) = (find("height")?, find("power")?, find("price")?);
        // OpenStreetMap's `power` says "pole" or "tower".
        let has_power =
            (0..layer.features.len()).filter_map(|row| power.word(row)).any(|word| word.contains(char::is_numeric));
        let unit = PowerUnit::of_column(power.name().unwrap_or_default());
        if !indoors && height.name().is_none() && layer.features.iter().any(|row| row.z.is_some_and(|z| z != 0.0)) {
            let role = self.plain.kind.role();
            notes.push(format!(
                "The z of the {role} is not used. Give heights above the ground in a column `height_m`."
            ));
        }

        let mut sites = Vec::new();
        for (feature, row) in layer.features.iter().enumerate() {
            let Some(at) = row.position() else { continue };
            let mut site = self.plain(feature, at);
            site.height = height
                .read(feature, issues, metres)
                .or(row.z.filter(|z| indoors && z.abs() < 1e9))
                .unwrap_or(site.height);
            site.price = price.amount(feature, issues).unwrap_or(site.price);
            match power.read(feature, issues, |value| if has_power { decibels(value, unit) } else { Ok(None) }) {
                Some(Ok(dbm)) => site.power_dbm = dbm,
                Some(Err(typed)) => {
                    let column = power.name().unwrap_or_default();
                    let cause = format!(
                        "feature {} has the power \"{typed}\" in column {column}, which is not a transmit power in {}",
                        feature + 1,
                        unit.symbol()
                    );
                    let remedy = "Give dBm from -60 to 40 (100 mW is 20 dBm), or name the column power_mw or power_w";
                    return Err(gis::Error::input(&layer.path, cause, remedy).into());
                }
                None => {}
            }
            sites.push(site);
        }
        Ok(sites)
    }
}

/// A number that may have its unit after it.
fn number_in(value: &Value, unit: &str) -> Parsed<f64> {
    let bare = value.text().and_then(|text| Some(Value::from(text.to_lowercase().strip_suffix(unit)?)));
    bare.as_ref().unwrap_or(value).number()
}

fn metres(value: &Value) -> Parsed<f64> {
    match number_in(value, "m")? {
        Some(height) if !HEIGHTS_M.contains(&height) => Err(format!("{height} m is no height above the ground")),
        height => Ok(height),
    }
}

#[derive(Clone, Copy)]
enum PowerUnit {
    Dbm,
    Milliwatts,
    Watts,
}

impl PowerUnit {
    /// As the name ends: `power_mw`, `Power (W)`.
    fn of_column(name: &str) -> Self {
        let name = name.to_lowercase();
        match name.split(|letter: char| !letter.is_alphabetic()).rfind(|word| !word.is_empty()) {
            Some(word) if word.ends_with("mw") || word.starts_with("milliwatt") => Self::Milliwatts,
            Some("w" | "watt" | "watts" | "powerw") => Self::Watts,
            _ => Self::Dbm,
        }
    }

    fn symbol(self) -> &'static str {
        ["dBm", "mW", "W"][self as usize]
    }

    fn to_dbm(self, power: f64) -> f64 {
        match self {
            Self::Dbm => power,
            Self::Milliwatts => 10.0 * power.log10(),
            Self::Watts => 10.0 * power.log10() + 30.0,
        }
    }
}

/// The inner error is the value of a power in the wrong unit, which must stop the job.
fn decibels(value: &Value, unit: PowerUnit) -> Parsed<std::result::Result<f64, String>> {
    match number_in(value, &unit.symbol().to_lowercase()) {
        Ok(number) => {
            let dbm = number.map(|number| unit.to_dbm(number));
            Ok(dbm.map(|dbm| if POWERS_DBM.contains(&dbm) { Ok(dbm) } else { Err(value.to_string()) }))
        }
        Err(_)
            if value.text().is_some_and(|text| text.ends_with(['w', 'W']) || text.to_lowercase().ends_with("dbm")) =>
        {
            Ok(Some(Err(value.to_string())))
        }
        Err(why) => Err(why),
    }
}
