//! What counts as a home, and that each counts once.

use rand::{Rng, SeedableRng};
use serde_json::{Value, json};
use spanwright_planner::{Design, Edit, Role};

use crate::map::{Map, Reading, assert_near, assert_says};

fn street() -> Map {
    Map::new().road("0 0, 1000 0")
}

/// A square with its south-west corner 10 m from the street.
fn square(x: f64, side: f64) -> String {
    format!("{x} 10, {0} 10, {0} {1}, {x} {1}, {x} 10", x + side, 10.0 + side)
}

trait Houses {
    fn house(self, x: u32, properties: Value) -> Map;
    fn point(self, role: Role, x: u32, properties: Value) -> Map;
}

impl Houses for Map {
    fn house(self, x: u32, properties: Value) -> Map {
        self.feature(Role::Buildings, &square(x.into(), 10.0), properties)
    }

    fn point(self, role: Role, x: u32, properties: Value) -> Map {
        self.feature(role, &format!("{x} 15"), properties)
    }
}

fn demands(design: &Design) -> Vec<f64> {
    design.numbers("premises", "demand")
}

fn assumed(design: &Design) -> String {
    design.summary.assumptions.join("\n")
}

#[test]
fn the_usual_columns_give_the_homes() {
    let columns =
        ["unit_count", "Units", "flats", "households", "ad_nblhab", "NB_LOGTS", "aantal_verblijfsobjecten", "UnitsRes"];
    for column in columns {
        let design = street().house(100, json!({ column: 7 })).design();
        assert_eq!((demands(&design), design.summary.columns["homes"].as_deref()), (vec![7.0], Some(column)));
        assert_says(&assumed(&design), &[&format!("homes from \"{column}\""), "No column gives: building type"]);
    }
    let grace = street().house(100, json!({"ad_nblhab": 0, "ad_nblpro": 3})).design();
    assert_eq!(demands(&grace), [3.0]);
    let grace = street().house(100, json!({"ad_nblres": 8, "ad_nblpro": 4, "ad_nblent": 2, "ad_nblpub": 1}));
    assert_eq!(demands(&grace.design()), [15.0]);
    assert_eq!(demands(&grace.set("columns.businesses", "ad_nblent").design()), [10.0]);
    let osm =
        street().house(100, json!({"building:flats": 4, "addr:flats": "1-9"})).house(200, json!({"addr:flats": "1-9"}));
    assert_eq!(demands(&osm.design()), [4.0, 9.0]);
    let metres = street().house(100, json!({"units": "m"})).design();
    assert_eq!((metres.summary.columns["homes"].clone(), metres.summary.issues.len()), (None, 0));
}

#[test]
fn a_column_that_may_count_the_homes_is_pointed_out() {
    let map = street().house(100, json!({"unit_id": 7, "flat_roof": "yes", "N_DWELL": 12}));
    assert_says(&assumed(&map.design()), &["\"N_DWELL\" is not used", "columns.homes"]);
    assert!(!assumed(&map.set("columns.homes", "n_dwell").design()).contains("not used"));
}

#[test]
fn a_building_that_is_gone_has_no_homes_and_hides_no_new_one() {
    let conditions = [
        json!({"GSTAT": 1007, "GANZWHG": 6}),
        json!({"conditionO": "ruin", "numberOfDw": 6}),
        json!({"status": "Pand gesloopt", "aantal_verblijfsobjecten": 6, "businesses": 1}),
    ];
    for gone in conditions {
        let design = street().house(100, gone.clone()).house(100, json!({})).design();
        assert_eq!((demands(&design), design.statuses()[1].as_str()), (vec![0.0, 1.0], "connected"), "{gone}");
        assert_says(&assumed(&design), &["1 demolished"]);
        let by_address = street().house(100, json!({})).point(Role::Addresses, 102, gone);
        assert_eq!(demands(&by_address.point(Role::Addresses, 104, json!({"homes": 2})).design()), [2.0]);
    }
}

#[test]
fn street_furniture_among_the_addresses_is_no_home() {
    let design = street()
        .house(100, json!({}))
        .point(Role::Addresses, 102, json!({"addr:housenumber": "1"}))
        .point(Role::Addresses, 104, json!({"entrance": "service"}))
        .point(Role::Addresses, 200, json!({"highway": "street_lamp"}))
        .design();
    assert_eq!((demands(&design), design.statuses()[1].as_str()), (vec![1.0, 0.0], "excluded"));
}

#[test]
fn outbuildings_are_known_in_each_data_set() {
    let types = [
        json!({"building": "silo"}),
        json!({"building": "no"}),
        json!({"fclass": "building", "type": "garage"}),
        json!({"type": "building", "subtype": "outbuilding", "class": null}),
        json!({"subtype": "residential", "class": "garage"}),
        json!({"theme": "buildings", "type": "building_part"}),
        json!({"usage_1": "Annexe"}),
        json!({"currentUse": "2_agriculture"}),
        json!({"GKLAS": 1242}),
        json!({"building": null, "other_tags": "\"building\"=>\"shed\""}),
    ];
    for properties in types {
        let design = street().house(100, json!({"building": "yes"})).house(200, properties.clone()).design();
        assert_eq!(design.statuses(), ["connected", "excluded"], "{properties}");
    }
}

#[test]
fn a_mixed_export_has_other_things_than_homes() {
    let design = street()
        .feature(Role::Buildings, &square(90.0, 300.0), json!({"landuse": "residential"}))
        .house(100, json!({"building": "house", "amenity": "cafe"}))
        .point(Role::Buildings, 105, json!({"entrance": "main"}))
        .point(Role::Buildings, 150, json!({"amenity": "bench"}))
        .point(Role::Buildings, 200, json!({"shop": "bakery", "addr:housenumber": "3"}))
        .feature(Role::Buildings, "0 5, 50 5", json!({}))
        .design();
    assert_eq!(demands(&design), [0.0, 1.0, 0.0, 0.0, 1.0, 0.0]);
    assert_says(&assumed(&design), &["Left out", "4 of other things"]);
    assert_eq!(design.texts("drops", "through"), ["", ""]);
    let untagged = street().house(100, json!({})).point(Role::Buildings, 150, json!({"amenity": "bench"}));
    assert_eq!(demands(&untagged.design()), [1.0, 0.0]);
    let parcels = street().house(100, json!({"landuse": "residential", "place": "Kotka"}));
    assert_eq!(demands(&parcels.design()), [1.0]);
}

#[test]
fn a_small_footprint_is_a_home_only_if_something_says_so() {
    let small = |map: Map, x: f64, properties| map.feature(Role::Buildings, &square(x, 3.0), properties);
    let map = small(small(street(), 100.0, json!({})), 200.0, json!({"homes": 2}));
    assert_says(&assumed(&map.design()), &["Every footprint is smaller"]);
    let map = map.house(300, json!({}));
    assert_eq!(demands(&map.design()), [0.0, 2.0, 1.0]);
    assert_says(&assumed(&map.design()), &["buildings.min_area_m2"]);
    assert_eq!(demands(&map.clone().set("buildings.min_area_m2", 5).design()), [1.0, 2.0, 1.0]);
    assert_eq!(demands(&map.edit(Edit::Include { premise: 1 }).design()), [1.0, 2.0, 1.0]);
}

#[test]
fn flats_on_one_point_share_a_drop_and_can_be_left_out_one_by_one() {
    let flats = (0..3).fold(street(), |map, _| map.point(Role::Buildings, 100, json!({"earns": 9000})));
    let design = flats.clone().set("columns.revenue", "earns").design();
    assert_eq!(design.statuses(), ["connected", "merged", "merged"]);
    assert_eq!(
        (demands(&design), design.numbers("premises", "merged_into")),
        (vec![3.0, 0.0, 0.0], vec![0.0, 1.0, 1.0])
    );
    assert_eq!((design.figures().length_m.drop, design.figures().revenue), (15.0, Some(27_000.0)));
    assert_says(&assumed(&design), &["Merged: 2 on the point of another"]);
    let fewer = flats.edit(Edit::Exclude { premise: 1 }).design();
    assert_eq!(
        (fewer.statuses(), demands(&fewer)[1]),
        (["excluded", "connected", "merged"].map(String::from).into(), 2.0)
    );
}

#[test]
fn a_footprint_counts_once_however_it_is_repeated() {
    let map = street()
        .house(100, json!({}))
        .house(101, json!({"homes": 4}))
        .house(110, json!({}))
        .point(Role::Buildings, 113, json!({}))
        .point(Role::Buildings, 117, json!({}));
    let design = map.design();
    assert_eq!(design.numbers("premises", "merged_into"), [0.0, 1.0, 0.0, 3.0, 3.0]);
    assert_eq!((demands(&design), design.figures().homes.total), (vec![4.0, 0.0, 2.0, 0.0, 0.0], 6));
    let homes_without = |rows: &[u32]| {
        let edited = rows.iter().fold(map.clone(), |map, &premise| map.edit(Edit::Exclude { premise }));
        edited.design().figures().homes.total
    };
    assert_eq!([&[1][..], &[2], &[3], &[4], &[4, 5]].map(homes_without), [2, 2, 4, 5, 4]);
}

#[test]
fn addresses_give_the_footprints_their_homes() {
    let map = street()
        .house(100, json!({}))
        .house(200, json!({"building": "shed"}))
        .house(300, json!({"homes": 12}))
        .house(400, json!({}))
        .point(Role::Addresses, 102, json!({"wohnungen": 2}))
        .point(Role::Addresses, 500, json!({"name": "Mill"}))
        .point(Role::Addresses, 110, json!({"wohnungen": 3}))
        .point(Role::Addresses, 205, json!({}))
        .point(Role::Addresses, 305, json!({}))
        .feature(Role::Addresses, "", json!({}));
    let design = map.design();
    assert_eq!(demands(&design), [2.0, 1.0, 12.0, 1.0, 1.0, 1.0]);
    assert_eq!((design.texts("premises", "name")[4].as_str(), design.statuses()[5].as_str()), ("Mill", "invalid"));
    let counted = map.clone().set("columns.homes", "wohnungen").design();
    assert_eq!((demands(&counted)[0], counted.summary.columns["homes"].as_deref()), (5.0, Some("wohnungen")));
    let strict = map.set("buildings.need_address", true).edit(Edit::Exclude { premise: 5 }).design();
    assert_eq!(strict.statuses()[..5], ["connected", "connected", "connected", "excluded", "excluded"]);
    assert_says(
        &street().house(100, json!({})).set("buildings.need_address", true).error(),
        &["no building has an address"],
    );
}

#[test]
fn shops_that_repeat_an_address_of_openstreetmap_add_no_home() {
    for role in [Role::Addresses, Role::Buildings] {
        let numbers = ["1", "1", "1", "1a"].into_iter().zip(101..);
        let map = numbers.fold(street().house(100, json!({})), |map, (number, x)| {
            map.point(role, x, json!({"addr:housenumber": number}))
        });
        assert_eq!(map.design().figures().homes.total, 2, "{role}");
    }
}

#[test]
fn blocks_of_flats_without_a_count_are_reported_and_can_be_estimated() {
    let map = street()
        .house(100, json!({"building": "apartments", "building:levels": 8}))
        .house(200, json!({"building": "apartments"}))
        .house(300, json!({"building": "apartments", "building:levels": 8, "homes": 3}))
        .house(400, json!({"building": "house", "building:levels": 2}));
    let design = map.design();
    assert_eq!((demands(&design), design.issues("uncounted_flats").len()), (vec![1.0, 1.0, 3.0, 1.0], 2));
    assert_says(&assumed(&design), &["no number of homes: 2", "buildings.floor_area_per_home_m2"]);
    assert_eq!(demands(&map.set("buildings.floor_area_per_home_m2", 80).design()), [10.0, 1.0, 3.0, 1.0]);
}

#[test]
fn however_a_town_is_repeated_and_shuffled_it_has_the_same_homes_and_drops() {
    let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(15);
    for _ in 0..20 {
        let (mut rows, mut homes) = (Vec::new(), 0);
        for x in (1..=8).map(|house| 100 * house) {
            let [footprints, points] = [random.random_range(0..3), random.random_range(1..4)];
            rows.extend((0..footprints).map(|copy| square((x + copy) as f64, 10.0)));
            rows.extend((0..points).map(|_| format!("{} 10", x + 5)));
            homes += points;
        }
        for last in 1..rows.len() {
            rows.swap(last, random.random_range(0..=last));
        }
        let design = rows.iter().fold(street(), |map, row| map.feature(Role::Buildings, row, json!({}))).design();
        assert_eq!((design.figures().homes.connected, design.figures().premises["connected"]), (homes, 8));
        assert_near(design.numbers("drops", "length_m").iter().map(|metres| metres.floor()).sum(), 80.0);
    }
}

#[test]
fn a_layer_without_effect_is_named_with_the_setting_that_would_change_that() {
    let notes = |map: Map| map.house(300, json!({})).design().summary.notes.join("\n");
    let poles = |step: u32, y: u32| {
        (0..=300 / step)
            .fold(street(), |map, pole| map.feature(Role::Poles, &format!("{} -{y}", pole * step), json!({})))
    };
    assert_says(&notes(poles(100, 5)), &["poles had no effect", "poles.max_span_m"]);
    assert_says(&notes(poles(50, 40)), &["poles had no effect", "poles.lead_in_m"]);
    assert_says(&notes(poles(50, 5).set("prices.aerial_per_m", 500)), &["poles had no effect", "prices.aerial_per_m"]);
    assert_eq!(notes(poles(50, 5)), "");
    let duct = |line: &str, properties| street().feature(Role::Ducts, line, properties);
    assert_says(&notes(duct("0 90, 300 90", json!({}))), &["ducts had no effect", "streets.duct_beside_m"]);
    assert_says(&notes(duct("0 0, 300 0", json!({"capacity": 0}))), &["ducts had no effect", "columns.duct_capacity"]);
    assert_says(&notes(street().feature(Role::Barriers, "0 500, 90 500", json!({}))), &["barriers had no effect"]);
    assert_says(
        &notes(street().feature(Role::Area, &square(0.0, 900.0), json!({}))),
        &["area had no effect", "streets.stay_in_area"],
    );
}

#[test]
fn a_shop_or_an_entrance_takes_no_flats_from_its_block() {
    let cases = [
        (json!({"homes": 24}), json!({"businesses": 1}), 25.0),
        (json!({"businesses": 2}), json!({"homes": 24}), 26.0),
        (json!({"building:flats": 40}), json!({"addr:flats": "1-10"}), 40.0),
        (json!({"building:flats": 4}), json!({"addr:flats": "1-10"}), 10.0),
        (json!({"homes": 24}), json!({"homes": 20}), 20.0),
    ];
    for role in [Role::Addresses, Role::Buildings] {
        for (block, point, demand) in &cases {
            let design = street().house(100, block.clone()).point(role, 105, point.clone()).design();
            assert_eq!(demands(&design)[0], *demand, "{role}: {block} and {point}");
        }
    }
}

#[test]
fn a_footprint_given_twice_has_the_addresses_and_the_type_of_both() {
    let twice = |first: Value, second: Value| street().house(100, first).house(102, second).house(300, json!({}));
    let addressed = [101, 105, 111]
        .into_iter()
        .fold(twice(json!({}), json!({})), |map, x| map.point(Role::Addresses, x, json!({})));
    assert_eq!(demands(&addressed.design()), [3.0, 0.0, 1.0]);
    let (plain, block) = (json!({"building": "yes"}), json!({"building": "apartments", "building:levels": 8}));
    for (typed, homes) in [(json!({"building": "garage"}), 0.0), (block, 10.0)] {
        for map in [twice(plain.clone(), typed.clone()), twice(typed.clone(), plain.clone())] {
            let design = map.set("buildings.floor_area_per_home_m2", 80).design();
            assert_eq!(demands(&design), [homes, 0.0, 1.0], "{typed}");
        }
    }
}

#[test]
fn each_door_of_an_address_of_openstreetmap_is_a_home() {
    let map = ["a", "b", "b"].into_iter().fold(street().house(100, json!({})), |map, door| {
        map.point(Role::Addresses, 105, json!({"addr:housenumber": "1", "addr:door": door}))
    });
    assert_eq!(demands(&map.design()), [2.0]);
}
