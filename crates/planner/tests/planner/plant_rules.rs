//! Whole tubes, spare room and limits on cables: in a design, in its check, and in what is built on it.

use std::collections::{BTreeMap, BTreeSet};

use spanwright_planner::{Built, Check, Design};
use tempfile::tempdir;

use crate::map::{Map, Reading, assert_near, store};

/// A main street from the hub, with eight side streets of twelve houses.
fn estate() -> Map {
    let mut map = Map::new().road("0 0, 900 0").set("architecture", "pon").set("solver.effort", "fast");
    for x in (1..=8).map(|street| 100 * street) {
        map = map.road(&format!("{x} 0, {x} 260"));
        map = (1..=12).fold(map, |map, house| map.building(&format!("{} {}", x + 8, 20 + 20 * house), 1));
    }
    map
}

/// The kinds of rule that a design breaks under one more setting.
fn broken(design: &Design, key: &str, value: &str) -> BTreeSet<String> {
    let folder = tempdir().unwrap();
    let mut check = Check::open(&store(design, &folder, "design")).unwrap();
    check.settings.set(key, value).unwrap();
    check.run().unwrap().broken()
}

/// Each terminal that a cable feeds: that cable, its fibres there, and its ports.
fn feeds(design: &Design) -> Vec<[u32; 4]> {
    let columns = ["cable", "first_fibre", "last_fibre", "ports"].map(|name| design.numbers("terminals", name));
    let rows = (0..columns[0].len()).map(|row| columns.each_ref().map(|column| column[row] as u32));
    rows.filter(|feed| feed[0] > 0).collect()
}

#[test]
fn terminals_keep_tubes_of_their_own_with_fibres_for_every_port() {
    for fibres_per_home in [1, 4] {
        let design = estate().set("pon.whole_tubes", true).set("pon.fibres_per_home", fibres_per_home).design();
        let (sizes, mut taken) = (design.numbers("cables", "size"), BTreeSet::new());
        assert!(feeds(&design).len() >= 7);
        for [cable, first, last, ports] in feeds(&design) {
            assert!(first % 12 == 1 && last % 12 == 0 && last - first + 1 >= ports * fibres_per_home);
            assert!(
                f64::from(last) <= sizes[cable as usize - 1]
                    && (first..=last).all(|fibre| taken.insert((cable, fibre)))
            );
        }
    }
    assert!(broken(&estate().set("pon.terminals", "{ 4 = 80 }").design(), "pon.whole_tubes", "true").contains("tubes"));
}

#[test]
fn a_new_house_on_a_spare_port_needs_no_cable_and_no_work_in_a_closure() {
    let (map, folder) =
        (estate().set("pon.whole_tubes", true).set("pon.terminals", "{ 16 = 200 }"), tempdir().unwrap());
    let first = map.design();
    let later = map.building("792 150", 1).revise(None, Some(Built::new(store(&first, &folder, "first"))));
    assert_eq!(later.figures().homes.connected, 97);
    let touched: BTreeSet<String> = later.texts("changes", "layer").into_iter().collect();
    assert!(!touched.contains("cables") && !touched.contains("closures"), "{touched:?}");
}

#[test]
fn cabinets_keep_room_to_grow() {
    let design = estate().set("pon.cabinet_spare_percent", 20).design();
    let mut cabinets = design.numbers("cabinets", "demand").into_iter().zip(design.numbers("cabinets", "capacity"));
    assert!(cabinets.all(|(homes, room)| 1.2 * homes <= room));
    assert!(broken(&estate().design(), "pon.cabinet_spare_percent", "20").contains("spares"));
}

#[test]
fn a_stretch_has_one_bundle_size_with_spare_tubes_and_each_cable_has_a_tube() {
    let map = estate().set("pon.bundles", "{ 2 = 1, 3 = 1.4, 4 = 1.8, 7 = 2.5, 12 = 3 }").set("pon.spare_tubes", 2);
    let design = map.set("pon.one_bundle_size", true).design();
    let [from, to, used, laid, metres] =
        ["from_node", "to_node", "tubes", "bundle", "length_m"].map(|name| design.numbers("trenches", name));
    for trench in 0..from.len() {
        assert!(laid[trench] >= used[trench] + 2.0);
        if let [only] = (0..from.len()).filter(|&next| from[next] == to[trench]).collect::<Vec<_>>()[..] {
            assert_eq!(laid[only], laid[trench]);
        }
    }
    let price = |tubes: f64| {
        [(2.0, 1.0), (3.0, 1.4), (4.0, 1.8), (7.0, 2.5), (12.0, 3.0)].iter().find(|it| it.0 == tubes).unwrap().1
    };
    assert_near(
        design.summary.cost["microduct"],
        laid.iter().zip(metres).map(|(&tubes, metres)| price(tubes) * metres).sum(),
    );

    let [first, last, tube] = ["first_trench", "last_trench", "tube"].map(|name| design.numbers("tubes", name));
    let mut filled: BTreeMap<usize, BTreeSet<u32>> = BTreeMap::new();
    for row in 0..tube.len() {
        let before = |&trench: &usize| {
            (trench + 1 != first[row] as usize).then(|| to.iter().position(|&end| end == from[trench]).unwrap())
        };
        for trench in std::iter::successors(Some(last[row] as usize - 1), before) {
            assert!(tube[row] <= laid[trench] && filled.entry(trench).or_default().insert(tube[row] as u32));
        }
    }
    assert_eq!(filled.values().map(|tubes| tubes.len() as f64).collect::<Vec<_>>(), used);
}

#[test]
fn a_check_names_bundles_that_lack_their_spares_or_change_along_a_stretch() {
    let design = estate().set("pon.bundles", "{ 2 = 1, 3 = 1.4, 4 = 1.8, 7 = 2.5, 12 = 3 }").design();
    assert_eq!(broken(&design, "pon.spare_tubes", "0"), BTreeSet::new());
    assert!(broken(&design, "pon.spare_tubes", "2").contains("bundle"));
    assert!(broken(&design, "pon.one_bundle_size", "true").contains("bundle"));
}

#[test]
fn fibres_are_gathered_into_as_few_cables_as_a_route_may_hold() {
    let most = |design: &Design| design.numbers("trenches", "cables").into_iter().fold(0.0, f64::max);
    let map = estate().set("pon.closure_price", 2000);
    let (free, limited) = (map.design(), map.set("pon.max_cables", 2).design());
    assert!(most(&free) > 2.0 && most(&limited) <= 2.0);
    assert_eq!(limited.figures().homes.connected, 96);
    assert!(broken(&free, "pon.max_cables", "2").contains("max_cables"));
}

#[test]
fn larger_tubes_are_a_change_of_the_rules() {
    let (map, folder) = (estate().set("pon.whole_tubes", true), tempdir().unwrap());
    let again = map.clone().set("pack.tube_fibres", 24).revise(Some(&store(&map.design(), &folder, "first")), None);
    assert!(feeds(&again).iter().all(|feed| feed[1] % 24 == 1));
}

#[test]
fn the_bound_allows_for_a_smaller_and_cheaper_splitter() {
    let map = estate().set("pon.split", 16).set("pon.terminal_split", 16).set("pon.terminals", "{ 16 = 200 }");
    let map = map.set("pon.splitters", "{ 4 = 20, 8 = 40, 16 = 9000 }").set("pon.least_loss_db", 0);
    let design = map.set("pon.budget_db", 19.01).set("solver.effort", "normal").design();
    assert!(design.summary.cost["splitter"] < 9000.0 && design.summary.lower_bound.is_some());
}

#[test]
fn a_route_that_cannot_keep_to_its_limit_is_named() {
    let design = estate().set("pon.max_cables", 1).set("pon.cables", "{ 4 = 0.5 }").design();
    assert_eq!(design.figures().homes.connected, 96);
    assert!(design.issues("broken_rule")[0].contains("pon.max_cables"));
}

#[test]
fn the_fibre_loses_more_at_the_wavelength_of_xgs_pon() {
    let worst = |map: Map| {
        map.set("pon.least_loss_db", 0).design().numbers("premises", "loss_db").into_iter().fold(0.0, f64::max)
    };
    let far = Map::new()
        .road("0 0, 5000 0")
        .building("5000 10", 1)
        .set("architecture", "pon")
        .set("pon.standard", "xgs-pon-n1");
    let fixed = worst(far.clone().set("pon.fibre_db_per_km", 0));
    let [own, of_gpon] = [far.clone(), far.set("pon.wavelength_nm", 1310)].map(|map| worst(map) - fixed);
    assert!((own / of_gpon - 0.396 / 0.35).abs() < 0.01, "{own} and {of_gpon}");
}

#[test]
fn homes_on_one_port_that_lie_too_far_apart_are_named() {
    let design = estate().design();
    assert_eq!(broken(&design, "pon.differential_reach_m", "2000"), BTreeSet::new());
    assert!(broken(&design, "pon.differential_reach_m", "50").contains("differential_reach"));
}
