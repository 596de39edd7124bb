//! What routes cost, and which may be dug.

use serde_json::{Value, json};
use spanwright_planner::Role;

use crate::map::{Map, Reading, assert_near, assert_says};

/// 400 m straight along a road with these attributes, or 600 m round.
fn two_ways(direct: Value) -> Map {
    let map = Map::new().feature(Role::Roads, "0 0, 400 0", direct).road("0 0, 0 100, 400 100, 400 0");
    map.road("400 0, 500 0").building("500 0", 1)
}

#[test]
fn class_and_surface_multiply_the_trench_price() {
    let map = two_ways(json!({"highway": "Primary", "surface": "sett"})).set("prices.road_class.primary", 1.2);
    assert_near(map.design().summary.cost["trench"], 400.0 * 60.0 + 100.0 * 50.0);
    assert!(map.design().texts("bom", "item").contains(&"New trench (primary)".to_owned()));
    assert_near(map.set("prices.surface", "{ sett = 1.5 }").design().trench(), 700.0);
}

#[test]
fn a_column_may_give_the_price_or_a_factor() {
    let map = two_ways(json!({"eur": "20,5", "rock": 2})).set("columns.trench_price", "eur");
    assert_near(map.design().summary.cost["trench"], 400.0 * 20.5 + 5000.0);
    assert_near(map.set("columns.trench_factor", "rock").design().summary.cost["trench"], 400.0 * 41.0 + 5000.0);
}

#[test]
fn a_factor_that_fits_no_road_is_reported() {
    let design = two_ways(json!({"highway": "primary"})).set("prices.road_class.primery", 2).design();
    assert_says(&design.issues("unused_setting")[0], &["primery", "Did you mean primary?"]);
}

#[test]
fn motorways_are_not_dug_unless_allowed() {
    let map = two_ways(json!({"highway": "motorway"}));
    assert_near(map.design().trench(), 700.0);
    assert_near(map.set("streets.no_dig", "").design().trench(), 500.0);
}

#[test]
fn of_two_roads_on_one_line_the_cheaper_is_dug() {
    let map = two_ways(json!({"highway": "primary"})).road("400 0, 0 0").set("prices.road_class.primary", 1.2);
    assert_near(map.design().summary.cost["trench"], 500.0 * 50.0);
}

#[test]
fn dear_fibre_pays_for_a_short_cut() {
    // The second building is 100 m past the first, whose route is 400 m; its own road is 300 m.
    let map = Map::new().road("0 0, 0 100, 300 100, 300 0, 0 0").building("0 100", 1).building("150 100", 1);
    let map = map.building("300 100", 1).building("300 0", 100);
    assert_near(map.design().trench(), 500.0);
    assert_near(map.set("prices.fibre_per_m", 1).design().figures().length_m.fibre, 100.0 + 250.0 + 400.0 + 30_000.0);
}

#[test]
fn businesses_have_their_own_fibre_price_and_reuse_has_a_price() {
    let map = Map::new().road("0 0, 200 0").building("100 0", 2).set("prices.business_fibre_per_m", 0.5);
    let map = map.feature(Role::Buildings, "200 0", json!({"homes": 3, "businesses": 4})).set("prices.reuse_per_m", 2);
    for method in ["auto", "csph", "dijkstra"] {
        let summary = map.clone().set("solver.method", method).design().summary;
        assert_near(summary.cost["fibre"], (2.0 * 100.0 + 3.0 * 200.0) * 0.03 + 4.0 * 200.0 * 0.5);
        assert_near(summary.cost["reuse"], (2.0 * 100.0 + 100.0) * 2.0);
        assert_near(summary.objective, summary.cost["total"]);
    }
}

#[test]
fn a_price_is_for_the_length_that_its_column_names() {
    let cases = [
        ("price_per_ft", json!(3.048)),
        ("Cost ($/ft)", json!("$3.048")),
        ("EUR_KM", json!(10_000)),
        ("price_per_ft", json!("10 €/m")),
        ("price_per_m", json!(10)),
    ];
    for (column, price) in cases {
        let map = two_ways(json!({ column: price })).set("columns.trench_price", column);
        assert_near(map.design().summary.cost["trench"], 400.0 * 10.0 + 5000.0);
    }
}
