//! Roads as they are really drawn.

use serde_json::json;
use spanwright_planner::Role;

use crate::map::{Map, Reading, assert_near, assert_says, design, town};

/// A road east from the hub, and a building that only a side road along x = 200 can serve.
fn junction() -> Map {
    Map::new().set("drops.max_m", 20).building("210 300", 1)
}

#[test]
fn roads_are_joined_at_inner_vertices() {
    let design = junction().road("0 0, 200 0, 400 0").road("200 -100, 200 0, 200 400").design();
    assert_near(design.trench(), 500.0);
    assert!(design.summary.issues.is_empty());
}

#[test]
fn lines_that_cross_or_touch_without_a_shared_vertex_are_joined() {
    for side_road in ["200 -100, 200 400", "200 0, 200 400", "200 0.3, 200 400", "200 -0.3, 200 400"] {
        let design = junction().road("0 0, 400 0").road(side_road).design();
        assert!((design.metres("new") - 500.0).abs() < 0.31, "{side_road}: {}", design.trench());
        assert_eq!(design.issues("roads_joined").len(), 1, "{side_road}");
    }
}

#[test]
fn lines_that_cross_twice_are_joined_twice() {
    let map = Map::new().road("0 0, 900 0").road("100 -50, 100 500, 800 500, 800 -50");
    let design = map.building("110 200", 1).building("810 200", 1).design();
    assert_near(design.trench(), 800.0 + 200.0 + 200.0);
    assert_eq!(design.issues("roads_joined").len(), 2);
}

#[test]
fn a_bridge_or_tunnel_is_not_joined_to_the_road_that_it_crosses() {
    let crossing = |tags| junction().road("0 0, 400 0").feature(Role::Roads, "200 -100, 200 400", tags);
    for tags in [json!({"bridge": "yes"}), json!({"TUNNEL": "culvert"}), json!({"layer": "-1"}), json!({"layer": 2})] {
        assert_eq!(crossing(tags.clone()).design().statuses(), ["unreachable"]);
        // It is reached where it comes to the ground.
        assert_near(crossing(tags).road("400 0, 400 -100, 200 -100").design().trench(), 700.0 + 400.0);
    }
    for tags in [json!({"bridge": "no"}), json!({"tunnel": "F"}), json!({"layer": 0}), json!({"layer": "Streets"})] {
        assert_near(crossing(tags).design().trench(), 500.0);
    }
}

#[test]
fn a_building_passes_over_a_stray_fragment_for_a_road_that_reaches_a_hub() {
    let design = Map::new().road("0 0, 400 0").road("180 55, 220 55").building("200 60", 1).design();
    assert_eq!(design.numbers("drops", "length_m"), [60.0]);
    assert_eq!(design.issues("disconnected").len(), 1);
}

#[test]
fn small_gaps_are_bridged_and_flagged() {
    let map = junction().road("0 0, 400 0").road("200 6, 200 400");
    let design = map.design();
    assert_eq!((design.metres("gap"), design.metres("new")), (6.0, 494.0));
    assert_says(&design.issues("gap")[0], &["6.0 m"]);
    assert_eq!(map.set("streets.gap_m", 5).design().statuses(), ["unreachable"]);
}

#[test]
fn each_island_is_served_by_its_own_hub_or_not_at_all() {
    let mut map = Map::new().feature(Role::Hubs, "5000 0", json!({}));
    for west in [0, 5000, 9000] {
        map = map.road(&format!("{west} 0, {} 0", west + 300)).building(&format!("{} 10", west + 200), 1);
    }
    let design = map.design();
    assert_eq!(design.statuses(), ["connected", "connected", "unreachable"]);
    assert_eq!(design.texts("premises", "hub"), ["1", "2", ""]);
    assert_says(&design.texts("premises", "reason")[2], &["does not reach a hub"]);
}

#[test]
fn duplicate_zero_length_and_null_lines_are_reported() {
    let map = Map::new().road("0 0, 400 0").road("400 0, 0 0").road("100 0, 300 0").road("50 50, 50 50").road("");
    let design = map.building("350 10", 1).design();
    assert_near(design.trench(), 350.0);
    assert_eq!(["duplicate", "zero_length", "no_geometry"].map(|kind| design.issues(kind).len()), [2, 1, 1]);
}

#[test]
fn lengths_are_on_the_ground_in_every_coordinate_system() {
    // A hundredth of a degree along the 60th parallel of WGS 84 is 558.0 m.
    let mercator = ("EPSG:3857", "1113194.908 8399737.89", "1114308.103 8399737.89", 558.0);
    let degrees = ("EPSG:4326", "10 60", "10.01 60", 558.0);
    let feet = ("EPSG:2263", "1000000 200000", "1001000 200000", 304.8);
    for (crs, west, east, metres) in [mercator, degrees, feet] {
        let map = Map::empty().crs(crs).feature(Role::Hubs, west, json!({})).road(&format!("{west}, {east}"));
        let trench = map.building(east, 1).design().trench();
        assert!((trench - metres).abs() < 0.05, "{crs}: {trench}");
    }
}

#[test]
fn each_layer_may_have_its_own_coordinate_system() {
    let mut project = town("kotka", "shp", &[]);
    project.settings.set("solver.method", "dijkstra").unwrap();
    let projected = design(&project, None).unwrap();
    project.inputs.get_mut(&Role::Roads).unwrap().path.set_file_name("town.osm.pbf");
    let mixed = design(&project, None).unwrap();
    assert!((mixed.trench() / projected.trench() - 1.0).abs() < 0.005, "{} {}", mixed.trench(), projected.trench());
}

#[test]
fn layers_that_do_not_fit_together_are_refused_with_the_cause() {
    let road = || Map::empty().crs("EPSG:4326").road("24.9 60.1, 24.91 60.1");
    assert_says(&road().building("10 50", 1).error(), &["buildings.geojson", "km away from", "roads.geojson"]);
    assert_says(&road().building("60.1 24.9", 1).error(), &["buildings.geojson", "swapped"]);
    assert_says(&road().building("385611 6672118", 1).error(), &["buildings.geojson", "metres"]);
    let exchanged = Map::new().road("5 5").feature(Role::Buildings, "0 0, 100 0", json!({}));
    assert_says(&exchanged.error(), &["roads.geojson", "exchanged"]);
    let next_town = Map::new().road("0 0, 100 0").building("20000 0", 1).building("20100 0", 1);
    assert_says(&next_town.error(), &["buildings.geojson", "roads.geojson", "19,900 m", "drops.max_m"]);
}

#[test]
fn the_summary_says_what_keeps_many_buildings_out() {
    let map = Map::new().road("0 0, 100 0").road("900 0, 1000 0").building("50 10", 1).building("50 400", 1);
    let notes = map.building("920 10", 1).building("950 10", 1).design().summary.notes.concat();
    assert_says(&notes, &["2 buildings stand by roads that reach no hub", "streets.gap_m"]);
    assert!(!notes.contains("drops.max_m"), "{notes}");
}
