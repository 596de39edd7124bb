//! Connecting what pays, a share of the homes, or as many as a budget allows.

use rand::{Rng, SeedableRng};
use serde_json::json;
use spanwright_planner::Role;

use crate::map::{Map, Reading, assert_near, assert_says, design, town};

/// A house by the hub, and a hamlet of five whose 1,040 m of road cost 52,000.
fn hamlet() -> Map {
    let map = Map::new().road("0 0, 2000 0").set("prices.fibre_per_m", 0).building("20 0", 1);
    (0..5).fold(map, |map, house| map.building(&format!("{} 0", 1020 + 10 * house), 1))
}

#[test]
fn a_hamlet_pays_only_as_a_whole() {
    let rich = hamlet().set("revenue.per_home", 10_500).design();
    assert_eq!(rich.figures().homes.connected, 6);
    assert_near(rich.figures().profit.unwrap(), 6.0 * 10_500.0 - 53_000.0);

    let poor = hamlet().set("revenue.per_home", 10_300).design();
    assert_eq!(poor.figures().premises["unprofitable"], 5);
    assert_near(poor.summary.objective, 1000.0 + 5.0 * 10_300.0);
}

#[test]
fn a_compulsory_building_brings_its_neighbours() {
    let map = hamlet().set("revenue.per_home", 600);
    assert_eq!(map.design().figures().homes.connected, 0);
    let design = map.feature(Role::Buildings, "1045 0", json!({"compulsory": "yes"})).design();
    assert_eq!(design.figures().homes.connected, 7);
}

#[test]
fn a_column_may_give_each_buildings_revenue() {
    let map = Map::new().road("-200 0, 200 0").set("columns.revenue", "worth");
    let map = map.feature(Role::Buildings, "100 0", json!({"worth": "5 100"}));
    let design = map.feature(Role::Buildings, "-100 0", json!({"worth": 4900})).design();
    assert_eq!(design.statuses(), ["connected", "unprofitable"]);
}

#[test]
fn a_budget_too_small_for_the_compulsory_buildings_is_refused() {
    let map = hamlet().feature(Role::Buildings, "1000 0", json!({"compulsory": true})).set("target.budget", 100);
    assert_says(&map.error(), &["target.budget", "50,000"]);
}

/// Each building has a road of its own from the hub, so the best choice is a knapsack that can be enumerated.
#[test]
fn targets_are_met_at_the_least_cost() {
    let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(5);

    for _ in 0..10 {
        let spokes: Vec<(f64, u32)> =
            (0..8).map(|_| (random.random_range(50.0..500.0), random.random_range(1..10))).collect();
        let mut map = Map::new().set("prices.fibre_per_m", 0);
        for (turn, &(metres, homes)) in (0..).zip(&spokes) {
            let (sin, cos) = (f64::from(turn) * 0.75).sin_cos();
            let end = format!("{} {}", metres * cos, metres * sin);
            map = map.road(&format!("0 0, {end}")).building(&end, homes);
        }
        let choices = (0..256).map(|set| {
            let chosen = spokes.iter().enumerate().filter(|(index, _)| set >> index & 1 == 1);
            chosen.fold((0.0, 0), |(cost, homes), (_, spoke)| (cost + spoke.0 * 50.0, homes + u64::from(spoke.1)))
        });
        let needed = (choices.clone().map(|choice| choice.1).max().unwrap() * 6).div_ceil(10);
        let least = choices.filter(|choice| choice.1 >= needed).map(|choice| choice.0).fold(f64::INFINITY, f64::min);

        let covering = map.clone().set("target.coverage_percent", 60).design();
        assert!(covering.figures().homes.connected >= needed);
        assert!(covering.summary.lower_bound.unwrap() <= least + 1e-6);
        assert_near(covering.summary.cost["total"], least);

        let budgeted = map.set("target.budget", least + 1.0).design();
        assert!(budgeted.summary.cost["total"] <= least + 1.0);
        assert!(budgeted.figures().homes.connected >= needed);
    }
}

#[test]
fn the_curve_rises_and_each_row_can_be_built() {
    let mut project = town("helsinki", "geojson", &[]);
    project.settings.set("target.curve", "true").unwrap();
    let whole = design(&project, None).unwrap();
    let (homes, costs) = (whole.numbers("coverage", "homes"), whole.numbers("coverage", "cost"));
    assert!(homes.len() == 10 && homes.is_sorted() && costs.is_sorted());
    assert!(costs[4] < 0.4 * costs[9]);
    assert_near(costs[9], whole.summary.cost["total"]);

    let setting = &whole.texts("coverage", "setting")[4];
    let (key, value) = setting.split_once('=').unwrap();
    project.settings.set(key, value).unwrap();
    let half = design(&project, None).unwrap();
    assert!(half.figures().homes.connected * 2 >= half.figures().homes.total);
    assert!(half.summary.cost["total"] <= costs[4] + 1e-6);
    assert_near(half.numbers("coverage", "cost")[4], half.summary.cost["total"]);
}
