//! Inserting many rows with each statement, which takes a third of the time that one statement a row does.

use rusqlite::{Connection, Result, Statement};

/// SQLite before 3.32 takes no more values in one statement.
const MOST_VALUES: usize = 999;
const MOST_ROWS: usize = 100;

/// `bind` gives a row's `width` values to the statement, from the parameter with the given number on.
pub(super) fn insert<T>(
    database: &Connection,
    table: &str,
    width: usize,
    mut rows: impl ExactSizeIterator<Item = T>,
    mut bind: impl FnMut(&mut Statement, usize, T) -> Result<()>,
) -> Result<()> {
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
