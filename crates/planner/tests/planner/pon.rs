//! Terminals, cabinets, splitters, cables and losses.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::json;
use spanwright_planner::{Built, Design, Edit, Role};

use crate::map::{Map, Reading, assert_near, assert_says, store};

fn street(length: u32) -> Map {
    Map::new().road(&format!("0 0, {length} 0")).set("architecture", "pon")
}

/// Houses of one home, 10 m off the street.
fn houses(map: Map, places: impl IntoIterator<Item = u32>) -> Map {
    places.into_iter().fold(map, |map, x| map.building(&format!("{x} 10"), 1))
}

fn three_houses() -> Map {
    houses(street(2000), [1000, 1010, 1020])
}

fn xs(design: &Design, layer: &str) -> Vec<f64> {
    let features = design.layer(layer).unwrap().features.iter();
    features.map(|feature| (feature.position().unwrap().x * 1000.0).round() / 1000.0).collect()
}

fn quantities(design: &Design) -> BTreeMap<String, f64> {
    design.texts("bom", "item").into_iter().zip(design.numbers("bom", "quantity")).collect()
}

/// Moving the terminal towards the hub would save 0.77 a metre of cable, and cost 0.825 in drop cables. The cabinet
/// beside it shares its chamber, and needs one splice less than at the hub.
#[test]
fn a_small_network_has_the_bill_and_the_losses_worked_out_here() {
    let design = three_houses().design();
    let bill = [
        ("New trench", 1020.0, 50.0),
        ("Drop", 30.0, 20.0),
        // With 10% slack, and a loop at each end.
        ("Cable, feeder, 12 fibres", 1100.0 + 2.0 * 15.0, 0.7),
        ("Drop cable along the trenches", 1.1 * (10.0 + 20.0), 0.25),
        ("Cabinet for 32 homes", 1.0, 900.0),
        ("Terminal with 4 ports", 1.0, 90.0),
        ("Splitter 1:32", 1.0, 120.0),
        // Both ends of the feeder fibre, and each home's port.
        ("Splice", 2.0 + 3.0, 8.0),
        ("Chamber", 2.0, 250.0),
        ("Hub port", 1.0, 0.0),
    ];
    assert_eq!(design.texts("bom", "item"), bill.map(|row| row.0));
    for (index, (_, quantity, price)) in bill.into_iter().enumerate() {
        assert_near(design.numbers("bom", "quantity")[index], quantity);
        assert_near(design.numbers("bom", "unit_price")[index], price);
    }
    assert_near(design.summary.cost["total"], 54_049.25);
    assert_eq!(xs(&design, "chambers"), [1000.0, 500.0]);
    assert_eq!(design.numbers("trenches", "tubes"), [1.0, 1.0, 2.0, 1.0]);
    assert_eq!([design.texts("terminals", "label"), design.texts("cables", "label")], [["H1-C01-T001"], ["H1-F01"]]);
    assert_eq!(design.texts("connections", "from_kind"), ["hub", "cable", "splitter", "splitter", "splitter"]);

    // The splitter, the fibre, three splices, four connectors and the reserve.
    let loss = |drop_m: f64| 17.0 + (1130.0 + 1.1 * drop_m) * 0.000_35 + 3.0 * 0.15 + 4.0 * 0.5 + 3.0;
    for (found, drop_m) in design.numbers("premises", "loss_db").into_iter().zip([10.0, 20.0, 30.0]) {
        assert_near(found, loss(drop_m));
    }
}

#[test]
fn terminals_keep_their_spare_ports_and_their_reach() {
    let map = houses(street(2000), (0..20).map(|step| 1000 + 5 * step));
    let terminals = |map: Map| ["ports", "used"].map(|column| map.design().numbers("terminals", column));
    assert_eq!(terminals(map.clone()), [[12.0; 2], [10.0; 2]]);
    assert_eq!(terminals(map.clone().set("pon.drops_per_closure", 6)), [[6.0; 4], [5.0; 4]]);
    assert_eq!(
        terminals(map.clone().set("pon.terminals", "{ 20 = 99 }").set("pon.terminal_spare_percent", 0)),
        [[20.0]; 2]
    );
    assert_eq!(terminals(map.set("pon.drop_reach_m", 0)), [[4.0; 20], [1.0; 20]]);
    // Halfway between two houses, one terminal reaches both.
    assert_eq!(houses(street(2000), [1000, 1300]).design().numbers("terminals", "used"), [2.0]);
    assert_eq!(houses(street(2000), [1000, 1302]).design().numbers("terminals", "used"), [1.0, 1.0]);
}

#[test]
fn two_stages_put_a_splitter_in_each_terminal() {
    let design = houses(street(2000), (0..24).map(|step| 1000 + 5 * step)).set("pon.terminal_split", 8).design();
    let bought = quantities(&design);
    assert_eq!([bought["Terminal with 8 ports"], bought["Splitter 1:8"], bought["Splitter 1:4"]], [4.0, 4.0, 1.0]);
    assert_eq!(design.figures().pon.unwrap().hub_ports, 1);
    assert!(design.numbers("premises", "loss_db").iter().all(|&loss| loss > 7.0 + 10.5 + 5.0));
}

#[test]
fn a_block_of_flats_has_its_own_terminal_and_splitters_where_they_pay() {
    let map = street(2000).building("1000 10", 60).building("1010 10", 1);
    let own = |design: &Design, column: &str| {
        let index = design.texts("terminals", "mount").iter().position(|mount| mount == "building").unwrap();
        design.numbers("terminals", column)[index]
    };
    let design = map.design();
    assert_eq!([own(&design, "used"), own(&design, "ports"), own(&design, "splitters")], [60.0, 72.0, 2.0]);
    let dear = street(2000).building("1000 10", 11).building("1010 10", 1).set("pon.splitter_price", 5000).design();
    assert_eq!([own(&dear, "splitters"), quantities(&dear)["Splitter 1:32"]], [0.0, 1.0]);
}

#[test]
fn an_unsplit_business_gets_a_port_and_an_attenuator() {
    let map = three_houses().feature(Role::Buildings, "1030 10", json!({"homes": 0, "businesses": 2}));
    assert_eq!(map.design().figures().pon.unwrap().hub_ports, 1);
    let design = map.set("pon.unsplit_businesses", true).set("pon.port_price", 100).design();
    assert_eq!([quantities(&design)["Hub port"], quantities(&design)["Attenuator"]], [3.0, 2.0]);
    assert_near(design.summary.cost["hub"], 3.0 * 100.0 + 2.0 * 10.0);
    // At least the 13 dB of class B+, with the reserve on top.
    assert!((16.0..17.0).contains(&design.numbers("premises", "loss_db")[3]));
}

#[test]
fn a_distant_cabinet_gets_a_smaller_splitter_unless_the_optics_are_stronger() {
    // Through 1:32, 16 km lose 17 + 6.2 + 1 + 5 = 29.2 dB. The reach includes the slack.
    let map = street(30_000).building("16000 0", 3).building("18500 0", 1);
    let design = map.design();
    assert_eq!(design.numbers("cabinets", "split"), [16.0]);
    assert_says(&design.texts("premises", "reason")[1], &["of fibre with the slack", "20,000 m"]);
    assert_eq!(map.set("pon.standard", "GPON-C+").design().numbers("cabinets", "split"), [32.0]);
}

#[test]
fn a_long_run_is_spliced_where_its_drums_end() {
    let design = street(10_000).building("9000 10", 1).design();
    let laid = design.numbers("cables", "laid_m");
    assert!(laid.len() == 3 && laid.iter().all(|&metres| metres <= 4000.0), "{laid:?}");
    assert_eq!(design.numbers("closures", "splices"), [1.0, 1.0]);
}

#[test]
fn a_branch_is_spliced_or_has_its_own_cable_whichever_is_cheaper() {
    let map = street(3000).road("2000 0, 2000 900").building("2900 10", 1).building("2010 900", 1);
    let map = map.set("pon.cabinet_reach_m", 5000).edit(Edit::PinCabinet { at: [0.0, 0.0] });
    // A second cable for 2 km costs 1,540, and a closure with its chamber 450.
    assert_eq!(xs(&map.design(), "closures"), [2000.0]);
    let design = map.set("pon.closure_price", 1500).design();
    assert!(xs(&design, "closures").is_empty());
    assert_eq!(design.numbers("trenches", "cables")[0], 2.0);
}

#[test]
fn a_cable_tapers_where_that_pays() {
    let map = houses(street(5000), (0..200).map(|step| 100 + step).chain([3000])).set("pon.cabinet_reach_m", 5000);
    let design = map.edit(Edit::PinCabinet { at: [0.0, 0.0] }).set("pon.cabinets", "{ 288 = 9000 }").design();
    let sizes = design.numbers("cables", "size").into_iter().zip(design.numbers("cables", "length_m"));
    assert!(
        sizes.clone().any(|(size, _)| size > 24.0)
            && sizes.filter(|&(_, metres)| metres > 500.0).all(|(size, _)| size == 12.0)
    );
}

#[test]
fn chambers_keep_their_spacing_and_bundles_hold_the_tubes() {
    let design = three_houses().set("pon.chamber_spacing_m", 150).set("pon.bundles", "{ 1 = 1, 7 = 3 }").design();
    let mut places = xs(&design, "chambers");
    places.push(0.0);
    places.sort_by(f64::total_cmp);
    assert!(places.len() == 8 && places.windows(2).all(|pair| pair[1] - pair[0] <= 150.001), "{places:?}");
    let trenches = design.numbers("trenches", "tubes").into_iter().zip(design.numbers("trenches", "length_m"));
    let bundles: f64 = trenches.map(|(tubes, metres)| metres * if tubes > 1.0 { 3.0 } else { 1.0 }).sum();
    assert_near(design.summary.cost["microduct"], bundles);
}

#[test]
fn a_short_cut_is_dug_to_keep_a_home_within_reach() {
    let map = Map::new().road("0 0, 0 300, 400 300, 400 0, 0 0").set("architecture", "pon");
    let map = map.building("0 300", 1).building("200 300", 1).building("400 300", 1).building("400 0", 1);
    assert_near(map.design().trench(), 1000.0);
    let design = map.set("pon.reach_m", 900).design();
    assert_eq!(design.figures().homes.connected, 4);
    assert!(design.numbers("premises", "route_m").iter().all(|&metres| metres <= 900.0 / 1.1));
}

#[test]
fn cabinets_take_neighbours_up_to_their_capacity_and_reach() {
    let map = (1..=8).fold(street(2000), |map, step| map.building(&format!("{} 10", step * 200), 16));
    let cabinets = |map: Map| map.design().numbers("premises", "cabinet");
    assert_eq!(cabinets(map.clone().set("pon.cabinets", "{ 64 = 1000 }")), [1.0, 1.0, 1.0, 1.0, 2.0, 2.0, 2.0, 2.0]);
    assert_eq!(cabinets(map.set("pon.cabinet_reach_m", 150)), [1.0, 1.0, 2.0, 2.0, 3.0, 3.0, 4.0, 4.0]);
}

#[test]
fn a_size_that_is_bad_value_is_not_bought() {
    let map = (1..=8).fold(street(2000), |map, step| map.building(&format!("{} 10", step * 20), 16));
    let design = map.set("pon.cabinets", "{ 32 = 1200, 64 = 1000, 288 = 9000 }").design();
    assert_eq!(design.numbers("cabinets", "capacity"), [64.0, 64.0]);
}

#[test]
fn a_house_takes_a_longer_drop_where_that_saves_a_terminal() {
    // Ten houses fill the first street's terminal. An eleventh is 2 m nearer to them than to a street with room.
    let map = Map::new().road("0 0, 1000 0").road("0 0, 0 42, 1000 42").set("architecture", "pon");
    let map = houses(map, (0..10).map(|step| 900 + step * 5)).building("920 20", 1);
    let map = (0..5).fold(map, |map, step| map.building(&format!("{} 60", 905 + step * 10), 1));
    let map = map.set("drops.choice_m", 10).set("drops.plots", "any");
    let (together, trenches) = (map.design(), map.clone().set("architecture", "p2p").design());
    let folder = tempfile::tempdir().unwrap();
    let afterwards = map.revise(None, Some(Built::new(store(&trenches, &folder, "trenches"))));
    assert_eq!([&together, &afterwards].map(|design| design.numbers("drops", "length_m")[10]), [22.0, 20.0]);
    assert_eq!([&together, &afterwards].map(|design| design.figures().pon.unwrap().terminals), [2, 3]);
    let routes = trenches.summary.cost["trench"] + trenches.summary.cost["drop"];
    let spacing = |design: &Design| design.texts("chambers", "purpose").iter().filter(|it| *it == "spacing").count();
    assert_eq!(spacing(&afterwards), spacing(&together));
    assert!(together.summary.objective < routes + afterwards.summary.objective - 200.0);
}

#[test]
fn pinned_equipment_stands_at_its_pin() {
    let map = three_houses().edit(Edit::PinCabinet { at: [700.0, 5.0] }).edit(Edit::PinTerminal { at: [900.0, 5.0] });
    let design = map.design();
    assert_eq!([xs(&design, "cabinets"), xs(&design, "terminals")], [[700.0], [900.0]]);
    assert_eq!(design.numbers("cables", "length_m"), [700.0, 200.0]);
    assert!(design.issues("edit_ignored").is_empty());
}

#[test]
fn a_pin_that_cannot_be_followed_is_reported() {
    let pinned = |x| three_houses().edit(Edit::PinCabinet { at: [x, 0.0] });
    assert_says(&pinned(1900.0).design().issues("edit_ignored")[0], &["cabinet", "does not pass"]);
    assert_says(&pinned(700.0).set("architecture", "p2p").design().issues("edit_ignored")[0], &["pon"]);
    let far = three_houses().edit(Edit::PinTerminal { at: [500.0, 0.0] });
    assert_says(&far.design().issues("edit_ignored")[0], &["terminal", "reach"]);
}

#[test]
fn existing_cabinets_chambers_and_poles_are_used_where_that_pays() {
    let map = three_houses().feature(Role::Chambers, "950 3", json!({})).feature(Role::Chambers, "0 900", json!({}));
    let design = map.clone().feature(Role::Cabinets, "600 4", json!({"capacity": 24})).design();
    assert_eq!([xs(&design, "cabinets"), xs(&design, "terminals")], [[600.0], [950.0]]);
    assert_eq!([design.summary.cost["cabinet"], design.numbers("cabinets", "capacity")[0]], [0.0, 24.0]);
    assert_eq!(quantities(&design)["Existing chamber"], 1.0);
    assert_says(&design.issues("off_the_routes").concat(), &["Number 2 of the chambers"]);
    let too_small = map.feature(Role::Cabinets, "600 4", json!({"capacity": 2})).design();
    assert_eq!(too_small.summary.cost["cabinet"], 900.0);

    let poles =
        (0..=20).fold(three_houses(), |map, step| map.feature(Role::Poles, &format!("{} 0", step * 50), json!({})));
    let design = poles.design();
    assert_eq!((design.texts("terminals", "mount"), design.summary.cost["chamber"]), (vec!["pole".to_owned()], 0.0));
}

#[test]
fn a_sealed_duct_is_entered_only_at_its_ends_and_at_chambers() {
    let map = houses(street(2000), [700]).feature(Role::Ducts, "0 0, 1000 0", json!({})).set("prices.duct_per_m", 1);
    assert_near(map.design().metres("duct"), 700.0);
    let map = map.set("streets.duct_access", "chambers");
    let design = map.design();
    assert_eq!([design.metres("duct"), design.metres("new")].map(f64::round), [1000.0, 300.0]);
    assert!(xs(&design, "terminals")[0] >= 700.0);
    for architecture in ["pon", "p2p"] {
        let design = map.clone().feature(Role::Chambers, "600 0", json!({})).set("architecture", architecture).design();
        assert_eq!([design.metres("duct"), design.metres("new")].map(f64::round), [600.0, 100.0]);
    }
}

#[test]
fn the_loops_of_nearer_homes_cost_no_far_home_its_light() {
    let map = (1..=8).fold(street(1000), |map, step| map.building(&format!("{} 10", 10 + step * 70), 12));
    assert_eq!(map.set("pon.reach_m", 700).design().figures().homes.connected, 96);
}

#[test]
fn rows_in_another_order_and_a_building_less_leave_the_labels_alone() {
    let places = || (0..36).map(|step| 100 + 25 * step);
    let map = || Map::empty().road("0 0, 1000 0").set("architecture", "pon");
    let first = houses(map(), places()).design();
    let again = houses(map(), places().rev().skip(1)).redesign(Some(&first)).unwrap();
    for layer in ["cabinets", "terminals", "cables"] {
        let labels = |design: &Design| design.texts(layer, "label").into_iter().collect::<BTreeSet<_>>();
        assert_eq!(labels(&again), labels(&first));
    }
    assert_eq!(xs(&again, "hubs"), xs(&first, "hubs"));

    let blocks = street(1000).building("500 10", 20).building("500 -10", 30);
    let (first, less) = (blocks.design(), blocks.edit(Edit::Exclude { premise: 1 }));
    assert_eq!(
        less.redesign(Some(&first)).unwrap().texts("terminals", "label"),
        first.texts("terminals", "label")[1..]
    );
    assert_eq!(xs(&first, "chambers"), [500.0]);
}
