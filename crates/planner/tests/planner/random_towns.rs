//! Seeded towns with every kind of input and setting at once. The audit is the oracle, and no run may fail.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde_json::json;
use spanwright_planner::{Edit, Role};

use crate::map::{Map, Reading, assert_near};

/// Coarse positions make things coincide, which is where geometry goes wrong.
fn place(random: &mut Pcg64Mcg) -> [f64; 2] {
    let step = [50, 50, 10, 1][random.random_range(0..4)];
    [(); 2].map(|()| f64::from(random.random_range(0..=300 / step) * step))
}

fn points(random: &mut Pcg64Mcg, count: usize) -> String {
    (0..count).map(|_| place(random)).map(|[x, y]| format!("{x} {y}")).collect::<Vec<_>>().join(", ")
}

fn town(random: &mut Pcg64Mcg) -> Map {
    let mut map = Map::empty().set("solver.effort", "fast").road("-50 -50, 350 -50, 350 350").building("0 -40", 1);
    let layers = [
        (Role::Roads, 3, 4..10),
        (Role::Buildings, 1, 1..25),
        (Role::Hubs, 1, 0..4),
        (Role::Ducts, 2, 0..3),
        (Role::Poles, 1, 0..12),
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
    let target = [("revenue.per_home", 400), ("target.coverage_percent", 60), ("target.budget", 20_000)];
    let settings = [
        ("capacity.trench", 40),
        ("capacity.businesses", 2),
        ("capacity.overflow_per_m", 20),
        ("prices.reuse_per_m", 1),
        ("prices.business_fibre_per_m", 1),
        ("pon.reach_m", 400),
        ("pon.cabinet_reach_m", 100),
        target[random.random_range(0..3)],
    ];
    for (key, value) in settings {
        map = if random.random_bool(0.3) { map.set(key, value) } else { map };
    }
    let map = map.set("streets.sides", ["centre", "both"][random.random_range(0..2)]);
    let map = map.set("architecture", ["p2p", "pon"][random.random_range(0..2)]);
    map.set("solver.method", ["auto", "auto", "csph"][random.random_range(0..3)])
}

#[test]
fn any_town_gives_a_sound_design_before_and_after_an_edit() {
    let count = std::env::var("SPANWRIGHT_RANDOM_TOWNS").map_or(60, |count| count.parse().unwrap());
    for seed in 0..count {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let (map, at) = (town(&mut random), place(&mut random));
        let edits = [Edit::ForceRoute { at }, Edit::ForbidRoute { at }, Edit::PinCabinet { at }];
        let edited = map.clone().edit(edits[random.random_range(0..3)].clone());
        println!("seed {seed}");
        let first = map.design();
        for design in [&first, &edited.redesign(Some(&first)).unwrap()] {
            let figures = design.figures();
            assert!(figures.pon.is_none_or(|pon| pon.worst_loss_db <= pon.budget_db));
            if figures.revenue.is_none() {
                assert_near(design.summary.objective, design.summary.cost["total"]);
            }
        }
    }
}
