//! The verifier of the plant, on plants that are corrupted in one way each.

use std::fmt::Write;

use spanwright_gis::Source;

use super::network::plant::{End, Plant, Wiring, verify};
use super::*;
use crate::Job;

type Corruption = fn(&mut Plant, &mut Wiring);

fn first(wiring: &mut Wiring, wanted: fn(&End) -> bool) -> &mut End {
    wiring.joints.iter_mut().map(|joint| &mut joint.from).find(|end| wanted(end)).unwrap()
}

const CORRUPTIONS: [(Corruption, &str); 20] = [
    (|plant, _| plant.terminals[0].used += 1, "ports"),
    (|plant, _| plant.terminals[0].node = plant.terminals[5].node, "reach"),
    (|plant, _| plant.cabinets[0].demand += 1, "misstates its homes"),
    (|plant, _| plant.cabinets[0].existing = Some(999), "not there already"),
    (|plant, _| plant.cabinets[0].fibres += 1, "miscounted"),
    (|plant, _| plant.closures.clear(), "no closure"),
    (|plant, _| plant.chambers.retain(|chamber| chamber.purpose != "terminal"), "no chamber"),
    (|plant, _| plant.chambers.retain(|chamber| chamber.purpose != "spacing"), "apart"),
    (|plant, _| plant.chambers[0].is_existing = true, "no existing chamber"),
    (|plant, _| plant.cables[0].laid_m -= 1.0, "misstates its length"),
    (|plant, _| plant.cables[0].size = 11, "fibres"),
    (|plant, _| _ = plant.cables[0].nodes.remove(1), "leaves the trenches"),
    (|plant, _| plant.light.signals[0].as_mut().unwrap().loss_db -= 0.01, "more than is stated"),
    (|plant, _| plant.light.signals[0].as_mut().unwrap().loss_db = 28.1, "over the budget"),
    (|plant, _| plant.light.signals[0].as_mut().unwrap().along_m += 1.0, "drop cable"),
    (|_, wiring| wiring.joints.push(wiring.joints[0]), "fed twice"),
    (|_, wiring| wiring.joints[0].is_splice = false, "not spliced"),
    (|_, wiring| wiring.splitters.iter_mut().for_each(|splitter| splitter.outputs = 64), "split too often"),
    (
        |_, wiring| {
            if let End::Splitter { port, .. } = first(wiring, |end| matches!(end, End::Splitter { .. })) {
                *port = 33;
            }
        },
        "does not exist",
    ),
    (
        |_, wiring| {
            if let End::Cable { fibre, .. } = first(wiring, |end| matches!(end, End::Cable { .. })) {
                *fibre = 12;
            }
        },
        "gets no light",
    ),
];

#[test]
fn the_verifier_names_the_fault_of_each_corrupted_plant() {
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
    let (inputs, issues) = (Inputs::read(&project, false).unwrap(), &mut Issues::default());
    let town = Town::new(&inputs, &project, &Precedent::default(), issues).unwrap();
    let model = Model::new(&town, &project.settings, inputs.frame(), issues);
    let network =
        search::search(&model, None, None, crate::design::Finish::Final, &Monitor::default()).unwrap().plan.network;
    let sound = Schedule::of(&model, &network, None).unwrap().unwrap();

    for (corrupt, words) in CORRUPTIONS {
        let (mut plant, mut wiring) = (sound.plant.clone(), sound.wiring.clone());
        corrupt(&mut plant, &mut wiring);
        let fault = verify(&model, &network.tree, &plant, &wiring).expect_err(words);
        assert!(fault.contains(words), "\"{fault}\" lacks \"{words}\"");
    }
    // The same plant under stricter rules.
    let rules = [
        ("pon.drum_m", "3000", "drum"),
        ("pon.reach_m", "5600", "beyond the reach"),
        ("pon.least_loss_db", "23", "too much light"),
    ];
    for (key, value, words) in rules {
        let mut settings = project.settings.clone();
        settings.set(key, value).unwrap();
        let mut stricter = Model::new(&town, &project.settings, inputs.frame(), issues);
        stricter.settings = &settings;
        let fault = verify(&stricter, &network.tree, sound.plant, &sound.wiring).expect_err(words);
        assert!(fault.contains(words), "\"{fault}\" lacks \"{words}\"");
    }
}
