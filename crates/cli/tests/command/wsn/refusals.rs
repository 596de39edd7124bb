//! Bad input names the file, the feature and the remedy.

use super::{Job, lattice};
use crate::support::{Run, assert_says};

#[test]
fn a_job_needs_a_gateway_near_its_sensors() {
    let job = Job::with(&[("s.csv", "lon,lat 26.95,60.53"), ("g.csv", "name,lon,lat a,,")]);
    assert_says(&job.run("--sensors s.csv --gateway-sites g.csv").refusal(), &["g.csv"]);
    assert_says(&job.run("--sensors s.csv --gateways g.csv").refusal(), &["g.csv"]);
    assert_says(&job.run("--sensors s.csv --gateway 60.53,26.95").refusal(), &["longitude first"]);
}

#[test]
fn a_sensor_needs_ground_under_it() {
    let job = Job::with(&[("s.csv", "x,y 5,5 25,5"), ("far.csv", "x,y 5,5 6,5 45,5")]);
    job.write("hill.asc", "ncols 3\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 10\nNODATA_value -1\n10 20 -1\n");
    let refusal =
        |file: &str| job.run(&format!("--crs local --gateway 1,1 --terrain hill.asc --sensors {file}")).refusal();
    assert_says(&refusal("s.csv"), &["s.csv", "sensor 2", "no data", "hill.asc", "Give a terrain"]);
    assert_says(&refusal("far.csv"), &["far.csv", "sensor 3", "outside", "hill.asc", "Give a terrain"]);
}

#[test]
fn metres_are_not_taken_for_degrees() {
    let job = Job::with(&[("s.csv", "lon,lat 385611,6672118")]);
    assert_says(
        &job.run("--sensors s.csv --gateway 24.9,60.2").refusal(),
        &["s.csv", "(385611, 6672118) cannot be longitude", "--crs"],
    );
}

#[test]
fn a_power_in_the_wrong_unit_is_refused() {
    for wrong in ["power 9,0,8 9,9,100", "power 9,0,8 9,9,25mW", "power_mw 9,0,8 9,9,-3", "power_mw 9,0,8 9,9,14dBm"] {
        let job = Job::with(&[("s.csv", &format!("x,y,{wrong}"))]);
        assert_says(&job.local("").refusal(), &["s.csv", "feature 2", "100 mW is 20 dBm"]);
    }
}

#[test]
fn too_many_generated_sites_are_refused() {
    let job = Job::with(&[("s.csv", "x,y 60000,60000")]);
    assert_says(&job.local("--set relays.spacing_m=1").refusal(), &["relays.spacing_m", "limit is 500,000"]);
}

#[test]
fn too_many_links_are_refused() {
    // The sites are too far apart to be thinned, and every sensor reaches them all.
    let sensors = format!("x,y,power{}", " 1000,1000,40".repeat(4100));
    let job = Job::with(&[("s.csv", &sensors), ("c.csv", &format!("x,y {}", lattice(50, 45.0)))]);
    assert_says(&job.local("--candidates c.csv").refusal(), &["limit of 10,000,000 radio links", "Split the job"]);
}
