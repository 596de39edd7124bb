//! DXF: units, blocks and CAD layers.

use geo::{Area, Coord};
use spanwright_gis::Role;

use crate::folder::{Folder, assert_says, column};

const SQUARE: &str = "90 4 70 1 10 0 20 0 10 10 20 0 10 10 20 10 10 0 20 10";

fn drawing(header: &str, blocks: &str, entities: &str) -> Folder {
    let text = format!(
        "0 SECTION 2 HEADER {header} 0 ENDSEC 0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"
    );
    Folder::with("a.dxf", text.split_whitespace().collect::<Vec<_>>().join("\r\n") + "\r\n")
}

#[test]
fn stated_units_count() {
    let place = |code: u8, at: &str, options: &str| {
        let (x, y) = at.split_once(' ').unwrap();
        let folder = drawing(&format!("9 $INSUNITS 70 {code}"), "", &format!("0 POINT 8 A 10 {x} 20 {y}"));
        folder.write("a.dxf", folder.text("a.dxf").replace('\n', ""));
        let Coord { x, y } = folder.read(&format!("a.dxf|{options}")).features[0].position().unwrap();
        format!("{x:.1} {y:.1}")
    };
    assert_eq!(place(2, "100 1000", "crs=local"), "30.5 304.8");
    assert_eq!(place(4, "100 1000", "crs=local"), "0.1 1.0");
    assert_eq!(place(0, "100 1000", "crs=local"), "100.0 1000.0");
    assert_eq!(place(2, "100 1000", "crs=local|units=m"), "100.0 1000.0");
    assert_eq!(place(2, "1000000 200000", "crs=EPSG:2263"), "1000000.0 200000.0");
    // Millimetres on a national grid, and metres under a template's millimetres.
    assert_eq!(place(4, "500000000 6700000000", "crs=EPSG:3067"), "500000.0 6700000.0");
    assert_eq!(place(4, "500000 6700000", "crs=EPSG:3067"), "500000.0 6700000.0");
    drawing("", "", "0 POINT 8 A 10 1 20 1").refuses("a.dxf|crs=local|units=fot", Role::Any, &["Did you mean \"ft\""]);
}

#[test]
fn a_block_is_its_outline_and_each_role_takes_the_cad_layers_that_suit_it() {
    let block = format!(
        "0 BLOCK 8 0 2 H 10 0 20 0 0 LWPOLYLINE 8 0 {SQUARE} 0 LINE 8 0 10 0 20 0 11 40 21 0 0 POINT 8 0 10 5 20 0 0 ENDBLK"
    );
    let folder = drawing("", &block, "0 INSERT 8 TALOT 2 H 10 50 20 15 0 LINE 8 TIET 10 0 20 0 11 90 21 0");
    let buildings = folder.read_as("a.dxf|crs=local", Role::Buildings).unwrap();
    let areas: Vec<f64> = buildings.features.iter().map(|house| house.polygons()[0].unsigned_area()).collect();
    assert_eq!(areas, [100.0]);
    assert_says(&buildings.notes[0], &["TALOT, TIET", "were read (TALOT)"]);
    assert_eq!(
        column(&folder.read_as("a.dxf|crs=local", Role::Roads).unwrap(), "cad_layer"),
        serde_json::json!(["TIET"])
    );
}
