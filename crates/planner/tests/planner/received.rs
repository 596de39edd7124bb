//! Other people's networks. The oracle is a design of ours, stripped of all but names and places.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::PathBuf;

use geo::{Coord, CoordsIter};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde_json::json;
use spanwright_planner::gis::{self, ReadOptions, Source, WriteOptions};
use spanwright_planner::{Built, Check, Design, Role, Settings};
use tempfile::{TempDir, tempdir};

use crate::map::{Map, Reading, assert_near, assert_says, design, store, town};

const SIZES: [(&str, &str, &str); 3] =
    [("cables", "size", "F"), ("terminals", "ports", " ports"), ("cabinets", "capacity", " homes")];

/// As a KML of named points and lines, in any order and either direction, each vertex up to 0.3 m off.
fn strip(design: &Design, folder: &TempDir, has_folders: bool) -> PathBuf {
    let (random, mut options) = (&mut Pcg64Mcg::seed_from_u64(1), WriteOptions::default());
    let (file, mut folders) = (folder.path().join("degrees.gpkg"), BTreeMap::<_, Vec<String>>::new());
    let mut degrees = design.clone();
    (degrees.crs, options.overwrite) = (Some(gis::Crs::wgs84()), true);
    degrees.write(&file, &options).unwrap();
    for name in ["hubs", "trenches", "drops", "cables", "cabinets", "terminals", "closures", "chambers"] {
        let mut source = Source::new(&file);
        source.layer = Some(name.to_owned());
        let layer = gis::read(&source, gis::Role::Any, &ReadOptions::default()).unwrap();
        for feature in &layer.features {
            let text = |column| feature.values[layer.column(column).unwrap()].to_string();
            let title = match (name, SIZES.iter().find(|size| size.0 == name)) {
                (_, Some((_, column, unit))) => format!("{} {}{unit}", text("label"), text(column)),
                ("hubs", _) => text("hub_label"),
                ("trenches", _) => format!("trench {}", text("kind")),
                ("drops", _) => format!("drop, {} homes", text("demand")),
                _ => text("label"),
            };
            let shift = |at: Coord| {
                let [east, north] = [(); 2].map(|()| random.random_range(-0.21..0.21) / 111_320.0);
                format!("{},{}", at.x + east / at.y.to_radians().cos(), at.y + north)
            };
            let mut places: Vec<String> = feature.geometry.as_ref().unwrap().coords_iter().map(shift).collect();
            if random.random() {
                places.reverse();
            }
            let (shape, places) = (if places.len() == 1 { "Point" } else { "LineString" }, places.join(" "));
            let mark = format!(
                "<Placemark><name>{title}</name><{shape}><coordinates>{places}</coordinates></{shape}></Placemark>"
            );
            folders.entry(if has_folders { name } else { "All" }).or_default().push(mark);
        }
    }
    let mut text = String::new();
    for (name, mut marks) in folders {
        marks.shuffle(random);
        write!(text, "<Folder><name>{name}</name>{}</Folder>", marks.concat()).unwrap();
    }
    let file = folder.path().join("stripped.kml");
    std::fs::write(&file, format!("<kml xmlns=\"http://www.opengis.net/kml/2.2\"><Document>{text}</Document></kml>"))
        .unwrap();
    file
}

/// The value of a column by the first word of each label.
fn by_label(design: &Design, layer: &str, column: &str) -> BTreeMap<String, String> {
    let labels = design.texts(layer, "label").into_iter().map(|label| label.split(' ').next().unwrap().to_owned());
    labels.zip(design.texts(layer, column)).collect()
}

fn check(file: &std::path::Path, settings: &Settings) -> Design {
    let mut check = Check::open(file).unwrap();
    check.settings = settings.clone();
    check.run().unwrap()
}

#[test]
fn a_stripped_design_is_read_back_from_kml_and_from_ofds() {
    let (mut project, folder) = (town("helsinki", "geojson", &[]), tempdir().unwrap());
    project.settings.set("architecture", "pon").unwrap();
    let ours = design(&project, None).unwrap();
    for has_folders in [true, false] {
        let read = check(&strip(&ours, &folder, has_folders), &project.settings);
        for (layer, column, _) in SIZES {
            assert_eq!(by_label(&read, layer, column), by_label(&ours, layer, column));
        }
        assert_eq!(read.texts("closures", "label").len(), ours.texts("closures", "label").len());
        assert_eq!(read.figures().homes.connected, ours.figures().homes.connected);
        let total = read.summary.cost["total"];
        assert!((total / ours.summary.cost["total"] - 1.0).abs() < 0.01, "{total}");
        assert!(read.texts("connections", "origin").iter().all(|origin| origin == "assumed"));
        // What was worked out is a design like any other.
        let again = Check::open(&store(&read, &folder, &has_folders.to_string())).unwrap().run().unwrap();
        assert_near(again.summary.cost["total"], total);
        assert_eq!(again.broken(), read.broken());
    }

    let file = folder.path().join("ours.ofds.json");
    ours.clone().write(&file, &WriteOptions::default()).unwrap();
    let read = check(&file, &project.settings);
    assert_eq!(by_label(&read, "cables", "size"), by_label(&ours, "cables", "size"));
    for layer in ["cabinets", "terminals", "closures"] {
        assert!(by_label(&read, layer, "label").keys().eq(by_label(&ours, layer, "label").keys()));
    }
    let [theirs, own] = [&read, &ours].map(|design| design.numbers("cables", "length_m").iter().sum::<f64>());
    assert!((theirs / own - 1.0).abs() < 0.01, "{theirs} m for {own} m");
}

/// A contractor's layer: a feeder of 2 km to a cabinet, and a cable of 24 fibres past two terminals with a house each.
pub(crate) fn contractors(folder: &TempDir, more: &[(&str, &str)]) -> PathBuf {
    let items = [
        ("OLT Mill Road", "0 0"),
        ("FDT-01 64 homes", "2000 0"),
        ("FAT-01 8 ports", "2100 0"),
        ("FAT-02 8 ports", "2300 0"),
        ("Trench", "0 0, 2300 0"),
        ("Feeder cable 12F", "2000 0, 0 0"),
        ("Distribution cable 24F", "2000 0, 2300 0"),
        ("Drop 1", "2100 0, 2100 10"),
        ("Drop 2", "2300 10, 2300 0"),
    ];
    let row = |(name, places): &(&str, &str)| {
        format!("\"{name}\",\"{} ({places})\"\n", if places.contains(',') { "LINESTRING" } else { "POINT" })
    };
    let file = folder.path().join("received.csv");
    std::fs::write(&file, format!("name,wkt\n{}", items.iter().chain(more).map(row).collect::<String>())).unwrap();
    file
}

/// The street of that network, and its houses.
pub(crate) fn mill_road() -> Map {
    Map::new().road("0 0, 2600 0").building("2100 10", 1).building("2300 10", 1).set("architecture", "pon")
}

#[test]
fn what_cannot_be_placed_is_listed_and_labels_are_kept() {
    let folder = tempdir().unwrap();
    let read = mill_road().check(&contractors(&folder, &[("FAT-09", "900 700"), ("Thing 7", "50 0")]));
    assert_eq!(read.texts("terminals", "label"), ["FAT-01 8 ports", "FAT-02 8 ports"]);
    let unplaced = read.issues("unplaced").join(" ");
    assert_says(&unplaced, &["FAT-09", "no route joins it", "Thing 7", "says what it is"]);
    assert_eq!((read.figures().homes.connected, read.broken().len()), (2, 0));
    assert_near(read.summary.cost["trench"], 2300.0 * 50.0);
    // 10% of slack, a loop of 15 m at each end, and one at the first terminal.
    let cables = (2200.0 + 30.0) * 0.7 + (330.0 + 45.0) * 0.9;
    assert_near(read.summary.cost["fibre"], cables);
}

#[test]
fn a_new_home_takes_a_spare_port_and_has_the_loss_of_the_real_path() {
    let folder = tempdir().unwrap();
    let built = || Some(Built::new(contractors(&folder, &[])));
    let map = mill_road().building("2300 -10", 1);
    let later = map.revise(None, built());
    assert_eq!(later.texts("premises", "terminal"), ["1", "2", "2"]);
    assert!(
        ["trench", "cabinet", "terminal", "splitter"].iter().all(|kind| later
            .summary
            .cost
            .get(*kind)
            .is_none_or(|&cost| cost == 0.0))
    );
    let losses = later.numbers("premises", "loss_db");
    assert_near(losses[2], losses[1]);
    assert!((losses[2] - (17.0 + 4.0 * 0.5 + 3.0 + 0.35 * 2.6)).abs() < 0.8, "{losses:?}");
    assert_eq!(later.texts("cables", "state"), ["built", "built"]);

    let full = map.set("received.spare_fibres", 0).revise(None, built());
    assert!(full.texts("cables", "state").contains(&"new".to_owned()));
    assert_eq!(full.figures().homes.connected, 3);
}

#[test]
fn a_side_street_starts_from_a_received_trench_that_lies_beside_the_road() {
    let folder = tempdir().unwrap();
    for offset in [0.04, 2.0] {
        let map = Map::new().road(&format!("0 {offset}, 2600 {offset}")).road(&format!("2200 {offset}, 2200 200"));
        let map = map.building("2100 10", 1).building("2300 10", 1).building("2200 210", 1).set("architecture", "pon");
        let later = map.revise(None, Some(Built::new(contractors(&folder, &[]))));
        assert!((later.summary.cost["trench"] - 200.0 * 50.0).abs() < 5.0, "{:?}", later.summary.cost);
        assert!(!later.texts("changes", "change").contains(&"removed".to_owned()));
    }
}

#[test]
fn a_drop_that_goes_round_a_house_starts_from_the_received_trench() {
    let (folder, map) = (tempdir().unwrap(), Map::new().road("0 1, 2600 1").set("architecture", "pon"));
    let map = map.building("2180 10, 2220 10, 2220 20, 2180 20, 2180 10", 1).building("2200 40", 1);
    let later = map.revise(None, Some(Built::new(contractors(&folder, &[]))));
    assert_eq!(later.statuses()[..2], ["connected"; 2]);
    assert_near(later.summary.cost.get("trench").copied().unwrap_or_default(), 0.0);
}

#[test]
fn a_received_network_is_extended_where_the_map_has_no_roads() {
    let folder = tempdir().unwrap();
    let map = Map::new().feature(Role::Spans, "2300 0, 2380 0, 2460 0", json!({})).set("architecture", "pon");
    let map = map.building("2100 10", 1).building("2300 10", 1).building("2460 10", 1).building("2200 -12", 1);
    let later = map.revise(None, Some(Built::new(contractors(&folder, &[]))));
    assert_eq!(later.statuses(), ["connected"; 4]);
    assert_near(later.metres("aerial"), 160.0);
    assert!(map.check(&store(&later, &folder, "later")).broken().is_empty());
}

#[test]
fn a_file_with_no_network_is_refused_with_the_remedy() {
    let folder = tempdir().unwrap();
    let file = folder.path().join("lines.csv");
    std::fs::write(&file, "name,wkt\nA,\"LINESTRING (0 0, 9 9)\"\n").unwrap();
    let error = Check::read(&Source::new(&file), None, Some("local")).unwrap_err();
    assert_says(&error.to_string(), &["lines.csv", "route or a cable", "profile"]);
}

#[test]
fn what_is_drawn_twice_counts_once_and_a_name_is_not_taken_for_a_kind() {
    let folder = tempdir().unwrap();
    let plain = mill_road().check(&contractors(&folder, &[])).summary.cost;
    let twice = [("Duct", "2300 0.2, 1000 0.2"), ("Trench", "0 0, 2300 0")];
    assert_eq!(mill_road().check(&contractors(&folder, &twice)).summary.cost, plain);

    let more = [("FAT-01 8 ports", "2050 0"), ("FAT-01 8 ports (2)", "2150 0"), ("FAT-7 Exchange Street", "2200 0")];
    let read = mill_road().check(&contractors(&folder, &more));
    let labels: std::collections::BTreeSet<String> = read.texts("terminals", "label").into_iter().collect();
    assert_eq!((read.texts("hubs", "id").len(), labels.len()), (1, 5));
}

#[test]
fn a_ring_keeps_its_length_and_a_cable_from_pole_to_pole_hangs() {
    let folder = tempdir().unwrap();
    let ring = [("Cable 48F", "2000 0, 2000 100, 1900 100, 1900 0, 2000 0"), ("FAT-03", "1900 100")];
    let read = mill_road().check(&contractors(&folder, &ring));
    assert_near(read.numbers("cables", "length_m").iter().sum(), 2300.0 + 400.0);

    let line = [("Cable 12F", "2300 0, 2340 0, 2380 0"), ("Pole", "2300 0"), ("Pole", "2340 0"), ("Pole", "2380 0")];
    assert_near(mill_road().check(&contractors(&folder, &line)).metres("aerial"), 80.0);
    let ducts = [("Proposed duct", "2300 0, 2300 -50"), ("Duct", "2300 0, 2370 0")];
    let read = mill_road().check(&contractors(&folder, &ducts));
    assert_eq!([read.metres("new"), read.metres("duct")], [2350.0, 70.0]);
}

#[test]
fn as_point_to_point_its_plant_is_listed() {
    let folder = tempdir().unwrap();
    let read = mill_road().set("architecture", "p2p").check(&contractors(&folder, &[]));
    assert_eq!((read.figures().homes.connected, read.issues("unplaced").len()), (2, 5));
    assert_near(read.summary.cost["fibre"], 0.03 * (2100.0 + 2300.0));
}

#[test]
fn a_second_drop_to_one_building_does_not_serve_its_neighbour() {
    let folder = tempdir().unwrap();
    let built = Built::new(contractors(&folder, &[("Drop 3", "2300 0, 2300.3 10")]));
    let later = mill_road().building("2285 10", 1).revise(None, Some(built));
    assert_eq!(later.texts("drops", "state").iter().filter(|state| *state == "new").count(), 1);
}

#[test]
fn a_cable_with_no_light_gets_no_new_homes() {
    let folder = tempdir().unwrap();
    let dark = [("Distribution cable 12F", "500 0, 500 300")];
    let later = mill_road().building("510 300", 1).revise(None, Some(Built::new(contractors(&folder, &dark))));
    assert_eq!((later.figures().homes.connected, later.issues("dark_cable").len()), (3, 1));
}

#[test]
fn a_drop_to_a_shared_wall_serves_the_house_that_has_no_other() {
    let (folder, house) = (tempdir().unwrap(), |x: u32| format!("{x} 10, {0} 10, {0} 20, {x} 20, {x} 10", x + 10));
    let drops = [("Drop 3", "2160 0, 2160.1 10"), ("Drop 4", "2168 0, 2168 10.2")];
    let map = mill_road().building(&house(2150), 1).building(&house(2160), 1);
    let later = map.revise(None, Some(Built::new(contractors(&folder, &drops))));
    assert_eq!(later.texts("drops", "state"), ["built"; 4]);
}

#[test]
fn a_built_hub_that_has_equipment_and_no_route_stays() {
    let folder = tempdir().unwrap();
    let built = Built::new(contractors(&folder, &[("OLT East", "2500 40"), ("FAT-50", "2500 40")]));
    let later = mill_road().revise(None, Some(built));
    assert_eq!(later.texts("hubs", "hub_label"), ["OLT Mill Road", "OLT East"]);
}
