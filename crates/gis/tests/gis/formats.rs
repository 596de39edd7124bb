//! The formats that GDAL reads for us.

use geo::{Distance, Euclidean, Length};
use serde_json::json;
use spanwright_gis::{Crs, Role, Shape};

use crate::folder::{Folder, column, utf16};

const ROAD: &str = "LINESTRING (500000 6700000,500300 6700400)";

#[test]
fn a_road_is_the_same_in_every_format() {
    for (file, options) in [
        ("a.gpkg", ""),
        ("a.fgb", ""),
        ("a.gml", ""),
        // This CRS has its northing first, and GML 3.2 keeps to that.
        ("north.gml", "-t_srs EPSG:3879"),
        ("latitude.gml", "-t_srs EPSG:4326"),
        ("a.kml", ""),
        ("a.kmz", "-f LIBKML"),
        ("a.tab", ""),
        ("a.mif", "-lco ENCODING=CP1252"),
        ("a.gdb", "-f OpenFileGDB"),
        ("a.sqlite", ""),
        ("a.gpx", "-t_srs EPSG:4326"),
    ] {
        let folder = Folder::new();
        folder.save("given.gpkg", "-a_srs EPSG:3067 -nlt LINESTRING", &[ROAD]);
        folder.ogr2ogr(&format!("{file} given.gpkg {options}"));
        let before = folder.names();
        let mut layer = folder.read_as(file, Role::Roads).unwrap();
        layer.reproject(&Crs::parse("EPSG:3067").unwrap()).unwrap();
        let line = layer.features[0].lines()[0];
        assert!(Euclidean.distance(line.0[1], geo::coord! { x: 500_300.0, y: 6_700_400.0 }) < 0.05, "{file}: {line:?}");
        assert_eq!(column(&layer, "name"), json!(["Pääkatu"]), "{file}");
        assert_eq!(layer.find_column("tessellate").or(layer.find_column("timestamp")), None, "{file}");
        assert_eq!(folder.names(), before, "reading {file} left something behind");
    }
}

#[test]
fn xml_is_read_in_the_encoding_that_it_states() {
    for file in ["a.gml", "a.kml", "a.gpx"] {
        let folder = Folder::new();
        folder.save(file, "-a_srs EPSG:4326 -nlt POINT", &["POINT (25 60)"]);
        let text = folder.text(file);
        let stated = format!("<?xml version='1.0' encoding='windows-1252'?>{}", text.split_once("?>").unwrap().1);
        let western = |text: &str| encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
        for bytes in [utf16(&format!("\u{feff}{text}"), u16::to_le_bytes), western(&stated)] {
            folder.write(file, bytes);
            assert_eq!(column(&folder.read_as(file, Role::Points).unwrap(), "name"), json!(["Pääkatu"]), "{file}");
        }
        Folder::with(file, western(&text)).refuses(file, Role::Any, &["line"]);
    }
}

#[test]
fn a_drawing_needs_a_crs_and_its_closed_lines_are_buildings() {
    let folder = Folder::new();
    folder.save("a.dxf", "", &["LINESTRING (0 0,10 0,10 10,0 10,0 0)"]);
    folder.refuses("a.dxf", Role::Buildings, &["Name its coordinate system"]);
    let layer = folder.read_as("a.dxf|crs=local", Role::Buildings).unwrap();
    assert_eq!((layer.shape, layer.features[0].position()), (Shape::Polygon, Some((5.0, 5.0).into())));
}

#[test]
fn a_cad_layer_can_be_picked_and_is_no_bridge() {
    let folder = Folder::with("a.csv", "WKT,Layer\n\"LINESTRING (0 0,9 0)\",ROADS\n\"LINESTRING (0 5,9 5)\",1\n");
    folder.ogr2ogr("a.dxf a.csv");
    let all = folder.read("a.dxf|crs=local");
    assert!(all.notes[0].contains("1, ROADS") && all.find_column("layer").is_none());
    assert_eq!(column(&folder.read("a.dxf|crs=local|layer=roads"), "cad_layer"), json!(["ROADS"]));
    folder.refuses("a.dxf|layer=raods", Role::Roads, &["Did you mean \"ROADS\""]);
}

#[test]
fn curves_become_lines_and_collections_give_up_theirs() {
    let folder = Folder::new();
    let mixed = "GEOMETRYCOLLECTION (POINT (1 1),LINESTRING (0 0,30 40))";
    folder.save("a.gpkg", "-a_srs EPSG:3067", &["CIRCULARSTRING (0 0,100 100,200 0)", mixed, "POINT (5 5)"]);
    let layer = folder.read_as("a.gpkg", Role::Roads).unwrap();
    let length = |feature: usize| Euclidean.length(layer.features[feature].lines()[0]);
    assert!((length(0) - 100.0 * std::f64::consts::PI).abs() < 0.1);
    assert_eq!((length(1), layer.features.len(), layer.shape), (50.0, 3, Shape::Mixed));
}

#[test]
fn several_points_in_one_site_are_reported() {
    let folder = Folder::new();
    folder.save("a.gpkg", "-a_srs EPSG:3067", &["MULTIPOINT ((0 0),(40 0))", "MULTIPOINT ((5 5))"]);
    let layer = folder.read_as("a.gpkg", Role::Points).unwrap();
    assert!(layer.features[0].fault.as_ref().unwrap().contains("2 points count as one site"));
    assert_eq!((&layer.features[1].fault, layer.features[1].position()), (&None, Some((5.0, 5.0).into())));
}

#[test]
fn each_role_finds_its_layer_in_a_geopackage() {
    let folder = Folder::new();
    folder.save("a.gpkg", "-a_srs EPSG:3067 -nln tiet -nlt LINESTRING", &[ROAD]);
    folder.save("a.gpkg", "-a_srs EPSG:3067 -nln talot -nlt POINT -update", &["POINT (500000 6700000)"]);
    assert_eq!(folder.read_as("a.gpkg", Role::Roads).unwrap().name, "tiet");
    assert_eq!(folder.read_as("a.gpkg", Role::Buildings).unwrap().name, "talot");
    folder.refuses("a.gpkg|layername=talot", Role::Roads, &["it has points", "exchanged"]);
    folder.refuses("a.gpkg|layer=tiet", Role::Buildings, &["it has lines", "exchanged"]);
}

#[test]
fn a_cut_file_is_refused_in_every_format() {
    let folder = Folder::new();
    folder.save("a.gpkg", "-a_srs EPSG:3067", &[ROAD; 400]);
    for file in ["a.fgb", "a.gml", "a.kml", "a.dxf"] {
        folder.ogr2ogr(&format!("{file} a.gpkg"));
    }
    folder.write("a.osm.pbf", include_bytes!("../../../../fixtures/kotka/town.osm.pbf"));
    for file in ["a.gpkg", "a.fgb", "a.gml", "a.kml", "a.dxf", "a.osm.pbf"] {
        let whole = folder.bytes(file);
        folder.write(file, &whole[..whole.len() * 4 / 5]);
        folder.refuses(file, Role::Roads, &["damaged"]);
    }
}

#[test]
fn openstreetmap_gives_roads_and_buildings() {
    let osm = r#"<osm version="0.6">
        <node id="3" lat="60" lon="25"/><node id="2" lat="60" lon="25.001"/><node id="1" lat="60.001" lon="25"/>
        <way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="service"/></way>
        <way id="2"><nd ref="1"/><nd ref="3"/><tag k="waterway" v="ditch"/></way>
        <way id="3"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="1"/>
            <tag k="building" v="yes"/><tag k="building:flats" v="4"/></way></osm>"#;
    let folder = Folder::with("a.osm", osm);
    assert_eq!(column(&folder.read_as("a.osm", Role::Roads).unwrap(), "highway"), json!(["service"]));
    let buildings = folder.read_as("a.osm", Role::Buildings).unwrap();
    assert_eq!((column(&buildings, "building:flats"), column(&buildings, "osm_id")), (json!(["4"]), json!(["3"])));
}
