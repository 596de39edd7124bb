//! QGIS's own formats: a style for each layer, and a project that opens them all.

mod atlas;
pub(super) mod coverage;
pub(super) mod project;
mod symbol;

use std::fmt::{self, Write};

use spanwright_files::Shape;

use super::Placed;
use crate::presentation::markup::Escaped;
use crate::presentation::style::{Class, Filter, Label, Style};

/// The oldest version that is tested. Later ones read its files.
const VERSION: &str = "3.22.0";

/// A layer's style as a `.qml` document.
pub(super) fn style(layer: &Placed) -> Result<String, fmt::Error> {
    // The plugin orders and hides layers by these properties.
    let hidden = if layer.style.symbology.shown { "" } else { "<property key=\"spanwright/hidden\" value=\"yes\"/>" };
    let mut xml = format!(
        "<qgis version=\"{VERSION}\" styleCategories=\"Symbology|Labeling|CustomProperties\" labelsEnabled=\"1\">\
         <customproperties><property key=\"spanwright/rank\" value=\"{}\"/>{hidden}</customproperties>",
        layer.style.rank
    );
    write_style(&mut xml, layer, &layer.style, layer.style.symbology.label.as_ref())?;
    Ok(xml + "</qgis>")
}

/// A further style of a layer, as projects hold it.
fn write_other_style(xml: &mut String, layer: &Placed, style: &Style, label: Option<&Label>) -> fmt::Result {
    write!(xml, "<qgis version=\"{VERSION}\" labelsEnabled=\"{}\">", u8::from(label.is_some()))?;
    write_style(xml, layer, style, label)?;
    xml.write_str("</qgis>")
}

fn write_style(xml: &mut String, layer: &Placed, style: &Style, label: Option<&Label>) -> fmt::Result {
    xml.push_str("<renderer-v2 type=\"RuleRenderer\" symbollevels=\"0\"><rules key=\"rules\">");
    for (index, class) in style.classes.iter().enumerate() {
        let filter = if style.classes.len() > 1 { filter(class, style) } else { String::new() };
        let (label, filter) = (Escaped(class.label), Escaped(&filter));
        write!(xml, "<rule key=\"rule{index}\" symbol=\"{index}\" label=\"{label}\" filter=\"{filter}\"/>")?;
    }
    xml.push_str("</rules><symbols>");
    for (index, class) in style.classes.iter().enumerate() {
        symbol::write(xml, index, class, layer.shape, style.symbology)?;
    }
    xml.push_str("</symbols></renderer-v2>");
    label.map_or(Ok(()), |label| write_label(xml, label, layer))
}

fn filter(class: &Class, style: &Style) -> String {
    let condition = |test: &Filter| match test {
        Filter::Is(column, value) => format!("\"{column}\" = '{value}'"),
        Filter::IsTrue(column) => format!("\"{column}\""),
        Filter::Among(column, values) => format!("\"{column}\" IN ('{}')", values.join("', '")),
        Filter::Within(column, from, to) => format!("\"{column}\" >= {from} AND \"{column}\" < {to}"),
        Filter::Remainder(column, divisor, remainder) => format!("\"{column}\" % {divisor} = {remainder}"),
    };
    let mut conditions: Vec<String> = class.tests.iter().map(condition).collect();
    // QGIS draws a feature by every rule that it fits, and not only by the first.
    if let Some(column) = style.state_column.filter(|_| class.is_built || !conditions.is_empty()) {
        conditions.push(format!("\"{column}\" {} 'built'", if class.is_built { "IS" } else { "IS NOT" }));
    }
    if conditions.is_empty() { "ELSE".to_owned() } else { conditions.join(" AND ") }
}

fn write_label(xml: &mut String, label: &Label, layer: &Placed) -> fmt::Result {
    // QGIS numbers its placements: 2 is along a line, and 0 round a point.
    let (placement, distance) = match layer.shape {
        Shape::Line => (2, if layer.name == "cables" { 1.8 } else { 0.8 }),
        _ if layer.is_backdrop() => (0, 0.8),
        _ if matches!(layer.name, "changes" | "violations") => (0, 3.0),
        _ => (0, 1.8),
    };
    // What a crew must find wins over what merely helps it.
    let (size, colour, priority) = match layer.name {
        "base_roads" => (8, "91,101,114", 6),
        "base_addresses" => (6, "91,101,114", 1),
        "premises" => (6, "0,100,73", 3),
        "trenches" => (6, "24,34,46", 4),
        "cables" => (7, "0,82,135", 5),
        "changes" => (7, "150,60,0", 8),
        "violations" => (8, "190,30,0", 10),
        "hubs" | "cabinets" | "terminals" | "closures" => (8, "24,34,46", 9),
        _ => (8, "24,34,46", 5),
    };
    let (text, scale, merged) = (Escaped(label.text), label.within_scale, u8::from(layer.is_backdrop()));
    // 14 is either side of a line, 15 on it too, and 2 its left. The cables of a trench are drawn to its right.
    // A trench from one drop to the next is shorter than its label.
    let (sides, shortest_mm, overrun_mm) = match layer.name {
        "trenches" => (2, 2, 10),
        "base_roads" => (15, 10, 0),
        _ => (14, if layer.shape == Shape::Line { 10 } else { 0 }, 0),
    };
    // The base map's names keep off the network where they can, and have no halo that would hide it.
    let has_halo = u8::from(!layer.is_backdrop());
    let is_obstacle = u8::from(matches!(layer.name, "trenches" | "hubs" | "cabinets" | "terminals" | "closures"));
    // Qt 5 and Qt 6 number weights differently; -1 is the normal weight in both.
    write!(
        xml,
        "<labeling type=\"simple\"><settings>\
         <text-style fieldName=\"{text}\" isExpression=\"1\" fontSize=\"{size}\" fontWeight=\"-1\" namedStyle=\"Regular\" \
         fontSizeUnit=\"Point\" textColor=\"{colour},255\" \
         textOpacity=\"1\"><text-buffer bufferDraw=\"{has_halo}\" bufferSize=\"0.7\" bufferSizeUnits=\"MM\" \
         bufferColor=\"255,255,255,255\" bufferOpacity=\"1\"/></text-style>\
         <placement placement=\"{placement}\" dist=\"{distance}\" distUnits=\"MM\" placementFlags=\"{sides}\" quadOffset=\"4\" \
         priority=\"{priority}\" overrunDistance=\"{overrun_mm}\" overrunDistanceUnit=\"MM\"/>\
         <rendering drawLabels=\"1\" scaleVisibility=\"1\" scaleMin=\"0\" scaleMax=\"{scale}\" mergeLines=\"{merged}\" \
         obstacle=\"{is_obstacle}\" obstacleFactor=\"0.7\" minFeatureSize=\"{shortest_mm}\"/></settings></labeling>"
    )
}
