//! Buildings, their attributes and their drops.

use serde_json::json;
use spanwright_planner::Role;

use crate::map::{Map, Reading, assert_near, assert_says, design, town};

fn street() -> Map {
    Map::new().road("0 0, 2000 0")
}

#[test]
fn a_drop_runs_from_the_middle_of_a_long_segment_to_the_nearest_wall() {
    let design = street().building("990 15, 1010 15, 1010 35, 990 35, 990 15", 3).design();
    assert_eq!((design.trench(), design.figures().length_m.drop), (1000.0, 15.0));
    assert_near(design.summary.cost["total"], 1000.0 * 50.0 + 15.0 * 20.0 + 3.0 * 1000.0 * 0.03);
}

#[test]
fn a_drop_that_is_too_long_is_flagged() {
    let design = street().building("100 150", 1).building("200 180", 1).design();
    assert_eq!(design.statuses(), ["connected", "unreachable"]);
    assert_says(&design.issues("long_drop")[0], &["Building 2", "180 m", "drops.max_m"]);
}

#[test]
fn faulty_footprints_are_used_where_they_have_a_position() {
    let (bow_tie, flat) = ("100 10, 120 30, 120 10, 100 30, 100 10", "200 10, 220 10, 210 10, 200 10");
    let design = street().building(bow_tie, 1).building(flat, 1).building("", 1).design();
    assert_eq!(design.statuses(), ["connected", "connected", "invalid"]);
    assert_eq!((design.issues("invalid_geometry").len(), design.issues("no_geometry").len()), (2, 1));
}

#[test]
fn garages_sheds_and_roofs_are_excluded_by_an_editable_list() {
    let kinds = ["house", " Garage", "shed", "roof", "church"].into_iter().zip(100..);
    let map = kinds
        .fold(street(), |map, (kind, x)| map.feature(Role::Buildings, &format!("{x} 10"), json!({ "building": kind })));
    assert_eq!(map.design().statuses(), ["connected", "excluded", "excluded", "excluded", "connected"]);
    let edited = map.set("buildings.exclude", "church, shed").design();
    assert_eq!(edited.statuses(), ["connected", "connected", "excluded", "connected", "excluded"]);
}

#[test]
fn thousands_of_addresses_may_share_one_point_even_at_the_hub() {
    let map = (0..4000).fold(street(), |map, index| map.building(["500 10", "0 0"][index % 2], 1));
    for architecture in ["p2p", "pon"] {
        let design = map.clone().set("architecture", architecture).design();
        assert_eq!((design.figures().homes.connected, design.trench()), (4000, 500.0));
    }
}

#[test]
fn homes_are_read_as_typed_and_never_guessed() {
    let typed = ["12", "12.0", " 12 ", "12,0", "", "0", "4;6", "-3", "2.5", "many", "1,200"].into_iter().zip(100..);
    let map = typed
        .fold(street(), |map, (homes, x)| map.feature(Role::Buildings, &format!("{x} 10"), json!({ "Homes": homes })));
    let design = map.design();
    assert_eq!(design.numbers("premises", "demand"), [12.0, 12.0, 12.0, 12.0, 1.0, 0.0, 1.0, 1.0, 1.0, 1.0, 1.0]);
    assert_eq!(design.statuses()[5], "excluded");
    let issues = design.issues("unusable_value");
    assert_eq!(issues.len(), 5);
    assert_says(&issues[0], &["Feature 7", "Homes", "4;6"]);
}

#[test]
fn a_misspelt_column_gets_a_suggestion() {
    let map = street().feature(Role::Buildings, "100 10", json!({"households": 4}));
    assert_eq!(map.clone().set("columns.homes", "HOUSEHOLDS").design().figures().homes.connected, 4);
    assert_says(&map.set("columns.homes", "housholds").error(), &["buildings.geojson", "Did you mean \"households\""]);
}

#[test]
fn the_flats_column_is_found_under_the_name_that_a_shapefile_leaves() {
    let design = street().feature(Role::Buildings, "100 10", json!({"building_f": "8"})).design();
    assert_eq!(design.figures().homes.connected, 8);
    assert_says(&design.summary.assumptions[0], &["building_f"]);
}

#[test]
fn a_users_column_with_one_of_our_names_is_kept() {
    let design = street().feature(Role::Buildings, "100 10", json!({"id": "007", "Status": "listed"})).design();
    assert_eq!([design.texts("premises", "input_id"), design.texts("premises", "input_Status")], [["007"], ["listed"]]);
}

#[test]
fn an_area_chooses_the_buildings_and_may_confine_the_routes() {
    let map = Map::new().road("0 0, 0 100, 100 100").road("0 0, 300 0, 300 100, 100 100");
    let notched = "-10 -10, 400 -10, 400 120, 50 120, 50 20, -10 20, -10 -10";
    let map = map.feature(Role::Area, notched, json!({})).building("100 110", 1).building("-5 100", 1);
    assert_eq!(map.design().statuses(), ["connected", "excluded"]);
    assert_near(map.design().trench(), 200.0);
    assert_near(map.set("streets.stay_in_area", "yes").design().trench(), 600.0);
}

#[test]
fn nearly_every_building_of_the_real_towns_is_connected_and_auto_is_cheapest() {
    for mut project in [town("kotka", "shp", &[]), town("helsinki", "geojson", &[])] {
        let [auto, others @ ..] = ["auto", "dijkstra", "sph", "csph"].map(|method| {
            project.settings.set("solver.method", method).unwrap();
            let design = design(&project, None).unwrap();
            let count = |status: &str| design.figures().premises[status] as f64;
            assert!(count("connected") >= 0.97 * (design.statuses().len() as f64 - count("excluded")));
            assert_near(design.summary.objective, design.summary.cost["total"]);
            design.summary.objective
        });
        assert!(others.iter().all(|&other| auto < other), "{auto} against {others:?}");
    }
}
