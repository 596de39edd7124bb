//! Rows that are not in force, rows that are one premise, and what is said of them.

use serde_json::{Value, json};
use spanwright_planner::gis::MEANINGS;
use spanwright_planner::{Design, Edit, Job, Role, Settings};

use crate::map::{Map, Reading, assert_near, assert_says};

fn street() -> Map {
    Map::new().road("0 0, 1000 0")
}

fn rectangle([west, south, east, north]: [i32; 4]) -> String {
    format!("{west} {south}, {east} {south}, {east} {north}, {west} {north}, {west} {south}")
}

fn house(x: i32) -> String {
    rectangle([x, 10, x + 10, 20])
}

/// Points 15 m from the street.
fn points(map: Map, role: Role, rows: &[(i32, Value)]) -> Map {
    rows.iter().fold(map, |map, (x, row)| map.feature(role, &format!("{x} 15"), row.clone()))
}

fn homes(map: &Map) -> u64 {
    map.design().figures().homes.total
}

fn assumed(design: &Design) -> String {
    design.summary.assumptions.join("\n")
}

/// The homes of some addresses, which must be the same in the layer of buildings and in one of their own.
fn homes_of(rows: &[(i32, Value)]) -> u64 {
    let apart = points(street().feature(Role::Buildings, &house(900), json!({})), Role::Addresses, rows);
    let among_buildings = homes(&points(street(), Role::Buildings, rows));
    assert_eq!(homes(&apart), among_buildings + 1, "{rows:?}");
    among_buildings
}

#[test]
fn a_profile_can_name_the_column_of_every_setting() {
    let schema = Settings::schema(Job::Ftth);
    let keys = schema["properties"]["columns"]["properties"].as_object().unwrap().keys();
    keys.for_each(|key| assert!(MEANINGS.contains(&key.as_str()), "{key}"));
}

#[test]
fn a_row_that_is_not_in_force_is_no_home_unless_asked_for() {
    let gone = [
        json!({"Status": "RETIRED"}),
        json!({"lifecycle_status": "Proposed"}),
        json!({"is_active": false}),
        json!({"deleted": "Y"}),
        json!({"valid_to": "31.12.2019"}),
        json!({"endLifespanVersion": "2020-01-01T00:00:00"}),
        json!({"gnaf_pid": "G1", "confidence": -1}),
    ];
    for row in gone {
        let rows = [(100, json!({})), (200, row.clone())];
        let map = points(street(), Role::Buildings, &rows);
        assert_eq!(homes_of(&rows), 1, "{row}");
        assert_says(&assumed(&map.design()), &["1 not in force", "profile=none"]);
        assert_eq!(homes(&map.clone().edit(Edit::Include { premise: 2 })), 2);
        assert_eq!(homes(&map.option(Role::Buildings, "profile=none")), 2);
    }
    for row in [json!({"valid_to": "9999-12-31"}), json!({"status": "planned"}), json!({"state": "OH"})] {
        assert_eq!(homes_of(&[(100, json!({})), (200, row)]), 2);
    }
    let estate = [100, 200].map(|x| (x, json!({"status": "Proposed"})));
    assert_eq!(homes_of(&estate), 2);
}

#[test]
fn the_newest_version_of_an_id_decides() {
    let row = |version: Value, status: &str| json!({"id": "a", "version": version, "status": status});
    for [old, new] in [[json!(9), json!(10)], [json!("31.12.2019"), json!("01.01.2020")]] {
        assert_eq!(homes_of(&[(102, row(new.clone(), "active")), (100, row(old.clone(), "retired"))]), 1);
        assert_eq!(
            homes_of(&[(100, row(old.clone(), "active")), (102, row(new.clone(), "retired")), (300, json!({}))]),
            1
        );
        // Two files were merged, each with its own ids.
        assert_eq!(homes_of(&[(100, row(old, "active")), (600, row(new, "active"))]), 2);
    }
}

#[test]
fn plant_must_be_there_and_be_of_its_kind() {
    let ducts = |second: Value| {
        let map = street().building("300 10", 1).feature(Role::Ducts, "0 1, 100 1", json!({}));
        map.feature(Role::Ducts, "100 1, 300 1", second)
    };
    for row in [
        json!({"status": "Planned"}),
        json!({"Asset Type": "Aerial conduit"}),
        json!({"cm_typ_imp": 2}),
        json!({"spare": "n/a"}),
    ] {
        assert_near(ducts(row).design().metres("duct").round(), 100.0);
    }
    for row in [json!({"status": "In_Service"}), json!({"type": "Conduit"}), json!({"spare": "unlimited"})] {
        assert_near(ducts(row).design().metres("duct").round(), 300.0);
    }
    let said = assumed(&ducts(json!({"status": "Abandoned"})).design());
    assert_says(&said, &["Left out of the ducts: 1 retired (column \"status\")"]);
    let pole = |map: Map, (x, kind): (i32, &str)| map.feature(Role::Poles, &format!("{x} 3"), json!({"type": kind}));
    let poles = [(0, "Wood pole"), (50, "Pole with cabinet"), (100, "Manhole"), (150, "Handhole")];
    assert_says(
        &assumed(&poles.into_iter().fold(street().building("150 10", 1), pole).design()),
        &["poles: 2 chamber"],
    );
}

#[test]
fn a_planned_hub_is_used_and_one_whose_room_cannot_be_read_is_not() {
    let with_hub =
        |row: Value| Map::empty().road("0 0, 1000 0").feature(Role::Hubs, "0 0", row).building("100 10", 1).design();
    assert_eq!(with_hub(json!({"status": "Proposed"})).statuses(), ["connected"]);
    let full = with_hub(json!({"capacity": "full"}));
    assert_eq!(full.statuses(), ["no_capacity"]);
    assert_says(&full.issues("unusable_value")[0], &["capacity", "no room"]);
}

#[test]
fn one_id_or_one_address_and_unit_is_one_premise() {
    let at = |address: &str, unit: &str| json!({"Site Address": address, "Apt": unit});
    assert_eq!(homes_of(&[(100, at("1 Elm St", "A")), (104, at("1 ELM ST.", "a")), (100, at("1 Elm St", "B"))]), 2);
    assert_eq!(homes_of(&[(100, json!({"uprn": 7})), (120, json!({"uprn": 7})), (140, json!({"uprn": 8}))]), 2);
    // The same number in another street, and the same address in another village.
    assert_eq!(homes_of(&[100, 130].map(|x| (x, json!({"house_number": 1})))), 2);
    assert_eq!(homes_of(&[100, 700].map(|x| (x, at("1 Elm St", "")))), 2);
    // No column is known to give the flats, so they may be in any.
    let flats = ["links", "rechts"].map(|side| (100, json!({"address": "1 Elm St", "lage": side})));
    assert_eq!(homes_of(&flats), 2);
    assert_says(&assumed(&points(street(), Role::Buildings, &flats).design()), &["repeat an address", "columns.id"]);
    assert_eq!(homes_of(&[1, 2].map(|lot| (100, json!({"address": "1 Elm St", "parcel_no": lot})))), 1);
    assert_eq!(homes_of(&["tv", "th"].map(|door| (100, json!({"address": "1 Elm St", "etage": 1, "dør": door})))), 2);
    assert_eq!(homes_of(&[1, 2].map(|id| (100, json!({"id": id, "address": "1 Elm St", "unit": "A"})))), 1);
    assert_eq!(homes_of(&[100, 110, 120].map(|x| (x, json!({"id": 1})))), 3);
}

#[test]
fn an_edit_of_a_repeated_row_is_one_of_its_premise() {
    let rows = [(100, "A"), (100, "B"), (103, "B")].map(|(x, unit)| (x, json!({"address": "1 Elm St", "unit": unit})));
    let map = points(street(), Role::Buildings, &rows);
    assert_eq!(map.design().numbers("premises", "merged_into"), [0.0, 1.0, 1.0]);
    assert_eq!(homes(&map.edit(Edit::Exclude { premise: 3 })), 1);
}

#[test]
fn a_parent_adds_nothing_to_its_flats() {
    let at = |unit: &str| (100, json!({"address": "1 Elm St", "unit": unit}));
    assert_eq!(homes_of(&[at(""), at("1"), at("2")]), 2);
    assert_eq!(homes_of(&[at(""), at("1")]), 2);
    let child = |id: u32| (100, json!({"uprn": id, "parent_uprn": 1}));
    assert_eq!(homes_of(&[(105, json!({"uprn": 1})), child(2), child(3)]), 2);
    assert_eq!(homes_of(&[(105, json!({"uprn": 1, "homes": 12})), child(2), child(3)]), 12);
}

#[test]
fn a_column_of_units_counts_them_unless_it_names_them() {
    let blocks = [(100, "1 Elm St", 12), (200, "3 Elm St", 24), (200, "3 Elm St", 6), (300, "5 Elm St", 1)];
    assert_eq!(homes_of(&blocks.map(|(x, address, units)| (x, json!({"address": address, "units": units})))), 43);
    assert_eq!(homes_of(&[11, 12, 21].map(|flat| (100, json!({"address": "1 Elm St", "flats": flat})))), 3);
}

#[test]
fn units_on_one_outline_add_up_and_the_parts_of_a_building_are_one() {
    let stacked = |rows: &[Value]| {
        homes(&rows.iter().fold(street(), |map, row| map.feature(Role::Buildings, &house(100), row.clone())))
    };
    assert_eq!(stacked(&["", "1", "2", "2"].map(|unit| json!({"unit": unit}))), 2);
    assert_eq!(stacked(&[1, 2, 3].map(|unit| json!({"unit": unit, "homes": 3}))), 3);
    assert_eq!(stacked(&["1 Elm St", "3 Elm St"].map(|address| json!({"address": address}))), 2);

    // The largest part lies behind a small one, whose wall the drop ends at.
    let parts = [[100, 10, 110, 14], [100, 14, 110, 26], [110, 14, 112, 16]];
    let design = parts
        .iter()
        .fold(street(), |map, &part| map.feature(Role::Buildings, &rectangle(part), json!({"bldg_id": "x"})))
        .design();
    assert_eq!(design.statuses(), ["merged", "connected", "merged"]);
    assert_eq!((design.figures().length_m.drop, design.texts("drops", "through")), (10.0, vec![String::new()]));
    let blocks = [100, 120]
        .iter()
        .fold(street(), |map, &x| map.feature(Role::Buildings, &house(x), json!({"address": "1 Elm St"})));
    assert_eq!(homes(&blocks), 2);
}

#[test]
fn an_address_belongs_to_a_footprint_beside_it_that_has_none() {
    let map =
        street().feature(Role::Buildings, &house(100), json!({})).feature(Role::Buildings, &house(200), json!({}));
    let rows = [(96, 1), (205, 3), (196, 5), (130, 7)].map(|(x, number)| (x, json!({"house_number": number})));
    let map = points(map, Role::Addresses, &rows);
    assert_eq!(map.design().numbers("premises", "demand"), [1.0, 1.0, 0.0, 1.0, 1.0]);
    assert_says(&assumed(&map.design()), &["2 give footprints their homes", "1 beside a footprint"]);
    assert_eq!(homes(&map.set("buildings.address_within_m", 0)), 5);
}

#[test]
fn many_streets_on_one_point_are_failed_geocodes_but_a_corner_block_is_not() {
    let rows = |streets: &[&str]| -> Vec<_> {
        (1..).zip(streets).map(|(number, name)| (100, json!({"address": format!("{number} {name} Road")}))).collect()
    };
    let failed = [rows(&["Ash", "Birch", "Cedar", "Dock"]), vec![(300, json!({}))]].concat();
    assert_eq!([homes_of(&failed), homes_of(&rows(&["Ash", "Ash", "Birch", "Cedar"]))], [1, 4]);
    assert_eq!(points(street(), Role::Buildings, &failed).design().issues("failed_geocodes").len(), 1);
}

#[test]
fn a_polygon_round_many_footprints_is_no_building() {
    let block = street().feature(Role::Buildings, &rectangle([90, 5, 200, 40]), json!({}));
    let design =
        [100, 130, 160].iter().fold(block, |map, &x| map.feature(Role::Buildings, &house(x), json!({}))).design();
    assert_eq!(design.statuses(), ["excluded", "connected", "connected", "connected"]);
    // Parcels may meet on the centre line.
    assert_eq!(homes(&street().feature(Role::Buildings, &rectangle([100, 0, 200, 40]), json!({}))), 1);
}

#[test]
fn a_column_that_is_not_understood_is_pointed_out_with_a_filter_that_works() {
    let rows =
        [(100, "w użyciu"), (200, "w użyciu"), (300, "it's gone")].map(|(x, word)| (x, json!({"Status 2": word})));
    let map = points(street(), Role::Buildings, &rows);
    let said = assumed(&map.design());
    assert_says(&said, &["\"Status 2\" of the buildings", "w użyciu (2), it's gone (1)"]);
    let design = map.option(Role::Buildings, said.rsplit("\"|").next().unwrap().trim_end_matches(['"', '.'])).design();
    assert_eq!(design.figures().homes.total, 2);
    assert!(!assumed(&design).contains("not understood"));
}

#[test]
fn a_count_far_from_that_of_the_buildings_is_questioned() {
    let notes = |rows: &[(i32, Value)]| points(street(), Role::Buildings, rows).design().summary.notes.concat();
    assert_says(
        &notes(&[100, 200].map(|x| (x, json!({"homes": 1985})))),
        &["3,970 homes in 2 buildings", "columns.homes"],
    );
    let sheds: Vec<_> =
        (1..=12).map(|row| (50 * row, json!({"type": if row > 2 { "shed" } else { "house" }}))).collect();
    assert_says(&notes(&sheds), &["2 homes in 12 buildings"]);
    assert_eq!(notes(&[100, 200].map(|x| (x, json!({"homes": 12})))), "");
}

#[test]
fn rows_keep_their_numbers_under_a_filter() {
    let map = points(street(), Role::Buildings, &[100, 200, 300].map(|x| (x, json!({"zone": x}))));
    let map = map.option(Role::Buildings, "where=zone > 100").edit(Edit::Exclude { premise: 3 });
    let design = map.design();
    assert_eq!((design.numbers("premises", "id"), design.statuses()[1].as_str()), (vec![2.0, 3.0], "excluded"));

    // A hub that is placed by hand comes after all the rows of its file.
    let map = map
        .feature(Role::Hubs, "900 0", json!({"status": "removed"}))
        .edit(Edit::Place { role: Role::Hubs, at: [950.0, 0.0] });
    assert_near(map.edit(Edit::Move { role: Role::Hubs, id: 3, to: [210.0, 0.0] }).design().trench(), 10.0);
}

#[test]
fn a_square_is_passed_along_its_edge() {
    let map = Map::new().road("0 0, 100 0").road("140 0, 400 0").building("400 10", 1);
    let square = |class: &str| {
        map.clone().polygon(Role::Roads, &rectangle([100, -20, 140, 30]), json!({"highway": class})).design()
    };
    assert_near(square("pedestrian").trench(), 440.0);
    assert_eq!(square("services").statuses(), ["unreachable"]);
}

#[test]
fn the_summary_names_the_profiles_and_the_record_the_licence() {
    let map = Map::new().feature(Role::Roads, "0 0, 200 0", json!({"highway": "service"})).building("100 10", 1);
    let design = map.clone().set("output.credit", "© The town").design();
    assert_eq!(design.summary.profiles["roads"], ["osm"]);
    assert_says(&assumed(&design), &["Profiles: osm for the roads"]);
    assert_says(
        &design.presentation().credit.unwrap(),
        &["ODbL (https://opendatacommons.org/licenses/odbl/", "; © The town"],
    );
    assert!(map.option(Role::Roads, "profile=none").design().presentation().credit.is_some());
    assert_eq!(street().building("100 10", 1).design().presentation().credit, None);
}

#[test]
fn neighbours_that_share_no_real_address_are_not_merged() {
    for address in ["Main St", "s/n", "0 Main St"] {
        assert_eq!(homes_of(&[100, 130].map(|x| (x, json!({"address": address, "street": "Main"})))), 2, "{address}");
    }
    assert_eq!(homes_of(&[100, 130].map(|x| (x, json!({"address": "1 Park Rd", "lot": x})))), 2);
    let typed = [(100, "St"), (130, "Ct")]
        .map(|(x, kind)| (x, json!({"address": "1 Oak", "unit": "A", "street_type": format!("{kind} west")})));
    assert_eq!(homes_of(&typed), 2);
    assert_eq!(homes_of(&[70_001, 70_002].map(|id| (100, json!({"id": id, "address": "1 Elm St", "floor": 1})))), 2);
    let twice = points(
        street(),
        Role::Buildings,
        &[1, 2].map(|key| (100 + key, json!({"id": key, "address": "1 Elm St", "unit": "A"}))),
    );
    assert_eq!(homes(&twice), 1);
    assert_eq!(homes(&twice.clone().set("columns.id", "id")), 2);
    assert_eq!(homes(&twice.option(Role::Buildings, "profile=none")), 2);
    let farm = [(100, json!({"uprn": 1})), (160, json!({"uprn": 2, "parent_uprn": 1}))];
    assert_eq!(homes_of(&farm), 2);
    let versions =
        [(100, 1), (120, 2)].map(|(x, n)| (x, json!({"id": "p", "version": n, "address": format!("{n} Elm St")})));
    assert_eq!(homes_of(&versions), 2);
}

#[test]
fn named_flats_are_no_failed_geocodes_but_numbered_streets_may_be() {
    let names = ["Ground Floor", "Garden", "Top", "Basement"];
    assert_eq!(homes_of(&names.map(|name| (100, json!({"address": format!("{name} Flat, 1 High St")})))), 4);
    assert_eq!(homes_of(&names.map(|name| (100, json!({"address": format!("1 High St {name}")})))), 4);
    let numbered = [1, 2, 3, 4, 5].map(|n| (100 + n / 5 * 200, json!({"number": 7, "street": format!("Calle {n}")})));
    assert_eq!(homes_of(&numbered), 1);
}

#[test]
fn addresses_do_not_lower_a_count_from_outside_and_are_accounted_for() {
    let map = street().feature(Role::Buildings, &house(100), json!({"homes": 12})).feature(
        Role::Buildings,
        &house(200),
        json!({}),
    );
    let rows = [(97, "active"), (203, "active"), (206, "retired")];
    let rows = rows.map(|(x, status)| (x, json!({"house_number": x, "homes": 1, "status": status})));
    let design = points(map, Role::Addresses, &rows).design();
    assert_eq!(design.figures().homes.total, 13);
    assert_says(&assumed(&design), &["2 give footprints their homes; 1 in footprints"]);
    assert_says(&design.issues("address_left_out")[0], &["Address 3", "retired"]);
}

#[test]
fn a_class_of_plant_is_read_as_a_planner_would() {
    let used = |row: Value| {
        street().building("300 10", 1).feature(Role::Ducts, "0 1, 300 1", row).design().metres("duct").round()
    };
    assert_near(used(json!({"type": "Conduit", "placement": "Direct buried"})), 300.0);
    assert_near(used(json!({"type": "Direct buried cable", "placement": "Underground"})), 0.0);
    assert_near(used(json!({"type": "Abandoned duct"})), 0.0);
    let row = json!({"type": "Pole mounted", "mount_type": "Pole", "placement": "Pole"});
    let design = street().building("300 10", 1).feature(Role::Cabinets, "100 2", row).design();
    assert!(!assumed(&design).contains("Left out of the cabinets"));
}

#[test]
fn a_hub_keeps_its_row_as_its_id_when_another_is_left_out() {
    let map = Map::empty().road("0 0, 1000 0").feature(Role::Hubs, "0 0", json!({"status": "retired"}));
    let design = map.feature(Role::Hubs, "50 0", json!({"status": "active"})).building("100 10", 1).design();
    assert_eq!(design.numbers("hubs", "id"), [2.0]);
}

#[test]
fn a_column_called_building_earns_nobody_a_credit() {
    let design = street().feature(Role::Buildings, &house(100), json!({"building": "house"})).design();
    assert_eq!(design.presentation().credit, None);
}
