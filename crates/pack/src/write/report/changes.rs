//! The change order.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use spanwright_files::{Feature, Layer};
use spanwright_network::Row;

use super::heading;
use super::tables::write_list;
use crate::Presentation;
use crate::presentation::changes::{KINDS, Tally};
use crate::presentation::figure;
use crate::presentation::markup::Escaped;

pub(super) fn write(html: &mut String, changes: &Layer, shown: &Presentation) -> fmt::Result {
    html.push_str("<h2>Changes</h2>\n");
    if changes.features.is_empty() {
        return html.write_str("<p>Nothing has changed.</p>\n");
    }
    html.push_str(
        "<p class=\"quiet\">Against the design that this one starts from, at today's prices. A saving is negative. \
         The map marks each change, and the workbook lists them all.</p>\n<table>\n<tr><th>Layer</th>",
    );
    for name in KINDS.into_iter().chain(["cost"]) {
        write!(html, "<th class=\"number\">{}</th>", heading(name))?;
    }
    html.push_str("</tr>\n");
    let mut by_layer: BTreeMap<&str, Tally> = BTreeMap::new();
    Row::all(changes).for_each(|row| by_layer.entry(row.text("layer")).or_default().add(row));
    for (layer, tally) in by_layer {
        write_tally(html, &heading(layer), tally, shown)?;
    }
    html.push_str("<tfoot>");
    write_tally(html, "Total", Tally::of(Row::all(changes)), shown)?;
    html.push_str("</tfoot></table>\n");

    // A long list is cut short, and what is undone matters more than one more new drop.
    let mut rows: Vec<Row> = Row::all(changes).collect();
    rows.sort_by_key(|row| ["removed", "altered", "added"].iter().position(|&kind| kind == row.text("change")));
    let rows: Vec<&Feature> = rows.into_iter().map(Row::feature).collect();
    write_list(html, changes, &["change", "layer", "label", "detail", "cost"], &rows, shown.currency.as_deref())
}

fn write_tally(html: &mut String, name: &str, tally: Tally, shown: &Presentation) -> fmt::Result {
    write!(html, "<tr><td>{}</td>", Escaped(name))?;
    for count in tally.counts {
        write!(html, "<td class=\"number\">{}</td>", figure(count as f64, 0))?;
    }
    writeln!(html, "<td class=\"number\">{}</td></tr>", Escaped(&shown.amount(tally.cost, 2)))
}
