//! Edits, and solving again from the last design.

use serde_json::json;
use spanwright_planner::{Edit, Role};

use crate::map::{Map, Reading, assert_near, assert_says, design, town};

/// From the hub's junction to the building's: 400 m straight on, or 600 m by the north.
fn two_ways() -> Map {
    Map::new().road("-50 0, 500 0").road("0 0, 0 100, 400 100, 400 0").building("500 10", 1)
}

#[test]
fn a_route_can_be_forbidden_or_forced_and_the_last_edit_wins() {
    let (straight, north) = ([200.0, 3.0], [200.0, 97.0]);
    assert_near(two_ways().design().trench(), 500.0);
    assert_near(two_ways().edit(Edit::ForbidRoute { at: straight }).design().trench(), 700.0);
    let forced = two_ways().edit(Edit::ForceRoute { at: north });
    for method in ["auto", "dijkstra"] {
        assert_near(forced.clone().set("solver.method", method).design().summary.cost["trench"], 700.0 * 50.0);
    }
    assert_near(forced.edit(Edit::ForbidRoute { at: north }).design().trench(), 500.0);
}

#[test]
fn an_edit_that_cannot_be_followed_is_reported() {
    let ignored = |at| two_ways().edit(Edit::ForceRoute { at }).design().issues("edit_ignored");
    assert_says(&ignored([-40.0, 0.0])[0], &["nobody can be served"]);
    assert_says(&ignored([200.0, 900.0])[0], &["No usable street"]);
    let placed = two_ways().edit(Edit::Place { role: Role::Poles, at: [0.0, 0.0] }).design();
    assert_says(&placed.issues("edit_ignored")[0], &["Edit 1", "only hubs"]);
    assert_says(&two_ways().edit(Edit::Exclude { premise: 2 }).error(), &["number 2", "there are 1"]);
}

#[test]
fn a_building_can_be_included_or_excluded() {
    let map = two_ways().feature(Role::Buildings, "100 5", json!({"building": "shed"})).set("revenue.per_home", 1);
    assert_eq!(map.design().statuses(), ["unprofitable", "excluded"]);
    let edited = map.edit(Edit::Exclude { premise: 1 }).edit(Edit::Include { premise: 2 });
    assert_eq!(edited.design().statuses(), ["excluded", "connected"]);
}

#[test]
fn an_earlier_route_stays_until_another_is_much_cheaper() {
    let map = Map::new().road("-50 0, 500 0").road("0 0, 0 20, 400 20, 400 0").building("500 10", 1);
    let earlier = map.clone().edit(Edit::ForbidRoute { at: [200.0, 0.0] }).design();
    assert_near(map.redesign(Some(&earlier)).unwrap().trench(), 540.0);
    let afresh = map.clone().set("solver.method", "sph").redesign(Some(&earlier)).unwrap();
    assert_says(&afresh.summary.notes.concat(), &["Only auto", "sph"]);
    assert_near(map.set("steering.inertia_percent", 5).redesign(Some(&earlier)).unwrap().trench(), 500.0);
}

#[test]
fn one_edit_changes_little_of_a_town() {
    let mut project = town("kotka", "shp", &[]);
    let earlier = design(&project, None).unwrap();
    project.settings.set("solver.seed", "1").unwrap();
    project.edits.push(Edit::Exclude { premise: 100 });
    let change = design(&project, Some(&earlier)).unwrap().difference_from(&earlier).unwrap();
    assert_eq!((change.added.sites, change.removed.sites), (0, 1));
    assert!(change.added.length_m + change.removed.length_m < 0.01 * earlier.trench(), "{:?}", change.added);
}
