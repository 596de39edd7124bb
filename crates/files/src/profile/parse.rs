//! A profile's file.

use toml::{Table, Value};

use super::codes::plain;
use super::{Code, Profile, squeezed};
use crate::suggest;

const KEYS: [&str; 9] =
    ["title", "credit", "licence", "where", "shared_codes", "recognise", "resembles", "columns", "codes"];

/// What a column can mean. The manual's page on profiles explains each.
pub const MEANINGS: &[&str] = &[
    // Of any layer.
    "id",
    "reference",
    "version",
    "ended",
    "status",
    "kind",
    "laying",
    "telling",
    // Of buildings and addresses.
    "homes",
    "businesses",
    "more_businesses",
    "flat_list",
    "building_type",
    "levels",
    "address",
    "address_suffix",
    "street",
    "town",
    "unit",
    "floor",
    "lot",
    "incidental",
    "building_id",
    "parent_id",
    "kinship",
    "position",
    "interpolation",
    "revenue",
    "compulsory",
    "building_tag",
    "address_tag",
    "other_tag",
    "feature_type",
    // Of roads.
    "road_class",
    "road_name",
    "road_width",
    "access",
    "service",
    "surface",
    "trench_price",
    "trench_factor",
    "trench_capacity",
    "road_mark",
    "road_tag",
    "other_line",
    "level",
    "bridge",
    "tunnel",
    "structure",
    "start_level",
    "end_level",
    "start_node",
    "end_node",
    "road_flags",
    "level_rules",
    // Of plant and land.
    "duct_capacity",
    "duct_cables",
    "duct_diameter",
    "span_cables",
    "duct_price",
    "hub_capacity",
    "cabinet_capacity",
    "crossing_price",
    "land",
    // Of a network that was received.
    "part",
    "label",
    "size",
    "spare",
    "split",
    "remarks",
    "existing",
];

/// Any unknown status is a reason to leave a row out, but nobody means these so.
const MEANT_IN_FORCE: [&str; 8] = ["inforce", "inuse", "active", "current", "existing", "valid", "ok", "keep"];

/// What is wrong, and the remedy.
type Parsed<T> = Result<T, (String, String)>;

pub(super) fn profile(name: &str, text: &str) -> Parsed<Profile> {
    let profile = of_table(&toml::from_str(text).map_err(|error| invalid_toml(text, &error))?)?;
    Ok(Profile { name: name.to_owned(), text: text.to_owned(), ..profile })
}

fn invalid_toml(text: &str, error: &toml::de::Error) -> (String, String) {
    let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
    let cause = format!("line {} is not valid TOML ({})", before.matches('\n').count() + 1, error.message().trim());
    (cause, "Write `name = [\"value\"]`, as in the profiles that `spanwright profiles` prints".to_owned())
}

fn of_table(table: &Table) -> Parsed<Profile> {
    table.keys().try_for_each(|key| known(key, &KEYS, "entry"))?;
    let text = |key: &str| match table.get(key) {
        Some(Value::String(text)) => Ok(Some(text.clone())),
        Some(_) => Err(wrong(key, "text in quotes")),
        None => Ok(None),
    };
    let shared = table.get("shared_codes").map(|flag| flag.as_bool().ok_or(wrong("shared_codes", "true or false")));
    let mut profile = Profile {
        title: text("title")?.unwrap_or_default(),
        credit: text("credit")?,
        licence: text("licence")?,
        filter: text("where")?,
        shared_codes: shared.transpose()?.unwrap_or_default(),
        ..Profile::default()
    };
    for (key, signs) in [("recognise", &mut profile.signs), ("resembles", &mut profile.weak_signs)] {
        for sign in table.get(key).map(listed).unwrap_or_default() {
            let sign =
                sign.as_table().filter(|sign| !sign.is_empty()).ok_or(wrong(key, "[{ column = [\"value\"] }]"))?;
            let columns = sign.iter().map(|(column, shown)| Ok((column.clone(), values(column, shown)?)));
            signs.push(columns.collect::<Parsed<_>>()?);
        }
    }
    for (meaning, names) in members("columns", table.get("columns"))? {
        known(meaning, MEANINGS, "meaning")?;
        profile.columns.push((meaning.clone(), texts(meaning, names)?));
    }
    for (meaning, words) in members("codes", table.get("codes"))? {
        known(meaning, MEANINGS, "meaning")?;
        profile.codes.extend(codes(meaning, words)?);
    }
    if profile.columns.is_empty() && profile.codes.is_empty() && profile.filter.is_none() {
        let remedy = "Start from a profile that `spanwright profiles NAME` prints";
        return Err(("there are no columns, codes or `where`".to_owned(), remedy.to_owned()));
    }
    Ok(profile)
}

/// Those for one column come first, and so count before those for all.
fn codes(meaning: &str, words: &Value) -> Parsed<Vec<Code>> {
    let code = |column: Option<&String>, word: &String, stated: &Value| {
        let (meaning, column, word) = (meaning.to_owned(), column.cloned(), word.to_lowercase());
        if meaning == "status" && word != "in_force" && MEANT_IN_FORCE.contains(&squeezed(&word).as_ref()) {
            let cause = format!("the status `{word}` would leave its rows out");
            return Err((cause, "Write `in_force` for the rows that count".to_owned()));
        }
        Ok(Code { values: values(&word, stated)?, meaning, column, word })
    };
    let mut codes = Vec::new();
    for (name, stated) in members(&format!("codes.{meaning}"), Some(words))? {
        match stated {
            Value::Table(words) => codes.extend(words.iter().map(|(word, stated)| code(Some(name), word, stated))),
            _ => codes.push(code(None, name, stated)),
        }
    }
    let mut codes = codes.into_iter().collect::<Parsed<Vec<_>>>()?;
    codes.sort_by_key(|code| code.column.is_none());
    Ok(codes)
}

fn members<'a>(key: &str, value: Option<&'a Value>) -> Parsed<Vec<(&'a String, &'a Value)>> {
    let table = value.map(|value| value.as_table().ok_or(wrong(key, &format!("a section, [{key}]"))));
    Ok(table.transpose()?.into_iter().flatten().collect())
}

/// A single value stands for a list of one.
fn listed(value: &Value) -> &[Value] {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice)
}

fn texts(key: &str, value: &Value) -> Parsed<Vec<String>> {
    let text = |value: &Value| match value {
        Value::String(text) if text.trim_matches('*').contains('*') => {
            Err(wrong(key, "text with `*` only at its ends"))
        }
        Value::String(text) => Ok(text.clone()),
        Value::Integer(number) => Ok(number.to_string()),
        Value::Float(number) => Ok(number.to_string()),
        Value::Boolean(flag) => Ok(flag.to_string()),
        _ => Err(wrong(key, "a list of texts or numbers")),
    };
    listed(value).iter().map(text).collect()
}

fn values(key: &str, value: &Value) -> Parsed<Vec<String>> {
    Ok(texts(key, value)?.iter().map(|text| plain(text)).collect())
}

fn known(name: &str, names: &[&str], what: &str) -> Parsed<()> {
    let refusal =
        || (format!("there is an unknown {what}, `{}`", suggest::excerpt(name)), suggest::remedy(name, names));
    if names.contains(&name) { Ok(()) } else { Err(refusal()) }
}

fn wrong(key: &str, form: &str) -> (String, String) {
    (format!("`{}` has the wrong form", suggest::excerpt(key)), format!("Give it as {form}"))
}
