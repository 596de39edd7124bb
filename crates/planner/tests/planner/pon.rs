//! Cabinets, splitters, cables and losses.

use spanwright_planner::Edit;

use crate::map::{Map, Reading, assert_near, assert_says, design, town};

fn street(length: u32) -> Map {
    Map::new().road(&format!("0 0, {length} 0")).set("architecture", "pon")
}

fn forty_homes() -> Map {
    street(2000).building("1000 10", 20).building("1100 10", 12).building("1200 10", 8)
}

/// The cabinet stands at the first building, where half the homes are, and has two splitters for its 40 homes.
#[test]
fn a_small_network_has_the_bill_and_the_losses_worked_out_here() {
    let design = forty_homes().design();
    let bill = [
        ("New trench", 1200.0, 50.0),
        ("Drop", 30.0, 20.0),
        // Two feeder fibres, and 20 homes beyond the cabinet with 20% to spare; both with 10% slack.
        ("Cable, feeder, 12 fibres", 1100.0, 0.7),
        ("Cable, distribution, 24 fibres", 220.0, 0.9),
        ("Cabinet for 64 homes", 1.0, 1400.0),
        ("Splitter 1:32", 2.0, 120.0),
        // At the hub, at the splitters' inputs, at the start of the distribution cable and at each home.
        ("Splice", 2.0 + 2.0 + 20.0 + 40.0, 8.0),
        ("Closure for drops", 1.0, 200.0),
    ];
    assert_eq!(design.texts("bom", "item"), bill.map(|row| row.0));
    for (index, (_, quantity, price)) in bill.into_iter().enumerate() {
        assert_near(design.numbers("bom", "quantity")[index], quantity);
        assert_near(design.numbers("bom", "unit_price")[index], price);
    }
    assert_near(design.summary.cost["total"], 63_920.0);
    assert_eq!(design.numbers("trenches", "fibres"), [2.0, 20.0, 8.0]);

    // The splitter, the fibre with its slack, the splices, four connectors and the reserve.
    let loss = |km: f64, splices: f64| 17.0 + km * 1.1 * 0.35 + splices * 0.15 + 4.0 * 0.5 + 3.0;
    let expected = [loss(1.01, 3.0), loss(1.11, 4.0), loss(1.21, 4.0)];
    for (found, expected) in design.numbers("premises", "loss_db").into_iter().zip(expected) {
        assert_near(found, expected);
    }
}

#[test]
fn a_distant_cabinet_gets_a_smaller_splitter_unless_the_optics_are_stronger() {
    // Through 1:32, 16 km lose 17 + 6.16 + 0.45 + 5 = 28.61 dB.
    let map = street(30_000).building("16000 0", 30).building("21000 0", 1);
    let design = map.design();
    assert_eq!([design.numbers("cabinets", "split"), design.numbers("cabinets", "splitters")], [[16.0], [2.0]]);
    assert_near(design.numbers("premises", "loss_db")[0], 25.61);
    assert_says(&design.texts("premises", "reason")[1], &["21,000 m", "20,000 m"]);
    assert_eq!(map.set("pon.standard", "XGS-PON-N1").design().numbers("cabinets", "split"), [32.0]);
}

#[test]
fn a_short_cut_is_dug_to_keep_a_home_within_reach() {
    let map = Map::new().road("0 0, 0 300, 400 300, 400 0, 0 0").set("architecture", "pon");
    let map = map.building("0 300", 1).building("200 300", 1).building("400 300", 1).building("400 0", 1);
    assert_near(map.design().trench(), 1000.0);
    let design = map.set("pon.reach_m", 800).design();
    assert_eq!(design.figures().homes.connected, 4);
    assert!(design.numbers("premises", "route_m").iter().all(|&metres| metres <= 800.0));
}

#[test]
fn cabinets_take_neighbours_up_to_their_capacity_and_reach() {
    let map = (1..=8).fold(street(2000), |map, step| map.building(&format!("{} 10", step * 200), 16));
    let cabinets = |map: Map| map.design().numbers("premises", "cabinet");
    assert_eq!(cabinets(map.clone().set("pon.cabinets", "{ 64 = 1000 }")), [1.0, 1.0, 1.0, 1.0, 2.0, 2.0, 2.0, 2.0]);
    assert_eq!(cabinets(map.set("pon.cabinet_reach_m", 250)), [1.0, 1.0, 2.0, 2.0, 3.0, 3.0, 4.0, 4.0]);
}

#[test]
fn a_pinned_cabinet_stands_at_its_pin() {
    let design = forty_homes().edit(Edit::PinCabinet { at: [700.0, 5.0] }).design();
    let cabinets = &design.layer("cabinets").unwrap().features;
    assert_eq!(cabinets.iter().map(|cabinet| cabinet.position().unwrap().x).collect::<Vec<_>>(), [700.0]);
    assert_eq!(design.numbers("cables", "length_m"), [700.0, 500.0]);
}

#[test]
fn a_pin_that_cannot_be_followed_is_reported() {
    let pinned = |x| forty_homes().edit(Edit::PinCabinet { at: [x, 0.0] });
    assert_says(&pinned(1900.0).design().issues("edit_ignored")[0], &["does not pass"]);
    assert_says(&pinned(700.0).set("architecture", "p2p").design().issues("edit_ignored")[0], &["pon"]);
}

#[test]
fn the_real_towns_fill_their_cabinets_within_the_budget() {
    for mut project in [town("kotka", "shp", &[]), town("helsinki", "geojson", &[])] {
        project.settings.set("architecture", "pon").unwrap();
        let design = design(&project, None).unwrap();
        let (figures, numbers) = (design.figures(), |layer, column| design.numbers(layer, column).into_iter());
        assert!(figures.homes.connected * 100 >= figures.homes.total * 97);
        assert!(figures.pon.unwrap().fill_percent >= 70.0);
        assert!(numbers("premises", "loss_db").all(|loss| loss <= 28.0));
        assert!(numbers("cabinets", "demand").zip(numbers("cabinets", "capacity")).all(|(used, size)| used <= size));
        assert!(numbers("cables", "used").zip(numbers("cables", "size")).all(|(used, size)| used * 1.2 <= size + 1e-9));
    }
}
