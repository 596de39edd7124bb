//! Generated sites, crowds and strays.

use serde_json::json;

use super::{Job, lattice};
use crate::support::{Run, assert_says};

#[test]
fn generated_sites_keep_to_the_area_or_to_the_roads() {
    let job = Job::with(&[("s.csv", "x,y 400,0")]);
    // Both lead round by y = 200.
    job.write("area.csv", "wkt\n\"POLYGON ((-9 0,-9 230,409 230,409 0,391 0,391 190,9 190,9 0,-9 0))\"\n");
    job.write("roads.csv", "wkt\n\"LINESTRING (0 0,0 200,400 200,400 0)\"\n");
    let relays = |words: &str| {
        let summary = job.local(&format!("--set relays.spacing_m=50 {words}")).json();
        assert_eq!(summary["sensors"]["connected"], 1, "{words}");
        summary["relays"].clone()
    };
    assert_eq!([relays(""), relays("--area area.csv"), relays("--roads roads.csv")], [2, 5, 4]);
}

#[test]
fn a_chain_over_the_generated_grid_wastes_little_range_in_any_direction() {
    // 4,000 m are 24.8 ranges, so even with a free choice of places it takes 24 relays.
    for degrees in [0.0f64, 10.0, 30.0, 45.0, 90.0, 200.0] {
        let (y, x) = degrees.to_radians().sin_cos();
        let job = Job::with(&[("s.csv", &format!("x,y {:.0},{:.0}", 4000.0 * x, 4000.0 * y))]);
        let relays = job.local("--method sph").json()["relays"].as_u64().unwrap();
        assert!((24..=26).contains(&relays), "{relays} at {degrees} degrees");
    }
}

#[test]
fn a_sensor_with_no_position_or_a_stray_one_does_not_stop_the_rest() {
    let job =
        Job::with(&[("s.csv", "name,lon,lat a,26.95,60.53 b,26.955,60.53 c,26.952,60.531 far,9,9 zero,0,0 none,,")]);
    let summary = job.run("--sensors s.csv --gateway 26.95,60.532 --method sph").json();
    assert_eq!(summary["sensors"], json!({"connected": 3, "unreachable": 1, "invalid": 2}));
}

#[test]
fn crowded_sites_are_thinned_but_no_sensor_loses_its_only_route() {
    // Only the dearest site of the crowd reaches the lone one at 280, which the first sensor needs. The second
    // sensor's only link is to the dearest site on the crowd's other side.
    let crowd = lattice(30, 4.0).replace(' ', ",1 ");
    let sites = format!("x,y,price {crowd},1 120.5,0,900 281,0,1 0,120.5,900");
    let job = Job::with(&[("s.csv", "x,y 430,0 0,281"), ("c.csv", &sites)]);
    let text = job.local("--candidates c.csv --set relays.link_allowance=100 --method sph").text();
    assert_says(&text, &["Sensors     2 connected\n", "of 903 sites for relays were left out"]);
}

#[test]
fn thousands_of_sensors_and_sites_on_one_spot_are_designed() {
    let (sensors, sites) = (format!("x,y{}", " 280,0".repeat(2000)), format!("x,y{}", " 140,0".repeat(5000)));
    let job = Job::with(&[("s.csv", &sensors), ("c.csv", &sites)]);
    let summary = job.local("--candidates c.csv --set relays.link_allowance=20000 --method rrpl").json();
    assert_eq!((&summary["sensors"]["connected"], &summary["relays"]), (&json!(2000), &json!(1)));
}
