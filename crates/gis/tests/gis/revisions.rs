//! The pack of a PON that is partly built and has a change order. It is small enough to be worked by hand.

use geo::{Geometry, LineString, Point};
use serde_json::{Value as Json, json};
use spanwright_gis::ColumnKind::{Integer, Real, Text};
use spanwright_gis::{Crs, Details, Document, Layer, OUTPUT_FORMATS, Presentation, Shape, Value};

use crate::folder::{Folder, assert_says, column};
use crate::sample::save;

const AWKWARD: &str = "=1+1 <script>[% 6*7 %]";

/// A header and rows, with cells between `|`. The column `at` has points, in metres from a corner in Finland.
fn layer(name: &str, shape: Shape, text: &str) -> Layer {
    let mut lines = text.lines().map(|line| line.split('|').map(str::trim).collect::<Vec<_>>());
    let (names, rows) = (lines.next().unwrap(), lines.collect::<Vec<_>>());
    let first = usize::from(shape != Shape::Table);
    let kind = |at: usize| match rows.iter().map(|row| row[at]).find(|cell| !cell.is_empty()) {
        Some(cell) if name != "revision" && cell.parse::<i64>().is_ok() => Integer,
        Some(cell) if name != "revision" && cell.parse::<f64>().is_ok() => Real,
        _ => Text,
    };
    let columns: Vec<_> = (first..names.len()).map(|at| (names[at], kind(at))).collect();
    let mut layer = Layer::new(name, shape, Crs::parse("EPSG:3067").ok().filter(|_| first == 1), &columns);
    for row in rows {
        let geometry = (first == 1).then(|| {
            let numbers: Vec<f64> = row[0].split([' ', ',']).map(|number| number.parse().unwrap()).collect();
            let line: LineString = numbers.chunks(2).map(|at| (320_000.0 + at[0], 6_700_000.0 + at[1])).collect();
            if shape == Shape::Point { Geometry::from(Point(line.0[0])) } else { line.into() }
        });
        let value = |(cell, (_, kind)): (&&str, &(&str, _))| match kind {
            _ if cell.is_empty() => Value::Null,
            Integer => Value::Integer(cell.parse().unwrap()),
            Real => Value::Real(cell.parse().unwrap()),
            _ => (*cell).into(),
        };
        layer.push(geometry, row[first..].iter().zip(&columns).map(value).collect());
    }
    layer
}

const JOINTS: &str = "node|from_kind|from_id|from_port|to_kind|to_id|to_port|joint|loss_db|state";

/// A cabinet at the hub feeds a built terminal, and through a new closure a new one. Building 3 is new on the built
/// terminal, and takes a fibre below that of building 1.
fn layers() -> Vec<Layer> {
    let points = |name, text: &str| layer(name, Shape::Point, text);
    let lines = |name, text: &str| layer(name, Shape::Line, text);
    let table = |name, text: &str| layer(name, Shape::Table, text);
    vec![
        points("hubs", "at|id|node|hub_label\n0 0|1|1|H4"),
        lines(
            "trenches",
            "at|id|from_node|to_node|kind|length_m|fibres|state|built_tubes
            0 0,100 0|1|1|2|new|100.0|3|built|4
            100 0,160 0|2|2|3|aerial|60.0|1|new|",
        ),
        lines(
            "drops",
            "at|premise|node|length_m|state|built_homes
            100 0,100 10|1|2|10.0|built|1
            160 0,160 10|2|3|10.0|new|0
            100 0,100 -10|3|2|10.0|new|0",
        ),
        points(
            "premises",
            "at|id|demand|status|cabinet|terminal
            100 10|1|1|connected|1|1
            160 10|2|1|connected|1|2
            100 -10|3|1|connected|1|1",
        ),
        points("cabinets", "at|id|node|demand|capacity|splitters|split|label|state\n0 0|1|1|3|48|1|4|H4-C01|built"),
        points("closures", "at|id|node|mount|label|state\n100 0|1|2|chamber|H4-C01-J01|new"),
        points(
            "terminals",
            "at|id|node|cabinet|ports|used|splitters|mount|label|state
            100 0|1|2|1|4|2|0|chamber|H4-C01-T001|built
            160 0|2|3|1|4|1|0|pole|H4-C01-T002|new",
        ),
        lines(
            "cables",
            "at|id|tier|size|used|length_m|laid_m|label|from_node|to_node|cabinet|state
            0 0,100 0|1|distribution|4|3|100.0|110.0|D1|1|2|1|built
            100 0,160 0|2|distribution|2|1|60.0|66.0|D2|2|3|1|new",
        ),
        table("splitters", "id|node|outputs|label|state\n1|1|4|H4-C01-S1|built"),
        table(
            "connections",
            &format!(
                "{JOINTS}
                1|hub|1|1|splitter|1|1|connector|7.0|built
                1|splitter|1|1|cable|1|2|splice|7.1|built
                2|cable|1|2|premise|1|1|splice|8.1|built
                1|splitter|1|2|cable|1|3|splice|7.1|new
                2|cable|1|3|cable|2|1|splice|7.3|new
                3|cable|2|1|premise|2|1|splice|8.2|new
                1|splitter|1|3|cable|1|1|splice|7.1|new
                2|cable|1|1|premise|3|1|splice|8.3|new"
            ),
        ),
        table("spare_connections", &format!("{JOINTS}\n1|splitter|1|4|cable|1|4|splice|7.1|built")),
        table("bom", "category|item|cost\ntrench|Aerial span|900.0"),
        table("revision", "name|value\nrevision|3\nlast H4-C|1"),
        points(
            "changes",
            &format!(
                "at|change|layer|label|detail|cost
                160 0|added|terminals|H4-C01-T002|Terminal with 4 ports|250.5
                0 0|altered|cabinets|H4-C01|{AWKWARD}|40.0
                2000 0|removed|trenches|Trench 7|New trench, 20 m|-1000.25"
            ),
        ),
        lines("change_lines", "at|change|layer|label\n1990 0,2010 0|removed|trenches|Trench 7"),
        points("violations", &format!("at|kind|label|message\n160 0|loss|Building 2|{AWKWARD}")),
    ]
}

fn written(layers: Vec<Layer>, names: &[&str]) -> Folder {
    let (folder, document) = (Folder::new(), Document { layers, ..Document::default() });
    for name in names {
        save(&folder, name, &document).unwrap();
    }
    folder
}

/// The rows of a sheet as GDAL reads them, with these columns.
fn sheet(folder: &Folder, name: &str, columns: &[&str]) -> Vec<String> {
    folder.ogr2ogr(&format!(
        "-overwrite --config OGR_XLSX_HEADERS FORCE -lco SEPARATOR=TAB -lco STRING_QUOTING=IF_NEEDED {name}.csv a.xlsx {name}"
    ));
    let text = folder.text(&format!("{name}.csv"));
    let mut rows = text.lines().map(|line| line.split('\t').map(|cell| cell.trim_matches('"')).collect::<Vec<_>>());
    let headings = rows.next().unwrap();
    let place = |name: &&str| headings.iter().position(|heading| heading == name).unwrap_or_else(|| panic!("{text}"));
    let places: Vec<usize> = columns.iter().map(place).collect();
    rows.map(|row| places.iter().map(|&at| row[at]).collect::<Vec<_>>().join("|")).collect()
}

fn edit(layers: &mut [Layer], name: &str, change: impl FnOnce(&mut Layer)) {
    change(layers.iter_mut().find(|layer| layer.name == name).unwrap());
}

fn ofds(folder: &Folder, members: &str, key: &str) -> Json {
    let package: Json = serde_json::from_str(&folder.text("a.ofds.json")).unwrap();
    package["networks"][0][members].as_array().unwrap().iter().map(|member| member[key].clone()).collect()
}

const SPLICE: [&str; 7] = ["Enclosure", "In", "In fibre or port", "Work", "State", "Out", "Out fibre or port"];

#[test]
fn the_splice_sheets_tell_built_from_new_and_mark_what_is_spare() {
    let folder = written(layers(), &["a.xlsx"]);
    let expected = [
        "H4|H4|1|in H4-C01|built|H4-C01-S1|1",
        "H4-C01|H4|1|to splitter|built|H4-C01-S1|1",
        "H4-C01|H4-C01-S1|1|spliced|built|D1|2",
        "H4-C01|H4-C01-S1|2|spliced|new|D1|3",
        "H4-C01|H4-C01-S1|3|spliced|new|D1|1",
        "H4-C01|H4-C01-S1|4|spliced, spare|built|D1|4",
        "H4-C01-J01|D1|1|in H4-C01-T001|new|Building 3|1",
        "H4-C01-J01|D1|2|in H4-C01-T001|built|Building 1|1",
        "H4-C01-J01|D1|3|spliced|new|D2|1",
        "H4-C01-J01|D1|4|stored|||",
        "H4-C01-J01|||stored||D2|2",
    ];
    assert_eq!(sheet(&folder, "splices", &SPLICE), expected);
    let cables = ["D1|built|H4-C01|H4-C01-J01", "D2|new|H4-C01-J01|H4-C01-T002"];
    assert_eq!(sheet(&folder, "cables", &["Cable", "State", "From", "To"]), cables);
    // The built home keeps the first port.
    let drops = ["H4-C01-T001|1|1|built|0", "H4-C01-T001|2|3|new|1", "H4-C01-T002|1|2|new|1"];
    assert_eq!(sheet(&folder, "drops", &["Terminal", "Ports", "Building", "State", "New homes"]), drops);
}

#[test]
fn where_nothing_is_built_no_state_is_shown() {
    let mut layers = layers();
    let cells = layers.iter_mut().flat_map(|layer| &mut layer.features).flat_map(|feature| &mut feature.values);
    cells.filter(|cell| **cell == "built".into()).for_each(|cell| *cell = "new".into());
    let folder = written(layers, &["a.xlsx", "a.html", "a.gpkg"]);
    for name in ["cables", "terminals", "drops", "splices", "terminal_splices", "loss"] {
        folder.ogr2ogr(&format!("{name}.csv a.xlsx {name}"));
        let text = folder.text(&format!("{name}.csv"));
        assert!(text.contains("H4-C01") && !text.contains("State") && !text.contains("New homes"), "{text}");
    }
    assert!(!folder.text("a.html").contains("new ·") && !folder.text("a.qgs").contains("Built"));
}

#[test]
fn the_workbook_and_the_report_have_the_changes_the_violations_and_the_revision() {
    let folder = written(layers(), &["a.xlsx", "a.html"]);
    let workbook = gdal::Dataset::open(folder.path("a.xlsx")).unwrap();
    let names: Vec<String> = workbook.layers().map(|sheet| gdal::vector::LayerAccess::name(&sheet)).collect();
    let expected = "bom Violations Changes cables terminals drops splices terminal_splices loss summary record";
    assert_eq!(names.join(" "), expected);
    let changes = sheet(&folder, "Changes", &["change", "detail", "cost"]);
    assert_eq!(changes[1..], [format!("altered|{AWKWARD}|40"), "removed|New trench, 20 m|-1000.25".to_owned()]);
    assert_eq!(sheet(&folder, "Violations", &["label", "message"]), [format!("Building 2|{AWKWARD}")]);
    assert_eq!(sheet(&folder, "summary", &["name", "value"]), ["Revision|3"]);

    let report = folder.text("a.html");
    let total = ["1", "1", "1", "-709.75"].map(|cell| format!("<td class=\"number\">{cell}</td>")).concat();
    assert_says(&report, &["<dt>Revision</dt><dd>3</dd>", &total, "<td>Trench 7</td>", "<td>Building 2</td>"]);
    assert!(!report.contains("<script"));
}

#[test]
fn what_is_removed_far_away_gets_a_plan_sheet() {
    let sheets = written(layers(), &["a.gpkg"]).read("a.gpkg|layer=sheets");
    let whole = "In all: 1 added, 1 removed, 1 altered; 710 less.";
    let own = ["1 added, 0 removed, 1 altered; 290 more", "0 added, 1 removed, 0 altered; 1,000 less"];
    assert_eq!(column(&sheets, "changes"), json!(own.map(|own| format!("On this sheet: {own}.  {whole}"))));
}

#[test]
fn open_data_tells_what_is_built_from_what_is_planned() {
    let pon = written(layers(), &["a.ofds.json"]);
    let mut routes = layers();
    routes.retain(|layer| layer.name != "connections");
    for folder in [pon, written(routes, &["a.ofds.json"])] {
        assert_eq!(ofds(&folder, "spans", "status"), json!(["operational", "proposed"]));
        assert_eq!(ofds(&folder, "nodes", "status"), json!(["operational", "operational", "proposed"]));
    }
}

#[test]
fn every_format_takes_the_layers_of_a_revision() {
    let names: Vec<String> = OUTPUT_FORMATS.iter().map(|(extension, _)| format!("a.{extension}")).collect();
    let folder = written(layers(), &names.iter().map(String::as_str).collect::<Vec<_>>());
    for source in ["a.gpkg|layer=changes", "a_changes.geojson", "a_changes.shp", "a.kml|layer=changes"] {
        assert_eq!(column(&folder.read(source), "cost"), json!([250.5, 40.0, -1000.25]), "{source}");
    }
    assert_eq!(column(&folder.read("a_trenches.shp"), "built_tube"), json!([4, null]));
    let labels = column(&folder.read("a.dxf|layer=changes_labels|crs=EPSG:3067"), "Text");
    assert_eq!(labels, json!(["H4-C01 altered", "Trench 7 removed"]));
}

#[test]
fn a_card_is_the_same_in_any_coordinate_system() {
    for crs in ["EPSG:3067", "EPSG:4326", "EPSG:3857"] {
        let (mut layers, crs) = (layers(), Crs::parse(crs).unwrap());
        layers.iter_mut().filter(|layer| layer.crs.is_some()).for_each(|layer| layer.reproject(&crs).unwrap());
        let card = |layer, index| Details::of(&layers, layer, index, &Presentation::default());
        let trace: Vec<_> = card("premises", 1).trace.into_iter().map(|step| (step.0, step.2.unwrap())).collect();
        let places = ["H4-C01", "H4-C01", "H4-C01-J01", "H4-C01-T002"].map(String::from);
        assert_eq!(trace, places.into_iter().zip([7.0, 7.1, 7.3, 8.2]).collect::<Vec<_>>());
        assert_eq!(card("trenches", 1).cables, [("D2".to_owned(), 2, 1)]);
        let rows = ["built · 100 m · fibres 1–2 · 2 of 4 ports", "new · 60 m · fibres 1 · 1 of 4 ports"];
        assert_says(&card("cabinets", 0).diagram.unwrap(), &rows);
    }
}

#[test]
fn a_network_that_breaks_rules_loses_no_joint_and_no_cable() {
    let mut layers = layers();
    // The closure and the way to the new terminal are gone, and a fibre is spliced back to feed itself.
    edit(&mut layers, "closures", |closures| closures.features.clear());
    edit(&mut layers, "trenches", |trenches| {
        *trenches = layer(
            "trenches",
            Shape::Line,
            "at|id|from_node|to_node|kind|length_m|state
            0 0,100 0|1|1|2|new|100.0|built
            140 0,160 0|2|4|3|new|20.0|new
            0 0,50 50,100 0|3|1|2|new|141.4|new",
        );
    });
    edit(&mut layers, "connections", |joints| {
        let ring = layer("", Shape::Table, &format!("{JOINTS}\n1|cable|2|1|cable|1|3|splice|7.1|new"));
        joints.features[3] = ring.features[0].clone();
    });
    let folder = written(layers, &["a.xlsx", "a.html", "a.ofds.json"]);
    let lines = [sheet(&folder, "splices", &SPLICE), sheet(&folder, "terminal_splices", &SPLICE)].concat();
    assert!(lines.contains(&"No enclosure|D1|3|spliced|new|D2|1".to_owned()), "{lines:?}");
    assert_eq!(lines.iter().filter(|line| line.contains("|spliced") || line.contains("|to ")).count(), 9);
    assert_eq!(sheet(&folder, "loss", &["Building", "Hub"]), ["1|H4", "3|H4", "2|"]);
    assert_says(&folder.text("a.html"), &["no trench to it", ">H4-C01-T002<"]);
    assert_eq!(ofds(&folder, "spans", "fibreLength"), json!([0.11, 0.066]));
}

#[test]
fn what_cannot_be_read_is_said_to_be_left_out() {
    let mut stray = layers();
    edit(&mut stray, "cables", |cables| cables.features.truncate(1));
    let folder = written(stray, &["a.xlsx", "a.html"]);
    assert_says(&folder.text("a.html"), &["not in the design: 2."]);
    assert_eq!(sheet(&folder, "loss", &["Building", "Expected loss (dB)"]), ["1|8.1", "3|8.3"]);

    let mut partial = layers();
    partial.retain(|layer| layer.name != "cabinets");
    assert_says(&sheet(&written(partial, &["a.xlsx"]), "summary", &["value"])[1], &["left out", "cabinets"]);
}
