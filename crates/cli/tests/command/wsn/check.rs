//! `spanwright check` of a sensor design.

use serde_json::Value;

use super::editing::{CHAIN, shape, total};
use super::{Job, assert_near, margin};
use crate::support::{Run, assert_says, spanwright};

impl Job {
    /// The summary, and the kind and label of each violation.
    pub(super) fn check(&self, words: &str) -> (Value, Vec<String>) {
        let words = format!("check {words} --json --overwrite --out design.gpkg");
        let output = spanwright(self.0.path(), &words).output().unwrap();
        assert!(matches!(output.status.code(), Some(0 | 3)), "{}", String::from_utf8_lossy(&output.stderr));
        let summary: Value = serde_json::from_slice(&output.stdout).unwrap();
        let name = |broken: &Value| ["kind", "label"].map(|key| broken[key].as_str().unwrap()).join(" ");
        let violations: Vec<String> = summary["violations"].as_array().unwrap().iter().map(name).collect();
        assert_eq!(output.status.success(), violations.is_empty());
        (summary, violations)
    }
}

#[test]
fn the_bill_follows_the_settings_and_may_leave_out_what_is_built() {
    let job = Job::chain();
    job.edit("update nodes set state = 'built', unit_price = 100 where label = 'R001'");
    let cost = |words: &str| total(&job.check(&format!("old.gpkg {words}")).0);
    assert_eq!([cost(""), cost("--set relays.price=300"), cost("--new-work")], [350.0, 400.0, 250.0]);
    assert_eq!(job.nodes("relay"), ["R001 built 140,0", "R002 new 280,0"]);
}

#[test]
fn links_follow_a_moved_relay_and_keep_the_loss_of_their_obstacles() {
    let job = Job::with(&[("s.csv", "x,y 200,0"), ("c.csv", "x,y 60,0")]);
    job.write("walls.csv", "wkt\n\"POLYGON((20 -9,30 -9,30 9,20 9,20 -9))\"");
    job.local(&format!("{CHAIN} --obstacles walls.csv --out old.gpkg")).text();
    job.edit(&format!("update nodes set geom = {} where role = 'relay'", shape(&[[100.0, 0.0]])));
    let (summary, violations) = job.check("old.gpkg");
    assert_eq!(violations, ["weak_link G01-R001"]);
    assert_eq!(job.numbers("links", "length_m"), [100.0, 100.0]);
    assert_near(job.numbers("links", "margin_db")[0], margin(100f64.hypot(5.0)) - 10.0);
    assert_near(job.numbers("links", "margin_db")[1], margin(100f64.hypot(3.0)));
    assert_says(&summary.to_string(), &["lacks 4.3 dB", "moved or added: 2"]);
}

#[test]
fn a_deleted_relay_leaves_loose_links_until_another_is_drawn_in() {
    let job = Job::chain();
    job.edit("delete from nodes where label = 'R002'");
    let (summary, violations) = job.check("old.gpkg");
    assert_eq!(violations, ["loose_link R001-?", "loose_link ?-S001", "no_route S001"]);
    assert_eq!((total(&summary), summary["sensors"]["unreachable"].as_u64()), (250.0, Some(1)));
    std::fs::copy(job.0.path().join("design.gpkg"), job.0.path().join("checked.gpkg")).unwrap();
    assert_eq!(job.check("checked.gpkg").1, ["no_route S001"]);

    // One link is redrawn and keeps its stale ids. The other is new, runs backwards and misses the sensor a little.
    job.edit(&format!(
        "insert into nodes (geom, role) values ({}, 'relay'); update links set geom = {} where to_node = 4;
         delete from links where from_node = 4; insert into links (geom) values ({})",
        shape(&[[280.0, 40.0]]),
        shape(&[[140.0, 0.0], [280.0, 40.0]]),
        shape(&[[421.0, 1.0], [280.0, 40.0]])
    ));
    let (summary, violations) = job.check("old.gpkg");
    assert_eq!((total(&summary), violations.len()), (500.0, 0));
    assert_eq!(job.nodes("relay"), ["R001 new 140,0", "R003 new 280,40"]);
    assert_eq!(job.texts("nodes", "route")[0], "1 > 5 > 3 > 2");
}

#[test]
fn each_rule_is_named_where_it_is_broken() {
    let job = Job::with(&[("s.csv", "x,y 280,0 280,20"), ("c.csv", "x,y 140,0")]);
    job.local(&format!("{CHAIN} --out old.gpkg")).text();
    let broken = |words: &str| job.check(&format!("old.gpkg {words}")).1;
    assert_eq!(broken("--set relays.max_hops=1"), ["over_hop_limit S001", "over_hop_limit S002"]);
    assert_eq!(broken("--set relays.routes=2"), ["one_route S001", "one_route S002"]);
    assert_eq!(broken("--set gateways.max_sensors=1"), ["over_capacity G01"]);
    // A frame takes 30 ms, so there is time for one sensor's messages and not for two.
    assert_eq!(broken("--set traffic.interval_s=0.055"), ["overloaded R001"]);
    job.edit(&format!("insert into links (geom) values ({})", shape(&[[280.0, 0.0], [280.0, 20.0]])));
    assert_eq!(broken(""), ["ring S001-S002"]);
    job.edit("delete from links where to_node = 2");
    assert_eq!(broken(""), ["sensor_forwards S001"]);
}

#[test]
fn a_sensor_at_an_impossible_place_does_not_keep_a_design_from_being_verified() {
    let job = Job::with(&[("s.csv", "x,y 100,0 1e12,0 0,1e200")]);
    assert_eq!(job.local("").json()["sensors"]["unreachable"], 2);
}

#[test]
fn an_older_design_gets_labels_and_its_own_bill() {
    let job = Job::with(&[]);
    let (summary, violations) = job.check("@format-1/meters.designs/design-1.gpkg");
    assert_eq!((total(&summary), violations.len()), (1200.0, 0));
    assert_eq!(job.texts("nodes", "label"), ["S001", "S002", "S003", "S004", "G01", "R001", "R002", "R003", "R004"]);
}

#[test]
fn a_file_that_cannot_be_understood_is_refused_with_the_cause() {
    for (sql, cause) in [
        ("update nodes set role = 'mast' where id = 3", "row 3 of its layer \"nodes\" has the role \"mast\""),
        ("update nodes set state = 'planned'", "Use built or new"),
        ("update nodes set unit_price = -1", "impossible unit_price"),
        ("update nodes set geom = null where id = 3", "has no position"),
        ("alter table nodes rename column role to kind", "no column \"role\""),
    ] {
        let job = Job::chain();
        job.edit(sql);
        assert_says(&spanwright(job.0.path(), "check old.gpkg").refusal(), &["old.gpkg", cause]);
        assert_says(&job.local(&format!("{CHAIN} --from old.gpkg")).refusal(), &["old.gpkg", cause]);
    }
}
