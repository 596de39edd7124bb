//! For each cabinet, its straight-line diagram, its bill, and the splice diagrams of its closures.

use std::fmt::{self, Write};

use spanwright_network::State;
use spanwright_network::fibre::Kind;

use super::business::write_area;
use crate::Presentation;
use crate::presentation::markup::Escaped;
use crate::presentation::plant::{Place, splice_diagram, straight_line};
use crate::write::Contents;

/// With more cabinets, each is folded away.
const MOST_OPEN: usize = 3;

pub(super) fn write(html: &mut String, contents: &Contents, shown: &Presentation) -> fmt::Result {
    let Some(plant) = contents.plant.as_ref().filter(|plant| !plant.network.joints.is_empty()) else { return Ok(()) };
    let open = if plant.network.of_kind(Kind::Cabinet).count() <= MOST_OPEN { " open" } else { "" };
    let built = plant.state_word(State::Built).map_or("", |_| " A hollow dot, or a grey symbol, is built already.");
    writeln!(
        html,
        "<h2>Diagrams</h2>\n<p class=\"quiet\">A cable runs down the page past its stops, each with its distance from the \
         cable's start. A fibre is named by its number, then the colours of its tube and of itself. A dot is a splice.{built}</p>",
    )?;
    let order = plant.in_order(|kind| matches!(kind, Some(Kind::Cabinet | Kind::Closure)));
    for area in order.chunk_by(|&a, &b| plant.cabinet(a) == plant.cabinet(b)) {
        let cabinet = plant.cabinet(area[0]).map(Place::Equipment);
        let title = cabinet.map_or("Feeder".to_owned(), |cabinet| format!("Cabinet {}", plant.label(cabinet)));
        write!(html, "<details{open}><summary>{}</summary>", Escaped(&title))?;
        for &place in area {
            if let Some(cabinet) = place.equipment().filter(|_| Some(place) == cabinet) {
                straight_line::write(html, plant, cabinet, shown)?;
                write_area(html, contents.document, plant.stated.equipment[cabinet].id, shown)?;
            } else {
                write!(html, "<h3>Closure {}</h3>", Escaped(plant.label(place)))?;
                splice_diagram::write(html, plant, place, shown)?;
            }
        }
        html.push_str("</details>\n");
    }
    Ok(())
}
