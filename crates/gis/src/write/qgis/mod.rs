//! QGIS's own formats: a style for each layer, and a project that opens them all.

pub(super) mod coverage;
pub(super) mod project;
mod symbol;

use std::fmt::{self, Write};

use super::Placed;
use crate::Shape;
use crate::markup::Escaped;
use crate::style::{Class, Label, Test};

/// The oldest version that is tested. Later ones read its files.
const VERSION: &str = "3.22.0";

/// A layer's style as a `.qml` document.
pub(super) fn style(layer: &Placed) -> Result<String, fmt::Error> {
    // The plugin orders and hides layers by these properties.
    let hidden = if layer.style.look.shown { "" } else { "<property key=\"spanwright/hidden\" value=\"yes\"/>" };
    let mut xml = format!(
        "<qgis version=\"{VERSION}\" styleCategories=\"Symbology|Labeling|CustomProperties\" labelsEnabled=\"1\">\
         <customproperties><property key=\"spanwright/rank\" value=\"{}\"/>{hidden}</customproperties>",
        layer.style.rank
    );
    write_style(&mut xml, layer)?;
    Ok(xml + "</qgis>")
}

fn write_style(xml: &mut String, layer: &Placed) -> fmt::Result {
    let style = &layer.style;
    xml.push_str("<renderer-v2 type=\"RuleRenderer\" symbollevels=\"0\"><rules key=\"rules\">");
    for (index, class) in style.classes.iter().enumerate() {
        let filter = if style.classes.len() > 1 { filter(class) } else { String::new() };
        let (label, filter) = (Escaped(class.label), Escaped(&filter));
        write!(xml, "<rule key=\"rule{index}\" symbol=\"{index}\" label=\"{label}\" filter=\"{filter}\"/>")?;
    }
    xml.push_str("</rules><symbols>");
    for (index, class) in style.classes.iter().enumerate() {
        symbol::write(xml, index, class, layer)?;
    }
    xml.push_str("</symbols></renderer-v2>");
    style.look.label.as_ref().map_or(Ok(()), |label| write_label(xml, label, layer.shape))
}

fn filter(class: &Class) -> String {
    let condition = |test: &Test| match test {
        Test::Is(column, value) => format!("\"{column}\" = '{value}'"),
        Test::Within(column, from, to) => format!("\"{column}\" >= {from} AND \"{column}\" < {to}"),
        Test::Remainder(column, divisor, remainder) => format!("\"{column}\" % {divisor} = {remainder}"),
    };
    let conditions: Vec<String> = class.tests.iter().map(condition).collect();
    if conditions.is_empty() { "ELSE".to_owned() } else { conditions.join(" AND ") }
}

fn write_label(xml: &mut String, label: &Label, shape: Shape) -> fmt::Result {
    // QGIS numbers its placements: 2 is along a line, 0 round a point.
    let (placement, distance) = if shape == Shape::Line { (2, 0.8) } else { (0, 1.8) };
    write!(
        xml,
        "<labeling type=\"simple\"><settings>\
         <text-style fieldName=\"{}\" isExpression=\"1\" fontSize=\"8\" fontWeight=\"50\" fontSizeUnit=\"Point\" \
         textColor=\"24,34,46,255\" \
         textOpacity=\"1\"><text-buffer bufferDraw=\"1\" bufferSize=\"0.7\" bufferSizeUnits=\"MM\" \
         bufferColor=\"255,255,255,255\" bufferOpacity=\"1\"/></text-style>\
         <placement placement=\"{placement}\" dist=\"{distance}\" distUnits=\"MM\" placementFlags=\"10\" priority=\"5\"/>\
         <rendering drawLabels=\"1\" scaleVisibility=\"1\" scaleMin=\"0\" scaleMax=\"{}\" minFeatureSize=\"10\"/>\
         </settings></labeling>",
        Escaped(label.text),
        label.within_scale
    )
}
