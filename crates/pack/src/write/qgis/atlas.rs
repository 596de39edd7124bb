//! The print layouts of a fibre design: an atlas of plan sheets, and a key map of them all.

use std::fmt::{self, Write};

use geo::{BoundingRect, Rect, coord};
use spanwright_files::Shape;
use spanwright_network::Row;
use spanwright_network::fibre::last_column;

use super::project::spatial_reference;
use super::{VERSION, write_other_style};
use crate::Presentation;
use crate::presentation::figure;
use crate::presentation::markup::Escaped;
use crate::presentation::style::{CHANGE_LABEL, Label};
use crate::write::Placed;
use crate::write::report::round_step;
use crate::write::sheets::{MARGIN_MM, PANEL_MM, map_mm};

/// QGIS's numbers for the kinds of items.
const PAGE: u32 = 65638;
const MAP: u32 = 65639;
const LABEL: u32 = 65641;
const LEGEND: u32 = 65642;
const SCALE_BAR: u32 = 65646;
const GAP_MM: f64 = 3.0;
const TITLE_BLOCK_MM: f64 = 50.0;
const SCALE_BAR_MM: f64 = 11.0;
/// The line of changes lies over the top of the map, where the sheet to the north shows the same.
const CHANGES_MM: f64 = 5.5;
/// And the credit over its foot.
const CREDIT_MM: f64 = 6.0;
/// The height of an entry of the legend at its usual size.
const ENTRY_MM: f64 = 4.0;
/// With more sheets, their numbers do not fit into the small key map.
const MOST_NUMBERED: usize = 90;

const HUB_BY_ID: &str = "'H' || \"id\"";

/// What lies in a trench of a PON. A design lacks the columns that it has no use for.
macro_rules! contents {
    () => {
        " || coalesce(', ' || nullif(attribute($currentfeature, 'cables'), 0) || 'C', '') \
          || coalesce(', ' || attribute($currentfeature, 'tubes') || '/' || attribute($currentfeature, 'bundle') || 'T', '')"
    };
}

/// The layers of a plan sheet, each with its label there at any scale, or with none.
const ON_A_SHEET: [(&str, Option<&str>); 17] = [
    ("hubs", Some(HUB_BY_ID)),
    ("cabinets", Some("\"label\"")),
    ("terminals", Some("\"label\"")),
    ("closures", Some("\"label\"")),
    ("chambers", Some("if(\"purpose\" = 'spacing', \"label\", NULL)")),
    ("permits", None),
    ("sheets", None),
    (
        "premises",
        Some("if(\"status\" = 'connected', \"id\" || if(\"demand\" > 1, ' (' || \"demand\" || ' homes)', ''), NULL)"),
    ),
    ("cables", Some("' ' || \"label\" || ', ' || \"size\" || ' F '")),
    ("trenches", None),
    ("drops", None),
    ("violations", Some("\"label\" || ': ' || \"kind\"")),
    ("changes", Some(CHANGE_LABEL)),
    ("change_lines", None),
    ("base_addresses", Some("\"number\"")),
    ("base_buildings", None),
    ("base_roads", Some("\"name\"")),
];
const ON_THE_KEY: [(&str, Option<&str>); 6] = [
    ("hubs", Some(HUB_BY_ID)),
    ("cabinets", Some("\"label\"")),
    ("sheets", Some("\"id\"")),
    ("trenches", None),
    ("change_lines", None),
    ("base_roads", None),
];

/// Left, top, width and height, in millimetres.
type Frame = [f64; 4];
type Shown<'a> = Vec<(&'a Placed<'a>, Option<&'static str>)>;

struct Layout<'a> {
    xml: &'a mut String,
    sheets: &'a Placed<'a>,
    revision: u32,
    shown: &'a Presentation,
    items: u32,
}

/// Writes nothing unless there are sheets.
pub(super) fn write(xml: &mut String, layers: &[&Placed], revision: u32, shown: &Presentation) -> fmt::Result {
    let named = |name: &str| layers.iter().copied().find(|layer| layer.name == name);
    let Some((sheets, all)) = named("sheets").and_then(|sheets| Some((sheets, sheets.layer.bounds()?))) else {
        return Ok(());
    };
    // A hub's label lasts when its id changes. Older designs have none.
    let has_hub_labels = named("hubs").is_some_and(|hubs| last_column(hubs.layer, "hub_label") == "hub_label");
    let present = |wanted: &[(&str, Option<&'static str>)]| -> Shown {
        let own = |label| if label == HUB_BY_ID && has_hub_labels { "\"hub_label\"" } else { label };
        wanted.iter().filter_map(|&(name, label)| Some((named(name)?, label.map(own)))).collect()
    };
    let mut on_a_sheet = present(&ON_A_SHEET);
    let label = match (named("cables").is_some(), shown.in_feet) {
        (true, false) => concat!(r#"round("length_m") || ' m'"#, contents!()),
        (true, true) => concat!(r#"round("length_m" / 0.3048) || ' ft'"#, contents!()),
        (false, false) => r#"round("length_m") || ' m, ' || "fibres" || ' F'"#,
        (false, true) => r#"round("length_m" / 0.3048) || ' ft, ' || "fibres" || ' F'"#,
    };
    on_a_sheet.iter_mut().filter(|entry| entry.0.name == "trenches").for_each(|entry| entry.1 = Some(label));
    xml.push_str("<Layouts>\n");
    let mut layout = Layout { xml, sheets, revision, shown, items: 0 };
    layout.plan_sheets(&on_a_sheet, all)?;
    layout.key_map(&present(&ON_THE_KEY), all)?;
    xml.write_str("</Layouts>\n")
}

impl Layout<'_> {
    fn plan_sheets(&mut self, layers: &Shown, all: Rect) -> fmt::Result {
        let ([width, height], metres_a_mm) = (map_mm(self.shown), f64::from(self.shown.scale) / 1000.0);
        let first = self.sheets.layer.features.first().and_then(|sheet| sheet.geometry.as_ref()?.bounding_rect());
        let (centre, half) = (first.unwrap_or(all).center(), coord! { x: width, y: height } * (metres_a_mm / 2.0));
        self.open("Plan sheets")?;
        let map =
            self.map([MARGIN_MM, MARGIN_MM, width, height], Rect::new(centre - half, centre + half), layers, true)?;
        if self.sheets.columns.iter().any(|column| column.name == "changes") {
            // Read from the layer, as it holds the user's currency.
            let words = format!("Revision {}.  [% \"changes\" %]", self.revision);
            self.label([MARGIN_MM, MARGIN_MM, width, CHANGES_MM], &words, &font(8, true))?;
        }
        let (left, side) = (MARGIN_MM + width + GAP_MM, PANEL_MM - GAP_MM);
        self.small_key([left, MARGIN_MM, side, 0.8 * side], all)?;
        self.legend([left, MARGIN_MM + 0.8 * side + GAP_MM, side, 20.0], map, layers)?;
        let next = ["north", "east", "south", "west"].map(|side| format!("coalesce('  {side} ' || \"{side}\", '')"));
        let words = format!(
            "Sheet [% \"id\" %] of {}, revision {}\nScale 1:{} on {:.0} by {:.0} mm\nNext sheets:[% {} %]\n\
             F: fibres. C: cables. T: tubes used/laid",
            self.sheets.layer.features.len(),
            self.revision,
            figure(self.shown.scale.into(), 0),
            self.shown.paper_mm[0],
            self.shown.paper_mm[1],
            next.join(" || ")
        );
        self.title_block(map, metres_a_mm, &words)?;
        writeln!(
            self.xml,
            "<Atlas enabled=\"1\" coverageLayer=\"spanwright_sheets\" pageNameExpression=\"&quot;id&quot;\" sortFeatures=\"1\" \
             sortKey=\"id\" sortAscending=\"1\" filenamePattern=\"'sheet_' || @atlas_featurenumber\"/></Layout>"
        )
    }

    fn key_map(&mut self, layers: &Shown, all: Rect) -> fmt::Result {
        let [width, height] = map_mm(self.shown);
        let extent = fitted(all, width, height);
        self.open("Key map")?;
        let map = self.map([MARGIN_MM, MARGIN_MM, width, height], extent, layers, false)?;
        self.legend([MARGIN_MM + width + GAP_MM, MARGIN_MM, PANEL_MM - GAP_MM, 20.0], map, layers)?;
        self.title_block(
            map,
            extent.width() / width,
            &format!("Key to the {} plan sheets, revision {}", self.sheets.layer.features.len(), self.revision),
        )?;
        self.xml.write_str("</Layout>\n")
    }

    fn open(&mut self, name: &str) -> fmt::Result {
        let [width, height] = self.shown.paper_mm;
        write!(self.xml, "<Layout name=\"{name}\" units=\"mm\" printResolution=\"300\"><PageCollection>")?;
        self.item(PAGE, [0.0, 0.0, width, height], "")?;
        self.xml.write_str("</LayoutItem></PageCollection>\n")
    }

    /// Opens an item, and returns its id.
    fn item(&mut self, kind: u32, [left, top, width, height]: Frame, attributes: &str) -> Result<u32, fmt::Error> {
        self.items += 1;
        let (id, number, is_filled) = (uuid(self.items), self.items, matches!(kind, PAGE | MAP | LABEL));
        write!(
            self.xml,
            "<LayoutItem type=\"{kind}\" uuid=\"{id}\" zValue=\"{number}\" position=\"{left},{top},mm\" size=\"{width},{height},mm\" \
             background=\"{is_filled}\" outlineWidthM=\"0.3,mm\" {attributes}>\
             <FrameColor red=\"24\" green=\"34\" blue=\"46\" alpha=\"255\"/>\
             <BackgroundColor red=\"255\" green=\"255\" blue=\"255\" alpha=\"255\"/>"
        )?;
        Ok(number)
    }

    fn open_map<'a>(
        &mut self,
        frame: Frame,
        extent: Rect,
        layers: impl Iterator<Item = &'a str>,
    ) -> Result<u32, fmt::Error> {
        let map = self.item(MAP, frame, "frame=\"true\" keepLayerSet=\"true\" labelMargin=\"1,mm\"")?;
        let ((left, bottom), (right, top)) = (extent.min().x_y(), extent.max().x_y());
        let crs = spatial_reference(self.sheets.layer.crs.as_ref());
        write!(
            self.xml,
            "<Extent xmin=\"{left}\" ymin=\"{bottom}\" xmax=\"{right}\" ymax=\"{top}\"/><crs>{crs}</crs><LayerSet>"
        )?;
        layers.into_iter().try_for_each(|name| write!(self.xml, "<Layer>spanwright_{name}</Layer>"))?;
        self.xml.push_str("</LayerSet><LayerStyles>");
        Ok(map)
    }

    fn map(&mut self, frame: Frame, extent: Rect, layers: &Shown, follows_atlas: bool) -> Result<u32, fmt::Error> {
        let map = self.open_map(frame, extent, layers.iter().map(|entry| entry.0.name))?;
        for &(layer, text) in layers {
            write!(self.xml, "<LayerStyle layerid=\"spanwright_{}\">", layer.name)?;
            let label = text.map(|text| Label { text, within_scale: u32::MAX });
            let own = layer.style.on_a_sheet().filter(|_| follows_atlas);
            write_other_style(self.xml, layer, own.as_ref().unwrap_or(&layer.style), label.as_ref())?;
            self.xml.push_str("</LayerStyle>");
        }
        writeln!(
            self.xml,
            "</LayerStyles><AtlasMap atlasDriven=\"{}\" scalingMode=\"0\"/></LayoutItem>",
            u8::from(follows_atlas)
        )?;
        Ok(map)
    }

    /// The grid alone, with this sheet filled. A town's trenches on every page would make the PDF huge.
    fn small_key(&mut self, frame: Frame, all: Rect) -> fmt::Result {
        self.open_map(frame, fitted(all, frame[2], frame[3]), ["sheets"].into_iter())?;
        let is_numbered = u8::from(self.sheets.layer.features.len() <= MOST_NUMBERED);
        write!(
            self.xml,
            "<LayerStyle layerid=\"spanwright_sheets\"><qgis version=\"{VERSION}\" labelsEnabled=\"{is_numbered}\">\
             <renderer-v2 type=\"RuleRenderer\"><rules key=\"rules\"><rule key=\"this\" symbol=\"0\" filter=\"$id = @atlas_featureid\"/>\
             <rule key=\"others\" symbol=\"1\" filter=\"ELSE\"/></rules><symbols>"
        )?;
        for (index, colour) in ["230,159,0", "240,240,236"].into_iter().enumerate() {
            write!(
                self.xml,
                "<symbol name=\"{index}\" type=\"fill\" alpha=\"1\"><layer class=\"SimpleFill\" enabled=\"1\"><Option type=\"Map\">\
                 <Option name=\"color\" type=\"QString\" value=\"{colour},255\"/><Option name=\"outline_width\" type=\"QString\" value=\"0.1\"/>\
                 <Option name=\"outline_color\" type=\"QString\" value=\"138,145,155,255\"/></Option></layer></symbol>"
            )?;
        }
        writeln!(
            self.xml,
            "</symbols></renderer-v2><labeling type=\"simple\"><settings><text-style fieldName=\"id\" fontSize=\"5\" fontWeight=\"-1\" \
             namedStyle=\"Regular\" fontSizeUnit=\"Point\"/><placement placement=\"1\" quadOffset=\"4\"/><rendering drawLabels=\"1\"/></settings>\
             </labeling></qgis></LayerStyle></LayerStyles></LayoutItem>"
        )
    }

    fn legend(&mut self, frame: Frame, map: u32, layers: &Shown) -> fmt::Result {
        // Built items and changes can double the entries, which must still fit above the scale bar.
        let is_revised = |layer: &Placed| layer.name == "changes" || layer.style.has_built();
        let entries: usize = layers.iter().map(|(layer, _)| layer.style.classes.len()).sum();
        let room = MARGIN_MM + map_mm(self.shown)[1] - TITLE_BLOCK_MM - SCALE_BAR_MM - frame[1];
        let is_tight = layers.iter().any(|(layer, _)| is_revised(layer)) && entries as f64 * ENTRY_MM > room;
        let (points, symbol_mm, gap_mm) = if is_tight { (6, 1.8, 0.4) } else { (8, 2.6, 1.0) };
        let attributes = format!(
            "map_uuid=\"{}\" legendFilterByMap=\"1\" resizeToContents=\"1\" symbolWidth=\"7\" symbolHeight=\"{symbol_mm}\" boxSpace=\"0\" title=\"\"",
            uuid(map)
        );
        self.item(LEGEND, frame, &attributes)?;
        write!(
            self.xml,
            "<styles><style name=\"symbol\" marginTop=\"{gap_mm}\"/><style name=\"symbolLabel\" marginTop=\"{gap_mm}\" marginLeft=\"2\">\
             <styleFont description=\"{}\" style=\"\"/></style></styles><layer-tree-group>",
            font(points, false)
        )?;
        for (layer, _) in layers.iter().filter(|(layer, _)| !layer.is_backdrop() || layer.shape != Shape::Point) {
            write!(
                self.xml,
                "<layer-tree-layer id=\"spanwright_{0}\" name=\"{0}\" checked=\"Qt::Checked\"><customproperties>\
                 <property key=\"legend/title-style\" value=\"hidden\"/></customproperties></layer-tree-layer>",
                layer.name
            )?;
        }
        self.xml.write_str("</layer-tree-group></LayoutItem>\n")
    }

    fn title_block(&mut self, map: u32, metres_a_mm: f64, words: &str) -> fmt::Result {
        let [width, height] = map_mm(self.shown);
        let (left, side, top) = (MARGIN_MM + width + GAP_MM, PANEL_MM - GAP_MM, MARGIN_MM + height - TITLE_BLOCK_MM);
        // The title is read from the layer, as QGIS would run any expression in a label's own text.
        let title = "[% attribute(get_feature('spanwright_sheets', 'id', 1), 'title') %]";
        let letters = Row::all(self.sheets.layer).next().map_or(0, |row| row.text("title").chars().count());
        let points = [(40, 11), (80, 8)].into_iter().find(|&(most, _)| letters <= most).map_or(6, |fit| fit.1);
        self.label([left, top, side, 14.0], title, &font(points, true))?;
        let crs =
            self.sheets.layer.crs.as_ref().filter(|crs| crs.authority().is_some()).map(|crs| format!(", in {crs}"));
        let crs = crs.unwrap_or_default().replace(['[', '%'], "");
        let made = format!("Spanwright {}, [% format_date(now(), 'yyyy-MM-dd') %]", env!("CARGO_PKG_VERSION"));
        let words = format!("{words}\nNorth is up{crs}\nA design to survey before digging\n{made}");
        self.label([left, top + 14.0, side, TITLE_BLOCK_MM - 14.0], &words, &font(8, false))?;
        if let Some(credit) = &self.shown.credit {
            let words = format!("Map data {}", credit.replace('[', "("));
            self.label([MARGIN_MM, MARGIN_MM + height - CREDIT_MM, width, CREDIT_MM], &words, &font(5, false))?;
        }

        // With no unit, QGIS takes the map's metres as they are. It cannot measure a local grid on the ellipsoid.
        let (name, unit_m) = (self.shown.length_unit(), self.shown.length(1.0).recip());
        let step = round_step(self.shown.length(metres_a_mm) * 24.0) * unit_m;
        let attributes = format!(
            "mapUuid=\"{}\" style=\"Single Box\" unitType=\"&lt;unknown&gt;\" unitLabel=\"{name}\" numSegments=\"2\" numSegmentsLeft=\"0\" \
             numUnitsPerSegment=\"{step}\" numMapUnitsPerScaleBarUnit=\"{unit_m}\" height=\"1.5\" labelBarSpace=\"1\" boxContentSpace=\"1\"",
            uuid(map)
        );
        self.item(SCALE_BAR, [left, top - SCALE_BAR_MM, side, 9.0], &attributes)?;
        self.xml.write_str("<text-style fontSize=\"7\" fontSizeUnit=\"Point\" fontWeight=\"-1\" namedStyle=\"Regular\"/></LayoutItem>\n")
    }

    fn label(&mut self, frame: Frame, text: &str, font: &str) -> fmt::Result {
        let text = Escaped(text).to_string().replace('\n', "&#10;");
        let attributes =
            format!("frame=\"true\" labelText=\"{text}\" marginX=\"2\" marginY=\"1\" halign=\"1\" valign=\"128\"");
        self.item(LABEL, frame, &attributes)?;
        writeln!(self.xml, "<LabelFont description=\"{font}\" style=\"\"/></LayoutItem>")
    }
}

fn uuid(item: u32) -> String {
    format!("{{00000000-0000-4000-8000-{item:012}}}")
}

/// In the form of Qt 5, which Qt 6 reads too.
fn font(points: u32, is_bold: bool) -> String {
    format!("Sans Serif,{points},-1,5,{},0,0,0,0,0", if is_bold { 75 } else { 50 })
}

/// The smallest extent in a frame's proportions that shows `bounds` with a margin.
fn fitted(bounds: Rect, width: f64, height: f64) -> Rect {
    let scale = 1.06 * (bounds.width() / width).max(bounds.height() / height);
    let half = coord! { x: width, y: height } * (scale / 2.0);
    Rect::new(bounds.center() - half, bounds.center() + half)
}
