//! One town, saved by GDAL in each format and in several coordinate systems, gives one design.

use std::process::Command;

use tempfile::tempdir;

use crate::support::{Run, fixture, spanwright};

/// The metres of trench and the buildings connected, once `ogr2ogr` has saved Kotka's roads, buildings and hubs.
/// Each is given as an extension, then any options.
fn design(saved_as: [&str; 3]) -> (f64, u64) {
    let folder = tempdir().unwrap();
    // Some formats round, which may tip a footprint over the size of a shed, or a drop over the edge of a plot.
    let mut command = spanwright(
        folder.path(),
        "ftth --crs EPSG:3067 --method csph --out bill.csv --set buildings.outbuildings=serve",
    );
    command.arg("--set=drops.plots=any");
    for (layer, saving) in ["roads", "buildings", "hubs"].into_iter().zip(saved_as) {
        let mut words = saving.split_whitespace();
        let file = format!("{layer}.{}", words.next().unwrap());
        let given = fixture(&format!("kotka/{layer}.shp"));
        Command::new("ogr2ogr").current_dir(&folder).args([&file, &given]).args(words).text();
        command.arg(format!("--{layer}={file}"));
    }
    let json = command.json();
    (json["length_m"]["trench"].as_f64().unwrap(), json["premises"]["connected"].as_u64().unwrap())
}

fn assert_like(reference: [&str; 3], cases: &[[&str; 3]]) {
    let expected = design(reference);
    for &case in cases {
        let found = design(case);
        let is_alike = (found.0 / expected.0 - 1.0).abs() < 0.005 && found.1 == expected.1;
        assert!(is_alike, "{case:?} gives {found:?}, not {expected:?}");
    }
}

#[test]
fn every_format_gives_the_same_trenches() {
    let formats = [
        "shp.zip -lco ENCODING=UTF-8",
        "geojson",
        "geojsonl",
        "fgb -nlt PROMOTE_TO_MULTI",
        "gml",
        "kml -f KML",
        // This writer would otherwise leave out faulty footprints.
        "kmz -f LIBKML --config LIBKML_STRICT_COMPLIANCE FALSE",
        "tab",
        "mif",
        "gdb -f OpenFileGDB",
        "sqlite",
        "csv -lco GEOMETRY=AS_WKT -lco SEPARATOR=SEMICOLON",
    ];
    assert_like(["gpkg"; 3], &formats.map(|format| [format; 3]));
}

#[test]
fn formats_without_attributes_give_the_trenches_of_the_bare_lines() {
    let (bare, gpx) = ("gpkg -select osm_id", "gpx -t_srs EPSG:4326 -dsco GPX_USE_EXTENSIONS=YES");
    assert_like(
        [bare, bare, "gpkg"],
        &[["dxf", "dxf -nlt MULTILINESTRING", "dxf"], [&format!("{gpx} -select name"), bare, gpx]],
    );
}

#[test]
fn every_coordinate_system_gives_the_same_trenches() {
    let systems = [
        "gpkg -t_srs EPSG:4326",
        // Its lengths are twice those on the ground.
        "gpkg -t_srs EPSG:3857",
        // An older datum, with the northing first.
        "gml -t_srs EPSG:2393",
        "shp -t_srs EPSG:3035",
        // A zone whose meridian is 1,000 km away.
        "gpkg -t_srs EPSG:25832",
    ];
    assert_like(["gpkg"; 3], &systems.map(|system| [system; 3]));
    assert_like(["gpkg"; 3], &[[systems[1], systems[2], systems[0]]]);
}
