//! What the summary says is proved.

use serde_json::json;
use spanwright_planner::{Edit, Role};

use crate::map::{Map, assert_near, assert_says};

fn two_ways() -> Map {
    Map::new().road("-50 0, 500 0").road("0 0, 0 100, 400 100, 400 0").building("500 10", 4)
}

fn proof(map: &Map) -> String {
    map.design().summary.proof.unwrap()
}

#[test]
fn every_condition_is_named_and_none_that_does_not_apply() {
    assert_says(&proof(&two_ways()), &["Optimal", "the same buildings", "this hub", "drops.choice_m (25 m)"]);
    assert!(!proof(&two_ways()).contains("must also"));
    let cases = vec![
        (two_ways().edit(Edit::ForceRoute { at: [200.0, 100.0] }), "use the forced route"),
        (two_ways().edit(Edit::ForbidRoute { at: [200.0, 0.0] }), "avoid the forbidden route"),
        (two_ways().set("capacity.trench", 10), "keep the capacities"),
        (two_ways().feature(Role::Barriers, "200 -9, 200 9", json!({})), "respect the barriers"),
        (two_ways().set("streets.sides", "both"), "the sides of the streets"),
        (two_ways().set("target.coverage_percent", 50), "as many homes"),
        (two_ways().set("architecture", "pon").edit(Edit::PinCabinet { at: [300.0, 0.0] }), "keep the pinned cabinet"),
    ];
    for (map, condition) in cases {
        assert_says(&proof(&map), &[condition]);
    }
}

#[test]
fn with_revenues_the_gap_is_in_money() {
    let summary = two_ways().set("revenue.per_home", 10_000).set("architecture", "pon").design().summary;
    assert_near(summary.profit_gap.unwrap(), summary.objective - summary.lower_bound.unwrap());
    let proof = summary.proof.unwrap();
    assert!(proof.contains("below the highest possible profit") && !proof.contains('%'), "{proof}");
}

#[test]
fn the_gap_of_a_pon_is_on_its_whole_bill() {
    let summary = two_ways().set("architecture", "pon").design().summary;
    assert_near(summary.objective, summary.cost["total"]);
    assert_near(summary.gap_percent.unwrap(), 100.0 * (summary.cost["total"] / summary.lower_bound.unwrap() - 1.0));
    assert!(summary.lower_bound.unwrap() > summary.cost["trench"] + summary.cost["drop"]);
}
