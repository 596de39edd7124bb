use std::fmt::{self, Write};

use spanwright_files::Shape;

use crate::presentation::markup::Escaped;
use crate::presentation::style::{Class, Symbol, Symbology, WIDTH_PER_DECADE};

/// Markers below this size come in thousands, and shrink as the map zooms out so that they do not hide the network.
const CROWDED_MARKER_MM: f64 = 3.0;
/// From one line to the next beside it.
const LANE_MM: f64 = 0.5;
/// The first lies just outside its trench.
const FIRST_LANE_MM: f64 = 1.0;

pub(super) fn write(xml: &mut String, index: usize, class: &Class, shape: Shape, symbology: &Symbology) -> fmt::Result {
    let [red, green, blue] = class.colour.channels();
    let colour = |opacity: u8| format!("{red},{green},{blue},{opacity}");
    let size = class.size.to_string();
    let (kind, painter, options, computed) = match shape {
        Shape::Line => {
            let dashes = if class.form == Symbol::Dashed { "dot" } else { "solid" };
            let options = vec![
                ("line_color", colour(255)),
                ("line_width", size),
                ("line_style", dashes.to_owned()),
                ("capstyle", "round".to_owned()),
                ("joinstyle", "round".to_owned()),
            ];
            let widened = |column| format!("{} + {WIDTH_PER_DECADE} * log10(max(\"{column}\", 1))", class.size);
            // Older designs lack the column.
            let shifted = |column| {
                ("offset", format!("{FIRST_LANE_MM} + {LANE_MM} * coalesce(attribute($currentfeature, '{column}'), 0)"))
            };
            let width = symbology.width_by.map(|column| ("outlineWidth", widened(column)));
            ("line", "SimpleLine", options, width.or(symbology.lanes_by.map(shifted)))
        }
        Shape::Polygon => {
            let fill = colour(if class.form == Symbol::Dashed { 0 } else { 60 });
            let options = vec![("color", fill), ("outline_color", colour(200)), ("outline_width", size)];
            ("fill", "SimpleFill", options, None)
        }
        _ => {
            let is_crowded = class.size < CROWDED_MARKER_MM;
            let options = vec![
                ("name", marker(class.form).to_owned()),
                ("color", colour(255)),
                ("size", size),
                ("outline_style", if is_crowded { "no" } else { "solid" }.to_owned()),
                ("outline_color", "24,34,46,255".to_owned()),
                ("outline_width", "0.2".to_owned()),
            ];
            let shrunk = format!("{} * scale_linear(@map_scale, 3000, 20000, 1, 0.55)", class.size);
            ("marker", "SimpleMarker", options, is_crowded.then_some(("size", shrunk)))
        }
    };
    write!(xml, "<symbol name=\"{index}\" type=\"{kind}\" alpha=\"1\"><layer class=\"{painter}\" enabled=\"1\">")?;
    xml.push_str("<Option type=\"Map\">");
    for (name, value) in options {
        write!(xml, "<Option name=\"{name}\" type=\"QString\" value=\"{value}\"/>")?;
    }
    xml.push_str("</Option>");
    if let Some((property, expression)) = computed {
        write!(
            xml,
            "<data_defined_properties><Option type=\"Map\"><Option name=\"type\" type=\"QString\" value=\"collection\"/>\
             <Option name=\"properties\" type=\"Map\"><Option name=\"{property}\" type=\"Map\">\
             <Option name=\"active\" type=\"bool\" value=\"true\"/><Option name=\"type\" type=\"int\" value=\"3\"/>\
             <Option name=\"expression\" type=\"QString\" value=\"{}\"/></Option></Option></Option></data_defined_properties>",
            Escaped(&expression)
        )?;
    }
    xml.write_str("</layer></symbol>")
}

fn marker(form: Symbol) -> &'static str {
    match form {
        Symbol::Plain | Symbol::Dashed => "circle",
        Symbol::Square => "square",
        Symbol::Triangle => "triangle",
        Symbol::Diamond => "diamond",
        Symbol::Star => "star",
    }
}
