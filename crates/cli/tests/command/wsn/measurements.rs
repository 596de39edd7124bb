//! Shadowing, and site surveys.

use super::{Job, assert_near, margin};
use crate::support::{Run, assert_says};

/// Two links at each length, 3 dB either side of 50 dB at 1 m and an exponent of 2.5. `row` gets the length and the power.
fn survey(header: &str, row: impl Fn(f64, f64) -> String) -> String {
    let links = [10.0, 40.0, 160.0]
        .into_iter()
        .flat_map(|metres: f64| [3.0, -3.0].map(|off| (metres, 12.0 - 50.0 - 25.0 * metres.log10() + off)));
    format!("{header}\n{}\n", links.map(|(metres, power)| row(metres, power)).collect::<Vec<_>>().join("\n"))
}

#[test]
fn the_share_of_links_that_must_work_sets_the_margin() {
    // At 120 m the margin is 13.6 dB. 80% of links with a scatter of 4 dB need 13.4 dB, and 85% need 14.1 dB.
    let job = Job::with(&[("s.csv", "x,y,height 120,0,10"), ("c.csv", "x,y 60,0")]);
    assert_says(&job.local("--candidates c.csv").text(), &["assumes that no link scatters"]);
    let certain = job.numbers("nodes", "delivery")[0];
    let run = |percent: u32| {
        job.local(&format!("--candidates c.csv --set radio.shadowing_db=4 --set radio.working_links_percent={percent}"))
            .text()
    };
    assert_says(&run(85), &["Relays      1", "at least 14.1 dB"]);
    let text = run(80);
    assert!(text.contains("Relays      0") && !text.contains("assumes"), "{text}");
    assert!(1.0 - job.numbers("nodes", "delivery")[0] > 10.0 * (1.0 - certain));
}

#[test]
fn a_survey_gives_the_same_fit_in_each_form() {
    let job = Job::with(&[("s.csv", "x,y,height 30,30,10")]);
    let level = "--set sensors.height_m=10 --measurements m.csv";
    let forms = [
        survey("distance_m,rssi_dbm", |metres, power| format!("{metres},{power}")),
        survey("Distance (km);Mean RSSI", |metres, power| format!("{};{power}", metres / 1000.0).replace('.', ",")),
        survey("dist,rssi,tx_dbm", |metres, power| format!("{metres},{} dBm,14", power + 6.0)),
        survey("from_x,from_y,to_x,to_y,rssi", |metres, power| format!("500,{metres},500,0,{power}")),
        survey("wkt,rssi", |metres, power| format!("\"LINESTRING (500 0,500 {metres})\",{power}")),
        survey("x,y,rssi", |metres, power| format!("{metres},0,{power}")),
    ];
    for form in forms {
        job.write("m.csv", &form);
        let fit = &job.local(level).json()["calibration"];
        let found = ["loss_at_1m_db", "path_loss_exponent", "shadowing_db"].map(|key| fit[key].as_f64().unwrap());
        found
            .into_iter()
            .zip([50.0, 2.5, 3.0 * 1.5f64.sqrt()])
            .for_each(|(found, expected)| assert_near(found, expected));
        assert_near(job.numbers("links", "margin_db")[0], 62.0 - 25.0 * 30f64.hypot(30.0).log10());
    }
    job.local(&format!("{level} --out report.html")).text();
    let report = std::fs::read_to_string(job.0.path().join("report.html")).unwrap();
    assert_says(&report, &["Measured and fitted path loss", "6 links: 50.0 dB at 1 m; exponent 2.50; scatter 3.7 dB"]);
}

#[test]
fn a_building_on_a_measured_link_is_not_counted_twice() {
    let job = Job::with(&[("s.csv", "x,y 0,20")]);
    job.write("o.csv", "wkt\n\"POLYGON ((80 -4,90 -4,90 4,80 4,80 -4))\"\n");
    job.write(
        "m.csv",
        &survey("x,y,rssi", |metres, power| format!("{metres},0,{}", power - if metres > 90.0 { 10.0 } else { 0.0 })),
    );
    let summary = job.local("--set sensors.height_m=10 --measurements m.csv --obstacles o.csv").json();
    assert_near(summary["calibration"]["path_loss_exponent"].as_f64().unwrap(), 2.5);
}

#[test]
fn a_link_that_was_measured_uses_its_measurement() {
    // The far sensor was heard well beyond the range, and the near one hardly at all.
    let job = Job::with(&[
        ("s.csv", "x,y,height 400,0,10 0,50,10 0,-50,10"),
        ("c.csv", "x,y 900,900"),
        ("m.csv", "x,y,rssi 401,1,-84 400,0,-86 0,50,-95 0,50,"),
    ]);
    let law = "--set radio.loss_at_1m_db=40.2 --set radio.path_loss_exponent=2.8 --set radio.shadowing_db=6";
    job.local(&format!("--candidates c.csv --measurements m.csv {law}")).text();
    assert_eq!(job.texts("nodes", "status")[..3], ["connected", "unreachable", "connected"]);
    assert_eq!((job.numbers("links", "margin_db")[0], job.numbers("nodes", "lacks_db")[0]), (15.0, 5.0));
    assert_near(job.numbers("links", "margin_db")[1], margin(50.0));
    assert_near(job.numbers("links", "outage")[0], 1.0 - (-(10f64.powf(-1.5))).exp());
    assert_eq!(job.texts("issues", "kind"), ["unused_measurement", "unreachable"]);
}

#[test]
fn a_survey_that_cannot_give_a_fit_is_refused_with_the_remedy() {
    let similar = "distance_m,rssi 100,-80 110,-84 120,-79 130,-85 140,-83";
    let cases = [
        ("distance_m,rssi 10,-60 100,-80", "2 measured links are too few"),
        (similar, "from 100 to 140 m, are too similar"),
        ("distance_m,rssi 10,-90 20,-85 40,-80 80,-76 160,-70", "an exponent of -1.6"),
        ("distance_m,level 10,-60", "measurements.rssi_column"),
        ("distance_m,rssi 10,60", "such as -87"),
        ("hour,rssi 10,-60", "from_lon"),
    ];
    for (survey, words) in cases {
        let job = Job::with(&[("s.csv", "x,y 30,0"), ("m.csv", survey)]);
        assert_says(&job.local("--measurements m.csv").refusal(), &["m.csv", words]);
    }
    let job = Job::with(&[("s.csv", "x,y 30,0"), ("m.csv", similar)]);
    let fit = &job.local("--measurements m.csv --set radio.path_loss_exponent=2").json()["calibration"];
    assert_near(
        fit["loss_at_1m_db"].as_f64().unwrap(),
        12.0 + 82.2 - 4.0 * (100.0 * 110.0 * 120.0 * 130.0 * 140f64).log10(),
    );
}

#[test]
fn a_measurement_does_not_stand_for_every_floor_above_its_place() {
    let job =
        Job::with(&[("s.csv", "x,y,z 30,0,10 30,0,50"), ("c.csv", "x,y 900,900"), ("m.csv", "x,y,rssi 30,0,-50")]);
    let law = "--set radio.loss_at_1m_db=40.2 --set radio.path_loss_exponent=2.8";
    job.local(&format!("--candidates c.csv --measurements m.csv {law}")).text();
    let mut margins = job.numbers("links", "margin_db");
    margins.sort_by(f64::total_cmp);
    assert_near(margins[0], margin(50.0));
    assert_near(margins[1], margin(30.0));
    assert_eq!(job.texts("issues", "kind"), ["unused_measurement"]);
}

#[test]
fn a_power_of_zero_is_no_measurement() {
    let job = Job::with(&[("s.csv", "x,y 30,0")]);
    job.write("m.csv", &(survey("distance_m,rssi", |metres, power| format!("{metres},{power}")) + "200,0\n"));
    let fit = &job.local("--measurements m.csv").json()["calibration"];
    assert_near(fit["path_loss_exponent"].as_f64().unwrap(), 2.5);
    assert!(job.texts("issues", "kind").contains(&"unused_measurement".to_owned()));
}
