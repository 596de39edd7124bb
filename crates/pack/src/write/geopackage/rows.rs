//! Inserting many rows with each statement, as starting a statement takes longer than a row.

use rusqlite::{Connection, Statement};

/// SQLite before 3.32 takes no more values in one statement.
const MOST_VALUES: usize = 999;
const MOST_ROWS: usize = 100;

/// `bind` gives a row's `width` values to the statement, from the parameter with the given number on.
pub(super) fn insert<T, E: From<rusqlite::Error>>(
    database: &Connection,
    table: &str,
    width: usize,
    mut rows: impl ExactSizeIterator<Item = T>,
    mut bind: impl FnMut(&mut Statement, usize, T) -> Result<(), E>,
) -> Result<(), E> {
    let row = format!("({})", vec!["?"; width].join(","));
    for batch in [(MOST_VALUES / width).clamp(1, MOST_ROWS), 1] {
        if rows.len() >= batch {
            // Unlike the default, FAIL needs no journal of the statement.
            let sql = format!("INSERT OR FAIL INTO {table} VALUES {}", vec![row.as_str(); batch].join(","));
            let mut statement = database.prepare(&sql)?;
            while rows.len() >= batch {
                for (place, row) in rows.by_ref().take(batch).enumerate() {
                    bind(&mut statement, 1 + place * width, row)?;
                }
                statement.raw_execute()?;
            }
        }
    }
    Ok(())
}
