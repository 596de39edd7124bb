//! Changing settings by key or from a file, and checking them.

use std::path::Path;

use serde_json::Value;
use spanwright_gis as gis;

use super::Settings;
use super::keys::{self, SCHEMA};
use super::typed::{coerce, from_feet};
use crate::{Error, Result};

impl Settings {
    /// Sets one setting by its dotted key, such as `prices.trench_per_m`, from text as a person typed it.
    pub fn set(&mut self, key: &str, typed: &str) -> Result<()> {
        let mut values = self.values();
        assign(&mut values, key, &typed.into())?;
        self.replace(values)
    }

    /// Takes over every setting that a TOML file names.
    pub fn merge_file(&mut self, path: &Path) -> Result<()> {
        self.merge(&read_toml(path)?).map_err(|error| error.in_file(path))
    }

    /// Checks each setting against its range, and against the others.
    pub fn validate(&self) -> Result<()> {
        let values = self.values();
        for (key, node) in keys::settings_under("", &SCHEMA) {
            if let Some(value) = values.pointer(&keys::pointer(&key)) {
                coerce(node, value).map_err(|why| Error::setting(&key, why))?;
            }
        }
        self.target.validate()?;
        self.validate_business()?;
        if self.is_pon() { self.pon.validate() } else { Ok(()) }
    }

    pub(crate) fn merge(&mut self, table: &Value) -> Result<()> {
        let mut values = self.values();
        assign_members(&mut values, "", table)?;
        self.replace(values)
    }

    pub(super) fn values(&self) -> Value {
        serde_json::to_value(self).unwrap_or_default()
    }

    fn replace(&mut self, values: Value) -> Result<()> {
        *self = serde_json::from_value(values).map_err(|error| Error::setting("settings", format!("{error}.")))?;
        Ok(())
    }
}

fn assign_members(values: &mut Value, group: &str, table: &Value) -> Result<()> {
    let Some(members) = table.as_object() else {
        let key = if group.is_empty() { "settings" } else { group };
        return Err(Error::setting(
            key,
            "this is a group of settings. Name one in it; `spanwright defaults` lists them.",
        ));
    };
    for (name, twin) in members.keys().filter_map(|name| Some((name, in_metres(name)?))) {
        if members.contains_key(&twin) {
            return Err(Error::setting(
                &keys::join(group, name),
                format!("`{twin}` is set as well. Keep one of the two."),
            ));
        }
    }
    members.iter().try_for_each(|(name, value)| assign(values, &keys::join(group, name), value))
}

/// The key of a length, or of a price for a length, that was typed with `_ft` in place of its `_m`.
fn in_metres(key: &str) -> Option<String> {
    key.trim().strip_suffix("_ft").map(|stem| format!("{stem}_m"))
}

fn assign(values: &mut Value, typed_key: &str, value: &Value) -> Result<()> {
    if let Some(Ok((key, node, None))) = in_metres(typed_key).as_deref().map(keys::find) {
        let value = from_feet(node, value).map_err(|why| Error::setting(typed_key, why))?;
        return assign(values, &key, &value);
    }
    let (key, node, entry) = keys::find(typed_key)?;
    if keys::is_group(node) {
        return assign_members(values, &key, value);
    }
    let slot = key.split('.').fold(values, |group, name| &mut group[name]);
    let mut value = value.clone();
    if let Some(entry) = entry {
        let mut table = slot.clone();
        table[entry.trim()] = value;
        value = table;
    }
    *slot = coerce(node, &value).map_err(|why| Error::setting(&key, why))?;
    Ok(())
}

/// A TOML file in any encoding that editors save.
pub(crate) fn read_toml(path: &Path) -> Result<Value> {
    let text = gis::read_text(path)?;
    let table: toml::Table = toml::from_str(&text).map_err(|error| {
        let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
        let cause = format!("line {} is not valid TOML ({})", before.matches('\n').count() + 1, error.message().trim());
        let remedy = if error.message().contains("duplicate key") {
            "Give that name once. Before `[[edits]]`, remove the line `edits = []`"
        } else {
            "Write `name = value`, with text in quotes and a point in decimals"
        };
        gis::Error::input(path, cause, remedy)
    })?;
    Ok(to_json(table.into()))
}

pub(super) fn to_json(value: toml::Value) -> Value {
    match value {
        toml::Value::Table(table) => table.into_iter().map(|(name, value)| (name, to_json(value))).collect(),
        toml::Value::Array(items) => items.into_iter().map(to_json).collect(),
        toml::Value::String(text) => text.into(),
        toml::Value::Integer(number) => number.into(),
        toml::Value::Float(number) if number.is_finite() => number.into(),
        toml::Value::Boolean(flag) => flag.into(),
        // JSON would turn `nan` and `inf` into null, which means "unset".
        other => other.to_string().into(),
    }
}
