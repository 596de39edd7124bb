//! A table on worksheets that print well. No text becomes a formula.

use std::ops::Range;

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Workbook, Worksheet};
use spanwright_files::Value;

use super::Table;
use crate::Presentation;
use crate::presentation::figure;
use crate::write::Written;
use crate::write::bill::is_money;

/// What a spreadsheet holds: characters in a cell, rows below the headings, and page breaks.
const CELL_CHARACTERS: usize = 32_767;
pub(super) const MOST_ROWS: usize = 1_048_575;
const MOST_BREAKS: usize = 1000;
/// A sheet with more rows waits in a file.
const MOST_IN_MEMORY: usize = 20_000;
/// Longer text is wrapped.
const WIDEST: usize = 60;

/// Adds the table, on several sheets if it has more than `most_rows`.
pub(super) fn add(
    workbook: &mut Workbook,
    table: &Table,
    (title, revision): (&str, u32),
    shown: &Presentation,
    most_rows: usize,
) -> Written {
    for (number, rows) in (1..).zip(parts(table, most_rows)) {
        let name = if number == 1 { table.name.clone() } else { format!("{}_{number}", table.name) };
        let is_long = rows.len() > MOST_IN_MEMORY;
        let sheet = if is_long { workbook.add_worksheet_with_low_memory()? } else { workbook.add_worksheet() };
        let sheet = sheet.set_name(name)?;
        fill(sheet, table, &table.rows[rows], shown)?;
        let (title, credit) = (in_a_margin(title, 160), in_a_margin(shown.credit.as_deref().unwrap_or_default(), 225));
        sheet
            .set_header(format!("&L {title}&CRevision {revision}&R&A"))
            .set_footer(format!("&L&6 {credit}&RPage &P of &N"));
        // Letter and A4, by a spreadsheet's numbers for them.
        let paper = if shown.paper_mm.contains(&279.4) { 1 } else { 9 };
        sheet
            .set_paper_size(paper)
            .set_landscape()
            .set_print_fit_to_pages(1, 0)
            .set_margins(0.4, 0.4, 0.7, 0.6, 0.3, 0.3);
        sheet.set_repeat_rows(0, 0)?.set_freeze_panes(1, 0)?.set_print_gridlines(true);
    }
    Ok(())
}

/// An ampersand starts a code in a header or a footer, each of which has at most 255 characters.
fn in_a_margin(text: &str, most: usize) -> String {
    let mut kept = String::new();
    for letter in text.chars().filter(|letter| !letter.is_control()) {
        if kept.len() + 4 > most {
            break;
        }
        kept.extend([letter].into_iter().chain((letter == '&').then_some('&')));
    }
    kept
}

/// The rows of each sheet. A group stays on one, if it can.
fn parts(table: &Table, most_rows: usize) -> Vec<Range<usize>> {
    let (mut parts, mut part, mut groups) = (Vec::new(), 0..0, 0);
    for piece in table.rows.chunk_by(|a, b| table.has_groups && a[0] == b[0]).flat_map(|group| group.chunks(most_rows))
    {
        if part.len() + piece.len() > most_rows || (table.pages_by_group && groups == MOST_BREAKS) {
            parts.push(part.clone());
            (part.start, groups) = (part.end, 0);
        }
        (part.end, groups) = (part.end + piece.len(), groups + 1);
    }
    parts.push(part);
    parts
}

fn fill(sheet: &mut Worksheet, table: &Table, rows: &[Vec<Value>], shown: &Presentation) -> Written {
    let heading = Format::new().set_bold().set_background_color(0xe8_ec_f0).set_border_bottom(FormatBorder::Thin);
    let mut formats = Vec::new();
    for ((column, at), name) in (0..).zip(0..).zip(&table.headings) {
        let (pattern, decimals, extra) = number_format(name, shown);
        let width = |value: &Value| match value {
            Value::Text(text) => text.chars().map(|letter| if letter > '\u{2e80}' { 2 } else { 1 }).sum(),
            Value::Real(number) => figure(*number, decimals).len() + extra,
            Value::Integer(number) => number.unsigned_abs().checked_ilog10().unwrap_or(0) as usize + 2,
            _ => 5,
        };
        let widest = rows.iter().map(|row| width(&row[at])).max().unwrap_or(0).max(name.chars().count() + 2);
        sheet.set_column_width(column, widest.min(WIDEST) as f64 * 1.1 + 1.0)?;
        let is_text = rows.iter().any(|row| matches!(row[at], Value::Text(_)));
        let align = if is_text { FormatAlign::Left } else { FormatAlign::Right };
        sheet.write_string_with_format(0, column, cut(name), &heading.clone().set_align(align))?;
        let plain = if widest > WIDEST { Format::new().set_text_wrap() } else { Format::new() }.set_align(align);
        // Formats are slow to look up, so a cell that needs none gets none.
        let is_mixed = is_text && rows.iter().any(|row| matches!(row[at], Value::Integer(_)));
        formats.push(((widest > WIDEST || is_mixed).then_some(plain), Format::new().set_num_format(pattern)));
    }
    let (mut breaks, rule) = (Vec::new(), Format::new().set_bold().set_border_top(FormatBorder::Thin));
    for (index, (values, row)) in rows.iter().zip(1..).enumerate() {
        let starts_group = table.has_groups && (index == 0 || rows[index - 1][0] != values[0]);
        breaks.extend((starts_group && table.pages_by_group && index > 0).then_some(row));
        for ((value, column), (plain, amount)) in values.iter().zip(0..).zip(&formats) {
            match (value, if starts_group && column == 0 { Some(&rule) } else { plain.as_ref() }) {
                (Value::Null, _) => continue,
                (Value::Boolean(flag), _) => sheet.write_boolean(row, column, *flag),
                // A spreadsheet keeps 15 digits, and an id may have more.
                (Value::Integer(id), _) if id.unsigned_abs() >= 10_u64.pow(11) => {
                    sheet.write_string(row, column, id.to_string())
                }
                (Value::Integer(number), None) => sheet.write_number(row, column, *number as f64),
                (Value::Integer(number), Some(format)) => {
                    sheet.write_number_with_format(row, column, *number as f64, format)
                }
                (Value::Real(number), _) => sheet.write_number_with_format(row, column, *number, amount),
                (Value::Text(text), None) => sheet.write_string(row, column, cut(text)),
                (Value::Text(text), Some(format)) => sheet.write_string_with_format(row, column, cut(text), format),
            }?;
        }
    }
    let last = |count: usize| count.saturating_sub(1) as u16;
    sheet.set_page_breaks(&breaks)?.autofilter(0, 0, rows.len() as u32, last(table.headings.len()))?;
    if table.printed < table.headings.len() {
        sheet.set_print_area(0, 0, rows.len() as u32, last(table.printed))?;
    }
    Ok(())
}

fn cut(text: &str) -> &str {
    &text[..text.floor_char_boundary(CELL_CHARACTERS)]
}

/// The pattern of a column's numbers, their most decimals, and the characters of their currency.
fn number_format(column: &str, shown: &Presentation) -> (String, usize, usize) {
    let (pattern, decimals) = match column {
        "Latitude" | "Longitude" => ("0.000000", 6),
        _ if column.ends_with("(m)") || column.ends_with("(ft)") => ("#,##0.0", 1),
        _ if column.ends_with("(dB)") || column == "quantity" || (is_money(column) && column != "unit_price") => {
            ("#,##0.00", 2)
        }
        _ => ("#,##0.00##", 4),
    };
    if !is_money(column) || shown.currency.is_none() {
        return (pattern.to_owned(), decimals, 0);
    }
    let (before, after) = shown.affixes();
    let [before, after] = [before, &after].map(|text| {
        let safe: String = text.chars().filter(|&letter| letter != '"' && !letter.is_control()).take(20).collect();
        if safe.is_empty() { safe } else { format!("\"{safe}\"") }
    });
    (format!("{before}{pattern}{after}"), decimals, before.len() + after.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lengths(groups: &[usize], pages_by_group: bool, most_rows: usize) -> Vec<usize> {
        let rows = groups.iter().enumerate().flat_map(|(group, &count)| vec![vec![group.into()]; count]).collect();
        let table = Table { rows, has_groups: true, pages_by_group, ..Table::default() };
        parts(&table, most_rows).iter().map(ExactSizeIterator::len).collect()
    }

    #[test]
    fn a_long_table_is_split_between_its_groups_and_loses_no_row() {
        assert_eq!(lengths(&[4, 4, 4, 23, 2], false, 10), [8, 4, 10, 10, 5]);
        assert_eq!(lengths(&vec![2; 2500], true, MOST_ROWS), [2000, 2000, 1000]);
        assert_eq!(lengths(&[], false, 10), [0]);
    }
}
