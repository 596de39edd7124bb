//! The settings as a schema, as commented TOML and as a reference page.

use std::fmt::Write;

use serde_json::Value;

use super::Settings;
use super::keys::{self, SCHEMA};
use crate::Job;

impl Settings {
    /// The JSON Schema of the settings that bear on a job, without references.
    ///
    /// A setting's unit is its `x-unit`, and `x-common` marks the few that most users change. One that names a
    /// column has its input's role as `x-column`, and the names that are tried while it is unset as `x-usual`.
    pub fn schema(job: Job) -> Value {
        let mut schema = SCHEMA.clone();
        if let Some(groups) = schema["properties"].as_object_mut() {
            groups.retain(|_, group| {
                if !bears_on(group, job) && keys::is_group(group) {
                    let shared = keys::members(group).filter(|(_, member)| member["x-any-job"] == true);
                    group["properties"] = shared.map(|(name, member)| (name, member.clone())).collect();
                }
                bears_on(group, job) || keys::members(group).next().is_some()
            });
        }
        schema
    }

    /// A job's settings as TOML, each with its unit and help.
    pub fn to_toml(&self, job: Job) -> String {
        let mut text = String::new();
        write_group(&mut text, "", &Self::schema(job), &self.values());
        text.trim_start().to_owned()
    }

    /// Every setting with its default, unit and help, as Markdown tables.
    pub fn reference() -> String {
        let defaults = Self::default().values();
        let mut text = String::new();
        for (name, group) in keys::members(&SCHEMA) {
            let jobs = group["x-job"].as_str().map_or("Both jobs".to_owned(), |job| format!("`{job}` only"));
            let shared = keys::members(group).filter(|(_, member)| member["x-any-job"] == true);
            let jobs = shared.fold(jobs, |jobs, (name, _)| format!("{jobs}, but for `{name}`"));
            let about = if keys::is_group(group) { format!(" {}", help(group)) } else { String::new() };
            let _ = write!(
                text,
                "\n## {name}\n\n{jobs}.{about}\n\n| Key | Default | Unit | Meaning |\n|---|---|---|---|\n"
            );
            for (key, node) in keys::settings_under(name, group) {
                let value = defaults.pointer(&keys::pointer(&key)).and_then(inline);
                let value = value.map_or("unset".to_owned(), |value| format!("`{value}`"));
                let unit = node["x-unit"].as_str().unwrap_or_default();
                let _ = writeln!(text, "| `{key}` | {value} | {unit} | {} |", help(node).replace('|', "\\|"));
            }
        }
        text
    }

    /// The values to store: all that bear on the job, so that a later change of defaults leaves a project as it was.
    pub(crate) fn stored(&self, job: Job) -> Value {
        let (mut values, defaults) = (self.values(), Self::default().values());
        if let Some(groups) = values.as_object_mut() {
            groups.retain(|name, group| bears_on(&SCHEMA["properties"][name], job) || *group != defaults[name]);
        }
        values
    }
}

fn bears_on(group: &Value, job: Job) -> bool {
    group["x-job"].as_str().is_none_or(|only| only == job.name())
}

fn help(node: &Value) -> String {
    let mut help = node["description"].as_str().unwrap_or_default().split_whitespace().collect::<Vec<_>>().join(" ");
    let choices = keys::choices(node);
    if !choices.is_empty() {
        let _ = write!(help, " One of: {}.", choices.join(", "));
    }
    let usual = keys::usual_names(node);
    if !usual.is_empty() {
        let _ = write!(help, " Unset: `{}`, if there is one.", usual.join("` or `"));
    }
    help
}

fn inline(value: &Value) -> Option<String> {
    toml::Value::try_from(value).ok().map(|value| value.to_string())
}

fn write_comment(text: &mut String, comment: &str) {
    let mut line = String::from("#");
    for word in comment.split_whitespace() {
        if line.len() + word.len() >= 100 {
            let _ = writeln!(text, "{line}");
            line.truncate(1);
        }
        let _ = write!(line, " {word}");
    }
    let _ = writeln!(text, "{line}");
}

fn write_group(text: &mut String, key: &str, group: &Value, values: &Value) {
    // TOML wants a table's own values before its inner tables.
    let (groups, settings): (Vec<_>, Vec<_>) = keys::members(group).partition(|(_, node)| keys::is_group(node));
    for (name, node) in settings {
        let unit = node["x-unit"].as_str().map(|unit| format!(" Unit: {unit}.")).unwrap_or_default();
        write_comment(text, &format!("{}{unit}", help(node)));
        let _ = match inline(&values[name]) {
            Some(value) => writeln!(text, "{name} = {value}"),
            None => writeln!(text, "# {name} = (unset)"),
        };
    }
    for (name, node) in groups {
        let key = keys::join(key, name);
        text.push('\n');
        write_comment(text, &help(node));
        let _ = writeln!(text, "[{key}]");
        write_group(text, &key, node, &values[name]);
    }
}
