//! Streets with a route along each side.

use geo::{Distance, Euclidean, Intersects, Line};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde_json::{Value, json};
use spanwright_planner::{Design, Edit, Role};

use crate::map::{Map, Reading, assert_says, design, town};

fn both(hub: &str) -> Map {
    Map::empty().set("streets.sides", "both").set("prices.fibre_per_m", 0).feature(Role::Hubs, hub, json!({}))
}

/// Ten metres wide, with the hub on its left kerb.
fn street() -> Map {
    both("0 5").feature(Role::Roads, "0 0, 300 0", json!({"width": 10}))
}

fn footway(map: Map, points: &str) -> Map {
    map.feature(Role::Roads, points, json!({"highway": "footway"}))
}

#[track_caller]
fn assert_metres(design: &Design, new: f64, crossed: f64) {
    let found = ["new", "street_crossing"].map(|kind| design.metres(kind));
    assert!((found[0] - new).abs() < 0.1 && (found[1] - crossed).abs() < 0.1, "{found:?}");
}

#[test]
fn neighbours_share_a_crossing_and_the_sides_are_named() {
    let design = street().building("100 -15", 1).building("120 -15", 1).building("250 15", 1).design();
    assert_metres(&design, 270.0, 10.0);
    let sides = design.texts("trenches", "side").into_iter().zip(design.texts("trenches", "kind"));
    let mut named: Vec<String> = sides.map(|(side, kind)| format!("{kind} {side}")).collect();
    named.sort();
    named.dedup();
    assert_eq!(named, ["new left", "new right", "street_crossing "]);
    assert!((design.summary.cost["trench"] - (270.0 * 50.0 + 10.0 * 150.0)).abs() < 1.0);
}

#[test]
fn the_width_comes_from_a_column_or_the_class_and_a_path_has_none() {
    let crossed = |properties: Value| {
        let map = both("0 30").feature(Role::Roads, "0 0, 300 0", properties).building("100 -20", 1);
        (map.design().metres("street_crossing") * 100.0).round() / 100.0
    };
    let roads = [
        json!({"width": "7,5 m"}),
        json!({"width": "25 ft"}),
        json!({"highway": "primary"}),
        json!({}),
        json!({"highway": "path"}),
    ];
    assert_eq!(roads.map(crossed), [7.5, 7.62, 8.0, 6.0, 0.0]);
    let absurd = both("0 30").feature(Role::Roads, "0 0, 300 0", json!({"width": 700})).building("100 -20", 1).design();
    assert_says(&absurd.issues("unusable_value")[0], &["700", "width"]);
}

#[test]
fn a_width_by_class_keeps_the_trench_out_of_the_houses() {
    let design = both("0 1.5").road("0 0, 300 0").building("100 2, 120 2, 120 12, 100 12, 100 2", 1).design();
    let trench = design.layer("trenches").unwrap().features[0].lines()[0];
    assert!(trench.coords().all(|at| (at.y - 1.5).abs() < 0.01), "{trench:?}");
}

#[test]
fn a_side_street_is_paid_for_and_so_is_one_that_may_not_be_dug() {
    let side_street = |class: &str, points| {
        street().feature(Role::Roads, points, json!({"width": 8, "highway": class})).building("200 15", 1)
    };
    let design = side_street("residential", "100 0, 100 200").design();
    assert!((design.metres("street_crossing") - 8.0).abs() < 0.1 && design.trench() < 201.1, "{}", design.trench());
    assert_metres(&side_street("primary", "100 -200, 100 200").set("streets.no_dig", "primary").design(), 192.0, 8.0);
}

#[test]
fn a_hub_on_the_carriageway_pays_its_way_to_either_kerb() {
    let map = both("50 1").feature(Role::Roads, "0 0, 300 0", json!({"width": 10}));
    assert_metres(&map.building("100 15", 1).building("100 -15", 1).design(), 50.0, 14.0);
}

#[test]
fn mapped_sidewalks_and_crossings_are_used_and_not_doubled() {
    let map = both("0 7").feature(Role::Roads, "0 0, 300 0", json!({"width": 10}));
    let map = footway(footway(footway(map, "0 7, 300 7"), "0 -7, 300 -7"), "198 7, 198 -7");
    let design = map.building("100 15", 1).building("200 -15", 1).building("250 15", 1).design();
    assert_metres(&design, 250.0 + 4.0 + 2.0, 10.0);
    assert!(design.texts("trenches", "side").iter().all(String::is_empty));
}

#[test]
fn the_kerbs_go_on_over_a_bridge_and_pass_the_street_below() {
    let road =
        |map: Map, points, bridge: &str| map.feature(Role::Roads, points, json!({"width": 10, "bridge": bridge}));
    let map = road(road(road(both("0 5"), "0 0, 100 0", "no"), "100 0, 200 0", "yes"), "200 0, 300 0", "no");
    assert_metres(&road(map, "150 -100, 150 100", "no").building("250 15", 1).design(), 250.0, 0.0);
}

#[test]
fn a_duct_down_the_middle_serves_one_side_without_zigzags() {
    let design =
        street().feature(Role::Ducts, "0 0.2, 100 -0.2, 200 0.2, 300 0", json!({})).building("250 15", 1).design();
    assert_metres(&design, 0.0, 0.0);
    assert!((design.metres("duct") - 250.0).abs() < 0.1);
}

#[test]
fn a_street_is_forbidden_on_both_sides_and_forced_on_one() {
    let road = |map: Map, points| map.feature(Role::Roads, points, json!({"width": 10}));
    let map = road(road(both("-50 -5"), "-50 0, 500 0"), "0 0, 0 100, 400 100, 400 0").building("480 -15", 1);
    assert_metres(&map.design(), 530.0, 0.0);
    assert!(map.clone().edit(Edit::ForbidRoute { at: [200.0, 4.0] }).design().trench() > 700.0);
    for y in [95.0, 105.0] {
        let forced = map.clone().edit(Edit::ForceRoute { at: [200.0, y] }).design();
        let passes = |y: f64| {
            let probe = Line::from([(200.0, y - 1.0), (200.0, y + 1.0)]);
            forced.layer("trenches").unwrap().features.iter().any(|trench| trench.lines()[0].intersects(&probe))
        };
        assert!(passes(y) && !passes(200.0 - y));
    }
}

#[test]
fn among_random_streets_nothing_crosses_a_centre_line_unpaid_and_nobody_is_lost() {
    for seed in 0..40 {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let mut place = || (random.random_range(0.0..300.0), random.random_range(0.0..300.0));
        // Each street starts on the one before, so all are joined.
        let corners: Vec<(f64, f64)> = (0..8).map(|_| place()).collect();
        let streets: Vec<Line> = corners.windows(2).map(|pair| Line::new(pair[0], pair[1])).collect();
        let mut map = both("-20 -20").set("drops.max_m", 400).set("solver.effort", "fast");
        for (index, Line { start, end }) in streets.iter().enumerate() {
            let points = format!("{} {}, {} {}", start.x, start.y, end.x, end.y);
            map = map.feature(Role::Roads, &points, json!({"width": 4 + index}));
        }
        let design = (0..25).map(|_| place()).fold(map, |map, (x, y)| map.building(&format!("{x} {y}"), 1)).design();
        assert_eq!(design.figures().homes.connected, 25, "seed {seed}");
        let crosses = |layer: &str, index: usize| {
            let line = design.layer(layer).unwrap().features[index].lines()[0];
            // A house within a hand's breadth of a centre line stands on it.
            let stands_on =
                |street: &Line| layer == "drops" && Euclidean.distance(line.0[line.0.len() - 1], street) < 0.1;
            streets.iter().any(|street| line.intersects(street) && !stands_on(street))
        };
        for (index, kind) in design.texts("trenches", "kind").iter().enumerate() {
            assert!(kind == "street_crossing" || !crosses("trenches", index), "seed {seed}: trench {index}");
        }
        for (index, (length, cost)) in
            design.numbers("drops", "length_m").iter().zip(design.numbers("drops", "cost")).enumerate()
        {
            assert!(cost > 20.0 * length + 1e-6 || !crosses("drops", index), "seed {seed}: drop {index}");
        }
    }
}

#[test]
fn kotka_is_served_as_fully_on_both_sides_as_on_the_centre_lines() {
    let mut project = town("kotka", "shp", &[]);
    let centre = design(&project, None).unwrap();
    project.settings.set("streets.sides", "both").unwrap();
    let both = design(&project, None).unwrap();
    assert!(both.figures().homes.connected >= centre.figures().homes.connected);
    assert!((1.0..1.25).contains(&(both.summary.cost["total"] / centre.summary.cost["total"])));
}
