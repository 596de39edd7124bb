//! Building on what stands.

use serde_json::json;

use super::editing::{CHAIN, total};
use super::{Job, assert_near, margin};
use crate::support::{Run, assert_says};

const BUILT: &str = "--candidates c.csv --built old.gpkg";

#[test]
fn the_bill_and_the_proof_are_of_the_new_work() {
    let job = Job::chain();
    job.write("s.csv", "x,y\n420,0\n700,0\n280,140");
    job.write("c.csv", "x,y,price\n420,10,\n560,0,\n140,140,1");
    let summary = job.local(&format!("{BUILT} --set sensors.price=30 --set gateways.price=900")).json();
    // Two relays and two sensors are new. The third sensor reports to a relay that stands, and not to the one for 1.
    assert_eq!((total(&summary), &summary["changes"]["cost"]), (560.0, &json!(560.0)));
    assert_eq!(job.nodes("relay"), ["R001 built 140,0", "R002 built 280,0", "R003 new 420,10", "R004 new 560,0"]);
    let outage = |metres: f64| 1.0 - (-10f64.powf(-margin(metres) / 10.0)).exp();
    let links = [(140.0, 5.0), (140.0, 0.0), (140.0, 3.0), (140.0, 3.0)].map(|(along, up): (f64, f64)| along.hypot(up));
    let outages = links.map(outage).iter().sum::<f64>() + 2.0 * outage(140f64.hypot(10.0)) + outage(10f64.hypot(3.0));
    assert_near(summary["objective"].as_f64().unwrap(), 2.0 * 10.0 + outages);
    assert!(summary["lower_bound"].as_f64().unwrap() <= summary["objective"].as_f64().unwrap());
}

#[test]
fn what_stands_stays_though_it_serves_nobody_and_no_input_has_it() {
    let job = Job::chain();
    job.write("s.csv", "x,y\n5000,100");
    job.write("c.csv", "x,y\n5000,500");
    let summary =
        job.run(&format!("--crs local --sensors s.csv --gateway 5000,0 {BUILT} --set gateways.price=700")).json();
    assert_eq!(total(&summary), 700.0);
    assert_eq!(job.nodes("relay"), ["R001 built 140,0", "R002 built 280,0"]);
    assert_eq!(job.nodes("gateway"), ["G01 built 0,0", "G02 new 5000,0"]);
}

#[test]
fn a_ban_or_a_move_of_what_stands_is_reported_and_not_followed() {
    let job = Job::chain();
    job.local(&format!("{BUILT} --ban-relay 281,0 --save-project p.toml")).text();
    let project = std::fs::read_to_string(job.0.path().join("p.toml")).unwrap();
    job.write("p.toml", &format!("{project}\n[[edits]]\naction = 'move'\nrole = 'gateways'\nid = 1\nto = [20, 0]\n"));
    let summary = crate::support::spanwright(job.0.path(), "run p.toml --overwrite --out design.gpkg").json();
    assert_eq!((total(&summary), &summary["issues"]), (0.0, &json!({"edit_ignored": 2})));
    assert_says(&job.texts("issues", "message").concat(), &["G01 is built, so it is not moved", "R002 is built"]);
    assert_eq!(job.nodes("gateway"), ["G01 built 0,0"]);
    assert!(job.changes().is_empty());
}

#[test]
fn a_node_marked_as_built_stays_built_in_a_design_to_start_from() {
    let job = Job::chain();
    job.edit("update nodes set state = 'built' where label = 'R002'");
    assert_eq!(total(&job.local(&format!("{CHAIN} --from old.gpkg --set relays.price=400")).json()), 400.0);
    assert_eq!(job.nodes("relay"), ["R001 new 140,0", "R002 built 280,0"]);
}

#[test]
fn a_design_to_start_from_gives_way_to_what_stands() {
    let job = Job::chain();
    job.write("s.csv", "x,y\n420,0\n700,0");
    job.write("c.csv", "x,y\n420,10\n560,0\n140,0\n280,0");
    // Made without knowing what stands, it calls the two new relays R001 and R002.
    job.local(&format!("{CHAIN} --out plan.gpkg")).text();
    assert_eq!(total(&job.local(&format!("{BUILT} --from plan.gpkg")).json()), 500.0);
    assert_eq!(job.nodes("relay"), ["R001 built 140,0", "R002 built 280,0", "R005 new 420,10", "R006 new 560,0"]);
}

#[test]
fn phases_and_parts_are_refused() {
    let job = Job::chain();
    for option in ["phase=1", "only=routes"] {
        assert_says(
            &job.local(&format!("{BUILT}|{option}")).refusal(),
            &["old.gpkg", "are for fibre", "Leave them out"],
        );
    }
}
