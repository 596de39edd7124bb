//! Terrain, buildings, interference and the columns that change a link.

use super::{Job, assert_near, margin};
use crate::support::{Run, assert_says};

#[test]
fn a_ridge_forces_a_relay_onto_its_crest() {
    // The two ends are 750 m apart, and the crest between them is 160 m higher than both.
    let job = Job::with(&[("s.csv", "lon,lat -84.2675,36.484167")]);
    let words = "--sensors s.csv --gateway -84.275833,36.484167 --set radio.preset=lora";
    assert_eq!(job.run(words).json()["relays"], 0);

    job.write("c.csv", "name,lon,lat\nslope,-84.2750,36.484167\ncrest,-84.271667,36.484167\noff,-84.5,36.484167\n");
    let words = format!("{words} --terrain @terrain/jacksboro.tif");
    let summary = job.run(&format!("{words} --candidates c.csv --set relays.height_m=25")).json();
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

#[test]
fn each_device_has_the_gain_sensitivity_and_height_of_its_columns() {
    let job = Job::with(&[
        ("s.csv", "x,y,gain_dbi,height_ft 300,0,5,32.8084 300,0,,1000cm"),
        ("g.csv", "x,y,gain,sensitivity 0,0,6,-104dBm"),
    ]);
    job.run("--crs local --sensors s.csv --gateways g.csv").text();
    job.numbers("nodes", "antenna_m").into_iter().for_each(|height| assert_near(height, 10.0));
    let margins = job.numbers("links", "margin_db");
    assert_near(margins[0], margin(300.0) + 3.0 + 4.0 + 4.0);
    assert_near(margins[1], margin(300.0) + 4.0 + 4.0);
}

#[test]
fn an_urban_link_loses_free_space_and_the_clutter_at_each_end() {
    // At 868 MHz, antennas of 2 and 10 m among roofs of 15 m lose 22.1 and 14.2 dB. A kilometre of free space is 91.2 dB.
    let job = Job::with(&[("s.csv", "x,y 1000,0"), ("c.csv", "x,y 0,90000")]);
    for (words, loss) in [
        ("", 127.5),
        ("--set gateways.height_m=30", 113.3),
        ("--set radio.frequency_mhz=433 --set gateways.height_m=30", 104.3),
    ] {
        job.local(&format!("--candidates c.csv --set radio.preset=lora-urban {words}")).text();
        let found = 14.0 + 4.0 + 124.0 - job.numbers("links", "margin_db")[0];
        assert!((found - loss).abs() < 0.15, "{words}: {found}");
    }
}

#[test]
fn a_column_is_found_however_its_unit_is_written_and_one_that_is_passed_over_is_named() {
    let job = Job::with(&[("c.csv", "x,y 0,900")]);
    for (header, height) in [
        ("Height (ft),Gain (dBi),Power (mW)", "32.8084"),
        ("HeightFt,GainDbi,PowerMw", "32.8084"),
        ("Antenna height AGL [mm],antenna-gain,power mW", "10000"),
    ] {
        job.write("s.csv", &format!("x,y,{header}\n100,0,{height},5,100\n"));
        assert!(!job.local("--candidates c.csv").text().contains("is not used"), "{header}");
        assert_near(job.numbers("nodes", "antenna_m")[0], 10.0);
        assert_near(job.numbers("links", "margin_db")[0], margin(100.0) + 3.0 + 12.0);
    }
    job.write("s.csv", "x,y,roof_height,gain_dbd\n100,0,10,5\n");
    let says = ["column roof_height of the sensors", "sensors.height_column", "gain_dbd", "sensors.gain_column"];
    assert_says(&job.local("--candidates c.csv").text(), &says);
}
