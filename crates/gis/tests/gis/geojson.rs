use serde_json::json;
use spanwright_gis::Role;

use crate::folder::{Folder, assert_says, column, coordinates, crs_of, utf16};

const POINT: &str = r#"{"type":"Feature","properties":{"name":"é"},"geometry":{"type":"Point","coordinates":[100,0]}}"#;

fn collection(members: &str, features: &[&str]) -> String {
    format!(r#"{{"type":"FeatureCollection",{members}"features":[{}]}}"#, features.join(","))
}

#[test]
fn every_feature_of_a_sequence_is_read() {
    let pretty = POINT.replace(',', ",\n  ");
    for (name, text) in [
        ("a.seq", [POINT; 3].join("\n")),
        ("a.geojsonl", [POINT; 3].join("\r\n\r\n") + "\r\n"),
        ("a.geojsons", format!("\u{1e}{pretty}\n").repeat(3)),
    ] {
        assert_eq!(column(&Folder::with(name, text).read(name), "name"), json!(["é", "é", "é"]), "{name}");
    }
}

#[test]
fn marks_and_utf16_are_understood() {
    let marked = format!("\u{feff}{POINT}");
    for bytes in [marked.clone().into_bytes(), utf16(&marked, u16::to_le_bytes), utf16(POINT, u16::to_be_bytes)] {
        let layer = Folder::with("a.json", bytes).read("a.json");
        assert_eq!((coordinates(&layer), column(&layer, "name")), (json!([[100.0, 0.0]]), json!(["é"])));
    }
}

#[test]
fn a_bare_geometry_is_a_feature() {
    let layer = Folder::with("a.json", r#"{"type":"Point","coordinates":[100,0]}"#).read("a.json");
    assert_eq!((coordinates(&layer), crs_of(&layer)), (json!([[100.0, 0.0]]), "EPSG:4326".to_owned()));
}

#[test]
fn the_old_crs_member_counts() {
    let metres = POINT.replace("100,0", "500000,6700000");
    for member in [
        r#"{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::3067"}}"#,
        r#"{"type":"EPSG","properties":{"code":3067}}"#,
    ] {
        let text = collection(&format!("\"crs\":{member},"), &[&metres]);
        assert_eq!(crs_of(&Folder::with("a.geojson", text).read("a.geojson")), "EPSG:3067");
    }
    Folder::with("a.geojson", collection("", &[&metres])).refuses(
        "a.geojson",
        Role::Points,
        &["Name its coordinate system"],
    );
}

#[test]
fn a_faulty_feature_spoils_no_other_and_keeps_its_attributes() {
    let faulty = ["[100]", "[]", "\"here\"", "[100,null]"].map(|position| POINT.replace("[100,0]", position));
    let features = [&faulty[0], &faulty[1], &faulty[2], &faulty[3], "null", POINT];
    let layer = Folder::with("a.geojson", collection("", &features)).read("a.geojson");
    assert_eq!(coordinates(&layer), json!([null, null, null, null, null, [100.0, 0.0]]));
    assert_eq!(column(&layer, "name"), json!(["é", "é", "é", "é", null, "é"]));
    assert!(layer.features[..5].iter().all(|feature| feature.fault.is_some()));
}

#[test]
fn a_column_takes_the_type_that_holds_all_its_values() {
    let features =
        [r#""a":1,"b":1"#, r#""a":2.5,"b":"007","c":[1]"#].map(|values| POINT.replace(r#""name":"é""#, values));
    let layer = Folder::with("a.geojson", collection("", &[&features[0], &features[1]])).read("a.geojson");
    let columns = ["a", "b", "c"].map(|name| column(&layer, name));
    assert_eq!(columns, [json!([1.0, 2.5]), json!(["1", "007"]), json!([null, "[1]"])]);
}

#[test]
fn an_outline_that_crosses_itself_is_used_and_reported() {
    let bow_tie = r#"{"type":"Polygon","coordinates":[[[0,0],[2,2],[2,0],[0,2],[0,0]]]}"#;
    let layer = Folder::with("a.geojson", bow_tie).read_as("a.geojson", Role::Buildings).unwrap();
    assert_eq!(layer.features[0].position(), Some((1.0, 1.0).into()));
    assert_says(layer.features[0].fault.as_ref().unwrap(), &["crosses itself"]);
}

#[test]
fn broken_files_are_refused_with_the_cause() {
    let whole = collection("", &[POINT, POINT]);
    for (text, cause) in [
        (&whole[..whole.len() - 20], "truncated"),
        (&whole.replace("},{", "}\n{"), "line 2"),
        (r#"{"name":"a package"}"#, "not GeoJSON"),
        ("", "empty"),
    ] {
        Folder::with("a.geojson", text).refuses("a.geojson", Role::Any, &[cause]);
    }
    Folder::new().refuses("a.geojson", Role::Any, &["no such file"]);
}

#[test]
fn a_bare_list_of_features_and_pythons_nan_are_read() {
    let feature = POINT.replace(r#""name":"é""#, r#""name":"\"NaN","a":NaN,"b":-Infinity,"c":-1"#);
    let layer = Folder::with("a.json", format!("[{feature}]")).read("a.json");
    assert_eq!(json!(layer.features[0].values), json!(["\"NaN", null, null, -1]));
}
