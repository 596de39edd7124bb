//! The audit of a given design against a fresh one.

use serde_json::json;
use spanwright_planner::gis::Source;
use spanwright_planner::{Audit, AuditFigures, Check, Inputs, Monitor, Role};
use tempfile::tempdir;

use crate::map::{Map, Reading, assert_near, assert_says, design, store, town};
use crate::received::{contractors, mill_road};

/// Two houses by a road round three sides of a block, and a direct one to the second that shortest paths take too.
fn block() -> Map {
    let map = Map::new().road("0 0, 300 0, 300 100").road("0 0, 0 90, 300 100");
    map.building("310 0", 1).building("310 100", 1).set("prices.fibre_per_m", 0).set("drops.choice_m", 0)
}

#[test]
fn the_saving_is_found_by_kind_and_by_place() {
    let folder = tempdir().unwrap();
    let given = block().set("solver.method", "dijkstra").design();
    let Audit { given, fresh, .. } = block().judge(&store(&given, &folder, "given"));
    let (audit, waste) = (given.summary.audit.as_ref().unwrap(), 50.0 * (90.0 + 300.0_f64.hypot(10.0) - 100.0));
    assert_near(fresh.trench(), 400.0);
    assert_near(audit.saving, waste);
    assert_eq!((&*audit.costs[0].category, audit.caveats.len()), ("trench", 0));
    assert_near(given.numbers("audit_areas", "difference").iter().sum(), waste);
    assert!(given.numbers("audit_areas", "difference").is_sorted_by(|a, b| a.abs() >= b.abs()));
    assert_near(audit.lower_bound.unwrap(), audit.fresh_cost);
    assert_near(audit.given_gap_percent.unwrap(), 100.0 * waste / audit.fresh_cost);
}

#[test]
fn a_route_that_the_map_lacks_is_named_and_the_bound_is_not_claimed_for_it() {
    let (folder, map) = (tempdir().unwrap(), Map::new().road("0 0, 0 300, 200 300, 200 0").building("210 0", 1));
    let short_cut = map.clone().feature(Role::Roads, "0 0, 200 0", json!({})).design();
    let audit = map.judge(&store(&short_cut, &folder, "given")).given.summary.audit.unwrap();
    assert!(audit.saving < 0.0 && audit.given_gap_percent.is_none());
    assert!((150.0..=200.0).contains(&audit.off_map_m["trench"]), "{:?}", audit.off_map_m);
    assert_says(&audit.caveats[0], &["routes that the map lacks"]);
}

#[test]
fn rules_that_the_given_design_breaks_are_named() {
    let folder = tempdir().unwrap();
    let audit = mill_road().set("pon.cabinet_reach_m", 200).judge(&contractors(&folder, &[]));
    let figures = audit.given.summary.audit.unwrap();
    assert_eq!((figures.given_violations["cabinet_reach"], figures.fresh_violations), (1, 0));
    assert_eq!((figures.given_homes, figures.fresh_homes), (2, 2));
    assert_says(&figures.caveats.concat(), &["breaks rules", "cabinet_reach 1"]);
}

#[test]
fn the_given_routes_have_the_prices_and_the_limits_of_the_map() {
    let folder = tempdir().unwrap();
    let judge = |map: Map| *map.judge(&contractors(&folder, &[])).given.summary.audit.unwrap();
    let trench = |audit: &AuditFigures| audit.costs.iter().find(|cost| cost.category == "trench").unwrap().clone();
    let gravel = Map::new().feature(Role::Roads, "0 0, 2600 0", json!({"surface": "gravel"}));
    let gravel = gravel.building("2100 10", 1).building("2300 10", 1).set("architecture", "pon");
    let cost = trench(&judge(gravel.set("prices.surface.gravel", 0.5)));
    assert_eq!([cost.given, cost.fresh], [2300.0 * 25.0; 2]);

    let barred =
        mill_road().feature(Role::Barriers, "1000 -50, 1000 50", json!({})).road("900 0, 900 99, 1100 99, 1100 0");
    let audit = judge(barred);
    assert!(audit.saving < 0.0 && audit.off_map_m.contains_key("trench through a barrier"));
}

#[test]
fn a_hub_off_the_map_is_taken_to_stand_where_its_routes_enter() {
    let (folder, map) = (tempdir().unwrap(), Map::empty().road("1990 0, 2600 0").set("architecture", "pon"));
    let audit = map.building("2100 10", 1).building("2300 10", 1).judge(&contractors(&folder, &[]));
    assert_near(audit.fresh.trench(), 300.0);
    assert_says(&audit.given.summary.audit.unwrap().caveats.concat(), &["hub lies off the map"]);
}

#[test]
fn kotka_by_shortest_paths_wastes_what_the_benchmarks_say() {
    let (mut project, folder) = (town("kotka", "shp", &[]), tempdir().unwrap());
    project.settings.set("solver.method", "dijkstra").unwrap();
    let file = store(&design(&project, None).unwrap(), &folder, "dijkstra");
    let inputs = Inputs::read(&project, false).unwrap();
    let check = Check::read(&Source::new(file), Some(&inputs), None).unwrap();
    let audit = check.audit(&inputs, &project, &Monitor::default()).unwrap().given.summary.audit.unwrap();
    let row = include_str!("../../../../docs/benchmarks.md").lines().find(|line| line.starts_with("| Kotka")).unwrap();
    let stated: f64 = row.split('|').nth(4).unwrap().trim_matches([' ', '%']).parse().unwrap();
    // The table is of normal effort, and this is fast.
    assert!((audit.saving_percent - stated).abs() < 0.3 && audit.caveats.is_empty(), "{audit:?}");
}
