//! `where=`: a condition in SQL. It runs in a database of its own, which holds the one layer and can reach nothing else.

mod guard;

use guard::FUNCTIONS;
use rusqlite::config::DbConfig;
use rusqlite::limits::Limit;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, ErrorCode, params_from_iter};

use crate::suggest::{self, excerpt};
use crate::{ColumnKind, Error, Layer, Result, Value};

const ROW: &str = "spanwright row";
/// SQLite's steps are counted in batches. A filter gets one for each row, and some more.
const STEPS_IN_A_BATCH: i32 = 5000;
const SPARE_BATCHES: usize = 1000;
const LONGEST_TEXT_BYTES: i32 = 20_000_000;

/// Keeps the features for which the condition holds. They keep the numbers of their rows.
pub(super) fn apply(layer: &mut Layer, condition: &str) -> Result<()> {
    let keep = evaluate(layer, condition).map_err(|error| {
        let (cause, remedy) = explain(&error, layer);
        Error::input(&layer.path, format!("its filter \"{}\" {cause}", excerpt(condition)), remedy)
    })?;
    layer.retain(|index| keep[index]);
    Ok(())
}

fn evaluate(layer: &Layer, condition: &str) -> rusqlite::Result<Vec<bool>> {
    let database = Connection::open_in_memory()?;
    // Otherwise a misspelt column in double quotes would be taken for text.
    database.set_db_config(DbConfig::SQLITE_DBCONFIG_DQS_DML, false)?;
    database.set_limit(Limit::SQLITE_LIMIT_LENGTH, LONGEST_TEXT_BYTES)?;
    let declared = (0..layer.columns.len())
        .map(|column| format!(", {} {} COLLATE NOCASE", quoted(&layer.columns[column].name), affinity(layer, column)));
    let declared = declared.collect::<Vec<_>>().concat();
    database.execute_batch(&format!("CREATE TABLE layer ({} INTEGER PRIMARY KEY{declared}); BEGIN", quoted(ROW)))?;

    let query = format!("SELECT {} FROM layer WHERE ({}\n)", quoted(ROW), with_plain_quotes(condition));
    let needed = guard::columns_read(&database, &query)?;
    let columns: Vec<usize> = (0..layer.columns.len()).filter(|&at| needed.contains(&layer.columns[at].name)).collect();
    fill(&database, layer, &columns)?;

    guard::within_steps(&database, (layer.features.len() + SPARE_BATCHES, STEPS_IN_A_BATCH), || {
        let mut keep = vec![false; layer.features.len()];
        for row in database.prepare(&query)?.query_map([], |row| row.get::<_, u32>(0))? {
            keep.get_mut(row? as usize).into_iter().for_each(|kept| *kept = true);
        }
        Ok(keep)
    })
}

fn fill(database: &Connection, layer: &Layer, columns: &[usize]) -> rusqlite::Result<()> {
    let names = columns.iter().map(|&column| layer.columns[column].name.as_str()).chain([ROW]).map(quoted);
    let (names, places) = (names.collect::<Vec<_>>().join(", "), "?, ".repeat(columns.len()));
    let mut insert = database.prepare(&format!("INSERT INTO layer ({names}) VALUES ({places}?)"))?;
    for (index, feature) in (0..).zip(&layer.features) {
        let values = columns.iter().map(|&column| match &feature.values[column] {
            Value::Boolean(flag) => ValueRef::Integer((*flag).into()),
            Value::Integer(number) => ValueRef::Integer(*number),
            Value::Real(number) => ValueRef::Real(*number),
            Value::Text(text) if !text.trim().is_empty() => ValueRef::Text(text.trim().as_bytes()),
            Value::Text(_) | Value::Null => ValueRef::Null,
        });
        insert.execute(params_from_iter(values.chain([ValueRef::Integer(index)])))?;
    }
    Ok(())
}

/// Numbers in a column of text are compared as numbers, so that 10 is more than 9, unless they are codes such as 007.
fn affinity(layer: &Layer, column: usize) -> &'static str {
    let is_code = |value: &Value| {
        let Value::Text(text) = value else { return false };
        text.trim()
            .parse::<f64>()
            .is_ok_and(|number| number.is_finite() && number.to_string() != text.trim() && !text.contains('.'))
    };
    let is_text = layer.columns[column].kind == ColumnKind::Text;
    if is_text && layer.features.iter().any(|feature| is_code(&feature.values[column])) { "TEXT" } else { "NUMERIC" }
}

fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// A word processor curls them. Beside plain ones, curled ones are a part of the text.
fn with_plain_quotes(condition: &str) -> String {
    if condition.contains(['\'', '"']) {
        return condition.to_owned();
    }
    condition.replace(['‘', '’'], "'").replace(['“', '”'], "\"")
}

fn explain(error: &rusqlite::Error, layer: &Layer) -> (String, String) {
    let message = match error {
        rusqlite::Error::SqlInputError { msg, .. } => msg.clone(),
        other => other.to_string(),
    };
    if let Some(name) = message.strip_prefix("no such column: ") {
        let name = name.split(" - should").next().unwrap_or(name).trim_matches('"');
        let known: Vec<&str> = layer.columns.iter().map(|column| column.name.as_str()).collect();
        let remedy = format!(
            "{}. Text goes in single quotes, and a name with spaces in [brackets]",
            suggest::remedy(name, &known)
        );
        return (format!("names the column \"{}\", which the layer lacks", excerpt(name)), remedy);
    }
    if error.sqlite_error_code() == Some(ErrorCode::OperationInterrupted) {
        return ("takes too long".to_owned(), "Write a condition on each row alone".to_owned());
    }
    if message.contains("function") {
        return (format!("cannot be used ({})", excerpt(&message)), format!("Use only {}", FUNCTIONS.join(", ")));
    }
    let remedy = "Write one condition in SQL on this layer's columns, as in status = 'active' AND floors > 2";
    // That bracket may be the one that we put round it.
    let is_cut_short = message.starts_with("near \")\"");
    let message =
        if is_cut_short { "syntax error: it is incomplete, or a bracket is amiss".to_owned() } else { message };
    (format!("cannot be used ({})", excerpt(&message)), remedy.to_owned())
}
