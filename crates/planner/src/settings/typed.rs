//! Values as people type them, turned into what a setting holds and checked against its range.

use serde_json::{Map, Value};
use spanwright_gis::{self as gis, closest};

use super::keys::{accepts, choices};
use crate::units::FOOT_M;

/// Beyond this, sums of prices lose their cents.
const LARGEST: f64 = 1e12;

/// `value` in the type that the schema's `node` declares, or why it cannot be.
pub(super) fn coerce(node: &Value, value: &Value) -> Result<Value, String> {
    let text = value.as_str().map(unquoted);
    let unset = value.is_null() || text.is_some_and(|text| matches!(text.to_lowercase().as_str(), "" | "unset"));
    if unset && accepts(node, "null") {
        return Ok(Value::Null);
    }
    let words = choices(node);
    if !words.is_empty() {
        choice(&words, &plain(value))
    } else if accepts(node, "integer") || accepts(node, "number") {
        number(node, value)
    } else if accepts(node, "boolean") {
        let flag = gis::Value::from(plain(value)).flag().ok().flatten();
        flag.map(Value::from).ok_or_else(|| format!("{value} is neither true nor false."))
    } else if accepts(node, "array") {
        list(node, value)
    } else if accepts(node, "object") {
        table(node, value)
    } else if value.is_array() || value.is_object() {
        Err(format!("{value} is not a single word or name."))
    } else {
        Ok(plain(value).into())
    }
}

fn unquoted(text: &str) -> &str {
    let text = text.trim();
    ['"', '\''].into_iter().find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote)).unwrap_or(text)
}

fn plain(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), |text| unquoted(text).to_owned())
}

fn choice(words: &[&str], typed: &str) -> Result<Value, String> {
    if let Some(word) = words.iter().find(|word| word.eq_ignore_ascii_case(typed)) {
        return Ok((*word).into());
    }
    let hint = closest(typed, words.iter().copied()).map(|word| format!(" Did you mean `{word}`?"));
    Err(format!("\"{typed}\" is not one of {}.{}", words.join(", "), hint.unwrap_or_default()))
}

fn number(node: &Value, value: &Value) -> Result<Value, String> {
    let typed = plain(value);
    let read = match value.as_f64() {
        Some(number) => Some(number),
        None => typed_number(node, &typed.as_str().into()).map_err(|why| format!("{why}. Write it like 1234.5."))?,
    };
    let number = read.filter(|number| number.is_finite()).ok_or("it needs a number.")?;
    let limit = |word: &str| node[word].as_f64();
    if let Some(least) = limit("minimum").filter(|least| number < *least) {
        return Err(format!("{typed} is too small; it must be at least {least}."));
    }
    if let Some(floor) = limit("exclusiveMinimum").filter(|floor| number <= *floor) {
        return Err(format!("{typed} is too small; it must be more than {floor}."));
    }
    if let Some(ceiling) = limit("exclusiveMaximum").filter(|ceiling| number >= *ceiling) {
        return Err(format!("{typed} is too large; it must be less than {ceiling}."));
    }
    let whole = accepts(node, "integer");
    let most = limit("maximum").unwrap_or(match node["format"].as_str() {
        Some("uint32") => u32::MAX.into(),
        _ if whole => i64::MAX as f64,
        _ => LARGEST,
    });
    if number > most {
        return Err(format!("{typed} is too large; it must be at most {most}."));
    }
    if !whole {
        return Ok(number.into());
    }
    if number.fract() != 0.0 {
        return Err(format!("{typed} is not a whole number."));
    }
    // Parsed again because a long seed does not survive as a float.
    Ok(typed.parse().unwrap_or(number as i64).into())
}

/// A value that was typed for a foot or in feet, with that unit on it unless it names its own.
pub(super) fn from_feet(node: &Value, value: &Value) -> Result<Value, String> {
    if let Some(entries) = value.as_str().and_then(inline_toml).as_ref().unwrap_or(value).as_object() {
        return entries.iter().map(|(name, entry)| Ok((name.clone(), from_feet(node, entry)?))).collect();
    }
    let typed = gis::Value::from(plain(value));
    Ok(match node["x-unit"].as_str() {
        _ if value.is_null() || matches!(typed.text().as_deref(), None | Some("unset")) => value.clone(),
        Some("per m") if let Ok(Some(price)) = typed.number() => (price / FOOT_M).into(),
        Some("per m") if !typed.has_unit() => format!("{typed}/ft").into(),
        Some("m") if !typed.to_string().ends_with(char::is_alphabetic) => format!("{typed} ft").into(),
        Some("per m" | "m") => value.clone(),
        _ => return Err("it is no length, and has no form in feet.".to_owned()),
    })
}

/// A length in metres, from one that may end in its unit.
fn length(typed: &gis::Value) -> Result<Option<f64>, String> {
    let text = typed.to_string();
    let number = text.trim_end().trim_end_matches(char::is_alphabetic);
    match gis::Value::metres_of(text[number.len()..].trim()) {
        // Rounded, so that 500 ft is stored as 152.4.
        Some(unit) => Ok(gis::Value::from(number).number()?.map(|number| (number * unit * 1e6).round() / 1e6)),
        None => typed.number(),
    }
}

/// A price may carry its currency and its unit, and a length its unit.
fn typed_number(node: &Value, typed: &gis::Value) -> Result<Option<f64>, String> {
    match node["x-unit"].as_str() {
        Some("per m") => typed.price(true),
        Some("m") => length(typed),
        Some(unit) if unit.starts_with("per ") || ["each", "in total"].contains(&unit) => typed.price(false),
        _ => typed.number(),
    }
}

/// A TOML array or inline table, as typed after `--set KEY=`.
fn inline_toml(text: &str) -> Option<Value> {
    toml::from_str::<Value>(&format!("value = {text}")).ok().map(|mut table| table["value"].take())
}

fn list(node: &Value, value: &Value) -> Result<Value, String> {
    let items = match value {
        Value::Array(items) => items.clone(),
        Value::String(text) => inline_toml(text).and_then(|value| value.as_array().cloned()).unwrap_or_else(|| {
            let words = unquoted(text).trim_matches(['[', ']']).split([',', ';']).map(str::trim);
            words.filter(|word| !word.is_empty()).map(Value::from).collect()
        }),
        single => vec![single.clone()],
    };
    items.iter().map(|item| coerce(&node["items"], item)).collect()
}

fn table(node: &Value, value: &Value) -> Result<Value, String> {
    let parsed = value.as_str().and_then(inline_toml);
    let entries = parsed.as_ref().unwrap_or(value).as_object().ok_or("it needs a table, like { name = 1.5 }.")?;
    let by_size = node["patternProperties"].is_object();
    let (mut table, mut of_entries) = (Map::new(), node["additionalProperties"].clone());
    if let Some(of_entries) = of_entries.as_object_mut() {
        of_entries.insert("x-unit".to_owned(), node["x-unit"].clone());
    }
    for (name, entry) in entries {
        let name = name.trim();
        if by_size && !name.parse::<u32>().is_ok_and(|size| (1..=100_000).contains(&size) && size.to_string() == name) {
            return Err(format!("\"{name}\" is not a size; use a whole number from 1 to 100000."));
        }
        let entry = coerce(&of_entries, entry).map_err(|why| format!("for {name}, {why}"))?;
        table.insert(name.to_owned(), entry);
    }
    Ok(table.into())
}
