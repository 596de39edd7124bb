//! Terrain with what stands on it, the units of both, and the views of a link.

use std::process::Command;

use super::{Job, assert_near, margin};
use crate::support::{Run, assert_says};

/// Cells of 10 m along the x axis, the first centred on the origin.
fn strip(first: usize, elevations: &[f64]) -> String {
    let row = elevations.iter().map(f64::to_string).collect::<Vec<_>>().join(" ");
    format!("ncols {}\nnrows 1\nxllcenter {}\nyllcenter 0\ncellsize 10\n{row}\n", elevations.len(), 10 * first)
}

/// 100 m from rim to rim, and 60 m deep.
const VALLEY: [f64; 11] = [160.0, 130.0, 100.0, 100.0, 100.0, 100.0, 100.0, 100.0, 100.0, 130.0, 160.0];

fn across_the_valley() -> Job {
    let job = Job::with(&[("s.csv", "x,y,height 100,0,10"), ("c.csv", "x,y 1,1")]);
    job.write("valley.asc", &strip(0, &VALLEY));
    job
}

fn block(columns: &str, from: u32, to: u32, values: &str) -> String {
    format!("wkt,{columns}\n\"POLYGON (({from} -4,{to} -4,{to} 4,{from} 4,{from} -4))\",{values}\n")
}

#[test]
fn a_house_on_the_valley_floor_blocks_no_ray_far_above_it() {
    let job = across_the_valley();
    for (column, height, loss) in
        [("height", "15", 0.0), ("height", "", 0.0), ("height", "75", 3.0), ("height_ft", "200", 0.0)]
    {
        job.write("o.csv", &block(column, 45, 55, height));
        job.local("--candidates c.csv --terrain valley.asc --obstacles o.csv --set radio.obstacle_loss_db=3").text();
        assert_near(job.numbers("links", "margin_db")[0], margin(100.0) - loss);
    }
}

#[test]
fn a_house_on_a_rise_blocks_a_ray_that_would_clear_it_on_level_ground() {
    let job = across_the_valley();
    job.write("rise.asc", &strip(0, &[0.0, 0.0, 0.0, 0.0, 5.0, 5.0, 5.0, 0.0, 0.0, 0.0, 0.0]));
    job.write("o.csv", &block("height", 45, 55, "8"));
    for (terrain, loss) in [("", 0.0), ("--terrain rise.asc", 3.0)] {
        job.local(&format!("--candidates c.csv --obstacles o.csv --set radio.obstacle_loss_db=3 {terrain}")).text();
        assert_near(job.numbers("links", "margin_db")[0], margin(100.0) - loss);
    }
}

#[test]
fn woods_cost_by_the_metre_that_the_ray_runs_below_the_treetops() {
    let job = across_the_valley();
    // The sensor stands in the wood, and two woods overlap.
    job.write(
        "w.csv",
        &(block("landuse", 70, 120, "forest") + block("", 60, 80, "forest").trim_start_matches("wkt,\n")),
    );
    let cases = [
        ("--woods w.csv", 4.0),
        ("--obstacles w.csv", 4.0),
        ("--woods w.csv --set obstacles.wood_height_m=9", 0.0),
        ("--woods w.csv --set obstacles.wood_max_loss_db=3", 3.0),
        // The ground falls by 3 m a metre, so the ray leaves trees of 25 m after 5 m.
        ("--woods w.csv --terrain valley.asc --set obstacles.wood_height_m=25", 0.5),
    ];
    for (words, loss) in cases {
        job.local(&format!("--candidates c.csv --set obstacles.wood_loss_db_per_m=0.1 {words}")).text();
        assert_near(job.numbers("links", "margin_db")[0], margin(100.0) - loss);
    }
}

#[test]
fn tiles_in_feet_give_the_profile_of_the_terrain_in_metres() {
    let job = across_the_valley();
    let feet = VALLEY.map(|metres| metres / 0.3048);
    std::fs::create_dir(job.0.path().join("tiles")).unwrap();
    job.write("tiles/west.asc", &strip(0, &feet[..4]));
    job.write("tiles/east.asc", &strip(4, &feet[4..]));
    job.write("o.csv", &block("height", 45, 55, "15"));
    let profile = |terrain: &str| {
        job.local(&format!("--candidates c.csv --obstacles o.csv --terrain {terrain}")).text();
        ["ground_m", "cover_m"].map(|column| job.texts("profiles", column).concat())
    };
    let [ground, cover] = profile("tiles|units=ft");
    assert!(
        ground.starts_with("160 151.4 ") && ground.contains(" 100 100 ") && cover.contains(" 0 15 15 15 15 0 "),
        "{ground}; {cover}"
    );
    assert_eq!([ground, cover], profile("valley.asc"));
    assert_near(job.numbers("profiles", "fresnel_m")[0], (299.792_458 / 2440.0 * 25.0f64).sqrt());

    job.local("--candidates c.csv --terrain valley.asc --out report.html").text();
    let report = std::fs::read_to_string(job.0.path().join("report.html")).unwrap();
    assert_says(&report, &["Node 2 to 1: margin 15.8 dB", "class=\"ground\"", "class=\"zone\""]);
}

#[test]
fn a_terrain_whose_crs_is_in_feet_must_say_what_its_elevations_are_in() {
    let job = Job::with(&[("s.csv", "x,y 1000010,200000"), ("g.csv", "x,y 1000090,200000")]);
    job.write("t.asc", "ncols 2\nnrows 1\nxllcorner 1000000\nyllcorner 199975\ncellsize 50\n100 100\n");
    let words = "--crs EPSG:2263 --sensors s.csv --gateways g.csv --candidates g.csv --terrain t.asc";
    assert_says(&job.run(words).refusal(), &["t.asc", "is in feet", "|units=ft", "|units=m"]);
    assert_says(&job.run(&format!("{words}|units=yd")).refusal(), &["t.asc", "\"yd\"", "m for metres"]);
    for (unit, antenna) in [("ft", 32.48), ("m", 102.0)] {
        job.run(&format!("{words}|units={unit}")).text();
        assert_near(job.numbers("profiles", "to_m")[0], antenna);
    }
}

#[test]
fn the_coverage_raster_holds_what_a_sensor_there_would_have_to_spare() {
    let job = Job::with(&[("s.csv", "x,y 0,-100")]);
    job.write("o.csv", &block("height", 20, 30, "50"));
    let summary = job.local("--obstacles o.csv --coverage --set coverage.cell_m=1").json();
    assert!(summary["files"].as_array().unwrap().contains(&"design_coverage.tif".into()), "{summary}");
    for (x, y, loss) in [(0.0, 100.0, 0.0), (-180.0, -30.0, 0.0), (100.0, 0.0, 10.0)] {
        let mut gdal = Command::new("gdallocationinfo");
        gdal.current_dir(job.0.path()).args(["-valonly", "-geoloc", "design_coverage.tif"]);
        let found: f64 = gdal.args([x, y].map(|along: f64| along.to_string())).text().trim().parse().unwrap();
        let expected = margin(x.hypot(y).hypot(8.0)) - 10.0 - loss;
        assert!((found - expected).abs() < 0.2, "{found} at {x},{y}, not {expected}");
    }
    assert_says(&job.local("--coverage --set coverage.cell_m=0.01").refusal(), &["coverage.cell_m", "limit"]);
}

#[test]
fn a_coverage_raster_goes_when_its_own_design_is_replaced_by_one_without() {
    let job = Job::with(&[("s.csv", "x,y 0,-100"), ("c.csv", "x,y 0,900")]);
    let left_after = |words: &str| {
        job.local(&format!("--candidates c.csv --set coverage.cell_m=50 {words}")).text();
        ["tif", "qml"].map(|extension| job.0.path().join("design_coverage").with_extension(extension).exists())
    };
    let runs = ["--coverage", "--out design.html", "--out design.html", ""];
    assert_eq!(runs.map(left_after), [[true; 2], [true; 2], [true; 2], [false; 2]]);
}

#[test]
fn a_folder_without_tiles_is_refused_with_the_kinds_that_are_read() {
    let job = across_the_valley();
    std::fs::create_dir(job.0.path().join("tiles")).unwrap();
    job.write("tiles/n36.zip", "");
    assert_says(&job.local("--terrain tiles").refusal(), &["tiles", "no raster", "Unpack", ".tif"]);
}

#[test]
fn land_use_among_the_obstacles_is_no_building() {
    let job = across_the_valley();
    let land = block("", 20, 80, ",residential");
    job.write("o.csv", &(block("building,landuse", 45, 55, "house,") + land.trim_start_matches("wkt,\n")));
    job.local("--candidates c.csv --obstacles o.csv --set radio.obstacle_loss_db=2").text();
    assert_near(job.numbers("links", "margin_db")[0], margin(100.0) - 2.0);
}

#[test]
fn an_antenna_below_the_ground_gets_a_note() {
    let job = Job::with(&[("s.csv", "lon,lat,height 27.001,60.5,-3")]);
    assert_says(&job.run("--sensors s.csv --gateway 27,60.5").text(), &["below the ground: 1"]);
}
