//! Routes that fill.

use serde_json::json;
use spanwright_planner::Role;

use crate::map::{Map, Reading, assert_near, assert_says};

/// Figure 1 of Van den Eynde et al. (2022): every road holds one fibre. Both buildings are nearest by way of one
/// junction, and only the nearer has another way.
fn figure_one() -> Map {
    let map = Map::new().road("0 0, 100 0").road("100 0, 100 100").road("100 0, 250 0");
    let map = map.road("0 0, -300 0, -300 100, 100 100").building("100 100", 1).building("250 0", 1);
    map.set("capacity.trench", 1)
}

#[test]
fn greedy_routing_blocks_a_later_building_and_auto_serves_all() {
    let greedy = figure_one().set("solver.method", "csph").design();
    assert_eq!(greedy.statuses(), ["connected", "no_capacity"]);
    assert_eq!(greedy.texts("premises", "reason")[1], "The trench at 50.0, 0.0 is full");
    assert_eq!(greedy.issues("bottleneck").len(), 1);

    let auto = figure_one().design();
    assert_eq!(auto.statuses(), ["connected", "connected"]);
    assert_near(auto.trench(), 250.0 + 800.0);
}

#[test]
fn a_method_that_cannot_keep_capacities_is_refused() {
    assert_says(&figure_one().set("solver.method", "sph").error(), &["sph", "capacities", "auto, csph"]);
}

#[test]
fn a_route_overflows_where_that_is_cheaper_than_going_round() {
    for method in ["auto", "csph"] {
        let design = figure_one().set("capacity.overflow_per_m", 10).set("solver.method", method).design();
        assert_near(design.trench(), 350.0);
        assert_near(design.summary.cost["overflow"], 100.0 * 10.0);
        assert_near(design.summary.objective, design.summary.cost["total"]);
    }
    assert_near(figure_one().set("capacity.overflow_per_m", 1000).design().trench(), 1050.0);
}

#[test]
fn each_type_of_demand_has_its_own_capacity() {
    let business = |map: Map, at| map.feature(Role::Buildings, at, json!({"businesses": 2}));
    let map = business(business(Map::new().road("0 0, 400 0"), "100 10"), "200 10").building("300 10", 50);
    for method in ["auto", "csph"] {
        let design = map.clone().set("capacity.businesses", 3).set("solver.method", method).design();
        assert_eq!(design.statuses(), ["connected", "no_capacity", "connected"]);
    }
}

#[test]
fn a_road_may_have_a_capacity_of_its_own() {
    let map = Map::new().feature(Role::Roads, "0 0, 100 0", json!({"most": "5"})).road("0 0, 0 50, 100 50, 100 0");
    let map = map.set("columns.trench_capacity", "most");
    assert_near(map.clone().building("100 0", 5).design().trench(), 100.0);
    assert_near(map.building("100 0", 6).design().trench(), 200.0);
}

#[test]
fn a_target_that_capacities_rule_out_says_so() {
    let map = Map::new().road("0 0, 400 0").building("100 10", 5).building("200 10", 5).set("capacity.hub", 7);
    let design = map.set("target.coverage_percent", 90).design();
    assert_eq!(design.statuses(), ["connected", "no_capacity"]);
    assert_says(design.summary.notes.last().unwrap(), &["90%", "only 5 homes"]);
}
