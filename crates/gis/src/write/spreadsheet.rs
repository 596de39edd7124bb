//! The bill of materials as CSV, and all tables as a workbook. No text becomes a formula.

use std::fs;
use std::path::Path;

use rust_xlsxwriter::{Format, Workbook, Worksheet};

use super::{Document, Written};
use crate::{Layer, Shape, Value};

/// The most that a cell holds.
const CELL_CHARACTERS: usize = 32_767;

pub(super) fn write_csv(path: &Path, document: &Document) -> Written {
    let bill = document.layer("bom").ok_or("the design has no bill of materials")?;
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(bill.columns.iter().map(|column| defused(&column.name)))?;
    for feature in &bill.features {
        let cell = |value: &Value| if let Value::Text(text) = value { defused(text) } else { value.to_string() };
        writer.write_record(feature.values.iter().map(cell))?;
    }
    let text = writer.into_inner()?;
    // Without the mark, Excel reads UTF-8 as the local code page.
    let mark = if text.is_ascii() { "" } else { "\u{feff}" };
    Ok(fs::write(path, [mark.as_bytes(), &text].concat())?)
}

/// A spreadsheet runs a cell that starts like a formula, even in quotes.
fn defused(text: &str) -> String {
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text.to_owned() }
}

pub(super) fn write_xlsx(path: &Path, document: &Document) -> Written {
    let mut workbook = Workbook::new();
    let mut tables: Vec<&Layer> = document.layers.iter().filter(|layer| layer.shape == Shape::Table).collect();
    tables.sort_by_key(|table| table.name != "bom");
    for table in tables {
        let names: Vec<&str> = table.columns.iter().map(|column| column.name.as_str()).collect();
        let rows = table.features.iter().map(|feature| feature.values.clone());
        fill(workbook.add_worksheet().set_name(&table.name)?, &names, rows)?;
    }
    for (name, pairs) in [("summary", &document.summary), ("record", &document.record)] {
        let rows = pairs.iter().flat_map(|(key, text)| text.lines().map(|line| vec![key.as_str().into(), line.into()]));
        fill(workbook.add_worksheet().set_name(name)?, &["name", "value"], rows)?;
    }
    Ok(fs::write(path, workbook.save_to_buffer()?)?)
}

fn fill(sheet: &mut Worksheet, names: &[&str], rows: impl Iterator<Item = Vec<Value>>) -> Written {
    let (heading, amount) = (Format::new().set_bold(), Format::new().set_num_format("#,##0.00##"));
    for (&name, column) in names.iter().zip(0..) {
        sheet.write_string_with_format(0, column, name, &heading)?;
    }
    for (values, row) in rows.zip(1..) {
        for (value, column) in values.iter().zip(0..) {
            match value {
                Value::Null => continue,
                Value::Boolean(flag) => sheet.write_boolean(row, column, *flag)?,
                Value::Integer(number) => sheet.write_number(row, column, *number as f64)?,
                Value::Real(number) => sheet.write_number_with_format(row, column, *number, &amount)?,
                Value::Text(text) => {
                    sheet.write_string(row, column, &text[..text.floor_char_boundary(CELL_CHARACTERS)])?
                }
            };
        }
    }
    sheet.set_freeze_panes(1, 0)?.autofit();
    // Fitting knows nothing of number formats, and a number that is too wide shows as hashes.
    for (_, column) in names.iter().zip(0..).filter(|(name, _)| ["quantity", "unit_price", "cost"].contains(name)) {
        sheet.set_column_width(column, 18)?;
    }
    Ok(())
}
