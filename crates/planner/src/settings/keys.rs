//! Walking the settings' schema by dotted key.

use std::sync::LazyLock;

use schemars::generate::SchemaSettings;
use serde_json::Value;
use spanwright_gis::closest;

use super::Settings;
use crate::{Error, Result};

pub(super) static SCHEMA: LazyLock<Value> = LazyLock::new(|| {
    let generator = SchemaSettings::draft2020_12().with(|settings| settings.inline_subschemas = true).into_generator();
    generator.into_root_schema_for::<Settings>().to_value()
});

/// The members of a group; a single setting has none.
pub(super) fn members(node: &Value) -> impl Iterator<Item = (&str, &Value)> {
    node["properties"].as_object().into_iter().flatten().map(|(name, member)| (name.as_str(), member))
}

pub(super) fn is_group(node: &Value) -> bool {
    node["properties"].is_object()
}

pub(super) fn join(group: &str, name: &str) -> String {
    if group.is_empty() { name.to_owned() } else { format!("{group}.{name}") }
}

/// Every single setting under `node`, with its dotted key, in the order of declaration.
pub(crate) fn settings_under<'a>(key: &str, node: &'a Value) -> Vec<(String, &'a Value)> {
    if !is_group(node) {
        return vec![(key.to_owned(), node)];
    }
    members(node).flat_map(|(name, member)| settings_under(&join(key, name), member)).collect()
}

/// The JSON pointer of a dotted key.
pub(super) fn pointer(key: &str) -> String {
    format!("/{}", key.replace('.', "/"))
}

fn alternatives(node: &Value) -> impl Iterator<Item = &Value> {
    ["oneOf", "anyOf"].into_iter().filter_map(|word| node[word].as_array()).flatten()
}

pub(super) fn accepts(node: &Value, kind: &str) -> bool {
    node["type"] == kind
        || node["type"].as_array().is_some_and(|kinds| kinds.iter().any(|other| other == kind))
        || alternatives(node).any(|alternative| accepts(alternative, kind))
}

/// The words that a setting is chosen from; empty if it is not such a choice.
pub(super) fn choices(node: &Value) -> Vec<&str> {
    let listed = node["enum"].as_array().into_iter().flatten().chain([&node["const"]]);
    listed.filter_map(Value::as_str).chain(alternatives(node).flat_map(choices)).collect()
}

/// The columns that are tried in turn where a setting that names one is unset.
pub(super) fn usual_names(node: &Value) -> Vec<&str> {
    node["x-usual"].as_array().into_iter().flatten().filter_map(Value::as_str).collect()
}

fn unknown(key: &str) -> Error {
    let known = settings_under("", &SCHEMA);
    let keys = || known.iter().map(|(key, _)| key.as_str());
    let last_word = |key: &str| key.rsplit('.').next().unwrap_or_default().to_owned();
    let misplaced = keys().find(|known| last_word(known) == last_word(key));
    let groups = members(&SCHEMA).map(|(name, _)| name);
    let advice = match closest(key, groups.chain(keys())).or(misplaced) {
        Some(likely) => format!("Did you mean `{likely}`?"),
        None => "`spanwright defaults` lists them all.".to_owned(),
    };
    Error::setting(key, format!("there is no such setting. {advice}"))
}

/// The member of a group that `name` means, in any letter case and with hyphens for underscores.
pub(super) fn member<'a>(group: &'a Value, group_key: &str, name: &str) -> Option<(String, &'a Value)> {
    let name = name.trim().to_lowercase().replace('-', "_");
    members(group).find(|(known, _)| *known == name).map(|(known, node)| (join(group_key, known), node))
}

/// The setting or group at a dotted key, and what is left of the key where it names an entry of a table.
pub(super) fn find(typed: &str) -> Result<(String, &'static Value, Option<&str>)> {
    let (mut key, mut node, mut rest) = (String::new(), &*SCHEMA, Some(typed));
    while let Some(names) = rest.filter(|_| is_group(node)) {
        let (name, tail) = names.split_once('.').map_or((names, None), |(name, tail)| (name, Some(tail)));
        (key, node) = member(node, &key, name).ok_or_else(|| unknown(typed))?;
        rest = tail;
    }
    if rest.is_some() && !accepts(node, "object") {
        return Err(unknown(typed));
    }
    Ok((key, node, rest))
}
