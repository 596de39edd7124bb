//! Designing again with `--from`.

use serde_json::json;

use super::editing::{CHAIN, shape, total};
use super::{Job, assert_near};
use crate::support::{Run, assert_says};

const AGAIN: &str = "--candidates c.csv --from old.gpkg";

#[test]
fn with_nothing_changed_the_change_order_is_empty_and_the_revision_stays() {
    let job = Job::chain();
    let summary = job.local(AGAIN).json();
    assert_eq!(summary["changes"], json!({"added": 0, "removed": 0, "altered": 0, "cost": 0.0}));
    assert_eq!((&summary["revision"], &summary["fresh_saving"]), (&json!(1), &json!(0.0)));
    assert_eq!(job.nodes("relay"), ["R001 new 140,0", "R002 new 280,0"]);
    assert!(job.changes().is_empty() && job.texts("change_lines", "label").is_empty());
}

#[test]
fn a_new_price_moves_a_relay_only_if_that_saves_more_than_the_inertia() {
    let job = Job::chain();
    // The site for 260 saves 13% of 300.
    let kept = job.local(&format!("{AGAIN} --set relays.price=300")).json();
    assert_eq!((total(&kept), &kept["revision"]), (600.0, &json!(1)));
    assert_says(&kept["notes"].to_string(), &["A fresh design would cost 40 less"]);
    let fresh = job.local(&format!("{CHAIN} --set relays.price=300")).json();
    let objective = |summary: &serde_json::Value| summary["objective"].as_f64().unwrap();
    assert_near(kept["fresh_saving"].as_f64().unwrap(), objective(&kept) - objective(&fresh));
    assert!(kept["lower_bound"].as_f64().unwrap() <= objective(&fresh) + 1e-9);

    // It saves 35% of 400.
    let moved = job.local(&format!("{AGAIN} --set relays.price=400")).json();
    assert_eq!((total(&moved), &moved["revision"], &moved["changes"]["cost"]), (660.0, &json!(2), &json!(-140.0)));
    assert_eq!(job.changes()[..3], ["added R003 260", "removed R002 -400", "added R001-R003 0"]);
}

#[test]
fn the_label_of_a_removed_relay_is_never_given_again() {
    let job = Job::chain();
    job.write("near.csv", "x,y\n280,10");
    job.run(&format!("--crs local --gateway 0,0 --sensors near.csv {AGAIN} --out second.gpkg")).text();
    let summary = job.local(&format!("{CHAIN} --from second.gpkg")).json();
    assert_eq!(job.nodes("relay"), ["R001 new 140,0", "R003 new 280,0"]);
    assert_eq!(summary["revision"], 3);
}

#[test]
fn a_moved_sensor_or_relay_keeps_its_label() {
    let job = Job::with(&[("s.csv", "name,x,y pump,280,0 well,0,50"), ("c.csv", "x,y 140,0")]);
    job.local(&format!("{CHAIN} --out old.gpkg")).text();
    job.write("s.csv", "name,x,y\nmill,0,-70\nwell,0,50\npump,270,0");
    job.local(&format!("{AGAIN} --ban-relay 140,0 --pin-relay 140,20")).text();
    assert_eq!(job.nodes("sensor"), ["S001 new 270,0", "S002 new 0,50", "S003 new 0,-70"]);
    assert_eq!(job.changes(), ["added S003 0", "altered S001 0", "altered R001 0", "added G01-S003 0"]);
}

#[test]
fn a_relay_that_was_moved_or_added_by_hand_stays_through_later_revisions() {
    let job = Job::chain();
    job.edit(&format!("update nodes set geom = {} where label = 'R002'", shape(&[[285.0, -10.0]])));
    job.edit(&format!("insert into nodes (geom) values ({})", shape(&[[0.0, 900.0]])));
    let relays = ["R001 new 140,0", "R002 new 285,-10", "R003 new 0,900"];
    assert_eq!(total(&job.local(AGAIN).json()), 750.0);
    assert_eq!(job.nodes("relay"), relays);

    job.local(&format!("{AGAIN} --out second.gpkg")).text();
    assert_eq!(total(&job.local(&format!("{CHAIN} --from second.gpkg --set relays.price=400")).json()), 1200.0);
    assert_eq!(job.nodes("relay"), relays);
    assert_eq!(total(&job.local(&format!("{CHAIN} --built old.gpkg")).json()), 0.0);
    assert_eq!(job.nodes("relay"), relays.map(|relay| relay.replace("new", "built")));
}

#[test]
fn a_relay_that_was_deleted_by_hand_does_not_come_back() {
    for links in ["", "delete from links where 4 in (from_node, to_node)"] {
        let job = Job::chain();
        job.edit(&format!("delete from nodes where label = 'R002'; {links}"));
        job.local(&format!("{AGAIN} --out second.gpkg")).text();
        job.local(&format!("{CHAIN} --from second.gpkg --set relays.price=10")).text();
        assert_eq!(job.nodes("relay"), ["R001 new 140,0", "R003 new 280,30"], "{links}");
    }
}

#[test]
fn a_sensor_that_was_added_by_hand_is_served_through_later_revisions() {
    let job = Job::chain();
    job.edit(&format!("insert into nodes (geom, role) values ({}, 'sensor')", shape(&[[700.0, 0.0]])));
    let sensors = ["S001 new 420,0", "S002 new 700,0"];
    // Only the site at 560 reaches it, and that needs one at 420.
    job.write("more.csv", "x,y\n140,0\n280,0\n420,10\n560,0");
    assert_eq!(job.local(AGAIN).json()["sensors"], json!({"connected": 1, "unreachable": 1, "invalid": 0}));
    assert_eq!(job.nodes("sensor"), sensors);

    job.local(&format!("{AGAIN} --out second.gpkg")).text();
    let summary = job.local("--candidates more.csv --from second.gpkg").json();
    assert_eq!((total(&summary), &summary["sensors"]["connected"]), (1000.0, &json!(2)));
    assert_eq!(job.nodes("sensor"), sensors);

    job.write("s.csv", "x,y\n700,0\n420,0");
    job.local("--candidates more.csv --from second.gpkg").text();
    assert_eq!(job.nodes("sensor"), sensors, "once its input has it, it is not there twice");
}

#[test]
fn a_sensor_that_was_deleted_by_hand_is_reported_and_stays_out_until_it_is_drawn_again() {
    for links in ["", "delete from links where to_node = 1"] {
        let job = Job::with(&[("s.csv", "x,y 280,0 0,50"), ("c.csv", "x,y 140,0")]);
        job.local(&format!("{CHAIN} --out old.gpkg")).text();
        job.edit(&format!("delete from nodes where label = 'S001'; {links}"));
        job.local(&format!("{AGAIN} --out second.gpkg")).text();
        let summary = job.local(&format!("{CHAIN} --from second.gpkg --set relays.price=10")).json();
        assert_eq!(summary["sensors"], json!({"connected": 1, "unreachable": 0, "invalid": 0}), "{links}");
        assert_eq!((total(&summary), &summary["issues"]), (0.0, &json!({"deleted_by_hand": 1})), "{links}");
        assert_eq!(job.nodes("sensor"), ["S002 new 0,50"], "{links}");

        std::fs::copy(job.0.path().join("design.gpkg"), job.0.path().join("old.gpkg")).unwrap();
        job.edit(&format!("insert into nodes (geom, role) values ({}, 'sensor')", shape(&[[280.0, 0.0]])));
        assert_eq!(job.local(AGAIN).json()["sensors"]["connected"], 2, "{links}");
        assert_eq!(job.nodes("sensor"), ["S002 new 0,50", "S003 new 280,0"], "{links}");
    }
}

#[test]
fn the_sensors_of_a_deleted_gateway_report_to_another() {
    let job = Job::with(&[("s.csv", "x,y 280,0"), ("c.csv", "x,y 140,0")]);
    let second = "--gateway 300,0";
    assert_eq!(total(&job.local(&format!("{CHAIN} {second} --out old.gpkg")).json()), 0.0);
    job.edit("delete from nodes where label = 'G02'");
    let summary = job.local(&format!("{AGAIN} {second}")).json();
    assert_eq!((total(&summary), &summary["issues"]), (250.0, &json!({"deleted_by_hand": 1})));
    assert_eq!(job.nodes("gateway"), ["G01 new 0,0"]);

    job.edit("delete from nodes where role = 'sensor'");
    assert_says(&job.local(&format!("{AGAIN} {second}")).refusal(), &["every sensor was deleted"]);
}

#[test]
fn the_users_own_label_and_state_keep_their_names() {
    let job = Job::with(&[("s.csv", "label,state,x,y pump,TN,100,0")]);
    job.local("--out old.gpkg").text();
    assert_eq!(job.local("--built old.gpkg").json()["revision"], 1);
    let first = |column| job.texts("nodes", column).remove(0);
    assert_eq!(["label", "state", "node_label", "node_state"].map(first), ["pump", "TN", "S001", "built"]);
}
