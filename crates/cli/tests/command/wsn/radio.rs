//! Terrain, buildings, interference and the columns that change a link.

use super::{Job, assert_near};
use crate::support::{Run, assert_says};

/// The margin of the default radio at this distance, in dB.
fn margin(metres: f64) -> f64 {
    8.0 + 2.0 * 2.0 - 40.2 - 28.0 * metres.log10() + 100.0
}

#[test]
fn a_ridge_forces_a_relay_onto_its_crest() {
    // The two ends are 750 m apart, and the crest between them is 160 m higher than both.
    let job = Job::with(&[("s.csv", "lon,lat -84.2675,36.484167")]);
    let words = "--sensors s.csv --gateway -84.275833,36.484167 --set radio.preset=lora";
    assert_eq!(job.run(words).json()["relays"], 0);

    job.write("c.csv", "name,lon,lat\nslope,-84.2750,36.484167\ncrest,-84.271667,36.484167\noff,-84.5,36.484167\n");
    let words = format!("{words} --terrain @terrain/jacksboro.tif");
    let summary = job.run(&format!("{words} --candidates c.csv --set relays.height_m=15")).json();
    assert_eq!((&summary["sensors"]["connected"], &summary["relays"]), (&1.into(), &1.into()));
    assert_eq!(job.texts("nodes", "name")[2], "crest");
    assert_eq!(job.texts("issues", "kind"), ["off_terrain"]);

    let generated = job.run(&words).json();
    assert!(generated["sensors"]["connected"] == 1 && generated["relays"].as_u64() >= Some(1), "{generated}");
}

#[test]
fn each_building_below_whose_roof_a_link_passes_costs_its_loss() {
    let job = Job::with(&[("s.csv", "x,y,height 20,0,10")]);
    let block = |x: u32, height: &str| format!("\"POLYGON (({x} -1,{0} -1,{0} 1,{x} 1,{x} -1))\",{height}\n", x + 2);
    job.write("o.csv", &["wkt,height\n".to_owned(), block(3, "12"), block(8, ""), block(13, "4")].concat());
    job.local("--obstacles o.csv --set radio.obstacle_loss_db=7").text();
    assert_near(job.numbers("links", "margin_db")[0], margin(20.0) - 14.0);
}

#[test]
fn interference_raises_the_outage_as_worked_out_by_hand() {
    let job = Job::with(&[("s.csv", "x,y,height 100,0,10 0,100,10")]);
    job.local("--set interference.sensor_activity=0.5 --set interference.capture_db=0").text();
    // The other sensor is as strong, so it takes half the packets that it overlaps.
    let alone = (-(10f64.powf(-margin(100.0) / 10.0))).exp();
    assert_near(job.numbers("links", "outage")[0], 1.0 - alone * 0.75);
}

#[test]
fn a_power_means_the_same_in_each_unit() {
    for column in ["power_dbm 100,0,10,20", "Power 100,0,10,20dBm", "power_mw 100,0,10,100", "power_w 100,0,10,0.1"] {
        let job = Job::with(&[("s.csv", &format!("x,y,height,{column}"))]);
        job.local("").text();
        assert_near(job.numbers("links", "margin_db")[0], margin(100.0) + 12.0);
    }
}

#[test]
fn indoors_a_sensor_high_above_its_gateway_needs_a_relay_between_them() {
    let job = Job::with(&[("s.csv", "x,y,z 0,0,2.5 0,0,2.5 0,0,40")]);
    let text = job.local("--set radio.preset=802.15.4-indoor").text();
    assert_says(&text, &["3 connected", "Relays      1\n"]);
    assert!((15.0..28.0).contains(&job.numbers("nodes", "antenna_m")[4]));
}
