//! Phases: their order, their sizes, and that each can be lit. Every audit checks the last.

use std::collections::HashMap;

use serde_json::json;
use spanwright_planner::{Design, Role};

use crate::map::{Map, Reading, assert_near, assert_says, design, town};

/// Nothing is built before what it lies in or is fed by, and the phases add up to the whole.
pub(crate) fn audit(design: &Design) {
    let pairs = |layer, key| {
        let keys = design.numbers(layer, key).into_iter().map(|key| key as u32);
        keys.zip(design.numbers(layer, "phase"))
    };
    let mut reached: HashMap<u32, f64> = pairs("hubs", "node").collect();
    for ((from, phase), (to, _)) in pairs("trenches", "from_node").zip(pairs("trenches", "to_node")) {
        assert!(reached[&from] <= phase, "a trench of phase {phase} starts at one of phase {}", reached[&from]);
        reached.insert(to, phase);
    }
    let standing = ["drops", "cabinets", "terminals", "closures", "chambers", "splitters"].map(|layer| (layer, "node"));
    for (layer, key) in standing.into_iter().chain([("cables", "from_node"), ("cables", "to_node")]) {
        assert!(
            design.layer(layer).is_none() || pairs(layer, key).all(|(node, phase)| reached[&node] <= phase),
            "{layer}"
        );
    }
    if design.layer("connections").is_some() {
        let phases: HashMap<&str, HashMap<u32, f64>> =
            [("hub", "hubs"), ("cable", "cables"), ("splitter", "splitters"), ("premise", "premises")]
                .map(|(kind, layer)| (kind, pairs(layer, "id").collect()))
                .into();
        let [from, to] = ["from", "to"].map(|end| {
            let ends = design
                .texts("connections", &format!("{end}_kind"))
                .into_iter()
                .zip(design.numbers("connections", &format!("{end}_id")));
            ends.map(|(kind, id)| phases[kind.as_str()][&(id as u32)]).collect::<Vec<f64>>()
        });
        assert!(from.iter().zip(to).all(|(&from, to)| from >= 1.0 && from <= to), "a fibre is lit before its source");
        let housed = |layer| design.layer(layer).into_iter().flat_map(move |_| pairs(layer, "node"));
        let housings: Vec<(u32, f64)> = ["hubs", "cabinets", "closures"].into_iter().flat_map(housed).collect();
        for (node, phase) in pairs("cables", "from_node") {
            assert!(housings.iter().any(|&(at, built)| at == node && built <= phase), "a cable starts in the open");
        }
    }
    for table in ["phases", "phase_bom"] {
        assert_near(design.numbers(table, "cost").iter().sum(), design.summary.cost["total"]);
    }
    for (phase, homes) in (1..).zip(design.numbers("phases", "homes")) {
        let demands =
            pairs("premises", "demand").filter(|&(_, own)| own as u32 == phase).map(|(demand, _)| f64::from(demand));
        assert!(homes > 0.0 && homes == demands.sum::<f64>());
    }
}

/// A farm 200 m to the west, and two blocks of flats at 1,000 and 1,400 m to the east.
fn farm_and_flats() -> Map {
    let map = Map::new().road("-200 0, 1400 0").set("prices.fibre_per_m", 0).set("prices.drop_per_m", 0);
    let farm = map.feature(Role::Buildings, "-200 10", json!({"homes": 1, "Phase": "mine"}));
    farm.building("1000 10", 20).building("1400 10", 4)
}

#[test]
fn the_best_return_comes_first() {
    let design = farm_and_flats().set("phases.count", 3).design();
    assert_eq!(design.numbers("premises", "phase"), [3.0, 1.0, 2.0]);
    assert_eq!(design.numbers("phases", "cost"), [50_000.0, 20_000.0, 10_000.0]);
    assert_eq!(design.texts("premises", "input_Phase")[0], "mine");
    assert_says(&farm_and_flats().set("phases.count", 5).design().summary.notes.concat(), &["Only 3 of the 5 phases"]);
}

#[test]
fn a_budget_is_kept_or_the_design_says_that_it_cannot_be() {
    assert_eq!(farm_and_flats().set("phases.budget", 55_000).design().numbers("phases", "cost"), [50_000.0, 30_000.0]);
    let tight = farm_and_flats().set("phases.budget", 25_000).design();
    assert_says(&tight.summary.notes.concat(), &["1 of the 3 phases cost more", "50,000"]);
    assert_says(&farm_and_flats().set("phases.budget", 1000).set("phases.count", 2).error(), &["Keep one"]);
}

#[test]
fn a_town_is_built_in_phases_of_like_size_with_the_same_plant() {
    for architecture in ["p2p", "pon"] {
        let mut project = town("kotka", "shp", &[]);
        project.settings.set("architecture", architecture).unwrap();
        let whole = design(&project, None).unwrap();
        project.settings.set("phases.count", "3").unwrap();
        let phased = design(&project, None).unwrap();
        assert_eq!(phased.layer("bom"), whole.layer("bom"));
        let (costs, each) = (phased.numbers("phases", "cost"), phased.numbers("phases", "cost_per_home"));
        let third = whole.summary.cost["total"] / 3.0;
        assert!(costs.len() == 3 && costs.iter().all(|cost| (cost / third - 1.0).abs() < 0.35), "{costs:?}");
        assert!(each[0] < each[2], "{each:?}");
    }
}
