//! Drops that the search chooses, and that can be built.

use geo::{Coord, Distance, Euclidean, Intersects, Line, Rect, coord};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde_json::json;
use spanwright_planner::{Edit, Role};

use crate::map::{Map, Reading, assert_near, assert_says};

fn footprint(x: f64, y: f64, width: f64, depth: f64) -> String {
    format!("{x} {y}, {0} {y}, {0} {1}, {x} {1}, {x} {y}", x + width, y + depth)
}

/// The last house is a metre nearer to the path than to the street.
fn back_path() -> Map {
    let map = Map::new().road("0 0, 300 0").feature(Role::Roads, "0 0, 0 39, 300 39", json!({"highway": "path"}));
    map.building("290 12", 1).building("280 20", 1)
}

#[test]
fn a_drop_goes_to_the_street_that_is_dug_anyway_within_the_choice() {
    assert_near(back_path().design().trench(), 290.0);
    assert_near(back_path().set("drops.choice_m", 1.5).design().trench(), 290.0);
    assert_near(back_path().set("drops.choice_m", 0.5).design().trench(), 290.0 + 39.0 + 280.0);
    assert_near(back_path().set("drops.choice_m", 0).design().trench(), 290.0 + 39.0 + 280.0);
}

#[test]
fn every_method_takes_the_choice_and_none_leads_through_a_house() {
    for method in ["dijkstra", "sph", "csph", "mstg", "fgw", "fgw-rooted", "max-sum", "pm"] {
        let design = back_path().set("solver.method", method).design();
        assert_eq!(design.statuses(), ["connected", "connected"], "{method}");
        assert!(method == "mstg" || design.trench() < 291.0, "{method}");
    }
}

#[test]
fn a_path_at_the_door_does_not_take_a_distant_street_away() {
    let map = Map::new().road("0 0, 300 0").building("290 5", 1).building("280 60", 1);
    let with_path = map.clone().feature(Role::Roads, "0 0, 0 62, 300 62", json!({"highway": "path"}));
    assert_near(with_path.design().summary.cost["total"], map.design().summary.cost["total"]);
}

#[test]
fn a_building_with_homes_and_businesses_has_the_choice_too() {
    let map = back_path().feature(Role::Buildings, "200 20", json!({"homes": 2, "businesses": 1}));
    let design = map.set("prices.business_fibre_per_m", 1).design();
    assert_near(design.trench(), 290.0);
    assert_near(design.summary.cost["fibre"], 0.03 * (290.0 + 280.0 + 2.0 * 200.0) + 200.0);
}

#[test]
fn a_drop_goes_round_a_house_but_under_a_roof() {
    let behind = |kind: &str| {
        let map = Map::new().road("0 0, 300 0").building("110 30", 1);
        map.feature(Role::Buildings, &footprint(100.0, 10.0, 30.0, 10.0), json!({"building": kind})).design()
    };
    assert_near(behind("roof").numbers("drops", "length_m")[0], 30.0);
    let design = behind("garage");
    let (length, shortest) = (design.numbers("drops", "length_m")[0], 20.0 + 10.0 * 2.0_f64.sqrt());
    assert!((shortest..shortest + 0.6).contains(&length), "{length}");
    assert_eq!(design.texts("drops", "through"), [""]);
}

#[test]
fn an_enclosed_building_is_served_and_flagged() {
    let walls = [(90.0, 10.0, 40.0, 5.0), (90.0, 45.0, 40.0, 5.0), (90.0, 15.0, 5.0, 30.0), (125.0, 15.0, 5.0, 30.0)];
    let map =
        walls.into_iter().fold(Map::new().road("0 0, 300 0").building("110 30", 1), |map, (x, y, width, depth)| {
            map.feature(Role::Buildings, &footprint(x, y, width, depth), json!({"building": "garage"}))
        });
    let design = map.design();
    assert_eq!(
        (design.texts("drops", "through"), design.numbers("drops", "length_m")),
        (vec!["building".into()], vec![30.0])
    );
    assert_says(&design.issues("drop_through")[0], &["building 1", "another building"]);
}

#[test]
fn an_address_in_a_footprint_is_not_kept_out_by_it() {
    let map = Map::new().road("0 0, 300 0").building("110 15", 1).building(&footprint(100.0, 10.0, 20.0, 10.0), 0);
    assert_eq!(map.design().texts("drops", "through"), [""]);
}

#[test]
fn drops_and_lead_ins_keep_off_a_motorway_unless_there_is_no_other_way() {
    let motorway = |properties| Map::empty().road("0 0, 300 0").feature(Role::Roads, "100 20, 900 20", properties);
    let [open, buried] =
        [json!({"highway": "motorway"}), json!({"highway": "motorway", "tunnel": "yes"})].map(motorway);
    let hub = |map: Map, at: &str| map.feature(Role::Hubs, at, json!({}));
    assert_eq!(hub(buried, "0 0").building("250 30", 1).design().texts("drops", "through"), [""]);
    assert_eq!(hub(open.clone(), "0 0").building("250 30", 1).design().texts("drops", "through"), ["motorway"]);
    assert_says(&hub(open.clone(), "250 30").building("0 5", 1).design().issues("lead_in_through")[0], &["a motorway"]);

    let far_side = open.road("0 0, 0 100, 300 100");
    assert_near(hub(far_side.clone(), "0 0").building("250 30", 1).design().numbers("drops", "length_m")[0], 70.0);
    assert_near(hub(far_side, "250 30").building("0 5", 1).design().metres("lead_in"), 70.0);
}

#[test]
fn a_forbidden_street_gives_its_houses_the_drops_of_the_next() {
    let map = Map::new().road("-10 0, 300 0").road("0 0, 0 100, 300 100").building("200 10", 1);
    assert_near(map.edit(Edit::ForbidRoute { at: [150.0, 0.0] }).design().numbers("drops", "length_m")[0], 90.0);
}

/// The shortest way from a point to the line y = 0, over all the corners of the blocks.
fn shortest_way(from: Coord, blocks: &[Rect]) -> f64 {
    let grown =
        |block: &Rect, by: f64| Rect::new(block.min() - coord! { x: by, y: by }, block.max() + coord! { x: by, y: by });
    let is_clear = |a: Coord, b: Coord| blocks.iter().all(|block| !grown(block, -1e-6).intersects(&Line::new(a, b)));
    let corners = blocks.iter().flat_map(|block| block.to_polygon().exterior().0.clone());
    let places: Vec<Coord> = [from].into_iter().chain(corners).collect();
    let mut metres: Vec<f64> =
        places.iter().map(|&at| if is_clear(at, coord! { x: at.x, y: 0.0 }) { at.y } else { 1e9 }).collect();
    for _ in 0..blocks.len() * 2 {
        for (a, b) in (0..places.len()).flat_map(|a| (0..places.len()).map(move |b| (a, b))) {
            let through = metres[b] + Euclidean.distance(places[a], places[b]);
            if through < metres[a] && is_clear(places[a], places[b]) {
                metres[a] = through;
            }
        }
    }
    metres[0]
}

#[test]
fn a_drop_among_random_blocks_is_clear_of_them_and_as_short_as_any_way() {
    let mut bent = 0;
    for seed in 0..40 {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let mut blocks: Vec<Rect> = Vec::new();
        for _ in 0..25 {
            let corner = coord! { x: random.random_range(110.0..170.0), y: random.random_range(5.0..50.0) };
            let block = Rect::new(
                corner,
                corner + coord! { x: random.random_range(4.0..30.0), y: random.random_range(3.0..9.0) },
            );
            if blocks.iter().all(|other| Euclidean.distance(other, &block) > 1.5) {
                blocks.push(block);
            }
        }
        let map = blocks.iter().fold(Map::new().road("0 0, 300 0").building("150 65", 1), |map, block| {
            map.building(&footprint(block.min().x, block.min().y, block.width(), block.height()), 0)
        });
        let design = map.design();
        let drop = design.layer("drops").unwrap().features[0].lines()[0];
        assert!(blocks.iter().all(|block| !block.intersects(drop)), "seed {seed}");
        let (length, shortest) =
            (design.numbers("drops", "length_m")[0], shortest_way(coord! { x: 150.0, y: 65.0 }, &blocks));
        // Each bend stands a little off its corner.
        assert!(
            (shortest - 1e-6..=shortest + 0.6 * drop.0.len() as f64).contains(&length),
            "seed {seed}: {length} for {shortest}"
        );
        bent += usize::from(drop.0.len() > 3);
    }
    assert!(bent > 10, "{bent}");
}

/// Two parallel streets from a third, with houses between them. Each choice of a street for each house is priced by hand.
#[test]
fn the_choice_of_drops_is_that_of_brute_force_and_the_bound_holds() {
    for seed in 0..30 {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let houses: Vec<[f64; 2]> =
            (0..8).map(|_| [random.random_range(80.0..200.0), random.random_range(2.0..58.0)]).collect();
        let price = |north: u32| -> Option<f64> {
            let (mut dug, mut cost) = ([0.0_f64; 2], 0.0);
            for (index, &[x, y]) in houses.iter().enumerate() {
                let street = (north >> index & 1) as usize;
                let (drop, route) = ([y, 60.0 - y][street], x + [0.0, 60.0][street]);
                (drop <= y.min(60.0 - y) + 25.0).then_some(())?;
                dug[street] = dug[street].max(route);
                cost += 20.0 * drop + 0.5 * route;
            }
            Some(cost + 50.0 * (dug[0] + dug[1]))
        };
        let least = (0..256).filter_map(price).fold(f64::INFINITY, f64::min);
        let map = Map::new()
            .road("0 0, 300 0")
            .road("0 0, 0 60, 300 60")
            .set("prices.fibre_per_m", 0.5)
            .set("drops.plots", "any");
        let summary = houses.iter().fold(map, |map, [x, y]| map.building(&format!("{x} {y}"), 1)).design().summary;
        assert_near(summary.cost["total"], least);
        assert!(summary.lower_bound.unwrap() >= 0.98 * least, "seed {seed}");
    }
}
