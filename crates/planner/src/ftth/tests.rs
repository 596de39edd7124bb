//! The verifier, on a network that is corrupted in one way at a time.

use std::fmt::Write;

use spanwright_gis::Source;
use spanwright_network::fibre::{self, Equipment, Ground, Joint, Kind, Network, Owner, Part};

use super::network::{Measures, verify};
use super::*;
use crate::{Job, Settings};

type Corruption = fn(&mut Network);

fn first(network: &mut Network, kind: Kind) -> &mut Equipment {
    network.equipment.iter_mut().find(|item| item.kind == kind).unwrap()
}

fn first_from(network: &mut Network, wanted: fn(Owner) -> bool) -> &mut Joint {
    network.joints.iter_mut().find(|joint| wanted(joint.from.owner)).unwrap()
}

fn remove(network: &mut Network, unwanted: fn(&Equipment) -> bool) {
    let gone: Vec<bool> = network.equipment.iter().map(unwanted).collect();
    network.retain(|part| !matches!(part, Part::Equipment(index) if gone[index]));
}

/// Each with the kind of its violation, and some of its words.
const CORRUPTIONS: [(Corruption, &str, &str); 19] = [
    (|network| first(network, Kind::Terminal).size = 1, "size", "ports"),
    (|network| first(network, Kind::Terminal).size = 11, "catalogue", "pon.terminals"),
    (|network| first(network, Kind::Cabinet).size = 1, "size", "homes"),
    (|network| network.drops[0].node = network.drops[59].node, "drop_reach", "pon.drop_reach_m"),
    (|network| network.drops[0].length_m = 900.0, "drop_length", "drops.max_m"),
    (|network| network.drops[0].terminal = None, "unserved", "No terminal"),
    (|network| network.hubs[0].capacity = Some(59), "capacity", "room for 59"),
    (|network| network.routes[0].terms.capacity = Some(59), "capacity", "60 connections"),
    (|network| remove(network, |item| item.kind == Kind::Closure), "no_closure", "no closure"),
    (|network| remove(network, |item| item.purpose == "terminal"), "no_chamber", "no chamber"),
    (|network| remove(network, |item| item.purpose == "spacing"), "chamber_spacing", "without a chamber"),
    (
        |network| network.nodes.iter_mut().for_each(|node| node.ground = Ground::Sealed),
        "no_access",
        "cannot be entered",
    ),
    (|network| _ = network.routes.remove(0), "unserved", "No trench"),
    (|network| network.cables[0].size = 1, "size", "fibres"),
    (|network| network.joints.push(network.joints[0]), "joint", "fed twice"),
    (|network| network.joints[0].is_splice = false, "joint", "not spliced"),
    (|network| network.splitters.iter_mut().for_each(|splitter| splitter.outputs = 64), "split", "1:64"),
    (
        |network| first_from(network, |owner| matches!(owner, Owner::Splitter(_))).from.port = 33,
        "joint",
        "does not exist",
    ),
    (|network| first_from(network, |owner| matches!(owner, Owner::Cable(_))).from.port = 12, "unserved", "No light"),
];

fn broken_rules(network: &Network, settings: &Settings) -> Vec<(String, String)> {
    let breaches = verify(network, &Measures::of(network, &settings.pon), &Catalogue::new(settings));
    breaches.into_iter().map(|breach| (breach.violation.kind, breach.violation.message)).collect()
}

#[test]
fn the_verifier_names_the_fault_of_each_corrupted_network() {
    let (folder, mut project) = (tempfile::tempdir().unwrap(), Project::new(Job::Ftth));
    let houses = (0..60).fold("x,y\n".to_owned(), |mut rows, step| {
        writeln!(rows, "{},10", 5000 + 10 * step).unwrap();
        rows
    });
    let layers =
        [(Role::Roads, "wkt\n\"LINESTRING (0 0, 6000 0)\"\n"), (Role::Hubs, "x,y\n0,0\n"), (Role::Buildings, &houses)];
    for (role, text) in layers {
        let path = folder.path().join(format!("{role}.csv"));
        std::fs::write(&path, text).unwrap();
        project.inputs.insert(role, Source::new(path));
    }
    project.crs = Some("local".to_owned());
    project.settings.set("architecture", "pon").unwrap();
    let inputs = Inputs::read(&project, false).unwrap();
    let design = inputs.design(&project, None, &Monitor::default()).unwrap();
    let sound = fibre::read(&design.layers, inputs.frame()).unwrap().network;
    assert_eq!(broken_rules(&sound, &project.settings), []);

    let assert_named = |broken: Vec<(String, String)>, kind: &str, words: &str| {
        assert!(
            broken.iter().any(|rule| rule.0 == kind && rule.1.contains(words)),
            "no {kind} with \"{words}\": {broken:?}"
        );
    };
    for (corrupt, kind, words) in CORRUPTIONS {
        let mut network = sound.clone();
        corrupt(&mut network);
        assert_named(broken_rules(&network, &project.settings), kind, words);
    }
    // The same network under stricter rules.
    let rules = [
        ("pon.drum_m", "3000", "drum"),
        ("pon.reach_m", "5600", "reach"),
        ("pon.budget_db", "20", "loss"),
        ("pon.least_loss_db", "23", "least_loss"),
        ("pon.cabinet_reach_m", "160", "cabinet_reach"),
        ("pon.terminal_spare_percent", "100", "spares"),
    ];
    for (key, value, kind) in rules {
        let mut settings = project.settings.clone();
        settings.set(key, value).unwrap();
        assert_named(broken_rules(&sound, &settings), kind, "");
    }
}
