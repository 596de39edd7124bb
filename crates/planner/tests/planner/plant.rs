//! Ducts, poles and barriers.

use serde_json::json;
use spanwright_planner::Role;

use crate::map::{Map, Reading, assert_near, assert_says, design, town};

fn street() -> Map {
    Map::new().road("0 0, 1000 0").building("400 10", 6).building("1000 10", 6)
}

#[test]
fn a_duct_beside_the_road_replaces_the_trench() {
    let design = street().feature(Role::Ducts, "0 2, 700 3", json!({"price": 4})).design();
    assert_near(design.metres("duct"), 700.0);
    assert_near(design.summary.cost["trench"], 700.0 * 4.0 + 300.0 * 50.0);
}

#[test]
fn a_new_trench_runs_beside_a_duct_where_that_is_full() {
    for method in ["auto", "csph", "sph"] {
        let map = street().feature(Role::Ducts, "0 0, 1000 0", json!({"spare": 10})).set("solver.method", method);
        let design = map.design();
        assert_eq!(design.statuses(), ["connected", "connected"], "{method}");
        assert_eq!((design.metres("new"), design.metres("duct")), (400.0, 600.0), "{method}");
    }
}

#[test]
fn a_duct_across_open_ground_is_a_short_cut() {
    let map = Map::new().road("0 0, 0 500, 300 500, 300 0").building("310 0", 1);
    let design = map.set("drops.choice_m", 5).feature(Role::Ducts, "0 0, 150 0, 292 0", json!({})).design();
    assert_eq!((design.metres("duct"), design.metres("gap"), design.metres("new")), (292.0, 8.0, 0.0));
}

#[test]
fn spans_join_poles_no_farther_apart_than_the_longest_span() {
    let poles = [0, 50, 100, 200, 250].into_iter();
    let map =
        poles.fold(Map::new().road("0 0, 300 0"), |map, x| map.feature(Role::Poles, &format!("{x} 2"), json!({})));
    let map = map.building("250 20", 1);
    let design = map.design();
    assert_eq!((design.metres("aerial"), design.metres("new"), design.metres("lead_in")), (150.0, 100.0, 6.0));
    assert_near(map.set("poles.max_span_m", 100).design().metres("aerial"), 250.0);
}

#[test]
fn the_poles_of_helsinki_make_its_network_cheaper() {
    let [dug, hung] = [&[][..], &[Role::Poles]].map(|roles| design(&town("helsinki", "geojson", roles), None).unwrap());
    assert!(hung.metres("aerial") > 1000.0);
    assert!(hung.summary.cost["total"] < 0.97 * dug.summary.cost["total"]);
    assert!(hung.figures().homes.connected >= dug.figures().homes.connected);
    let lines = hung.texts("trenches", "kind").into_iter().zip(hung.numbers("trenches", "length_m"));
    assert!(lines.filter(|(kind, _)| kind == "aerial").all(|(_, metres)| metres <= 60.0));
}

/// 400 m straight on, or 800 m round by the north.
fn ring() -> Map {
    Map::new().road("0 0, 400 0, 400 200, 0 200, 0 0").building("400 0", 1)
}

#[test]
fn a_barrier_is_crossed_only_at_a_price_that_beats_the_detour() {
    let map = ring().feature(Role::Barriers, "200 -50, 200 50", json!({}));
    assert_near(map.design().trench(), 800.0);
    assert_near(map.clone().set("prices.crossing", 30_000).design().trench(), 800.0);
    let crossed = map.set("prices.crossing", 5000).design();
    assert_near(crossed.metres("crossing"), 2.0);
    assert_near(crossed.summary.cost["trench"], 400.0 * 50.0 + 5000.0);
}

#[test]
fn an_area_is_not_dug_unless_it_has_a_price() {
    let pond = "150 -50, 250 -50, 250 50, 150 50, 150 -50";
    assert_near(ring().feature(Role::Barriers, pond, json!({})).design().trench(), 800.0);
    let priced = ring().feature(Role::Barriers, pond, json!({"price": 3000})).design();
    assert_near(priced.summary.cost["trench"], 400.0 * 50.0 + 3000.0);
}

#[test]
fn a_bridge_passes_a_river_but_a_drop_does_not() {
    let map = Map::new().feature(Role::Roads, "0 0, 400 0", json!({"bridge": "yes"})).road("400 0, 500 0");
    let map = map.feature(Role::Barriers, "200 -50, 200 20, 900 20", json!({}));
    let design = map.building("450 10", 1).building("450 30", 1).design();
    assert_eq!(design.statuses(), ["connected", "unreachable"]);
    assert_says(&design.texts("premises", "reason")[1], &["barrier"]);
}

#[test]
fn a_duct_may_branch_off_another_between_its_vertices() {
    let map = Map::new().road("0 0, 0 500, 300 500, 300 0").building("310 0", 1);
    let map = map.feature(Role::Ducts, "0 0, 100 0, 100 200", json!({}));
    assert_near(map.feature(Role::Ducts, "100 50, 300 50", json!({})).design().metres("duct"), 350.0);
}

#[test]
fn ducts_along_one_road_are_pooled_at_their_mean_price() {
    for access in ["anywhere", "chambers"] {
        let map = Map::new().road("0 0, 1000 0").building("1000 10", 12).set("streets.duct_access", access);
        let map = map.feature(Role::Ducts, "0 0, 500 2, 1000 0", json!({"spare": 9, "price": 4}));
        assert_eq!(map.design().metres("duct"), 0.0);
        let design = map.feature(Role::Ducts, "0 0, 500 -2, 1000 0", json!({"spare": 3, "price": 8})).design();
        assert_eq!([design.metres("duct"), design.summary.cost["trench"]].map(f64::round), [1000.0, 5000.0]);
    }
}

#[test]
fn a_full_duct_that_cuts_a_corner_blocks_nobody() {
    let map = Map::new().road("0 0, 500 0, 500.6 0.6, 501 1.5, 501 400").building("490 100", 6).building("490 400", 6);
    let map = map.feature(Role::Ducts, "0 3, 498 3, 498 400", json!({"spare": 10}));
    for method in ["auto", "csph", "dijkstra"] {
        let design = map.clone().set("solver.method", method).design();
        assert_eq!(design.statuses(), ["connected", "connected"], "{method}");
        assert_near(design.metres("duct"), 300.0);
    }
}

#[test]
fn a_duct_does_not_climb_on_to_a_bridge_that_it_passes_under() {
    let map = street().feature(Role::Roads, "200 -300, 200 300", json!({"bridge": "yes"})).building("200 290", 1);
    let design = map.feature(Role::Ducts, "0 3, 1000 3", json!({})).design();
    assert_eq!(design.statuses(), ["connected", "connected", "unreachable"]);
    assert_near(design.metres("duct"), 1000.0);
}

#[test]
fn a_barrier_binds_only_its_own_level_and_is_named() {
    let map = |bridge: &str, properties| {
        let map = Map::new().road("0 0, 130 0").feature(Role::Roads, "130 0, 170 0", json!({"bridge": bridge}));
        let river = "135 -300, 165 -300, 165 300, 135 300, 135 -300";
        map.road("170 0, 500 0")
            .feature(Role::Barriers, river, properties)
            .building("50 9", 1)
            .building("450 9", 1)
            .design()
    };
    assert_eq!(map("yes", json!({})).statuses(), ["connected", "connected"]);
    assert_eq!(map("no", json!({"tunnel": "culvert"})).statuses(), ["connected", "connected"]);
    assert_says(&map("no", json!({"name": "Isar"})).texts("premises", "reason")[1], &["barrier 1 (Isar)"]);
}
