//! Rows that people add to a table, and that are no features.

use super::header::{Layout, Place};
use super::row::Row;

const UNITS: [&str; 12] = ["", "°", "deg", "degree", "degrees", "dd", "m", "metres", "meters", "ft", "feet", "wgs84"];
const TOTALS: [&str; 8] = ["total", "totals", "grand total", "sum", "summe", "gesamt", "yhteensä", "totaal"];

/// Takes a row of units off the start and a row of totals off the end. Returns a note for each.
pub(super) fn remove(rows: &mut Vec<Row>, layout: &Layout) -> Vec<String> {
    let note = |row: &Row, what: &str| format!("Line {} was taken for {what}, and left out.", row.line);
    let mut notes = Vec::new();
    if rows.len() > 1 && holds_units(&rows[0], layout.place) {
        notes.push(note(&rows.remove(0), "the columns' units"));
    }
    if let [_, .., last] = &rows[..]
        && last.cells().find(|cell| !cell.is_empty()).is_some_and(|cell| TOTALS.contains(&word(cell).as_str()))
        && !lies_among(last, &rows[..rows.len() - 1], layout.place)
    {
        notes.push(note(last, "totals"));
        rows.pop();
    }
    notes
}

fn holds_units(row: &Row, place: Place) -> bool {
    let Place::Columns { x, y } = place else { return false };
    let is_unit = |cell: &str| !cell.is_empty() && UNITS.contains(&word(cell).as_str());
    // A site whose place is unknown can have dashes too, but then it has a name.
    let has_name = row.cells().next().is_some_and(|cell| !UNITS.contains(&word(cell).as_str()));
    is_unit(row.cell(x)) && is_unit(row.cell(y)) && !(has_name && word(row.cell(x)).is_empty())
}

/// Total is also a chain of filling stations. A sum of degrees is far larger than any of them; one of metres need not be.
fn lies_among(row: &Row, others: &[Row], place: Place) -> bool {
    let Place::Columns { y, .. } = place else { return row.cells().any(|cell| cell.contains([',', '('])) };
    let size = |row: &Row| crate::number::parse(row.cell(y), None).ok().map(f64::abs);
    let sizes: Vec<f64> = others.iter().filter_map(size).collect();
    let is_their_sum = |own: f64| sizes.len() > 1 && (own - sizes.iter().sum::<f64>()).abs() < 1e-6 * own;
    size(row).is_some_and(|own| !is_their_sum(own) && sizes.iter().any(|other| own < 1.5 * other))
}

fn word(cell: &str) -> String {
    cell.trim_matches(|c: char| c.is_ascii_punctuation() || c == '–').to_lowercase()
}
