//! KML's folders.

use serde_json::json;
use spanwright_gis::Role;

use crate::folder::{Folder, column};

fn point(name: &str) -> String {
    format!("<Placemark><name>{name}</name><Point><coordinates>10,50</coordinates></Point></Placemark>")
}

fn folder(name: &str, content: &[&str]) -> String {
    format!("<Folder><name>{name}</name>{}</Folder>", content.concat())
}

fn saved(content: &[&str]) -> Folder {
    let text = format!(
        "<kml xmlns='http://www.opengis.net/kml/2.2'><Document><name>plan</name>{}</Document></kml>",
        content.concat()
    );
    let saved = Folder::with("a.kml", text);
    saved.zip("a.kmz", &[("doc.kml", "a.kml")]);
    saved
}

const ROAD: &str = "<Placemark><LineString><coordinates>10,50 10.01,50</coordinates></LineString></Placemark>";

#[test]
fn a_folder_includes_its_subfolders_and_its_namesakes() {
    let north = folder("North", &[ROAD, &folder("A &amp; B", &[&point("a"), &folder("Later", &[&point("b")])])]);
    let south = folder("South", &[&folder("<![CDATA[A & B]]>", &[&point("c")])]);
    let saved = saved(&[&north, &south]);
    for file in ["a.kml", "a.kmz"] {
        let names = |layer: &str| column(&saved.read(&format!("{file}|layer={layer}")), "name");
        assert_eq!(names("a & b"), json!(["a", "b", "c"]));
        assert_eq!((names("A & B (#2)"), names("Later")), (json!(["c"]), json!(["b"])));
        assert_eq!(saved.read_as(file, Role::Roads).unwrap().name, "North");
    }
}

#[test]
fn the_outermost_folder_of_the_right_shape_is_picked() {
    let homes = folder("Talot", &[&folder("1", &[&point("a")]), &folder("2", &[&point("b")])]);
    let saved = saved(&[&folder("Plan", &[&folder("Tiet", &[ROAD]), &homes])]);
    assert_eq!(column(&saved.read_as("a.kml", Role::Buildings).unwrap(), "name"), json!(["a", "b"]));
    assert_eq!(saved.read_as("a.kml", Role::Roads).unwrap().features.len(), 1);
}

#[test]
fn subfolders_keep_the_attributes_of_their_own_schemas() {
    let schema = |id: &str| format!("<Schema name='{id}' id='{id}'><SimpleField name='{id}' type='int'/></Schema>");
    let row = |id: &str| {
        let data = format!("<SchemaData schemaUrl='#{id}'><SimpleData name='{id}'>7</SimpleData></SchemaData>");
        folder(id, &[&point(id).replace("<Point>", &format!("<ExtendedData>{data}</ExtendedData><Point>"))])
    };
    let layer =
        saved(&[&schema("homes"), &schema("flats"), &folder("All", &[&row("homes"), &row("flats")])]).read("a.kml");
    assert_eq!((column(&layer, "homes"), column(&layer, "flats")), (json!([7, null]), json!([null, 7])));
}

#[test]
fn a_folder_too_large_for_one_copy_keeps_its_order_and_its_late_columns() {
    let padded =
        |number: usize| point(&number.to_string()).replace("<Point>", &format!("{}<Point>", " ".repeat(9_000)));
    let data = "<ExtendedData><Data name='homes'><value>4</value></Data></ExtendedData><Point>";
    let all = (0..500).map(padded).collect::<String>() + &point("500").replace("<Point>", data);
    let layer = saved(&[&folder("All", &[&all])]).read("a.kml");
    assert_eq!(column(&layer, "name"), (0..=500).map(|number| number.to_string()).collect::<serde_json::Value>());
    let homes = column(&layer, "homes");
    assert_eq!((&homes[0], &homes[500]), (&json!(null), &json!("4")));
}
