//! Esri's JSON and TopoJSON, against what GDAL makes of the same files.

use geo::{CoordsIter, Geometry};
use serde_json::{Value as Json, json};
use spanwright_gis::{Layer, Role};

use crate::folder::{Folder, column, crs_of};

/// Returns our reading.
fn read_as_gdal_does(content: &Json) -> Layer {
    let folder = Folder::with("a.json", content.to_string());
    folder.ogr2ogr("-nlt GEOMETRY -unsetFid -lco FID=row b.gpkg a.json");
    let (ours, theirs) = (folder.read("a.json"), folder.read("b.gpkg"));
    assert_eq!(ours.columns, theirs.columns);
    assert_eq!(ours.features, theirs.features);
    ours
}

fn esri(kind: &str, geometries: &[Json]) -> Json {
    let field = |name: &str, kind: &str| json!({ "name": name, "type": format!("esriFieldType{kind}") });
    // The ids fall, and GDAL lists the features by them.
    let features = geometries.iter().zip((1..=geometries.len()).rev()).map(|(geometry, id)| {
        json!({ "attributes": { "OBJECTID": id, "width": 3, "street": "Åkerväg", "homes": null }, "geometry": geometry })
    });
    json!({
        "geometryType": format!("esriGeometry{kind}"),
        "spatialReference": { "wkid": 102_100, "latestWkid": 3857 },
        "fields": [field("OBJECTID", "OID"), field("street", "String"), field("width", "Double"), field("homes", "Integer")],
        "features": features.collect::<Vec<_>>(),
    })
}

fn square(low: i32, high: i32) -> Json {
    let [low, high] = [low + 1000, high + 1000];
    json!([[low, low], [low, high], [high, high], [high, low], [low, low]])
}

#[test]
fn esri_points_and_lines() {
    let points = [json!({ "x": 1000.5, "y": 2000 }), json!({ "x": 3000, "y": 4000, "z": 5 }), Json::Null];
    assert_eq!(crs_of(&read_as_gdal_does(&esri("Point", &points))), "EPSG:3857");
    read_as_gdal_does(&esri("Multipoint", &[json!({ "points": square(0, 9) })]));
    let lines = [
        json!({ "paths": [square(0, 9)] }),
        json!({ "paths": [square(0, 9), square(20, 29)] }),
        json!({ "hasZ": true, "paths": [[[1000, 0, 4], [2000, 0, 6]]] }),
        json!({ "hasZ": true, "hasM": true, "paths": [[[1000, 0, 4, 1], [2000, 0, 6, 2]]] }),
        json!({ "hasM": true, "paths": [[[1000, 0, 4], [2000, 0, 6]]] }),
    ];
    read_as_gdal_does(&esri("Polyline", &lines));
}

#[test]
fn esri_rings_become_outlines_holes_and_islands() {
    let rings = [
        vec![square(0, 9)],
        vec![square(2, 7), square(0, 9)],
        vec![square(0, 9), square(20, 40), square(22, 24)],
        vec![square(0, 9), square(2, 7), square(4, 5)],
    ];
    read_as_gdal_does(&esri("Polygon", &rings.map(|rings| json!({ "rings": rings }))));
}

#[test]
fn a_faulty_esri_feature_keeps_its_row_and_its_attributes() {
    let content = esri("Polyline", &[json!({ "paths": [square(0, 9)] }), json!({ "paths": [[[1]]] })]);
    let layer = Folder::with("a.json", content.to_string()).read("a.json");
    assert_eq!(column(&layer, "OBJECTID"), json!([1, 2]));
    assert!(layer.features[0].fault.as_ref().unwrap().contains("not valid Esri JSON"));
    assert!(layer.features[1].geometry.is_some());
}

fn topology(geometries: &Json) -> Json {
    json!({
        "type": "Topology",
        "objects": { "town": { "type": "GeometryCollection", "geometries": geometries } },
        "arcs": [[[0, 0], [8, 0], [0, 8]], [[0, 0], [0, 8], [8, 0]], [[2, 2], [1, 0], [0, 1], [-1, -1]]],
    })
}

#[test]
fn topojson_joins_and_reverses_its_arcs() {
    let mut content = topology(&json!([
        { "type": "Point", "coordinates": [4, 4], "id": "a", "properties": { "homes": 2 } },
        { "type": "MultiPoint", "coordinates": [[4, 4], [5, 6]], "id": 7 },
        { "type": "LineString", "arcs": [0, -2], "properties": { "homes": 2.5, "street": "Main" } },
        { "type": "MultiLineString", "arcs": [[0], [-2]] },
        { "type": "Polygon", "arcs": [[0, -2], [2]] },
        { "type": "MultiPolygon", "arcs": [[[0, -2]], [[2]]] },
    ]));
    content["transform"] = json!({ "scale": [0.25, 0.5], "translate": [24, 60] });
    let layer = read_as_gdal_does(&content);
    assert_eq!(layer.features[2].geometry.as_ref().map(Geometry::coords_count), Some(5));
    read_as_gdal_does(&topology(&json!([{ "type": "LineString", "arcs": [-3] }])));
}

#[test]
fn topojson_reports_a_missing_arc_and_counts_each_use_of_one() {
    let layer =
        Folder::with("a.json", topology(&json!([{ "type": "LineString", "arcs": [3] }])).to_string()).read("a.json");
    assert!(layer.features[0].fault.as_ref().unwrap().contains("no arc 3"));
    let mut content = topology(&json!([{ "type": "LineString", "arcs": vec![0; 3010] }]));
    content["arcs"] = json!([vec![[1, 2]; 10_000]]);
    Folder::with("a.json", content.to_string()).refuses("a.json", Role::Any, &["limit of 30000000 vertices"]);
}

#[test]
fn an_esri_attribute_finds_its_field_in_any_case_and_a_quoted_number_is_a_number() {
    let features = [json!({"HOMES": 3}), json!({"homes": "4"})]
        .map(|attributes| json!({"attributes": attributes, "geometry": {"x": 26.9, "y": 60.5}}));
    let layer = read_as_gdal_does(&json!({
        "geometryType": "esriGeometryPoint",
        "spatialReference": {"wkid": 4326},
        "fields": [{"name": "Homes", "type": "esriFieldTypeInteger"}],
        "features": features,
    }));
    assert_eq!(
        layer.features.iter().map(|feature| feature.values.clone()).collect::<Vec<_>>(),
        [[3.into()], [4.into()]]
    );
}

#[test]
fn topojson_names_its_single_objects_and_the_collections_that_it_passes_over() {
    let read = |objects: Json| {
        let content = json!({"type": "Topology", "objects": objects, "arcs": [[[26, 60], [27, 61]]]});
        Folder::with("a.json", content.to_string()).read("a.json")
    };
    let line = json!({"type": "LineString", "arcs": [0]});
    let singles = read(json!({"a": line, "b": line}));
    assert_eq!([&singles.features[0].values[0], &singles.features[1].values[0]], [&"a".into(), &"b".into()]);
    let collection = json!({"type": "GeometryCollection", "geometries": [line]});
    let first = read(json!({"roads": collection, "paths": collection}));
    assert!(first.features.len() == 1 && first.notes.concat().contains("and not: paths"), "{:?}", first.notes);
}
