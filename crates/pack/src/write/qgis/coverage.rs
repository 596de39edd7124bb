//! The look of the coverage raster.

use super::VERSION;

/// The highest signal to spare of each class, its colour and its name.
const CLASSES: [(&str, &str, &str); 5] = [
    ("-10", "#d55e00", "Lacks over 10 dB"),
    ("0", "#e69f00", "Lacks up to 10 dB"),
    ("10", "#b5dff5", "0 to 10 dB to spare"),
    ("20", "#56b4e9", "10 to 20 dB to spare"),
    ("inf", "#0072b2", "Over 20 dB to spare"),
];

/// As a `.qml` document. Its rank puts it under every other layer.
pub(in crate::write) fn style() -> String {
    format!(
        "<qgis version=\"{VERSION}\" styleCategories=\"Symbology|CustomProperties\"><customproperties>\
         <property key=\"spanwright/rank\" value=\"1000\"/></customproperties>{}</qgis>\n",
        pipe()
    )
}

pub(super) fn pipe() -> String {
    let item =
        |(most, colour, label)| format!("<item value=\"{most}\" color=\"{colour}\" alpha=\"255\" label=\"{label}\"/>");
    format!(
        "<pipe><rasterrenderer type=\"singlebandpseudocolor\" band=\"1\" opacity=\"0.45\" classificationMin=\"-20\" \
         classificationMax=\"30\"><rastershader><colorrampshader colorRampType=\"DISCRETE\" clip=\"0\">{}\
         </colorrampshader></rastershader></rasterrenderer></pipe>",
        CLASSES.map(item).concat()
    )
}
