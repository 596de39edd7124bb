//! The room of ducts and spans, in cables.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde_json::json;
use spanwright_planner::{Built, Role};
use tempfile::tempdir;

use crate::map::{Map, Reading, assert_near, assert_says, store};

const CABLES: [(u32, f64); 4] = [(12, 1.0), (24, 1.6), (48, 2.6), (96, 4.5)];
const DUCT_PER_M: f64 = 5.0;

/// A street with a duct, from the end of an earlier one or from the hub. A block stands at the end of each dead end.
struct Street {
    parent: Option<usize>,
    metres: f64,
    room: usize,
    dig_per_m: f64,
    homes: u32,
}

/// Only routes, cables and closures have a price that depends on the design. The cabinet is at the hub.
fn bare_pon() -> Map {
    let settings = [
        ("architecture", "pon"),
        ("drops.choice_m", "0"),
        ("pon.cables", "{ 12 = 1.0, 24 = 1.6, 48 = 2.6, 96 = 4.5 }"),
        ("pon.cabinets", "{ 96 = 1000000 }"),
        ("pon.terminals", "{ 24 = 100 }"),
        ("pon.drop_reach_m", "5"),
        ("pon.cabinet_reach_m", "5000"),
    ];
    let zeros = ["spare_percent", "slack_percent", "slack_loop_m", "chamber_price", "splice_price"];
    let map = Map::new().feature(Role::Cabinets, "0 0", json!({"capacity": 96}));
    let map = settings.into_iter().fold(map, |map, (key, value)| map.set(key, value));
    zeros.into_iter().fold(map, |map, key| map.set(&format!("pon.{key}"), 0))
}

/// A main street of two or three stretches, with dead ends to either side.
fn comb(random: &mut Pcg64Mcg) -> (Vec<Street>, Map) {
    let (mut streets, mut map, mut x, mut parent) = (Vec::new(), bare_pon(), 0.0, None);
    for _ in 0..random.random_range(2..=3) {
        let (start, metres) = (x, f64::from(random.random_range(60..300)));
        x += metres;
        let mut lines = vec![(format!("{start} 0, {x} 0"), metres, 0)];
        for side in [1.0, -1.0] {
            let (metres, homes) = (f64::from(random.random_range(60..200)), random.random_range(1..=14));
            map = map.building(&format!("{x} {}", side * (metres + 8.0)), homes);
            lines.push((format!("{x} 0, {x} {}", side * metres), metres, homes));
        }
        for (line, metres, homes) in lines {
            let (room, dig_per_m) = (random.random_range(0..=4), f64::from(random.random_range(6..20)));
            map = map.feature(Role::Roads, &line, json!({ "dig": dig_per_m }));
            map = map.feature(Role::Ducts, &line, json!({ "free_cables": room }));
            streets.push(Street { parent, metres, room, dig_per_m, homes });
            parent = if homes == 0 { Some(streets.len() - 1) } else { parent };
        }
    }
    (streets, map.set("columns.trench_price", "dig"))
}

/// A way to cable all that a street leads to: its cost, and the fibres of the cables in the street. As in the manual, only
/// one of them, the first, may be opened nearer to the hub.
type Cabling = (f64, Vec<u32>);

fn every_cabling(streets: &[Street], index: usize, closure: f64) -> Vec<Cabling> {
    let street = &streets[index];
    // With the number of cables that meet in the first.
    let mut ways = vec![(0.0, vec![street.homes], 0)];
    for child in (0..streets.len()).filter(|&child| streets[child].parent == Some(index)) {
        let mut next = Vec::new();
        for (more, arriving) in every_cabling(streets, child, closure) {
            for (cost, cables, met) in &ways {
                let joined = [&[cables[0] + arriving[0]], &cables[1..], &arriving[1..]].concat();
                next.extend([(cost + more, joined, met + 1), (cost + more, [&cables[..], &arriving].concat(), *met)]);
            }
        }
        ways = next;
    }
    let priced = |(cost, cables, met): (f64, Vec<u32>, u32)| {
        let laid = cables.iter().filter(|&&fibres| fibres > 0);
        let route = if laid.clone().count() <= street.room { DUCT_PER_M } else { street.dig_per_m };
        let per_m: f64 = laid.map(|&fibres| CABLES.iter().find(|cable| cable.0 >= fibres).unwrap().1).sum();
        (cost + (route + per_m) * street.metres + f64::from(met > 1) * closure, cables)
    };
    ways.into_iter().map(priced).collect()
}

#[test]
fn ducts_trenches_and_cables_cost_what_brute_force_finds() {
    let (mut dug, mut crowded) = (0, 0);
    for seed in 0..40 {
        let random = &mut Pcg64Mcg::seed_from_u64(seed);
        let ((streets, map), closure) = (comb(random), [100.0, 1000.0, 4000.0][random.random_range(0..3)]);
        let design = map.set("pon.closure_price", closure).design();
        let least = every_cabling(&streets, 0, closure).iter().map(|way| way.0).fold(f64::INFINITY, f64::min);
        let cost = |category| design.summary.cost.get(category).copied().unwrap_or_default();
        let found = cost("trench") + cost("fibre") + cost("closure");
        assert!((found - least).abs() < 1e-3, "seed {seed}: {found} is not {least}");
        let rooms = design.numbers("trenches", "room").into_iter().zip(design.numbers("trenches", "tubes"));
        let ducts = design.texts("trenches", "kind").into_iter().zip(rooms).filter(|(kind, _)| kind == "duct");
        for (_, (room, tubes)) in ducts {
            assert!(tubes <= room, "seed {seed}");
            crowded += u32::from(tubes > 1.0);
        }
        dug += u32::from(design.metres("new") > 0.0);
    }
    assert!(dug >= 10 && crowded >= 10, "{dug} dug, {crowded} with several cables");
}

/// Four blocks beyond 400 m of a route with these properties. Closures are so dear that each would have its own cable.
fn fan(role: Role, properties: serde_json::Value) -> Map {
    let ends = ["400 100", "400 -100", "500 0", "480 80"];
    let map = bare_pon().set("pon.closure_price", 5000).feature(role, "0 0, 400 0", properties);
    ends.into_iter().fold(map, |map, end| map.road(&format!("400 0, {end}")).building(end, 10))
}

#[test]
fn room_is_given_in_cables_in_tubes_or_by_diameter() {
    let most = |map: Map| map.design().numbers("trenches", "tubes").into_iter().fold(0.0, f64::max);
    assert_near(most(fan(Role::Ducts, json!({}))), 4.0);
    assert_near(most(fan(Role::Ducts, json!({"free_tubes": 3}))), 1.0);
    assert_near(most(fan(Role::Spans, json!({"free_cables": 3}))), 1.0);
    assert_near(most(fan(Role::Ducts, json!({})).set("capacity.duct_cables", 3)), 1.0);
    // 40% of the section holds 4.01 cables of 12 mm at 38 mm, and 3.8 at 37 mm.
    assert_near(most(fan(Role::Ducts, json!({"free_diameter": 38}))), 4.0);
    assert_near(most(fan(Role::Ducts, json!({"free_diameter": 37}))), 1.0);
}

#[test]
fn homes_beyond_a_route_that_stays_too_full_are_left_out() {
    let map = fan(Role::Spans, json!({"free_cables": 1})).set("pon.cables", "{ 12 = 1.0 }").set("pon.split", 2);
    let design = map.set("streets.lead_in_m", 50).design();
    assert_eq!(design.statuses().iter().filter(|status| *status == "no_capacity").count(), 2);
    assert_says(&design.issues("bottleneck")[0], &["full"]);
}

#[test]
fn the_check_rejects_an_overfull_duct() {
    let (map, folder) = (fan(Role::Ducts, json!({"free_cables": 4})), tempdir().unwrap());
    let mut design = map.design();
    assert!(map.check(&store(&design, &folder, "fits")).broken().is_empty());
    let trenches = design.layers.iter_mut().find(|layer| layer.name == "trenches").unwrap();
    let room = trenches.column("room").unwrap();
    trenches.features[0].values[room] = 3_u32.into();
    let checked = map.check(&store(&design, &folder, "overfull"));
    assert_eq!(checked.texts("violations", "kind"), ["room"]);
}

#[test]
fn a_built_duct_that_is_full_is_dug_beside_for_a_new_cable() {
    let (map, folder) = (fan(Role::Ducts, json!({"free_cables": 4})).road("0 0, 400 0"), tempdir().unwrap());
    let built = Built::new(store(&map.design(), &folder, "built"));
    let map = map.road("400 0, 480 -80").building("480 -80", 20);
    let later = map.revise(None, Some(built));
    assert_eq!(later.figures().homes.connected, 60);
    assert_near(later.summary.cost["microduct"], 50.0 * 400.0);
    assert!(map.check(&store(&later, &folder, "later")).broken().is_empty());
}
