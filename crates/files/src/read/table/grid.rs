//! The cells of a spreadsheet as they were typed, for a reader that knows its own headings.

use super::super::catalog::{Catalog, Format};
use super::row::Row;
use super::{cells, header, rows_of_sheet, split};
use crate::number::{self, DecimalMark};
use crate::{Error, ReadOptions, Result, Source, Value, limits, text};

/// One sheet, from its headings on.
pub struct Grid {
    /// `None` if the file has no other.
    pub sheet: Option<String>,
    pub headings: Vec<String>,
    /// Those that are not blank, each with the number that a spreadsheet shows beside it.
    pub rows: Vec<(usize, Vec<String>)>,
    mark: Option<DecimalMark>,
}

impl Grid {
    /// A number, if the sheet's decimal mark makes the cell one, and else its text. Fails if it could be either of two.
    pub fn value(&self, cell: &str) -> std::result::Result<Value, String> {
        let [by_point, by_comma] = [DecimalMark::Point, DecimalMark::Comma].map(|mark| number::read_with(cell, mark));
        if self.mark.is_none() && by_point.zip(by_comma).is_some_and(|(a, b)| a != b) {
            return Err(format!("the mark in \"{cell}\" could be for thousands or decimals"));
        }
        Ok(number::parse(cell, self.mark).map_or_else(|_| cell.into(), Value::from))
    }
}

/// The sheets of a workbook, or the one of a text file, that have a row which `are_headings`.
pub fn read_grids(source: &Source, are_headings: &dyn Fn(&[String]) -> bool) -> Result<Vec<Grid>> {
    grids(source, are_headings).map_err(|error| error.about(&source.path))
}

fn grids(source: &Source, are_headings: &dyn Fn(&[String]) -> bool) -> Result<Vec<Grid>> {
    source.refuse_row_options("a price book")?;
    let options = ReadOptions::default();
    let head = |rows: &[Row]| rows.iter().take(header::SEARCHED_ROWS).position(|row| are_headings(&row.to_vec()));
    let (catalog, mut grids) = (Catalog::of(&source.path, &options)?, Vec::new());
    let is_chosen = |name: &str| source.layer.as_ref().is_none_or(|layer| layer.eq_ignore_ascii_case(name));
    for entry in catalog.entries.iter().filter(|entry| is_chosen(&entry.name)) {
        // Only a text file with another delimiter than the comma is likely to have a decimal comma.
        let (file, mut usual_mark) = (&entry.file, Some(DecimalMark::Point));
        let rows = match entry.format {
            Format::Sheet => rows_of_sheet(file, entry.index, &options)?,
            Format::Text => {
                let text =
                    text::decode(file, text::read_bytes(file, &limits::TEXT_MB)?, source.encoding.as_deref())?.text;
                let fitting = split::starts(file, &text)?.into_iter().find(|(_, rows)| head(rows).is_some());
                usual_mark = usual_mark.filter(|_| matches!(fitting, Some((b',', _))));
                fitting.map(|(delimiter, _)| split::all(file, &text, delimiter)).transpose()?.unwrap_or_default()
            }
            _ => return Err(Error::input(&source.path, "it is no spreadsheet", "Give a CSV or an xlsx file")),
        };
        let Some(head) = head(&rows) else { continue };
        let (headings, below) = (rows[head].to_vec(), &rows[head + 1..]);
        if let Some(wide) = below.iter().find(|row| row.len() > rows[head].width) {
            let cause = format!("row {}: it has more cells than there are headings", wide.line);
            return Err(Error::input(&source.path, cause, "Put a cell that holds a comma in quotation marks"));
        }
        grids.push(Grid {
            sheet: (catalog.entries.len() > 1).then(|| entry.name.clone()),
            rows: below.iter().map(|row| (row.line, row.to_vec())).filter(|row| row.1 != headings).collect(),
            mark: if entry.format == Format::Sheet { usual_mark } else { cells::decimal_mark(below).or(usual_mark) },
            headings,
        });
    }
    Ok(grids)
}
