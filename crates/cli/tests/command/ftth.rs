//! Fibre designs of the real towns, from start to exit.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::tempdir;

use crate::support::{Run, assert_says, layer, spanwright, sum};

const KOTKA: &str = "ftth --roads @kotka/roads.shp --buildings @kotka/buildings.shp --hubs @kotka/hubs.shp";
pub(crate) const HELSINKI: &str =
    "ftth --roads @helsinki/roads.geojson --buildings @helsinki/buildings.geojson --hubs @helsinki/hubs.geojson";

#[track_caller]
fn assert_near(found: &Value, expected: f64, share: f64) {
    assert!((found.as_f64().unwrap() - expected).abs() <= share * expected, "{found} is not {expected}");
}

#[test]
fn the_json_agrees_with_the_layers() {
    for (town, buildings, crs) in [(KOTKA, 2219, "3067"), (HELSINKI, 494, "4326")] {
        let folder = tempdir().unwrap();
        let json = spanwright(folder.path(), town).args(["--effort", "fast", "--out", "a.gpkg"]).json();
        let read = |name| layer(&folder.path().join("a.gpkg"), name);
        assert_eq!(json["method"], "auto");
        assert_eq!(read("premises").features.len(), buildings);
        assert_eq!(json["premises"]["connected"], read("drops").features.len());
        assert_says(&read("trenches").crs.unwrap().to_string(), &[crs]);
        assert_near(&json["length_m"]["trench"], sum(&read("trenches"), "length_m"), 1e-9);
        assert_near(&json["length_m"]["drop"], sum(&read("drops"), "length_m"), 1e-9);
        assert_near(&json["cost"]["total"], sum(&read("bom"), "cost"), 1e-9);
        assert_near(&json["lower_bound"], json["objective"].as_f64().unwrap(), 0.15);
    }
}

#[test]
fn the_summary_gives_the_totals_and_the_file() {
    let folder = tempdir().unwrap();
    let summary = spanwright(folder.path(), "demo --effort fast").text();
    assert_says(&summary, &["Total cost", "connected", "trench", "above the cheapest possible", "demo.gpkg"]);
}

#[test]
fn an_openstreetmap_extract_and_a_position_are_enough() {
    let folder = tempdir().unwrap();
    let mut command = spanwright(folder.path(), "ftth --osm @kotka/town.osm.pbf --hub 26.95,60.53 --method sph");
    let json =
        command.args(["--out-crs=EPSG:3067", "--set=buildings.outbuildings=serve", "--set=drops.plots=any"]).json();
    assert!(json["premises"]["connected"].as_u64().unwrap() > 2100);
    assert_near(&json["length_m"]["trench"], 35_400.0, 0.05);
    assert_says(&layer(&folder.path().join("design.gpkg"), "hubs").crs.unwrap().to_string(), &["3067"]);
}

#[test]
fn a_saved_project_and_the_written_graph_give_the_same_design_on_any_threads() {
    let folder = tempdir().unwrap();
    std::fs::write(folder.path().join("prices.toml"), "[prices]\ntrench_per_m = 1\ndrop_per_m = 7").unwrap();
    let options = "--effort fast --settings prices.toml --set prices.trench_per_m=80 --exclude 1,2";
    let words = format!("{HELSINKI} {options} --save-project town.toml --write-graph town.stp");
    let first = spanwright(folder.path(), &words).json();
    assert_near(&first["cost"]["trench"], 80.0 * first["length_m"]["trench"].as_f64().unwrap(), 1e-9);
    assert_near(&first["cost"]["drop"], 7.0 * first["length_m"]["drop"].as_f64().unwrap(), 1e-9);
    for again in ["run town.toml --threads 1", "solve town.stp --effort fast"] {
        assert_near(&spanwright(folder.path(), again).json()["objective"], first["objective"].as_f64().unwrap(), 1e-9);
    }
    let edit = "run town.toml --seed 4 --exclude 3 --from design.gpkg --out steered.gpkg --save-project steered.toml";
    let steered = spanwright(folder.path(), edit).json();
    assert_eq!(steered["premises"]["excluded"], first["premises"]["excluded"].as_u64().unwrap() + 1);
    assert_eq!(spanwright(folder.path(), "run steered.toml --overwrite").json()["cost"], steered["cost"]);
    assert_says(&spanwright(folder.path(), "run town.toml --pin-relay 25,60").refusal(), &["town.toml", "no relays"]);
    assert_near(&steered["length_m"]["trench"], first["length_m"]["trench"].as_f64().unwrap(), 0.01);
}

#[test]
fn ctrl_c_ends_the_search_with_a_design() {
    let folder = tempdir().unwrap();
    let mut command = spanwright(folder.path(), &format!("{HELSINKI} --effort best --time-limit 200 --json"));
    let mut running = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut progress = BufReader::new(running.stderr.take().unwrap()).lines();
    assert!(progress.any(|line| line.unwrap().starts_with("Solving, cost")));
    Command::new("sh").args(["-c", &format!("kill -INT {}", running.id())]).text();
    assert!(progress.any(|line| line.unwrap().starts_with("Stopping")));

    let output = running.wait_with_output().unwrap();
    let json: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(output.status.success() && json["stopped_early"] == true);
    assert_near(&json["cost"]["total"], sum(&layer(&folder.path().join("design.gpkg"), "bom"), "cost"), 1e-9);
}
