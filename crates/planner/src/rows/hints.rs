//! Pointing out the columns that look like a status or a class, and were not understood.

use std::collections::HashMap;

use spanwright_gis::{Layer, Value};

use super::status::plant_classes;
use crate::attribute::{Attribute, Coded};
use crate::design::grouped;
use crate::{Role, Settings};

/// A column with more values than this holds names, not classes.
const MOST_VALUES: usize = 60;
const VALUES_SHOWN: usize = 4;
const LONGEST_VALUE: usize = 60;
const MOST_HINTS: usize = 3;

/// `used` are the columns that the settings take, besides those of types and classes.
pub(crate) fn unused_columns(layer: &Layer, role: Role, settings: &Settings, used: &[&str]) -> Vec<String> {
    if layer.is_filtered() || layer.keeps_all_rows() || role == Role::Measurements {
        return Vec::new();
    }
    let (statuses, classes) = (Coded::all(layer, "status"), classes(layer, role, settings));
    let streets = &settings.streets;
    let listed = [&settings.buildings.exclude, &streets.no_dig, &streets.not_roads, &streets.paths];
    let is_listed = |value: &str| {
        let value = value.to_lowercase();
        listed.iter().any(|words| words.contains(&value)) || streets.width_m.contains_key(&value)
    };
    let is_plant = matches!(role, Role::Ducts | Role::Spans | Role::Poles | Role::Chambers | Role::Cabinets);
    let of_addresses =
        ["address_suffix", "unit"].into_iter().filter(|_| matches!(role, Role::Buildings | Role::Addresses));
    let parts: Vec<_> =
        of_addresses.flat_map(|meaning| Attribute::meaning(layer, meaning)).filter_map(Attribute::name).collect();
    let hint = |column: Attribute| {
        let (name, values) = (column.name()?, commonest(layer, column)?);
        let is_it = |coded: &&Coded| coded.column.name() == Some(name);
        let is_known = |coded: &Coded, value: &str| coded.codes.word(value).is_some();
        // A status or a class of plant must be known in full. Of other classes, most make no difference.
        let is_understood = used.contains(&name)
            || parts.contains(&name)
            || layer.profiles().any(|profile| profile.names_column(layer, name))
            || statuses.iter().find(is_it).is_some_and(|coded| values.iter().all(|(value, _)| is_known(coded, value)))
            || classes.iter().filter(is_it).any(|coded| {
                if is_plant {
                    values.iter().all(|(value, _)| is_known(coded, value))
                } else {
                    values.iter().any(|(value, _)| is_known(coded, value) || is_listed(value))
                }
            });
        (!is_understood).then(|| words(name, role, &values))
    };
    Attribute::meaning(layer, "telling").into_iter().filter_map(hint).take(MOST_HINTS).collect()
}

fn classes<'a>(layer: &'a Layer, role: Role, settings: &Settings) -> Vec<Coded<'a>> {
    let of_setting = |meaning: &str| {
        let columns = Attribute::all(layer, settings, &format!("columns.{meaning}")).unwrap_or_default();
        columns.into_iter().map(|column| column.coded(meaning)).collect()
    };
    match role {
        Role::Roads => of_setting("road_class"),
        Role::Buildings | Role::Addresses => of_setting("building_type"),
        Role::Ducts | Role::Spans | Role::Poles | Role::Chambers | Role::Cabinets => plant_classes(layer, role),
        _ => Coded::all(layer, "land"),
    }
}

/// `None` unless it sorts the rows into a few classes.
fn commonest(layer: &Layer, column: Attribute) -> Option<Vec<(String, u32)>> {
    let mut counts: HashMap<String, u32> = HashMap::new();
    for text in (0..layer.features.len()).filter_map(|index| column.text(index)) {
        *counts.entry(text).or_default() += 1;
        if counts.len() > MOST_VALUES {
            return None;
        }
    }
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_unstable_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
    let is_a_word =
        |(value, _): &(String, u32)| value.chars().count() <= LONGEST_VALUE && !value.contains(char::is_control);
    (counts.len() > 1 && counts.iter().all(is_a_word)).then_some(counts)
}

fn words(name: &str, role: Role, values: &[(String, u32)]) -> String {
    let shown =
        values.iter().take(VALUES_SHOWN).map(|(value, count)| format!("{value} ({})", grouped((*count).into())));
    let more = if values.len() > VALUES_SHOWN { " and others" } else { "" };
    let is_plain =
        name.starts_with(char::is_alphabetic) && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    let column = if is_plain { name.to_owned() } else { format!("[{name}]") };
    let first = &values[0].0;
    let is_number =
        Value::from(first.as_str()).count().is_ok_and(|count| count.is_some_and(|count| count.to_string() == *first));
    let value = if is_number { first.clone() } else { format!("'{}'", first.replace('\'', "''")) };
    format!(
        "The column \"{name}\" of the {role} is not understood, and holds {}{more}. To keep only some rows, add a filter to \
         the path, as in \"|where={column} = {value}\".",
        shown.collect::<Vec<_>>().join(", ")
    )
}
