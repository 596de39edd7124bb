//! Overhead lines that are given, and maps without roads.

use serde_json::json;
use spanwright_planner::Role;

use crate::map::{Map, Reading, assert_near, assert_says};

fn line(points: &str) -> Map {
    Map::new().feature(Role::Spans, points, json!({}))
}

#[test]
fn a_span_is_used_as_drawn_and_drops_start_at_its_poles() {
    let design = line("0 0, 120 0, 120 90, 300 90").building("100 15", 1).building("290 100", 1).design();
    assert_near(design.metres("aerial"), 120.0 + 90.0 + 180.0);
    assert_near(design.trench(), 390.0);
    let starts = design.layer("drops").unwrap().features.iter().map(|drop| drop.lines()[0].0[0].x_y());
    assert_eq!(starts.collect::<Vec<_>>(), [(120.0, 0.0), (300.0, 90.0)]);
}

#[test]
fn spans_that_cross_in_the_air_are_not_joined() {
    let map = line("0 0, 400 0").feature(Role::Spans, "200 -300, 200 300", json!({}));
    let design = map.building("400 10", 1).building("210 300", 1).design();
    assert_eq!(design.statuses(), ["connected", "unreachable"]);
}

#[test]
fn a_duct_rises_up_the_pole_at_its_end() {
    let map = Map::new().feature(Role::Ducts, "0 0, 300 0", json!({}));
    let design = map.feature(Role::Spans, "300 0, 380 0", json!({})).building("380 10", 1).design();
    assert_eq!([design.metres("duct"), design.metres("aerial"), design.metres("new")], [300.0, 80.0, 0.0]);
}

#[test]
fn a_map_with_no_route_at_all_is_refused() {
    assert_says(&Map::new().building("10 10", 1).error(), &["roads", "ducts", "spans"]);
}
