//! Sites from a layer, with their antennas, prices and limits.

use std::ops::RangeInclusive;

use geo::Coord;
use spanwright_gis::{self as gis, Layer, Value};

use crate::design::Issues;
use crate::wsn::radio::Budget;
use crate::wsn::site::{Antenna, Kind, Site};
use crate::wsn::survey::columns;
use crate::wsn::survey::length::{self, Parsed, number_in};
use crate::{Result, Role, Settings};

/// In the order of [`Kind`].
pub(super) const ROLES: [Role; 4] = [Role::Sensors, Role::Gateways, Role::GatewaySites, Role::Candidates];

const POWERS_DBM: RangeInclusive<f64> = -60.0..=40.0;
const HEIGHTS_M: RangeInclusive<f64> = -200.0..=1000.0;
const GAINS_DBI: RangeInclusive<f64> = -30.0..=40.0;
const SENSITIVITIES_DBM: RangeInclusive<f64> = -170.0..=0.0;

/// What a chosen gateway costs while `gateways.price` is 0. For nothing, every sensor would get its own.
pub(super) const EXAMPLE_PRICE: f64 = 1000.0;

/// The price of a gateway site that states none.
fn gateway_price(set: f64) -> f64 {
    if set > 0.0 { set } else { EXAMPLE_PRICE }
}

pub(in crate::wsn::survey) struct Reader<'a> {
    /// A site of this kind that states nothing.
    plain: Site,
    settings: &'a Settings,
}

impl<'a> Reader<'a> {
    pub(in crate::wsn::survey) fn new(kind: Kind, settings: &'a Settings, budget: &Budget) -> Self {
        let Settings { sensors, gateways, relays, .. } = settings;
        let plain = Site {
            kind,
            antenna: budget.antenna(kind),
            price: [sensors.price, gateways.price, gateway_price(gateways.price), relays.price][kind as usize],
            capacity: gateways.max_sensors.filter(|_| kind.is_gateway()),
            forwards: kind != Kind::Sensor || sensors.forward,
            ..Site::default()
        };
        Self { plain, settings }
    }

    pub(in crate::wsn::survey) fn plain(&self, feature: usize, at: Coord) -> Site {
        Site { feature, at, ..self.plain }
    }

    pub(super) fn generated(&self, feature: usize, at: Coord, height: f64) -> Site {
        Site { antenna: Antenna { height, ..self.plain.antenna }, ..self.plain(feature, at) }
    }

    /// Indoors, in plain metres, a point's z is its height. On a map it may as well be above the sea, so it is not used.
    pub(super) fn read(
        &self,
        layer: &Layer,
        indoors: bool,
        issues: &mut Issues,
        notes: &mut Vec<String>,
    ) -> Result<Vec<Site>> {
        let (key, role) =
            (|what: &str| format!("{}s.{what}_column", self.plain.kind.name()), ROLES[self.plain.kind as usize]);
        let find = |what: &str| columns::find(layer, self.settings, &key(what));
        let (height, power, price) = (find("height")?, find("power")?, find("price")?);
        let (gain, sensitivity) = (find("gain")?, find("sensitivity")?);
        let capacity = self.plain.kind.is_gateway().then(|| find("max_sensors")).transpose()?;
        // OpenStreetMap's `power` says "pole" or "tower".
        let has_power =
            (0..layer.features.len()).filter_map(|row| power.word(row)).any(|word| word.contains(char::is_numeric));
        let unit = PowerUnit::of_column(power.name().unwrap_or_default());
        if !indoors && height.name().is_none() && layer.features.iter().any(|row| row.z.is_some_and(|z| z != 0.0)) {
            notes.push(format!(
                "The z of the {role} is not used. Give heights above the ground in a column `height_m`."
            ));
        }

        for (used, what) in [(height, "height"), (gain, "gain"), (sensitivity, "sensitivity")] {
            notes.extend(columns::passed_over(layer, used, what).map(|name| {
                let setting = key(what);
                format!(
                    "The column {name} of the {role} is not used. If it is the antenna's {what}, name it in {setting}."
                )
            }));
        }

        let mut sites = Vec::new();
        for (feature, row) in layer.features.iter().enumerate() {
            let Some(at) = row.position() else { continue };
            let mut site = self.plain(feature, at);
            let usual = site.antenna;
            site.antenna.height = length::metres(height, feature, &HEIGHTS_M, issues)
                .or(row.z.filter(|z| indoors && z.abs() < 1e9))
                .unwrap_or(usual.height);
            site.antenna.gain_dbi =
                length::decibels(gain, feature, "dBi", &GAINS_DBI, issues).unwrap_or(usual.gain_dbi);
            site.antenna.sensitivity_dbm = length::decibels(sensitivity, feature, "dBm", &SENSITIVITIES_DBM, issues)
                .unwrap_or(usual.sensitivity_dbm);
            site.capacity = capacity.and_then(|column| column.limit(feature, issues)).or(site.capacity);
            site.price = price.amount(feature, issues).unwrap_or(site.price);
            match power.read(feature, issues, |value| if has_power { decibels(value, unit) } else { Ok(None) }) {
                Some(Ok(dbm)) => site.antenna.power_dbm = dbm,
                Some(Err(typed)) => {
                    let column = power.name().unwrap_or_default();
                    let cause = format!(
                        "feature {} has the power \"{typed}\" in column {column}, which is not a transmit power in {}",
                        layer.row(feature),
                        unit.symbol()
                    );
                    let remedy = "Give dBm from -60 to 40 (100 mW is 20 dBm), or name the column power_mw or power_w";
                    return Err(gis::Error::input(&layer.path, cause, remedy).into());
                }
                None => {}
            }
            sites.push(site);
        }
        if let count @ 1.. = sites.iter().filter(|site| !indoors && site.antenna.height < 0.0).count() {
            notes.push(format!(
                "Antennas of the {role} below the ground: {count}. No loss is counted for soil or a lid, so take that off their gain."
            ));
        }
        Ok(sites)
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
