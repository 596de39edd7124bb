//! Time on air, duty cycles, collisions and batteries.

use super::{Job, assert_near};
use crate::support::{Run, assert_says};

/// One attempt for each message makes the sums short.
const LORA: &str = "--candidates c.csv --set radio.preset=lora --set traffic.attempts=1";
const SF7_S: f64 = 0.061_696;

#[test]
fn each_link_takes_the_lowest_spreading_factor_that_it_allows() {
    // The ranges are 1,354 m at SF7, 1,823 m at SF8, 3,307 m at SF10 and 4,918 m at SF12.
    let job = Job::with(&[("s.csv", "x,y 1300,0 1400,0 3000,0 4900,0 5000,0"), ("c.csv", "x,y 0,90000")]);
    let words = format!("{LORA} --set radio.max_spreading_factor=12");
    assert_eq!(job.local(&words).json()["sensors"]["unreachable"], 1);
    assert_eq!(job.numbers("links", "spreading"), [7.0, 8.0, 10.0, 12.0]);
    assert_near(job.numbers("links", "airtime_ms")[3], 1482.752);
    assert!(job.numbers("links", "margin_db").iter().all(|margin| (10.0..13.0).contains(margin)));

    // A message a minute leaves 600 ms for each.
    assert_says(&job.local(&format!("{words} --set traffic.interval_s=60")).text(), &["3 connected", "above 10"]);
}

#[test]
fn the_load_grows_towards_the_gateway_and_the_busiest_battery_dies_first() {
    let job = Job::with(&[("s.csv", "x,y 3500,0 3500,10 2400,1300"), ("c.csv", "x,y 2400,0 1200,0")]);
    let summary =
        job.local(&format!("{LORA} --set traffic.interval_s=60 --set battery.self_discharge_percent=0")).json();
    let (each, loads) = (SF7_S / 60.0, job.numbers("nodes", "queue_load"));
    [1.0, 1.0, 1.0, 3.0, 3.0]
        .into_iter()
        .zip(loads)
        .for_each(|(sensors, load)| assert_near(load, 0.1 + sensors * each));
    let days =
        |sending: f64, listening: f64| 100.0 / (40.0 * sending + 10.0 * listening + 0.01 * (1.0 - sending - listening));
    let relay = days(3.0 * each, 0.01 + 3.0 * each + 3.0 * 0.02 / 60.0);
    assert_near(job.numbers("nodes", "battery_days")[0], days(each, 0.02 / 60.0));
    assert_near(summary["battery_days"].as_f64().unwrap(), relay);
    assert!([5, 6].map(Some).contains(&summary["first_to_die"].as_u64()));
    assert_says(
        &job.local(&format!("{LORA} --set battery.relay_mah=0")).text(),
        &["days until the first runs out, at node 1"],
    );
}

#[test]
fn a_relay_over_its_duty_cycle_is_reported_and_loses_the_rest() {
    let job = Job::with(&[("s.csv", &format!("x,y{}", " 2000,0".repeat(20))), ("c.csv", "x,y 1000,0")]);
    let run = |limit: u32| {
        job.local(&format!(
            "{LORA} --set traffic.interval_s=60 --set traffic.channels=1000 --set traffic.duty_cycle_percent={limit}"
        ))
        .json()
    };
    let (free, limited) = (run(10), run(1));
    assert_eq!([&free["overloaded"], &limited["overloaded"]], [0, 1]);
    assert_near(limited["goodput"].as_f64().unwrap() / free["goodput"].as_f64().unwrap(), 0.01 / (20.0 * SF7_S / 60.0));
    assert_says(
        &job.texts("issues", "message")[0],
        &["2.06% of the time", "limit is 1%", "51% of the messages of its 20"],
    );
}

#[test]
fn messages_collide_as_in_pure_aloha_with_every_sensor_that_is_heard() {
    let job = Job::with(&[("s.csv", &format!("x,y{}", " 300,0".repeat(1000))), ("c.csv", "x,y 0,90000")]);
    job.local(&format!(
        "{LORA} --set traffic.interval_s=300 --set traffic.channels=1 --set interference.capture_db=40"
    ))
    .text();
    let aloha = 1.0 - (-2.0 * 999.0 * SF7_S / 300.0).exp();
    assert!(job.numbers("links", "collisions").iter().all(|share| (share - aloha).abs() < 1e-3), "{aloha}");
}

#[test]
fn relays_are_added_until_none_breaks_its_duty_cycle() {
    // 600 ms a minute hold 9 messages.
    let job = Job::with(&[
        ("s.csv", &format!("x,y{}", " 2000,0".repeat(20))),
        ("c.csv", &format!("x,y{}", " 1000,0".repeat(5))),
    ]);
    let summary = job.local(&format!("{LORA} --set traffic.interval_s=60 --effort fast")).json();
    assert_eq!([&summary["relays"], &summary["overloaded"]], [3, 0]);
    assert!(job.numbers("nodes", "duty_percent").iter().all(|&duty| duty <= 1.0));
}
