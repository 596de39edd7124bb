use serde_json::json;
use spanwright_gis::Role;

use crate::folder::{Folder, assert_says, column, coordinates, crs_of};

fn saved(geometries: &[&str]) -> Folder {
    let folder = Folder::new();
    folder.save("a.shp", "-a_srs EPSG:3067", geometries);
    folder
}

/// A Shapefile of one point, whose `.dbf` has these very bytes and names no code page.
fn with_attribute(name: &[u8], value: &[u8]) -> Folder {
    let folder = saved(&["POINT (3 4)"]);
    let mut dbf = vec![b' '; 65 + 1 + 20];
    dbf[..65].fill(0);
    dbf[..12].copy_from_slice(&[3, 95, 1, 1, 1, 0, 0, 0, 65, 0, 21, 0]);
    dbf[32..32 + name.len()].copy_from_slice(name);
    (dbf[43], dbf[48], dbf[64]) = (b'C', 20, b'\r');
    dbf[66..66 + value.len()].copy_from_slice(value);
    folder.write("a.dbf", dbf);
    folder
}

#[test]
fn unmarked_latin1_is_read_with_a_note() {
    let layer = with_attribute(b"name", b"M\xe9xico").read("a.shp");
    assert_eq!(column(&layer, "name"), json!(["México"]));
    assert_says(&layer.notes[0], &["Windows-1252", "encoding="]);
}

#[test]
fn utf8_is_read_with_or_without_a_cpg() {
    let folder = with_attribute("☃".as_bytes(), "ηελλο".as_bytes());
    assert_eq!(column(&folder.read("a.shp"), "☃"), json!(["ηελλο"]));
    folder.write("a.cpg", "UTF-8\r\n");
    assert_eq!(column(&folder.read("a.shp"), "☃"), json!(["ηελλο"]));
}

#[test]
fn a_code_page_is_understood_however_it_is_spelt() {
    let folder = with_attribute(b"name", b"Hn\xecvo\x9aick\xfd h\xe1j");
    assert_eq!(column(&folder.read("a.shp|encoding=cp1250"), "name"), json!(["Hněvošický háj"]));
    for spelling in ["ANSI 1250", "1250", "windows-1250\r\n", "\u{feff}CP1250"] {
        folder.write("a.CPG", spelling);
        assert_eq!(column(&folder.read("a.shp"), "name"), json!(["Hněvošický háj"]), "{spelling}");
    }
    folder.refuses("a.shp|encoding=klingon", Role::Any, &["not a known encoding"]);
}

#[test]
fn a_missing_index_and_crs_leave_the_folder_as_it_was() {
    let folder = with_attribute(b"name", b"\xd1and\xfa");
    folder.remove("a.shx");
    folder.remove("a.prj");
    let layer = folder.read("a.shp");
    assert_eq!((coordinates(&layer), column(&layer, "name")), (json!([[3.0, 4.0]]), json!(["Ñandú"])));
    assert_eq!(layer.crs, None);
    assert_eq!(folder.names(), ["a.dbf", "a.shp"]);
}

#[test]
fn null_shapes_keep_their_places() {
    let layer = saved(&["POINT (1 2)", "", "POINT (5 6)"]).read("a.shp");
    assert_eq!(coordinates(&layer), json!([[1.0, 2.0], null, [5.0, 6.0]]));
    assert_says(layer.features[1].fault.as_ref().unwrap(), &["no geometry"]);
}

#[test]
fn a_line_without_vertices_is_a_fault_and_one_without_length_is_kept() {
    let layer = saved(&["LINESTRING (1 2,3 4)", "LINESTRING EMPTY", "LINESTRING (1 2,1 2)"]).read("a.shp");
    assert_eq!(coordinates(&layer), json!([[[1.0, 2.0], [3.0, 4.0]], null, [[1.0, 2.0], [1.0, 2.0]]]));
}

#[test]
fn an_empty_file_is_read_but_is_no_road_network() {
    let folder = saved(&[]);
    assert!(folder.read("a.shp").features.is_empty());
    folder.refuses("a.shp", Role::Roads, &["no features"]);
}

#[test]
fn parts_stay_apart_whatever_the_dimensions() {
    for wkt in [
        "MULTILINESTRING ((1 2,3 4),(5 6,7 8))",
        "MULTILINESTRING Z ((1 2 9,3 4 9),(5 6 9,7 8 9))",
        "MULTILINESTRING M ((1 2 9,3 4 9),(5 6 9,7 8 9))",
    ] {
        let parts = json!([[[[1.0, 2.0], [3.0, 4.0]], [[5.0, 6.0], [7.0, 8.0]]]]);
        assert_eq!(coordinates(&saved(&[wkt]).read("a.shp")), parts, "{wkt}");
    }
}

#[test]
fn holes_and_heights_are_read() {
    let yard = saved(&["POLYGON ((0 0,0 4,4 4,4 0,0 0),(1 1,3 1,3 3,1 3,1 1))"]).read("a.shp");
    assert_eq!(geo::Area::unsigned_area(yard.features[0].polygons()[0]), 12.0);
    assert_eq!(coordinates(&saved(&["POINT ZM (1 2 3 4)"]).read("a.shp")), json!([[1.0, 2.0, 3.0]]));
}

#[test]
fn metres_without_a_prj_are_not_taken_for_degrees() {
    let folder = saved(&["POINT (1852000 645000)"]);
    folder.remove("a.prj");
    assert_eq!(folder.read("a.shp").crs, None);
    folder.refuses("a.shp", Role::Points, &["cannot be longitude and latitude", "Name its coordinate system"]);
    assert_eq!(crs_of(&folder.read("a.shp|crs=26943")), "EPSG:26943");
}

#[test]
fn parts_are_found_in_any_letter_case() {
    let folder = saved(&["POINT (500000 6700000)"]);
    for (from, to) in [("a.shp", "a.SHP"), ("a.dbf", "A.Dbf"), ("a.prj", "a.PRJ")] {
        std::fs::rename(folder.path(from), folder.path(to)).unwrap();
    }
    let layer = folder.read("a.SHP");
    assert_eq!((crs_of(&layer), column(&layer, "name")), ("EPSG:3067".to_owned(), json!(["Pääkatu"])));
}

#[test]
fn a_cut_file_is_refused() {
    for part in ["a.shp", "a.dbf", "a.shx"] {
        let folder = saved(&["POINT (1 2)", "POINT (3 4)"]);
        let whole = folder.bytes(part);
        folder.write(part, &whole[..whole.len() - 8]);
        folder.refuses("a.shp", Role::Any, &["truncated"]);
    }
}

#[test]
fn a_name_cut_to_ten_letters_is_understood() {
    assert_eq!(column(&with_attribute(b"building_f", b"12").read("a.shp"), "building:flats"), json!(["12"]));
}
