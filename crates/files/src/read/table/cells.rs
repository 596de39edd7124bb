//! The attributes of each row.

use super::header::Layout;
use super::row::Row;
use crate::number::{self, DecimalMark};
use crate::{Column, ColumnKind, Layer, Value};

/// Beyond this many digits a number is an id, and would lose some of them as a float.
const MOST_DIGITS: usize = 15;

/// The decimal mark that the table as a whole shows.
pub(super) fn decimal_mark(rows: &[Row]) -> Option<DecimalMark> {
    number::mark_in(rows.iter().take(1000).flat_map(Row::cells))
}

/// Adds the columns. One is numeric only if that loses nothing, so ids keep their leading zeros.
pub(super) fn fill(layer: &mut Layer, rows: Vec<Row>, layout: &Layout, mark: Option<DecimalMark>) {
    let mut kept = Vec::new();
    for column in 0..layout.width {
        let filled = || rows.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
        let name = layout.names.get(column).cloned().unwrap_or_default();
        // The margin of a table that does not start in the first column.
        if name.is_empty() && filled().next().is_none() {
            continue;
        }
        let mark = number::mark_in(filled()).or(mark);
        let kind = if filled().next().is_none() || !filled().all(|cell| is_plain_number(cell, mark)) {
            ColumnKind::Text
        } else if !filled().any(|cell| cell.contains(decimal(mark))) {
            ColumnKind::Integer
        } else {
            ColumnKind::Real
        };
        layer.columns.push(Column { name, kind });
        kept.push((column, kind, mark));
    }
    // Each row is given up as its values are made, so the table is in memory only once.
    for (feature, row) in layer.features.iter_mut().zip(rows) {
        feature.values = kept.iter().map(|&(column, kind, mark)| value(row.cell(column), kind, mark)).collect();
    }
}

fn value(cell: &str, kind: ColumnKind, mark: Option<DecimalMark>) -> Value {
    match kind {
        _ if cell.is_empty() => Value::Null,
        ColumnKind::Integer => number::parse(cell, mark).ok().map(|whole| whole as i64).into(),
        ColumnKind::Real => number::parse(cell, mark).ok().into(),
        // A spreadsheet's way to keep an id as text.
        _ => cell.strip_prefix("=\"").and_then(|quoted| quoted.strip_suffix('"')).unwrap_or(cell).into(),
    }
}

fn decimal(mark: Option<DecimalMark>) -> char {
    if mark == Some(DecimalMark::Comma) { ',' } else { '.' }
}

fn is_plain_number(cell: &str, mark: Option<DecimalMark>) -> bool {
    let unsigned = cell.strip_prefix('-').unwrap_or(cell);
    let (whole, fraction) = unsigned.split_once(decimal(mark)).unwrap_or((unsigned, "0"));
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    // Only the table as a whole can tell that 1.000 is a thousand.
    let is_grouped = || {
        let is_bare = whole.starts_with(|c: char| c.is_ascii_digit()) && !whole.contains(char::is_alphabetic);
        is_bare && mark.is_some_and(|mark| number::read_with(whole, mark).is_some())
    };
    let keeps_digits = whole.len() <= MOST_DIGITS && (whole == "0" || !whole.starts_with('0'));
    (is_digits(whole) || is_grouped()) && is_digits(fraction) && keeps_digits
}
