//! Text to rows of cells.

use std::path::Path;

use super::header::SEARCHED_ROWS;
use super::row::Row;
use crate::{Error, Result, limits};

/// In order of preference: a comma or a space can also be part of a number.
const DELIMITERS: [u8; 5] = [b'\t', b';', b'|', b',', b' '];
/// The first rows are held once for each delimiter. This is enough for three of the longest.
const START_BYTES: usize = 64_000_000;

/// The first rows as each delimiter would split them.
pub(super) fn starts(file: &Path, text: &str) -> Result<Vec<(u8, Vec<Row>)>> {
    // Bounds what is built below. Line ends and delimiters inside quotes count too, which only a huge file notices.
    let mut filled_lines = 0;
    for line in text.lines().filter(|line| !line.is_empty()) {
        filled_lines += 1;
        limits::FEATURES.check(file, filled_lines - 1)?;
        limits::RECORD_MB.check_bytes(file, line.len() as u64)?;
        if line.len() as u64 > limits::COLUMNS.most && filled_lines <= SEARCHED_ROWS && !line.contains('(') {
            limits::COLUMNS.check(file, line.bytes().filter(|byte| DELIMITERS[..4].contains(byte)).count())?;
        }
    }
    let text = &text[..text.floor_char_boundary(START_BYTES)];
    Ok(DELIMITERS.map(|delimiter| (delimiter, rows(text, delimiter).take(SEARCHED_ROWS).collect())).into())
}

pub(super) fn all(file: &Path, text: &str, delimiter: u8) -> Result<Vec<Row>> {
    // Counted first, as cells take many times the room of their text.
    let (mut counter, mut record, mut cells) = (reader(text, delimiter), csv::ByteRecord::new(), 0);
    while text.len() as u64 > limits::VALUES.most && counter.read_byte_record(&mut record).unwrap_or(false) {
        cells += record.iter().filter(|cell| delimiter != b' ' || !cell.is_empty()).count();
        limits::VALUES.check(file, cells)?;
    }
    let all: Vec<Row> = rows(text, delimiter).collect();
    // A quote that is never closed takes the rest of the file into one cell.
    if let Some(last) = all.last()
        && last.cells().next_back().is_some_and(|cell| cell.contains('\n'))
        && !text.trim_end_matches(|c: char| c.is_whitespace() || c == char::from(delimiter)).ends_with('"')
    {
        let cause = format!("the quotation mark opened on line {} is never closed", last.line);
        return Err(Error::input(file, cause, "Close it or remove it"));
    }
    Ok(all)
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes())
}

fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    // Neither can reading from memory fail, nor text split at ASCII be invalid.
    reader(text, delimiter).into_records().flatten().filter_map(move |record| {
        let line = record.position().map_or(0, |position| {
            let blank_lines = text.bytes().skip(position.byte() as usize).take_while(|&byte| byte == b'\n').count();
            position.line() as usize + blank_lines
        });
        // Columns that are lined up with spaces have runs of them.
        let cells = record.iter().filter(|cell| delimiter != b' ' || !cell.is_empty());
        Row::new(line, cells.take(limits::COLUMNS.most as usize + 1).map(unquoted))
    })
}

/// The quotes of a cell that has a space before them, as in `a, "b"`, are still on it.
fn unquoted(cell: &str) -> &str {
    let inner = cell.strip_prefix(' ').and_then(|padded| padded.trim().strip_prefix('"')?.strip_suffix('"'));
    inner.unwrap_or(cell)
}
