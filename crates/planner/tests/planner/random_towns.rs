//! Seeded towns with every kind of input and setting at once. The audit is the oracle, and no run may fail.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde_json::json;
use spanwright_planner::{Edit, Role};

use crate::map::{Map, Reading, assert_near};

/// Coarse positions make things coincide, which is where geometry goes wrong.
pub(crate) fn place(random: &mut Pcg64Mcg) -> [f64; 2] {
    let step = [50, 50, 10, 1][random.random_range(0..4)];
    [(); 2].map(|()| f64::from(random.random_range(0..=300 / step) * step))
}

fn points(random: &mut Pcg64Mcg, count: usize) -> String {
    (0..count).map(|_| place(random)).map(|[x, y]| format!("{x} {y}")).collect::<Vec<_>>().join(", ")
}

pub(crate) fn town(random: &mut Pcg64Mcg, target: (&str, u64)) -> Map {
    let mut map = Map::empty().set("solver.effort", "fast").road("-50 -50, 350 -50, 350 350").building("0 -40", 1);
    let layers = [
        (Role::Roads, 3, 4..10),
        (Role::Buildings, 1, 1..25),
        (Role::Hubs, 1, 0..4),
        (Role::Ducts, 2, 0..3),
        (Role::Poles, 1, 0..12),
        (Role::Cabinets, 1, 0..2),
        (Role::Chambers, 1, 0..4),
    ];
    for (role, size, count) in layers {
        for _ in 0..random.random_range(count) {
            let properties = json!({
                "homes": random.random_range(0..20), "businesses": random.random_range(0..9) / 7,
                "layer": random.random_range(0..9) / 8, "capacity": random.random_bool(0.3).then_some(30),
            });
            map = map.feature(role, &points(random, size), properties);
        }
    }
    if random.random_bool(0.3) {
        map = map.feature(Role::Barriers, &points(random, 2), json!({"price": random.random_bool(0.5).then_some(900)}));
    }
    let settings = [
        ("capacity.trench", 40),
        ("capacity.businesses", 2),
        ("capacity.overflow_per_m", 20),
        ("prices.reuse_per_m", 1),
        ("prices.business_fibre_per_m", 1),
        ("pon.reach_m", 400),
        ("pon.cabinet_reach_m", 100),
        target,
    ];
    for (key, value) in settings {
        map = if random.random_bool(0.3) { map.set(key, value) } else { map };
    }
    let plant = [
        ("pon.terminal_split", "4"),
        ("pon.split", "4"),
        ("pon.unsplit_businesses", "true"),
        ("pon.drop_reach_m", "40"),
        ("pon.drum_m", "200"),
        ("pon.chamber_spacing_m", "60"),
        ("pon.cables", "{ 4 = 0.5, 12 = 0.9 }"),
        ("pon.cabinets", "{ 8 = 300, 24 = 700 }"),
        ("pon.bundles", "{ 2 = 1, 7 = 2 }"),
        ("pon.fibre_db_per_km", "15"),
        ("pon.port_price", "300"),
        ("streets.duct_access", "chambers"),
        ("solver.effort", "normal"),
    ];
    for (key, value) in plant {
        map = if random.random_bool(0.25) { map.set(key, value) } else { map };
    }
    let map = map.set("phases.count", 3);
    let map = map.set("streets.sides", ["centre", "both"][random.random_range(0..2)]);
    let map = map.set("architecture", ["p2p", "pon"][random.random_range(0..2)]);
    with_rules_of_the_trade(map.set("solver.method", ["auto", "auto", "csph"][random.random_range(0..3)]), random)
}

fn with_rules_of_the_trade(mut map: Map, random: &mut Pcg64Mcg) -> Map {
    let rules = [
        ("pon.whole_tubes", "true"),
        ("pon.fibres_per_home", "2"),
        ("pon.cabinet_spare_percent", "20"),
        ("pon.spare_tubes", "1"),
        ("pon.one_bundle_size", "true"),
        ("pon.splitters", "{ 4 = 40, 8 = 60 }"),
        ("routes.detour_per_m", "0.5"),
        ("prices.attachment", "30"),
        ("prices.duct_rent_per_m", "2"),
        ("poles.max_drop_m", "25"),
    ];
    for (key, value) in rules {
        map = if random.random_bool(0.25) { map.set(key, value) } else { map };
    }
    for _ in 0..random.random_range(0..3) * 4 {
        let [x, y] = place(random);
        let (east, north) = (x + 45.0, y + 45.0);
        map = map.feature(
            Role::Parcels,
            &format!("{x} {y}, {east} {y}, {east} {north}, {x} {north}, {x} {y}"),
            json!({}),
        );
    }
    map
}

pub(crate) fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("SPANWRIGHT_RANDOM_TOWNS").map_or(60, |count| count.parse().unwrap())
}

#[test]
fn any_town_gives_a_sound_design_before_and_after_an_edit() {
    for seed in seeds() {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let targets = [("revenue.per_home", 400), ("target.coverage_percent", 60), ("target.budget", 20_000)];
        let (map, at) = (town(&mut random, targets[seed as usize % 3]), place(&mut random));
        let edits =
            [Edit::ForceRoute { at }, Edit::ForbidRoute { at }, Edit::PinCabinet { at }, Edit::PinTerminal { at }];
        let edited = map.clone().edit(edits[random.random_range(0..4)].clone());
        println!("seed {seed}");
        let first = map.design();
        for design in [&first, &edited.redesign(Some(&first)).unwrap()] {
            let figures = design.figures();
            assert!(figures.pon.is_none_or(|pon| pon.worst_loss_db <= pon.budget_db));
            let weights = design.summary.objective - design.summary.cost["total"];
            assert!(weights >= -1e-6);
            if figures.revenue.is_none()
                && design.summary.proof.as_ref().is_some_and(|proof| !proof.contains("weights"))
            {
                assert_near(weights, 0.0);
            }
        }
    }
}

#[test]
fn a_pon_never_makes_a_loss_and_no_method_beats_its_bound() {
    let mut compared = 0;
    for seed in seeds() {
        println!("seed {seed}");
        let map = town(&mut Pcg64Mcg::seed_from_u64(seed), ("revenue.per_home", 400)).set("architecture", "pon");
        let map = map.set("solver.effort", "normal").set("capacity.overflow_per_m", 20);
        let map = if seed % 2 == 0 { map.set("revenue.per_home", 150 + 10 * seed % 600) } else { map };
        let best = map.clone().set("solver.method", "auto").design();
        assert!(best.figures().profit.is_none_or(|profit| profit >= 0.0));
        for method in ["auto", "csph", "dijkstra", "sph", "fgw-rooted"] {
            let other = match map.clone().set("solver.effort", "fast").set("solver.method", method).redesign(None) {
                // Most methods refuse a hub with a capacity.
                Err(error) if error.is_bad_input() && !matches!(method, "auto" | "csph") => continue,
                other => other.unwrap(),
            };
            assert!(other.figures().profit.is_none_or(|profit| profit >= 0.0), "{method}");
            let is_alike = other.figures().profit.is_some() || other.statuses() == best.statuses();
            if let Some(bound) = best.summary.lower_bound.filter(|_| is_alike) {
                assert!(bound <= other.summary.objective * (1.0 + 1e-9), "{method}");
                compared += 1;
            }
        }
    }
    assert!(compared >= 2 * seeds().end);
}
