//! The rows that are not in force, and those that do not fit their layer's role.

use std::collections::{BTreeMap, HashMap};
use std::time::{SystemTime, UNIX_EPOCH};

use chrono::{DateTime, Datelike, NaiveDate};
use geo::{Euclidean, Length};
use spanwright_gis::{Layer, Value};

use crate::attribute::{Attribute, Coded};
use crate::design::grouped;
use crate::streets::apart;
use crate::{Role, Settings};

/// Two rows with one id are versions of one thing if they are this near, in metres. Merged files repeat their ids.
const SAME_THING_M: f64 = 50.0;
/// The same under another address.
const RENAMED_M: f64 = 2.0;
/// The same for lines, as a share of their length: the next piece of a route may have its id.
const SAME_LINE: f64 = 0.25;
/// Databases write an earlier year for no date.
const FIRST_YEAR: i32 = 1901;
const DATE_FORMATS: [&str; 7] = ["%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d-%m-%Y", "%d-%b-%Y"];
const SHORT_FORMATS: [&str; 4] = ["%d-%b-%y", "%d.%m.%y", "%d/%m/%y", "%m/%d/%y"];

/// Why a row does not count.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Fate {
    /// Such as `retired` or `old version`.
    pub(crate) word: String,
    pub(crate) column: String,
}

impl Fate {
    fn new(word: &str, column: Attribute) -> Self {
        Self { word: word.replace('_', " "), column: column.name().unwrap_or_default().to_owned() }
    }

    fn is_pending(&self) -> bool {
        ["planned", "proposed", "construction"].contains(&self.word.as_str())
    }
}

/// For each feature; `None` if it counts.
pub(crate) fn fates(layer: &Layer, role: Role) -> Vec<Option<Fate>> {
    if layer.keeps_all_rows() || role == Role::Measurements {
        return vec![None; layer.features.len()];
    }
    let (mut statuses, kinds) = (Coded::all(layer, "status"), plant_classes(layer, role));
    // As in "Abandoned duct".
    statuses.extend(kinds.iter().map(|coded| coded.column.coded("status")));
    let (ends, today) = (Attribute::meaning(layer, "ended"), today());
    let of_row = |index: usize| {
        let ended =
            ends.iter().find(|column| column.text(index).and_then(|text| date(&text)).is_some_and(|end| end <= today));
        let by_status = statuses.iter().find_map(|coded| {
            coded.word(index).filter(|word| !counts(word, role)).map(|word| Fate::new(word, coded.column))
        });
        ended.map(|&column| Fate::new("ended", column)).or(by_status).or_else(|| misfit(&kinds, index, role))
    };
    let mut fates: Vec<_> = (0..layer.features.len()).map(of_row).collect();
    mark_old_versions(layer, &mut fates);
    // A new estate has only planned streets and houses, and is the job.
    let may_be_the_job = matches!(role, Role::Roads | Role::Buildings | Role::Addresses);
    if may_be_the_job && fates.iter().all(Option::is_some) {
        return fates.into_iter().map(|fate| fate.filter(|fate| !fate.is_pending())).collect();
    }
    fates
}

/// How a thing is laid or mounted tells what it is only among ducts and spans.
pub(super) fn plant_classes(layer: &Layer, role: Role) -> Vec<Coded<'_>> {
    let meanings: &[&str] = match role {
        Role::Ducts | Role::Spans => &["kind", "laying"],
        Role::Poles | Role::Chambers | Role::Cabinets => &["kind"],
        _ => &[],
    };
    meanings.iter().flat_map(|meaning| Attribute::meaning(layer, meaning)).map(|column| column.coded("kind")).collect()
}

/// What a network is built in must be there. What it serves, or may be built on, need not be yet.
fn counts(status: &str, role: Role) -> bool {
    let must_exist =
        matches!(role, Role::Roads | Role::Ducts | Role::Spans | Role::Poles | Role::Cabinets | Role::Chambers);
    match status {
        "in_force" => true,
        "planned" | "construction" => !must_exist,
        "proposed" => !must_exist && !matches!(role, Role::Buildings | Role::Addresses),
        _ => false,
    }
}

/// A cabinet may hang on a pole and a pole may carry a cabinet, so a word that fits outweighs the others. But a conduit
/// that runs overhead is no duct.
fn misfit(kinds: &[Coded], index: usize, role: Role) -> Option<Fate> {
    let (own, others): (_, &[&str]) = match role {
        Role::Poles => (Some("pole"), &["chamber", "cabinet"]),
        Role::Chambers => (Some("chamber"), &["pole", "cabinet"]),
        Role::Cabinets => (Some("cabinet"), &["pole", "chamber"]),
        Role::Ducts => (Some("duct"), &["buried_cable"]),
        Role::Spans => (Some("overhead"), &["duct", "buried_cable", "underground"]),
        _ => return None,
    };
    let words: Vec<_> =
        kinds.iter().flat_map(|coded| coded.words(index).into_iter().map(|word| (word, coded.column))).collect();
    let overhead = words.iter().find(|&&(word, _)| role == Role::Ducts && word == "overhead");
    let other = words.iter().find(|(word, _)| others.contains(word));
    overhead
        .or(other.filter(|_| words.iter().all(|&(word, _)| Some(word) != own)))
        .map(|&(word, column)| Fate::new(word, column))
}

fn mark_old_versions(layer: &Layer, fates: &mut [Option<Fate>]) {
    let (version, ids) =
        (Attribute::first(layer, "version"), [Attribute::first(layer, "id"), Attribute::first(layer, "building_id")]);
    let Some(id) = ids.into_iter().find(|id| id.name().and(version.name()).is_some()) else { return };
    let (units, mut groups) = (Attribute::meaning(layer, "unit"), HashMap::<_, Vec<(f64, usize)>>::new());
    let is_named = |unit: &&Attribute| {
        !layer
            .columns_meaning("homes", &["units", "flats"])
            .iter()
            .any(|&at| unit.name() == Some(&layer.columns[at].name))
    };
    let units: Vec<_> = units.iter().filter(is_named).collect();
    // Without a profile, an id may be that of a parcel or a street.
    let addresses = Attribute::all(layer, &Settings::default(), "columns.address").unwrap_or_default();
    let address =
        |index: usize| addresses.iter().find_map(|column| column.word(index)).filter(|_| !layer.profile_has("id"));
    for index in 0..layer.features.len() {
        if let Some((id, age)) = id.text(index).zip(version.text(index).and_then(|text| rank(&text))) {
            groups
                .entry((id, units.iter().map(|unit| unit.word(index)).collect::<Vec<_>>()))
                .or_default()
                .push((age, index));
        }
    }
    for group in groups.values().filter(|group| group.len() > 1) {
        let Some(&(latest, newest)) = group.iter().max_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
        let feature = &layer.features[newest];
        let length = feature.lines().into_iter().map(|line| Euclidean.length(line)).reduce(|a, b| a + b);
        let (reach, place) = (length.map_or(SAME_THING_M, |metres| SAME_LINE * metres), feature.position());
        for &(_, index) in group.iter().filter(|(own, _)| *own < latest) {
            let is_next_door = address(index).zip(address(newest)).is_some_and(|(own, other)| own != other);
            let reach = if is_next_door { RENAMED_M } else { reach };
            if place.zip(layer.features[index].position()).is_none_or(|(a, b)| apart(a, b) <= reach) {
                fates[index] = Some(Fate::new("old version", version));
            }
        }
    }
}

/// A version is a number or a date.
fn rank(text: &str) -> Option<f64> {
    let number = Value::from(text.trim_start_matches(['v', 'V'])).number().ok().flatten();
    number.or_else(|| Some(date(text)?.num_days_from_ce().into()))
}

fn today() -> NaiveDate {
    let seconds = SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |age| age.as_secs());
    DateTime::from_timestamp(seconds as i64, 0).unwrap_or_default().date_naive()
}

/// Whatever follows the day is ignored. Esri's JSON has milliseconds since 1970.
fn date(text: &str) -> Option<NaiveDate> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let found = match digits {
        4 if text.len() == 4 => NaiveDate::from_ymd_opt(text.parse().ok()?, 12, 31),
        12 | 13 if digits == text.len() => {
            DateTime::from_timestamp_millis(text.parse().ok()?).map(|at| at.date_naive())
        }
        8.. => NaiveDate::parse_from_str(&text[..8], "%Y%m%d").ok(),
        _ => {
            let dates = DATE_FORMATS.iter().filter_map(|format| NaiveDate::parse_and_remainder(text, format).ok());
            dates.map(|(date, _)| date).find(|date| date.year() >= FIRST_YEAR).or_else(|| short_date(text))
        }
    };
    found.filter(|&date| date.year() >= FIRST_YEAR && date != DateTime::UNIX_EPOCH.date_naive())
}

/// With two digits of its year. The last day of 99 stands for that of 9999.
fn short_date(text: &str) -> Option<NaiveDate> {
    let mut dates = SHORT_FORMATS.iter().filter_map(|format| NaiveDate::parse_and_remainder(text, format).ok());
    let (date, _) = dates.find(|(_, rest)| !rest.starts_with(char::is_numeric))?;
    Some(date).filter(|&date| Some(date) != NaiveDate::from_ymd_opt(1999, 12, 31))
}

/// Takes the rows that do not count out of a layer, and says how many and why.
pub(crate) fn leave_out(layer: &mut Layer, role: Role) -> Option<String> {
    let (fates, mut counts) = (fates(layer, role), BTreeMap::<&Fate, u32>::new());
    fates.iter().flatten().for_each(|fate| *counts.entry(fate).or_default() += 1);
    layer.retain(|index| fates[index].is_none());
    let parts = counts
        .iter()
        .map(|(fate, &count)| format!("{} {} (column \"{}\")", grouped(count.into()), fate.word, fate.column));
    let parts = parts.collect::<Vec<_>>().join("; ");
    (!parts.is_empty())
        .then(|| format!("Left out of the {role}: {parts}. Add \"|profile=none\" to the path to keep them."))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_are_read_as_registers_write_them() {
        let day = NaiveDate::from_ymd_opt(2017, 2, 13);
        let forms = "2017-02-13|2017/02/13 00:00:00|2017-02-13T10:00:00Z|13.02.2017|13/02/2017|2/13/2017|13-02-2017|\
                     20170213|2017021300000000|13-Feb-2017|13-FEB-17|2/13/17|1486944000000";
        forms.split('|').for_each(|text| assert_eq!(date(text), day, "{text}"));
        assert_eq!(["1899-12-30", "30.12.1899", "1970-01-01", "31-DEC-99", "0", "none", "99"].map(date), [None; 7]);
    }
}
