//! Direct routes, street crossings, overhead drops and rents.

use serde_json::json;
use spanwright_planner::{Design, Role};

use crate::map::{Map, Reading, assert_near, assert_says};

#[test]
fn the_objective_counts_the_detour_of_each_home_and_the_bill_does_not() {
    // The block is 200 m from the hub along a dear road, and 400 m along a cheap one.
    let map = Map::new()
        .feature(Role::Roads, "0 0, 200 0", json!({"highway": "primary"}))
        .set("prices.road_class.primary", 3);
    let map = map.road("0 0, 0 100, 200 100, 200 0").building("200 -10", 10).set("prices.fibre_per_m", 0);
    let designs = [4, 6].map(|weight| map.clone().set("routes.detour_per_m", weight).design());
    assert_eq!(designs.each_ref().map(|design| design.figures().length_m.mean_route.round()), [410.0, 210.0]);
    let [winding, direct] = designs.map(|design| design.summary);
    assert_says(winding.proof.as_ref().unwrap(), &["directness", "weights"]);
    assert_near(winding.cost["total"], 400.0 * 50.0 + 200.0);
    assert_near(winding.objective, winding.cost["total"] + 4.0 * 200.0 * 10.0);
    assert_near(direct.cost["total"], 200.0 * 150.0 + 200.0);
    assert_near(direct.objective, direct.cost["total"]);
}

#[test]
fn a_crossing_costs_its_setting_up_once() {
    let map = Map::empty().set("streets.sides", "both").feature(Role::Hubs, "0 5", json!({}));
    let map =
        map.feature(Role::Roads, "0 0, 300 0", json!({"width": 10})).building("100 -15", 1).building("120 -15", 1);
    let [free, priced] = [0, 700].map(|price| map.clone().set("prices.street_crossing", price).design().summary);
    assert_near(priced.cost["total"] - free.cost["total"], 700.0);
}

fn pole_line(house: &str) -> Map {
    let map = Map::new().road("0 0, -10 0").building(house, 1).set("prices.fibre_per_m", 0);
    [0, 50, 100, 150, 200].into_iter().fold(map, |map, x| map.feature(Role::Poles, &format!("{x} 0"), json!({})))
}

#[test]
fn a_drop_hangs_for_one_span_and_then_gets_a_pole_or_is_buried() {
    let drop = |metres: u32| pole_line(&format!("{} 0", 200 + metres)).set("drops.choice_m", 0).design();
    let cost = |design: &Design| design.summary.cost["drop"];
    assert_near(cost(&drop(60)), 60.0 * 10.0);
    assert_near(cost(&drop(65)), 65.0 * 20.0);
    assert_near(cost(&drop(130)), 130.0 * 20.0);
    let with_a_pole = drop(100);
    assert_near(cost(&with_a_pole), 100.0 * 10.0 + 700.0);
    assert!(with_a_pole.texts("permits", "kind").contains(&"new_pole".to_owned()));
}

#[test]
fn a_drop_that_must_bend_is_buried() {
    let garage = json!({"building": "garage"});
    let map = pole_line("240 0").feature(Role::Buildings, "215 -4, 225 -4, 225 4, 215 4, 215 -4", garage);
    let design = map.set("drops.choice_m", 0).design();
    assert!(design.figures().length_m.drop > 41.0);
    assert_near(design.summary.cost["drop"], 20.0 * design.figures().length_m.drop);
}

#[test]
fn each_pole_in_use_and_each_metre_of_duct_has_its_rent() {
    let hung = pole_line("230 0").set("drops.choice_m", 0).set("prices.attachment", 40).design();
    assert_near(hung.summary.cost["rent"], 5.0 * 40.0);
    let ducted = Map::new().road("0 0, 200 0").feature(Role::Ducts, "0 0, 200 0", json!({})).building("200 10", 1);
    let rented = |rent: u32| ducted.clone().set("prices.duct_rent_per_m", rent).design();
    assert_near(rented(7).summary.cost["rent"], 200.0 * 7.0);
    assert_near(rented(60).metres("duct"), 0.0);
}

#[test]
fn a_weight_costs_no_home_that_pays_or_is_within_the_budget_and_still_straightens_what_can_afford_it() {
    // The winding route costs 20,200 with the drop, and the direct one 30,200.
    let map = Map::new()
        .feature(Role::Roads, "0 0, 200 0", json!({"highway": "primary"}))
        .set("prices.road_class.primary", 3);
    let map = map.road("0 0, 0 100, 200 100, 200 0").building("200 -10", 100).set("prices.fibre_per_m", 0);
    let jobs = [
        ("revenue.per_home", 250, 20_200.0),
        ("revenue.per_home", 400, 30_200.0),
        ("target.budget", 25_000, 20_200.0),
        ("target.budget", 35_000, 30_200.0),
    ];
    for (key, value, cost) in jobs {
        let design = map.clone().set("routes.detour_per_m", 1).set(key, value).design();
        assert_near(design.summary.cost["total"], cost);
        assert!(design.summary.profit_gap.is_none_or(|gap| gap >= cost - 20_200.0 - 0.01));
    }
}
