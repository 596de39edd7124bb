//! One town, saved by GDAL in each format and in several coordinate systems, gives one design.

use std::path::Path;
use std::process::Command;

use tempfile::tempdir;

use crate::support::{Run, fixture, spanwright};

/// The length of the trenches, and the number of buildings connected.
fn design(folder: &Path, inputs: &str) -> (f64, u64) {
    let json = spanwright(folder, &format!("ftth {inputs} --method csph --out bill.csv")).json();
    (json["length_m"]["trench"].as_f64().unwrap(), json["premises"]["connected"].as_u64().unwrap())
}

/// Saves Kotka's layers with `ogr2ogr`, and compares their design with that of the Shapefiles.
fn assert_same_design(cases: &[(&str, &str, &str)]) {
    let kotka = "--roads @kotka/roads.shp --buildings @kotka/buildings.shp --hubs @kotka/hubs.shp";
    let (expected_length, expected_count) = design(tempdir().unwrap().path(), kotka);
    for (extension, saving, reading) in cases {
        let (folder, mut inputs) = (tempdir().unwrap(), (*reading).to_owned());
        for layer in ["roads", "buildings", "hubs"] {
            let file = format!("{layer}.{extension}");
            let mut ogr2ogr = Command::new("ogr2ogr");
            ogr2ogr.current_dir(&folder).args([&file, &fixture(&format!("kotka/{layer}.shp"))]);
            ogr2ogr.args(saving.split_whitespace()).text();
            inputs = format!("{inputs} --{layer} {file}");
        }
        let (length, count) = design(folder.path(), &inputs);
        let case = format!("{extension} {saving}: {length} m, and {expected_length} m from the Shapefiles");
        assert!((length / expected_length - 1.0).abs() < 0.005, "{case}");
        assert_eq!(count, expected_count, "{case}");
    }
}

#[test]
fn every_format_gives_the_same_trenches() {
    assert_same_design(&[
        ("gpkg", "", ""),
        ("shp.zip", "-lco ENCODING=UTF-8", ""),
        ("geojson", "", ""),
        ("geojsonl", "", ""),
        ("fgb", "-nlt PROMOTE_TO_MULTI", ""),
        ("gml", "", ""),
        ("kml", "", ""),
        ("kmz", "-f LIBKML", ""),
        ("tab", "", ""),
        ("mif", "", ""),
        ("gdb", "-f OpenFileGDB", ""),
        ("sqlite", "", ""),
        ("csv", "-lco GEOMETRY=AS_WKT -lco SEPARATOR=SEMICOLON", "--crs EPSG:3067"),
    ]);
}

#[test]
fn every_coordinate_system_gives_the_same_trenches() {
    assert_same_design(&[
        ("gpkg", "-t_srs EPSG:4326", ""),
        // Its lengths are twice those on the ground.
        ("gpkg", "-t_srs EPSG:3857", ""),
        // An older datum, with the northing first.
        ("gml", "-t_srs EPSG:2393", ""),
        ("shp", "-t_srs EPSG:3035", ""),
        // A zone whose meridian is 1,000 km away.
        ("gpkg", "-t_srs EPSG:25832", ""),
    ]);
}
