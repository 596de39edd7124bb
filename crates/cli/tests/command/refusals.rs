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
