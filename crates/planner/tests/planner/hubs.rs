//! Where the fibres start.

use geo::coord;
use serde_json::json;
use spanwright_planner::{Edit, Role};

use crate::map::{Map, Reading, assert_near, assert_says};

fn street() -> Map {
    [100, 200, 900].iter().fold(Map::empty().road("0 0, 1000 0"), |map, x| map.building(&format!("{x} 10"), 10))
}

fn hub(map: Map, at: &str, capacity: Option<u32>) -> Map {
    map.feature(Role::Hubs, at, json!({ "capacity": capacity }))
}

#[test]
fn a_hub_stays_where_it_is_and_a_lead_in_joins_it_to_its_road() {
    let design = hub(street(), "100 -40", None).design();
    assert_eq!(design.layer("hubs").unwrap().features[0].position(), Some(coord! { x: 100.0, y: -40.0 }));
    assert_eq!((design.metres("lead_in"), design.metres("new")), (40.0, 800.0));
}

#[test]
fn a_hub_far_from_any_road_is_refused() {
    assert_says(&hub(street(), "0 -3000", None).error(), &["hubs.geojson", "3,000 m", "streets.lead_in_m"]);
}

#[test]
fn each_building_is_served_by_the_best_hub_with_room() {
    let hubs = |capacity| hub(hub(street(), "0 0", capacity), "1000 0", None).design();
    assert_eq!(hubs(None).texts("premises", "hub"), ["1", "1", "2"]);
    assert_eq!(hubs(Some(15)).texts("premises", "hub"), ["1", "2", "2"]);
    assert_eq!(hubs(Some(15)).numbers("hubs", "demand"), [10.0, 20.0]);
}

#[test]
fn a_full_hub_is_named_as_the_bottleneck() {
    let design = hub(street(), "0 0", Some(25)).design();
    assert_eq!(design.statuses(), ["connected", "connected", "no_capacity"]);
    assert_eq!(design.texts("premises", "reason")[2], "Hub 1 at 0.0, 0.0 is full");
}

#[test]
fn with_no_hub_a_site_among_the_homes_is_proposed() {
    let design = street().design();
    assert_eq!(design.texts("hubs", "proposed"), ["true"]);
    assert!(design.summary.notes.iter().any(|note| note.contains("proposed")));
    assert!((design.layer("hubs").unwrap().features[0].position().unwrap().x - 200.0).abs() < 10.0);
    assert_near(design.trench(), 800.0);
}

#[test]
fn hubs_can_be_placed_and_moved() {
    let placed = hub(street(), "0 0", None).edit(Edit::Place { role: Role::Hubs, at: [950.0, 0.0] });
    assert_near(placed.design().trench(), 250.0);
    assert_near(placed.edit(Edit::Move { role: Role::Hubs, id: 1, to: [150.0, 0.0] }).design().trench(), 150.0);
}
