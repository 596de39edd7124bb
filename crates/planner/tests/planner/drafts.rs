//! Drafts, sketches, and the edits that draw into the map or correct it.

use std::sync::{Arc, Mutex};

use spanwright_planner::{Edit, Error, Inputs, Monitor};

use crate::audit::audit;
use crate::map::{Map, Reading, assert_near, assert_says, town};

/// A ring of streets with the hub at a corner, and houses inside it along the south and east sides.
fn block() -> Map {
    let streets = [
        "0 0, 300 0",
        "300 0, 300 100",
        "0 100, 300 100",
        "0 0, 0 100",
        "150 0, 150 -50",
        "0 100, -9 100",
        "300 100, 310 100",
    ];
    let houses = ["50 10", "100 10", "250 10", "290 50", "290 70"];
    houses
        .into_iter()
        .fold(streets.into_iter().fold(Map::new(), Map::road), |map, at| map.building(at, 1))
        .set("drops.max_m", 95)
}

#[test]
fn a_draft_joins_what_an_edit_cut_off_and_has_no_proof() {
    let before = block().design();
    assert_near(before.trench(), 370.0);
    // The street is closed from the junction at 150 m to that in the north-east, so those three are fed from the north.
    let edited = block().edit(Edit::ForbidRoute { at: [200.0, 0.0] });
    let (draft, designed) = (edited.draft(&before), edited.redesign(Some(&before)).unwrap());
    assert_eq!(draft.statuses(), designed.statuses());
    assert!(draft.summary.proof.is_none() && draft.summary.lower_bound.is_none() && designed.summary.proof.is_some());
    assert!(draft.summary.cost["total"] > before.summary.cost["total"]);
    assert_eq!(block().draft(&before).layer("trenches"), before.layer("trenches"));
    let dearer = block().set("prices.trench_per_m", 60).draft(&before);
    assert_near(dearer.summary.cost["total"], before.summary.cost["total"] + 3700.0);
}

#[test]
fn drafts_of_a_town_serve_whom_its_designs_serve_for_about_as_much() {
    for architecture in ["p2p", "pon"] {
        let mut project = town("kotka", "shp", &[]);
        project.settings.set("architecture", architecture).unwrap();
        let (inputs, quiet) = (Inputs::read(&project, false).unwrap(), Monitor::default());
        let mut before = inputs.design(&project, None, &quiet).unwrap();
        let edits = [
            Edit::ForbidRoute { at: [26.9465, 60.5285] },
            Edit::Move { role: spanwright_planner::Role::Hubs, id: 1, to: [26.955, 60.533] },
            Edit::SetHomes { premise: 700, homes: 30 },
            Edit::ForceRoute { at: [26.94, 60.525] },
        ];
        for edit in edits {
            // A draft joins a moved hub to the old tree, and only the search turns the tree towards it.
            let most = if matches!(edit, Edit::Move { .. }) { 1.1 } else { 1.02 };
            project.edits.push(edit);
            let [draft, design] = [Inputs::draft, Inputs::design]
                .map(|make| make(&inputs, &project, Some(&before.layers), &quiet).unwrap());
            audit(&draft);
            assert_eq!(draft.statuses(), design.statuses());
            let ratio = draft.summary.cost["total"] / design.summary.cost["total"];
            assert!(ratio < most, "{ratio} for {architecture} after {:?}", project.edits);
            before = design;
        }
    }
}

#[test]
fn a_long_search_is_sketched_and_an_abandoned_one_gives_nothing() {
    let mut project = town("helsinki", "geojson", &[]);
    (project.settings.solver.effort, project.settings.solver.time_limit) =
        (spanwright_planner::steiner::Effort::Best, Some(600.0));
    let (inputs, lines) = (Inputs::read(&project, false).unwrap(), Arc::new(Mutex::new(0)));
    let (handle, seen) = (Monitor::default(), lines.clone());
    let monitor = handle.clone().with_sketches(move |sketch| {
        *seen.lock().unwrap() = sketch.features.len();
        handle.abandon();
    });
    assert!(matches!(inputs.design(&project, None, &monitor), Err(Error::Cancelled)));
    assert!(*lines.lock().unwrap() > 400);
}

#[test]
fn a_drop_is_moved_to_another_street_unless_that_is_too_far() {
    let moved = block().edit(Edit::MoveDrop { premise: 1, to: [2.0, 60.0] }).design();
    assert_near(moved.numbers("drops", "length_m")[0], 50.0);
    assert_says(moved.summary.proof.as_ref().unwrap(), &["keep the moved drop"]);
    let far = block().edit(Edit::MoveDrop { premise: 4, to: [2.0, 60.0] }).design();
    assert_says(&far.issues("edit_ignored").concat(), &["building 4 is not moved"]);
}

#[test]
fn a_hub_on_a_forbidden_street_says_that_its_lead_in_is_dug_there() {
    let forbidden = |at| block().edit(Edit::ForbidRoute { at }).design().issues("edit_ignored").concat();
    assert_says(&forbidden([100.0, 0.0]), &["lead-in runs along this forbidden route"]);
    assert_eq!(forbidden([200.0, 0.0]), "");
}

#[test]
fn corrected_homes_replace_those_of_the_data() {
    let edits = [(1, 9), (2, 0), (1, 7)].map(|(premise, homes)| Edit::SetHomes { premise, homes });
    let design = edits.into_iter().fold(block(), Map::edit).design();
    assert_eq!((design.numbers("premises", "demand")[0], design.statuses()[1].as_str()), (7.0, "excluded"));
    assert_eq!(design.figures().homes.connected, 10);
}

#[test]
fn a_drawn_route_serves_a_far_house_and_a_drawn_barrier_cuts_it_off_again() {
    let map = Map::new().road("0 0, 300 0").building("50 10", 1).building("210 400", 1);
    assert_eq!(map.design().statuses()[1], "unreachable");
    // It starts 8 m short of the road.
    let map = map.edit(Edit::DrawRoute { line: vec![[200.0, 8.0], [200.0, 400.0]] });
    assert_near(map.design().metres("new"), 600.0);
    let barred = map.edit(Edit::DrawBarrier { line: vec![[100.0, 100.0], [300.0, 100.0]] });
    assert_eq!(barred.design().statuses(), ["connected", "unreachable"]);
    assert_says(&barred.edit(Edit::DrawRoute { line: vec![[0.0, 0.0]] }).error(), &["fewer than two points"]);
}
