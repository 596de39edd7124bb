//! What must hold from one design to the next, through stored files: on seeded towns, and on a street worked by hand.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::Path;

use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;
use spanwright_planner::gis::Value;
use spanwright_planner::{Built, Check, Design, Edit};
use tempfile::tempdir;

use crate::map::{Map, Reading, assert_near, store};
use crate::random_towns::{place, seeds, town};

const TARGETS: [(&str, u64); 3] =
    [("revenue.per_home", 400), ("target.coverage_percent", 60), ("target.budget", 20_000)];
const LABELLED: [(&str, &str); 5] = [
    ("cabinets", "capacity"),
    ("terminals", "ports"),
    ("closures", "mount"),
    ("chambers", "label"),
    ("cables", "size"),
];

fn check(file: &Path) -> Design {
    let mut check = Check::open(file).unwrap();
    check.new_work_only = true;
    check.run().unwrap()
}

fn total(design: &Design) -> f64 {
    design.summary.cost["total"]
}

/// What a crew would see: each drop, each labelled item with its size and place, and what is joined to what.
fn plant(design: &Design) -> BTreeSet<String> {
    let places = |layer: &str| {
        let features = design.layer(layer).unwrap().features.iter();
        features
            .map(|feature| feature.position().unwrap())
            .map(|at| format!("{:.2} {:.2}", at.x + 0.0011, at.y + 0.0011))
    };
    let mut items: BTreeSet<String> = places("drops").collect();
    if design.figures().pon.is_none() {
        return items;
    }
    for (layer, size) in LABELLED {
        let rows = design.texts(layer, "label").into_iter().zip(design.texts(layer, size)).zip(places(layer));
        items.extend(rows.map(|((label, size), at)| format!("{label} {size} {at}")));
    }
    let [cables, splitters] = ["cables", "splitters"].map(|layer| design.texts(layer, "label"));
    let [from, to] = ["from", "to"].map(|side| {
        let [kinds, ids, ports] =
            ["kind", "id", "port"].map(|part| design.texts("connections", &format!("{side}_{part}")));
        let name = |row: usize| match &*kinds[row] {
            "cable" => cables[ids[row].parse::<usize>().unwrap() - 1].clone(),
            "splitter" => splitters[ids[row].parse::<usize>().unwrap() - 1].clone(),
            kind => format!("{kind} {}", ids[row]),
        };
        (0..kinds.len()).map(|row| format!("{}/{}", name(row), ports[row])).collect::<Vec<_>>()
    });
    items.extend(from.iter().zip(to).map(|(from, to)| format!("{from} to {to}")));
    items
}

#[track_caller]
fn assert_same(again: &Design, first: &Design) {
    assert_near(total(again), total(first));
    assert_eq!((again.statuses(), plant(again)), (first.statuses(), plant(first)));
    assert_eq!((again.texts("changes", "label"), again.summary.revision), (Vec::new(), first.summary.revision));
}

#[test]
fn in_any_town_nothing_changes_unasked_and_a_check_gives_the_same_bill() {
    for seed in seeds().step_by(2) {
        println!("seed {seed}");
        let (mut random, folder) = (Pcg64Mcg::seed_from_u64(seed), tempdir().unwrap());
        let map = town(&mut random, TARGETS[seed as usize % 3]).edit(Edit::ForceRoute { at: place(&mut random) });
        let first = map.design();
        let file = store(&first, &folder, "first");
        assert_same(&map.revise(Some(&file), None), &first);
        let checked = check(&file);
        assert_near(total(&checked), total(&first));
        assert_eq!((plant(&checked), checked.summary.violations), (plant(&first), Some(Vec::new())));
    }
}

#[test]
fn in_any_town_what_is_built_stays_and_the_changes_add_up_to_the_new_work() {
    for seed in seeds().skip(1).step_by(2) {
        println!("seed {seed}");
        let (mut random, folder) = (Pcg64Mcg::seed_from_u64(seed), tempdir().unwrap());
        let map = town(&mut random, TARGETS[seed as usize % 3]);
        let first = map.design();
        let built = Built::new(store(&first, &folder, "first"));
        let grown = [1, 2, 20].into_iter().fold(map, |map, homes| {
            let [x, y] = place(&mut random);
            map.building(&format!("{} {}", x + 0.5, y + 7.5), homes)
        });
        let second = grown.revise(None, Some(built.clone()));
        assert_eq!(plant(&first).difference(&plant(&second)).next(), None);
        assert_near(second.numbers("changes", "cost").iter().sum(), total(&second));
        let file = store(&second, &folder, "second");
        assert_near(total(&check(&file)), total(&second));
        assert_same(&grown.revise(Some(&file), Some(built)), &second);
    }
}

#[test]
fn in_any_town_no_bound_exceeds_the_cost_of_another_run() {
    let mut compared = 0;
    for seed in seeds().step_by(2) {
        println!("seed {seed}");
        let (mut random, folder) = (Pcg64Mcg::seed_from_u64(seed), tempdir().unwrap());
        let map = town(&mut random, TARGETS[0]).set("solver.method", "auto");
        let file = store(&map.design(), &folder, "first");
        let repriced = map.set("prices.reuse_per_m", 3).set("prices.drop_per_m", 40);
        let runs = [repriced.design(), repriced.revise(Some(&file), None)];
        for [proving, other] in [[0, 1], [1, 0]].map(|pair| pair.map(|run| &runs[run])) {
            if let Some(bound) = proving.summary.lower_bound.filter(|_| proving.statuses() == other.statuses()) {
                assert!(bound <= other.summary.objective * (1.0 + 1e-9));
                compared += 1;
            }
        }
    }
    assert!(compared >= seeds().end / 3);
}

/// Forty houses, 20 m apart.
fn street() -> Map {
    let map = Map::new().road("0 0, 2000 0").set("architecture", "pon");
    (1..=40).fold(map, |map, house| map.building(&format!("{} 10", 20 * house), 1))
}

#[test]
fn a_new_price_prices_the_same_network_anew() {
    let (first, folder) = (street().design(), tempdir().unwrap());
    let again = street().set("pon.port_price", 1).revise(Some(&store(&first, &folder, "first")), None);
    assert_eq!(plant(&again), plant(&first));
    assert_near(total(&again), total(&first) + f64::from(first.figures().pon.unwrap().hub_ports));
    assert_eq!(again.summary.revision, 1);
}

#[test]
fn a_cabinet_that_is_moved_keeps_its_label() {
    let pinned = |x: f64| street().edit(Edit::PinCabinet { at: [x, 0.0] });
    let (first, folder) = (pinned(200.0).design(), tempdir().unwrap());
    let moved = pinned(300.0).revise(Some(&store(&first, &folder, "first")), None);
    let label_at = |design: &Design, x: f64| {
        let mut cabinets = design.layer("cabinets").unwrap().features.iter();
        design.texts("cabinets", "label").swap_remove(cabinets.position(|it| it.position().unwrap().x == x).unwrap())
    };
    assert_eq!(label_at(&moved, 300.0), label_at(&first, 200.0));
    assert_eq!(moved.summary.revision, 2);
}

#[test]
fn the_label_of_a_removed_terminal_is_not_given_again() {
    let (far, folder) = (street().building("1500 10", 1), tempdir().unwrap());
    let terminals = |design: &Design| design.texts("terminals", "label").into_iter().collect::<BTreeSet<_>>();
    let first = far.design();
    let second = street().revise(Some(&store(&first, &folder, "first")), None);
    let third = far.revise(Some(&store(&second, &folder, "second")), None);
    let [first, second, third] = [first, second, third].map(|design| terminals(&design));
    assert_eq!([first.len(), third.len()], [second.len() + 1; 2]);
    assert_eq!(&first & &third, second);
}

#[test]
fn a_deleted_item_is_one_revision_however_often_it_is_checked() {
    for (layer, row) in [("trenches", 20), ("trenches", 39), ("terminals", 1), ("cables", 0), ("chambers", 1)] {
        let (mut edited, folder) = (street().design(), tempdir().unwrap());
        let cost = total(&edited);
        edited.layers.iter_mut().find(|it| it.name == layer).unwrap().features.remove(row);
        let checked = check(&store(&edited, &folder, "edited"));
        let file = store(&checked, &folder, "checked");
        for summary in [checked.summary, check(&file).summary] {
            assert_eq!((summary.revision, summary.violations.unwrap().is_empty()), (2, false), "{layer}");
        }
        let mended = street().revise(Some(&file), None);
        assert_eq!(mended.figures().homes.connected, 40, "{layer}");
        assert!(total(&mended) <= 1.05 * cost, "{layer}");
    }
}

/// Sets a column in the rows of a layer that are within a range.
fn edit(design: &mut Design, (layer, column): (&str, &str), rows: Range<usize>, value: impl Into<Value> + Copy) {
    let layer = design.layers.iter_mut().find(|it| it.name == layer).unwrap();
    let column = layer.column(column).unwrap();
    layer.features.iter_mut().take(rows.end).skip(rows.start).for_each(|row| row.values[column] = value.into());
}

#[test]
fn a_trench_that_is_made_a_duct_stays_one_and_its_saving_is_a_change() {
    let (mut edited, folder) = (street().design(), tempdir().unwrap());
    edit(&mut edited, ("trenches", "kind"), 1..21, "duct");
    let file = store(&edited, &folder, "edited");
    let saving = 45.0 * edited.numbers("trenches", "length_m")[1..21].iter().sum::<f64>();
    for later in [check(&file), street().revise(Some(&file), None)] {
        assert_near(total(&later), total(&edited) - saving);
        assert_near(later.summary.changes.unwrap().cost, -saving);
        assert_eq!(later.summary.revision, 2);
    }
    let repriced = street().set("prices.trench_per_m", 51).revise(Some(&file), None);
    assert_near(repriced.metres("duct"), saving / 45.0);
}

#[test]
fn plant_that_is_marked_built_by_hand_is_not_bought_again_and_a_replaced_cable_darkens_nobody() {
    let (mut edited, folder) = (street().design(), tempdir().unwrap());
    for layer in ["drops", "cabinets", "terminals", "closures", "chambers", "cables", "splitters"] {
        edit(&mut edited, (layer, "state"), 0..usize::MAX, "built");
    }
    let (file, repriced) = (store(&edited, &folder, "edited"), street().set("prices.trench_per_m", 51));
    let mut built = repriced.revise(Some(&file), None);
    assert_eq!([total(&built), total(&check(&file))], [0.0; 2]);

    let last = built.texts("cables", "label").len() - 1;
    edit(&mut built, ("cables", "state"), last..last + 1, "new");
    let replaced = street().revise(Some(&store(&built, &folder, "built")), None);
    assert_eq!((replaced.figures().homes.connected, replaced.issues("broken_rule")), (40, Vec::new()));
    assert!(replaced.summary.cost["fibre"] > 0.0);
}

#[test]
fn homes_that_are_added_to_a_built_building_by_hand_are_new_work() {
    let (map, folder) =
        (Map::new().road("0 0, 200 0").building("100 10", 1).set("prices.fibre_per_m", 1), tempdir().unwrap());
    let mut built = map.revise(None, Some(Built::new(store(&map.design(), &folder, "first"))));
    edit(&mut built, ("premises", "demand"), 0..1, 30_u32);
    let checked = check(&store(&built, &folder, "built"));
    assert_near(total(&checked), 29.0 * 100.0);
    assert_eq!(checked.summary.revision, 2);
}

#[test]
fn new_homes_keep_a_smaller_split_than_the_built_ones_have() {
    for terminal_split in [1, 4] {
        let (map, folder) = (street().set("pon.terminal_split", terminal_split), tempdir().unwrap());
        let built = Built::new(store(&map.design(), &folder, "first"));
        let grown = map.building("410 -10", 1).building("900 10", 1).set("pon.split", 16).set("pon.terminal_split", 1);
        let later = grown.revise(None, Some(built));
        assert_eq!(later.figures().homes.connected, 42);
        assert!(later.numbers("premises", "loss_db")[40..].iter().all(|&loss| loss < 21.0));
    }
}
