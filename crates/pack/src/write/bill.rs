//! A bill of materials in the reader's units, and as CSV. No text becomes a formula.

use std::borrow::Cow;
use std::fs;
use std::path::Path;

use spanwright_files::{Layer, Value};

use super::{Document, Written};
use crate::Presentation;

/// The columns of a design's tables that hold money.
const MONEY: &str = "cost unit_price cost_per_home passing connecting npv grant_needed revenue grant operating net \
    cumulative discounted material labour";

pub(super) fn is_money(column: &str) -> bool {
    MONEY.split_whitespace().any(|name| name == column)
}

/// Any table that is no bill stays as it is.
pub(super) fn in_units<'a>(table: &'a Layer, shown: &Presentation) -> Cow<'a, Layer> {
    let columns = ["unit", "quantity", "unit_price"].map(|name| table.find_column(name).filter(|_| shown.in_feet));
    let [Some(unit), Some(quantity), Some(price)] = columns else { return Cow::Borrowed(table) };
    let (mut table, feet) = (table.clone(), shown.length(1.0));
    for values in table.features.iter_mut().map(|row| &mut row.values) {
        let text = values[unit].to_string();
        if let (Some(rest), &Value::Real(metres), &Value::Real(per_m)) =
            (text.strip_prefix('m'), &values[quantity], &values[price])
            && (rest.is_empty() || rest.starts_with(' '))
        {
            // Rounded, so that a price that was typed for a foot comes back as it was.
            let per_foot = (per_m / feet * 1e9).round() / 1e9;
            (values[unit], values[quantity], values[price]) =
                (format!("ft{rest}").into(), (metres * feet).into(), per_foot.into());
        }
    }
    Cow::Owned(table)
}

pub(super) fn write_csv(path: &Path, document: &Document, shown: &Presentation) -> Written {
    let bill = in_units(document.layer("bom").ok_or("the design has no bill of materials")?, shown);
    Ok(fs::write(path, csv(&bill, shown.currency.as_deref())?)?)
}

pub(super) fn csv(bill: &Layer, currency: Option<&str>) -> Written<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let names = bill.columns.iter().map(|column| column.name.as_str());
    writer.write_record(names.chain(currency.map(|_| "currency")).map(defused))?;
    for feature in &bill.features {
        let cell = |value: &Value| if let Value::Text(text) = value { defused(text) } else { value.to_string() };
        writer.write_record(feature.values.iter().map(cell).chain(currency.map(defused)))?;
    }
    let text = writer.into_inner()?;
    // Without the mark, Excel reads UTF-8 as the local code page.
    let mark = if text.is_ascii() { "" } else { "\u{feff}" };
    Ok([mark.as_bytes(), &text].concat())
}

/// A spreadsheet runs a cell that starts like a formula, even in quotes.
fn defused(text: &str) -> String {
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text.to_owned() }
}
