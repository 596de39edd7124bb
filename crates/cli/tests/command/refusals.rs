//! Bad input and bad usage: status 2, the file, the cause and the remedy, and nothing written.

use std::fs;

use tempfile::tempdir;

use crate::ftth::HELSINKI;
use crate::support::{Run, assert_says, files, fixture, spanwright};

#[test]
fn bad_input_is_explained_and_leaves_an_earlier_design_alone() {
    let folder = tempdir().unwrap();
    let file = |name: &str| folder.path().join(name);
    let start_of = |name: &str, bytes: usize| fs::read(fixture(name)).unwrap()[..bytes].to_vec();
    fs::write(file("design.gpkg"), "earlier").unwrap();
    fs::write(file("cut.geojson"), start_of("helsinki/roads.geojson", 5000)).unwrap();
    fs::write(file("cut.shp"), start_of("kotka/roads.shp", 5000)).unwrap();
    for (name, extension) in [("cut", "shx"), ("cut", "dbf"), ("cut", "prj"), ("bare", "shp"), ("bare", "dbf")] {
        fs::copy(fixture(&format!("kotka/roads.{extension}")), file(&format!("{name}.{extension}"))).unwrap();
    }
    let before = files(folder.path());
    let cases: [(&str, &[&str]); 14] = [
        ("none.shp", &["none.shp", "no such file", "Check the path"]),
        ("cut.geojson", &["cut.geojson", "truncated", "again"]),
        ("cut.shp", &["cut.shp", "truncated", "again"]),
        ("bare.shp", &["bare.shp", "no CRS", "--crs"]),
        ("@kotka/hubs.shp", &["hubs.shp", "points", "must be lines"]),
        ("@helsinki/roads.geojson", &["buildings.shp", "away from", "roads.geojson"]),
        ("@kotka/roads.shp --hub 27.1,60.53", &["hub 1", "from the nearest road", "streets.lead_in_m"]),
        ("@kotka/roads.shp --hub 60.53,26.95", &["swapped", "26.95,60.53"]),
        ("@kotka/roads.shp --hub 26.95", &["--hub", "latitude"]),
        ("@kotka/roads.shp --set drop.max_m=9", &["drop.max_m", "Did you mean `drops.max_m`?"]),
        ("@kotka/roads.shp --set prices.drop_per_m=-1", &["prices.drop_per_m", "at least 0"]),
        ("@kotka/roads.shp --write-graph none/a.stp", &["a.stp", "folder does not exist"]),
        ("@kotka/roads.shp --save-project design.gpkg", &["design.gpkg", "another output"]),
        ("@kotka/roads.shp --out-crs EPSG:0", &["output.crs", "EPSG:0"]),
    ];
    for (words, parts) in cases {
        let words = format!("ftth --overwrite --json --buildings @kotka/buildings.shp --roads {words}");
        assert_says(&spanwright(folder.path(), &words).refusal(), parts);
        assert_eq!(files(folder.path()), before);
        assert_eq!(fs::read(file("design.gpkg")).unwrap(), b"earlier");
    }
}

#[test]
fn an_output_is_replaced_only_when_asked_and_an_input_never() {
    let folder = tempdir().unwrap();
    let run = |words: &str| spanwright(folder.path(), &format!("{HELSINKI} --method sph {words}"));
    fs::write(folder.path().join("design.gpkg"), "earlier").unwrap();
    assert_says(&run("").refusal(), &["design.gpkg", "--overwrite"]);
    run("--overwrite --save-project town.toml").text();
    assert!(fs::read(folder.path().join("design.gpkg")).unwrap().starts_with(b"SQLite"));
    assert_says(&run("--overwrite --from design.gpkg").refusal(), &["design.gpkg", "never replaced"]);
    let over_the_project = "run town.toml --overwrite --write-graph town.toml";
    assert_says(&spanwright(folder.path(), over_the_project).refusal(), &["town.toml", "never replaced"]);
}

#[test]
fn no_output_replaces_a_file_of_an_input() {
    let folder = tempdir().unwrap();
    let folder = folder.path();
    fs::create_dir(folder.join("d")).unwrap();
    let parts = ["hubs.shp", "hubs.shx", "hubs.dbf", "hubs.prj"].map(|part| (format!("kotka/{part}"), part));
    let copies = [&parts[..], &[("format-1/buildings.csv".to_owned(), "d/buildings.csv")]].concat();
    for (from, to) in &copies {
        fs::copy(fixture(from), folder.join(to)).unwrap();
    }
    for output in ["--out d/buildings.csv", "--write-graph hubs.dbf", "--save-project hubs.prj"] {
        let words =
            format!("ftth --roads @format-1/roads.csv --buildings d --hubs hubs.shp --crs local --overwrite {output}");
        assert_says(&spanwright(folder, &words).refusal(), &["one of the inputs"]);
    }
    assert!(copies.iter().all(|(from, to)| fs::read(fixture(from)).unwrap() == fs::read(folder.join(to)).unwrap()));
}

#[test]
fn no_output_replaces_a_design_that_the_project_keeps() {
    let folder = tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("a.toml"), "format_version = 1\njob = 'ftth'\n[[scenarios]]\nresult = 'kept.gpkg'").unwrap();
    fs::write(folder.join("kept.gpkg"), "a scenario").unwrap();
    assert_says(&spanwright(folder, "run a.toml --out kept.gpkg --overwrite").refusal(), &["one of the inputs"]);
}

#[test]
fn a_missing_database_of_proj_is_named_in_one_line() {
    let folder = tempdir().unwrap();
    let stated = r#"{"type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "EPSG:3067"}},
        "features": [{"type": "Feature", "properties": {}, "geometry": {"type": "Point", "coordinates": [500000, 6700000]}}]}"#;
    fs::write(folder.path().join("stated.geojson"), stated).unwrap();
    for words in [
        "demo",
        "inspect stated.geojson",
        "ftth --osm @kotka/town.osm.pbf",
        "inspect @format-1/hubs.csv --crs EPSG:3067",
    ] {
        let mut command = spanwright(folder.path(), words);
        let output = command.envs(["PROJ_DATA", "PROJ_LIB"].map(|name| (name, folder.path()))).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert_says(&message, &["proj.db", "PROJ_DATA"]);
        assert!(
            message.lines().all(|line| ["error: ", "note: ", "Reading"].iter().any(|own| line.starts_with(own))),
            "{message}"
        );
    }
}

#[test]
fn a_project_or_a_graph_replaces_no_part_of_the_design() {
    for (option, part) in [("--save-project", "d_trenches.dbf"), ("--write-graph", "d_drops.shx")] {
        let folder = tempdir().unwrap();
        let words = format!("{HELSINKI} --method sph --out d.shp {option} {part}");
        assert_says(&spanwright(folder.path(), &words).refusal(), &[part, "a part of the design"]);
        assert!(fs::read(folder.path().join(part)).unwrap().contains(&0));
    }
}
