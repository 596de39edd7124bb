//! The business case, the phases and the cabinet areas.

use std::fmt::{self, Write};

use spanwright_files::Layer;
use spanwright_network::{Row, rows};

use super::chart::Plot;
use super::map;
use super::tables::write_table;
use crate::Presentation;
use crate::presentation::markup::Escaped;
use crate::write::{Document, Placed};

pub(super) fn write(html: &mut String, document: &Document, layers: &[Placed], shown: &Presentation) -> fmt::Result {
    if let Some(flow) = document.layer("cash_flow") {
        html.push_str("<h2>Business case</h2>\n<div class=\"charts wide\">");
        write_chart(html, Row::all(flow), shown)?;
        html.push_str("</div>\n");
        write_table(html, flow, &[], |_| true, shown)?;
    }
    if let Some((phases, bills)) = document.layer("phases").zip(document.layer("phase_bom")) {
        html.push_str("<h2>Phases</h2>\n");
        map::write_phases(html, layers, shown)?;
        write_table(html, phases, &[], |_| true, shown)?;
        for phase in Row::all(phases).map(|row| row.whole("phase")) {
            write_folded(html, &format!("Bill of phase {phase}"), bills, ("phase", phase), shown)?;
        }
    }
    if let Some((areas, bills)) = document.layer("areas").zip(document.layer("area_bom")) {
        html.push_str(
            "<h2>Cabinet areas</h2>\n<p class=\"quiet\">Each area carries its own bill, and a part of what it shares with \
             others, by its homes.</p>\n",
        );
        write_table(html, areas, &["cabinet"], |_| true, shown)?;
        if Row::all(bills).any(|row| row.whole("cabinet") == 0) {
            write_folded(html, "Bill of what the areas share", bills, ("cabinet", 0), shown)?;
        }
    }
    Ok(())
}

/// An area's own bill and its cash flow.
pub(super) fn write_area(html: &mut String, document: &Document, cabinet: u32, shown: &Presentation) -> fmt::Result {
    let is_its = |row: &Row| row.whole("cabinet") == cabinet;
    if document.layer("area_cash_flow").is_some() {
        html.push_str("<div class=\"charts\">");
        write_chart(html, rows(&document.layers, "area_cash_flow").filter(is_its), shown)?;
        html.push_str("</div>\n");
    }
    document
        .layer("area_bom")
        .map_or(Ok(()), |bills| write_table(html, bills, &["cabinet", "label"], |row| is_its(&row), shown))
}

fn write_folded(
    html: &mut String,
    title: &str,
    bills: &Layer,
    (key, value): (&str, u32),
    shown: &Presentation,
) -> fmt::Result {
    write!(html, "<details><summary>{title}</summary>")?;
    write_table(html, bills, &[key, "label"], |row| row.whole(key) == value, shown)?;
    html.write_str("</details>\n")
}

fn write_chart<'a>(html: &mut String, years: impl Iterator<Item = Row<'a>>, shown: &Presentation) -> fmt::Result {
    let point = |row: Row, column| (f64::from(row.whole("year")), row.number(column).unwrap_or_default());
    let (nets, sums): (Vec<_>, Vec<_>) = years.map(|row| (point(row, "net"), point(row, "cumulative"))).unzip();
    let currency = shown.currency.as_ref().map(|currency| format!(", {}", Escaped(currency))).unwrap_or_default();
    let spanned = [&nets[..], &sums, &[(0.0, 0.0)]].concat();
    let plot = Plot::open(html, &spanned, "Year", &format!("Cash in each year, and so far{currency}"))?;
    for &(year, net) in &nets {
        let bar = [(year - 0.35, 0.0), (year - 0.35, net), (year + 0.35, net), (year + 0.35, 0.0)];
        plot.shape(html, if net < 0.0 { "polygon class=\"loss\"" } else { "polygon class=\"gain\"" }, &bar)?;
    }
    plot.shape(html, "polyline", &sums)?;
    html.write_str("</svg>\n")
}
