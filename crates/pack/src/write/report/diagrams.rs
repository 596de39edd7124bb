//! For each cabinet, its straight-line diagram, its bill, and the splice diagrams of its closures.

use std::fmt::{self, Write};

use super::business::write_area;
use crate::Presentation;
use crate::presentation::markup::Escaped;
use crate::presentation::plant::{Kind, Plant, splice_diagram, straight_line};
use crate::write::Document;

/// With more cabinets, each is folded away.
const MOST_OPEN: usize = 3;

pub(super) fn write(html: &mut String, document: &Document, shown: &Presentation) -> fmt::Result {
    let Some(plant) = Plant::of(&document.layers).filter(|plant| !plant.joints.is_empty()) else { return Ok(()) };
    let open = if plant.of_kind(Kind::Cabinet).count() <= MOST_OPEN { " open" } else { "" };
    html.push_str(
        "<h2>Diagrams</h2>\n<p class=\"quiet\">A cable runs down the page past its stops, each with its distance from the \
         cable's start. A fibre is named by its number, then the colours of its tube and of itself. A dot is a splice.</p>\n",
    );
    let order = plant.in_order(&[Kind::Cabinet, Kind::Closure]);
    for area in order.chunk_by(|&a, &b| plant.enclosures[a].cabinet == plant.enclosures[b].cabinet) {
        let title = plant.enclosures[area[0]]
            .cabinet
            .map_or("Feeder".to_owned(), |cabinet| format!("Cabinet {}", plant.label(cabinet)));
        write!(html, "<details{open}><summary>{}</summary>", Escaped(&title))?;
        for &enclosure in area {
            if plant.enclosures[enclosure].kind == Kind::Cabinet {
                straight_line::write(html, &plant, enclosure, shown)?;
                write_area(html, document, plant.enclosures[enclosure].row.whole("id"), shown)?;
            } else {
                write!(html, "<h3>Closure {}</h3>", Escaped(plant.label(enclosure)))?;
                splice_diagram::write(html, &plant, enclosure, shown)?;
            }
        }
        html.push_str("</details>\n");
    }
    Ok(())
}
