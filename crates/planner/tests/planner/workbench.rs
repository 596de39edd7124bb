//! What the app asks of the planner besides a design: roles, routes, differences and stored designs.

use std::path::{Path, PathBuf};

use geo::{Euclidean, Length};
use spanwright_planner::{Design, DesignStore, Job, Monitor, Project, Role, guess_roles, run, sample};

use crate::map::Reading;

fn kotka(folder: &Path, method: &str) -> (Project, Design) {
    let mut project = sample(Job::Ftth, folder).unwrap();
    project.settings.set("solver.method", method).unwrap();
    let design = run(&project, &Monitor::default()).unwrap();
    (project, design)
}

fn roles(files: &[PathBuf], project: Option<&Project>) -> (Job, Vec<(String, Option<Role>)>) {
    let found = guess_roles(files, project);
    let name = |path: &Path| path.file_name().unwrap().to_string_lossy().into_owned();
    let mut roles: Vec<_> = found.guesses.iter().map(|guess| (name(&guess.source.path), guess.role)).collect();
    roles.sort();
    (found.job, roles)
}

fn geojson(folder: &Path, name: &str, geometry: &str, count: usize) -> PathBuf {
    let features = vec![format!(r#"{{"type":"Feature","properties":{{}},"geometry":{geometry}}}"#); count].join(",");
    std::fs::write(folder.join(name), format!(r#"{{"type":"FeatureCollection","features":[{features}]}}"#)).unwrap();
    folder.join(name)
}

const POINT: &str = r#"{"type":"Point","coordinates":[25,60]}"#;
const LINE: &str = r#"{"type":"LineString","coordinates":[[25,60],[25.1,60]]}"#;

#[test]
fn a_folder_of_shapefiles_gives_each_layer_once() {
    let folder = tempfile::tempdir().unwrap();
    sample(Job::Ftth, folder.path()).unwrap();
    let expected = [("buildings.shp", Role::Buildings), ("hubs.shp", Role::Hubs), ("roads.shp", Role::Roads)];
    assert_eq!(
        roles(&[folder.path().into()], None),
        (Job::Ftth, expected.map(|(name, role)| (name.into(), Some(role))).into())
    );
}

#[test]
fn names_in_another_language_are_told_apart_by_shape_and_size() {
    let folder = tempfile::tempdir().unwrap();
    let files = [("keskus.json", POINT, 1), ("osoitteet.json", POINT, 9), ("tiet.json", LINE, 2)]
        .map(|(name, geometry, count)| geojson(folder.path(), name, geometry, count));
    let guessed: Vec<_> = roles(&files, None).1.into_iter().map(|(_, role)| role).collect();
    assert_eq!(guessed, [Role::Hubs, Role::Buildings, Role::Roads].map(Some));

    let filled = sample(Job::Ftth, folder.path()).unwrap();
    assert!(roles(&files, Some(&filled)).1.iter().all(|(_, role)| role.is_none()));
}

#[test]
fn street_lights_are_candidates_for_relays() {
    let folder = tempfile::tempdir().unwrap();
    let files = ["CITY_StreetLights.json", "sensors.json"].map(|name| geojson(folder.path(), name, POINT, 1));
    let (job, guessed) = roles(&files, None);
    assert_eq!((job, guessed[0].1, guessed[1].1), (Job::Wsn, Some(Role::Candidates), Some(Role::Sensors)));
}

#[test]
fn a_route_is_as_long_as_the_design_says() {
    let folder = tempfile::tempdir().unwrap();
    let (_, design) = kotka(folder.path(), "sph");
    for (index, expected) in design.numbers("premises", "route_m").into_iter().enumerate().step_by(97) {
        let lines = design.route("premises", index).into_iter();
        let length: f64 =
            lines.map(|(layer, line)| Euclidean.length(design.layer(layer).unwrap().features[line].lines()[0])).sum();
        assert!((length - expected).abs() < 0.1, "premise {index}: {length} m, not {expected} m");
    }
}

#[test]
fn a_difference_accounts_for_the_change_in_length() {
    let folder = tempfile::tempdir().unwrap();
    let [(_, short), (_, long)] = ["sph", "dijkstra"].map(|method| kotka(folder.path(), method));
    let difference = long.difference_from(&short).unwrap();
    assert!(difference.removed.length_m > 100.0);
    assert!((difference.added.length_m - difference.removed.length_m - (long.trench() - short.trench())).abs() < 5.0);
    assert_eq!((difference.added.sites, difference.removed.sites), (0, 0));
}

#[test]
fn a_stored_design_comes_back_the_same_and_goes_with_its_last_mention() {
    let folder = tempfile::tempdir().unwrap();
    let (mut project, design) = kotka(folder.path(), "sph");
    let store = DesignStore::beside(&folder.path().join("town.toml"));
    let first = store.add(&design).unwrap();
    project.result = Some(first.clone());
    store.save(&project).unwrap();

    let loaded = Design::load(&first).unwrap();
    assert_eq!((&loaded.summary, &loaded.record), (&design.summary, &design.record));
    assert_eq!(loaded.numbers("bom", "cost"), design.numbers("bom", "cost"));
    let difference = loaded.difference_from(&design).unwrap();
    assert_eq!((difference.added.length_m, difference.removed.length_m, difference.added.sites), (0.0, 0.0, 0));

    let second = store.add(&design).unwrap();
    project.result = Some(second.clone());
    store.save(&project).unwrap();
    assert!(second.exists() && !first.exists());
}

#[test]
fn inputs_that_are_kept_give_the_designs_of_fresh_ones_whatever_changes() {
    let mut project = crate::map::town("helsinki", "geojson", &[]);
    project.settings.set("solver.method", "sph").unwrap();
    let kept = spanwright_planner::Inputs::read(&project, false).unwrap();
    for (key, value) in [("prices.trench_per_m", "50"), ("prices.road_class.footway", "0.3"), ("drops.choice_m", "5")] {
        project.settings.set(key, value).unwrap();
        let again = kept.design(&project, None, &spanwright_planner::Monitor::default()).unwrap();
        assert!(again.layers == crate::map::design(&project, None).unwrap().layers, "{key}");
    }
}
