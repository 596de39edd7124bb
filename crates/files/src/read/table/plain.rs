//! A table whose rows need have no place, such as a list of measurements.

use std::path::Path;

use super::header::{Layout, Place};
use super::row::Row;
use super::{cells, split};
use crate::number::{self, DecimalMark};
use crate::{Error, Feature, Layer, Result, Shape, Source, limits, text};

pub(in crate::read) fn read_text(file: &Path, source: &Source) -> Result<Layer> {
    let decoded = text::decode(file, text::read_bytes(file, &limits::TEXT_MB)?, source.encoding.as_deref())?;
    let starts = split::starts(file, &decoded.text)?;
    // The right delimiter gives a header, and the most numbers under it. Among equals the first is preferred.
    let numbers = |rows: &[Row]| {
        let below = &rows[header(rows)? + 1..];
        Some(below.iter().flat_map(Row::cells).filter(|cell| is_number(cell)).count())
    };
    let fitting = starts.iter().rev().filter_map(|(delimiter, rows)| Some((numbers(rows)?, *delimiter)));
    let (_, delimiter) = fitting.max_by_key(|(numbers, _)| *numbers).ok_or_else(|| no_table(file))?;
    drop(starts);
    let rows = split::all(file, &decoded.text, delimiter)?;
    drop(decoded.text);
    let mut layer = assemble(file, rows)?;
    layer.notes.extend(decoded.assumed.then(|| text::ASSUMED_ENCODING.to_owned()));
    Ok(layer)
}

/// A table of a data model: its first row is its header, and it may have no other, or no number.
pub(in crate::read) fn read_register(file: &Path, source: &Source) -> Result<Layer> {
    let decoded = text::decode(file, text::read_bytes(file, &limits::TEXT_MB)?, source.encoding.as_deref())?;
    let widths = split::starts(file, &decoded.text)?
        .into_iter()
        .rev()
        .filter_map(|(delimiter, rows)| Some((rows.first()?.width, delimiter)));
    match widths.max_by_key(|(width, _)| *width) {
        Some((_, delimiter)) => from_row(file, split::all(file, &decoded.text, delimiter)?, 0),
        None => Ok(Layer::new("", Shape::Table, None, &[])),
    }
}

pub(in crate::read::table) fn assemble(file: &Path, rows: Vec<Row>) -> Result<Layer> {
    let first = header(&rows).ok_or_else(|| no_table(file))?;
    from_row(file, rows, first)
}

/// `first` is the row of the names.
fn from_row(file: &Path, mut rows: Vec<Row>, first: usize) -> Result<Layer> {
    let (names, width) = (rows[first].to_vec(), rows[first].width);
    rows.drain(..=first);
    rows.retain(|row| !row.cells().eq(&names));
    limits::check_table(file, rows.len(), names.len())?;
    let mut layer = Layer::new("", Shape::Table, None, &[]);
    let feature = |row: &Row| match row.len() {
        cells if cells > width => {
            Feature::faulty(format!("line {}: it has {cells} cells, but the table has {width} columns", row.line))
        }
        _ => Feature::default(),
    };
    layer.features = rows.iter().map(feature).collect();
    let layout = Layout { names, width, first_row: first + 1, place: Place::Wkt(0), z: None, degrees: false };
    let mark = cells::decimal_mark(&rows);
    cells::fill(&mut layer, rows, &layout, mark);
    Ok(layer)
}

/// The first row of two or more names that has a row of numbers, and no wider one, just below it or its units.
fn header(rows: &[Row]) -> Option<usize> {
    let has_number = |row: &Row| row.cells().any(is_number);
    let are_names = |row: &Row| row.cells().filter(|cell| !cell.is_empty()).count() > 1 && !has_number(row);
    (0..rows.len()).find(|&index| {
        let below = rows[index + 1..].iter().find(|row| has_number(row));
        are_names(&rows[index]) && below.is_some_and(|row| row.len() <= rows[index].width)
    })
}

fn is_number(cell: &str) -> bool {
    let bare = cell.trim_end_matches(char::is_alphabetic).trim();
    [DecimalMark::Point, DecimalMark::Comma].into_iter().any(|mark| number::parse(bare, Some(mark)).is_ok())
}

fn no_table(file: &Path) -> Error {
    let cause = "it is not a table with two or more named columns and numbers under them";
    Error::input(file, cause, "Give the columns' names in the first row, and the values below")
}
