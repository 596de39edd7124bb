//! Extracts as editors, Overpass and clipping tools leave them.

use std::fmt::Write;

use geo::Rect;
use serde_json::json;
use spanwright_gis::{ReadOptions, Role, Source, read, read_osm_barriers};

use crate::folder::{Folder, assert_says, column, coordinates};

const NODES: &str =
    r#"<node id="1" lat="60" lon="25"/><node id="2" lat="60" lon="25.5"/><node id="-3" lat="61" lon="25"/>"#;

fn way(id: i32, attributes: &str, nodes: &[i32]) -> String {
    let nodes = nodes.iter().map(|node| format!("<nd ref='{node}'/>")).collect::<Vec<_>>().concat();
    format!("<way id='{id}' {attributes}>{nodes}<tag k='highway' v='service'/></way>")
}

fn extract(content: &[&str]) -> Folder {
    Folder::with("a.osm", format!("\u{feff}<?xml version='1.0'?>\n<osm version='0.6'>{}</osm>", content.concat()))
}

#[test]
fn deleted_objects_are_ignored() {
    let address = "<node id='9' action='delete' lat='60' lon='25'><tag k='addr:housenumber' v='1'/></node>";
    let (deleted, hidden) = (way(1, "action='delete'", &[1, 2]), way(3, "visible='false'", &[2, -3]));
    let folder = extract(&[NODES, address, &deleted, &way(-2, "action='modify'", &[1, -3]), &hidden]);
    let roads = folder.read_as("a.osm", Role::Roads).unwrap();
    assert_eq!((coordinates(&roads), roads.notes), (json!([[[25.0, 60.0], [25.0, 61.0]]]), vec![]));
    assert!(folder.read_as("a.osm", Role::Addresses).unwrap().features.is_empty());
}

#[test]
fn overpass_may_put_nodes_last_or_inside_their_ways() {
    let inline =
        "<way id='1'><nd ref='1' lat='60' lon='25'/><nd ref='2' lat='60' lon='25.5'/><tag k='highway' v='path'/></way>";
    for content in [&[&way(1, "", &[1, 2]), NODES][..], &[inline]] {
        let roads = extract(content).read_as("a.osm", Role::Roads).unwrap();
        assert_eq!((coordinates(&roads), roads.notes), (json!([[[25.0, 60.0], [25.5, 60.0]]]), vec![]));
    }
}

#[test]
fn missing_nodes_and_timeouts_are_reported() {
    let folder = extract(&[NODES, &way(1, "", &[1, 2]), &way(2, "", &[1, 77, 2]), &way(3, "", &[1, 78])]);
    let roads = folder.read_as("a.osm", Role::Roads).unwrap();
    assert_eq!(roads.features[0].fault, None);
    assert_says(roads.features[1].fault.as_ref().unwrap(), &["way 2 lacks 1 of its 3 nodes"]);
    assert_says(&roads.notes[0], &["missing from 2 of its ways, of which 1 could not be drawn"]);
    extract(&[NODES, "<remark> runtime error: Query timed out </remark>"]).refuses(
        "a.osm",
        Role::Roads,
        &["timed out"],
    );
}

#[test]
fn missing_nodes_are_found_in_a_pbf_too() {
    let folder = Folder::with("a.osm.pbf", include_bytes!("../../../../fixtures/kotka/town.osm.pbf"));
    // As counted with pyosmium.
    for (role, ways) in [(Role::Roads, 55), (Role::Buildings, 48)] {
        assert_says(
            &folder.read_as("a.osm.pbf", role).unwrap().notes[0],
            &[&format!("missing from {ways} of its ways")],
        );
    }
}

#[test]
fn of_a_region_only_the_window_is_kept_with_its_rows() {
    let mut nodes = String::new();
    for id in 1..=20_010 {
        let lon = if id % 10_000 == 5 { 25.0 } else { 26.0 };
        write!(nodes, "<node id='{id}' lat='60' lon='{lon}'><tag k='addr:housenumber' v='{id}'/></node>").unwrap();
    }
    let (folder, mut options) = (extract(&[&nodes]), ReadOptions::default());
    options.window = Some(Rect::new((24.9, 59.9), (25.1, 60.1)));
    let layer = read(&Source::new(folder.path("a.osm")), Role::Addresses, &options).unwrap();
    assert_eq!(column(&layer, "addr:housenumber"), json!(["5", "10005", "20005"]));
    assert_eq!([0, 1, 2, 3].map(|index| layer.row(index)), [5, 10_005, 20_005, 20_011]);
    assert_says(&layer.notes[0], &["20007 features lie far outside"]);
}

#[test]
fn a_closed_way_is_military_land_or_a_reservoir() {
    let ring = "<nd ref='1'/><nd ref='2'/><nd ref='-3'/><nd ref='1'/>";
    let land = |id: u32, landuse: &str| format!("<way id='{id}'>{ring}<tag k='landuse' v='{landuse}'/></way>");
    let folder =
        extract(&[NODES, &way(1, "", &[1, 2]), &land(2, "military"), &land(3, "grass"), &land(4, "reservoir")]);
    let layers = read_osm_barriers(&Source::new(folder.path("a.osm")), &ReadOptions::default()).unwrap();
    assert_eq!(column(&layers[1], "landuse"), json!(["military", "reservoir"]));
}
