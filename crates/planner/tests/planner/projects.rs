//! Project files, and those that earlier releases wrote.

use std::fs;
use std::path::Path;

use rand::{Rng, SeedableRng};
use spanwright_planner::{Design, Edit, Job, Monitor, Project, Result, Role, run, sample};

use crate::map::{Reading, assert_near, assert_says, design, fixture};

fn open(folder: &Path, bytes: &[u8]) -> Result<Project> {
    fs::write(folder.join("town.toml"), bytes).unwrap();
    Project::open(&folder.join("town.toml"))
}

#[test]
fn a_project_and_a_design_of_format_version_one_still_open() {
    let project = Project::open(&fixture("format-1/village.toml")).unwrap();
    assert_eq!((project.settings.prices.trench_per_m, project.edits.len()), (60.0, 7));
    let stored = Design::load(project.result.as_ref().unwrap()).unwrap();
    assert_eq!(stored.statuses(), ["connected", "connected", "excluded", "connected"]);
    assert_near(stored.summary.cost["trench"], 700.0 * 60.0);
    assert_eq!(stored.route("premises", 0).len(), 4);

    let again = design(&project, Some(&stored)).unwrap();
    assert_eq!(again.statuses(), stored.statuses());
    assert_near(again.difference_from(&stored).unwrap().added.length_m, 0.0);
    assert_eq!(project.scenario("Half").unwrap().settings.target.coverage_percent, Some(50.0));

    let mut from_the_file = project.clone();
    from_the_file.start_from = project.result;
    assert_near(design(&from_the_file, None).unwrap().trench(), 700.0);
}

#[test]
fn a_sensor_project_of_format_version_one_still_runs() {
    let project = Project::open(&fixture("format-1/field.toml")).unwrap();
    let design = run(&project, &Monitor::default()).unwrap();
    assert!(design.texts("nodes", "status").iter().all(|status| status == "connected"));
    let nodes = &design.layer("nodes").unwrap().features;
    assert!(nodes.iter().any(|node| node.position() == Some([150.0, 10.0].into())), "the pinned relay is missing");
}

#[test]
fn the_totals_of_a_sensor_design_from_before_there_were_batteries_still_read() {
    let stored = r#"{"method": "auto", "objective": 0.0789, "lower_bound": 0.0789, "gap_percent": 0.0, "proof": null,
        "solve_seconds": 0.003, "stopped_early": false, "cost": {"total": 0.0}, "issues": {}, "notes": [], "job": "wsn",
        "sensors": {"connected": 1}, "relays": 0, "lifetime": 9211033.0, "delay_ms": 49.5, "goodput": 0.9995,
        "most_hops": 1, "over_hop_limit": 0,
        "tradeoff": [{"alpha": 0.003, "cost": 250.0, "relays": 1, "lifetime": 9882892.0, "delay_ms": 94.1, "goodput": 1.0}]}"#;
    let lines = serde_json::from_str::<spanwright_planner::Summary>(stored).unwrap().lines();
    assert_says(&format!("{lines:?}"), &["9,211,033 packets", "lifetime 9,882,892"]);
}

#[test]
fn a_project_moves_with_its_folder() {
    let folder = tempfile::tempdir().unwrap();
    let [here, there] = ["here", "över there"].map(|name| folder.path().canonicalize().unwrap().join(name));
    fs::create_dir_all(here.join("plans")).unwrap();
    let mut project = sample(Job::Ftth, &here).unwrap();
    project.edits.push(Edit::Exclude { premise: 3 });
    project.save(&here.join("plans/town.toml")).unwrap();
    assert_eq!(Project::open(&here.join("plans/town.toml")).unwrap(), project);
    fs::rename(&here, &there).unwrap();
    assert_eq!(Project::open(&there.join("plans/town.toml")).unwrap().inputs[&Role::Hubs].path, there.join("hubs.shp"));
}

#[test]
fn a_faulty_project_is_refused_with_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    let error = |text: &str| open(folder.path(), text.as_bytes()).unwrap_err().to_string();
    assert_says(&error("format_version = 3\njob = 'ftth'"), &["town.toml", "newer Spanwright"]);
    assert_says(&error("[prices]\ntrench_per_m = 1"), &["town.toml", "as settings"]);
    let cases = [
        ("[imputs]", "Did you mean `inputs`?"),
        ("[inputs]\nraods = 'a.shp'", "Did you mean `roads`?"),
        ("[settings.drops]\nmax_n = 1", "Did you mean `drops.max_m`?"),
        ("[[edits]]\naction = 'exlude'\npremise = 1", "Did you mean `exclude`?"),
        ("[[edits]]\naction = 'exclude'", "premise"),
    ];
    for (text, cause) in cases {
        assert_says(&error(&format!("format_version = 1\njob = 'ftth'\n{text}")), &["town.toml", cause]);
    }
}

#[test]
fn a_damaged_project_is_refused_or_saves_and_opens_the_same() {
    let (folder, whole) = (tempfile::tempdir().unwrap(), fs::read_to_string(fixture("format-1/village.toml")).unwrap());
    let values = ["0", "-1", "1e400", "nan", "''", "'x'", "[]", "[1, 2]", "{}", "{ a = 1 }", "true", "1979-05-27"];
    let (mut random, mut opened) = (rand_pcg::Pcg64Mcg::seed_from_u64(3), 0);
    for _ in 0..300 {
        let mut lines: Vec<String> = whole.lines().map(String::from).collect();
        let [line, other] = [(); 2].map(|()| random.random_range(0..lines.len()));
        match (random.random_range(0..4), lines[line].split_once('=')) {
            (0 | 1, Some((key, _))) => lines[line] = format!("{key}= {}", values[other % values.len()]),
            (2, _) => lines.swap(line, other),
            _ => drop(lines.remove(line)),
        }
        match open(folder.path(), lines.join("\n").as_bytes()) {
            Ok(project) => {
                project.save(&folder.path().join("copy.toml")).unwrap();
                assert_eq!(Project::open(&folder.path().join("copy.toml")).unwrap(), project);
                opened += 1;
            }
            Err(error) => assert!(error.is_bad_input() && error.to_string().contains("town.toml"), "{error}"),
        }
    }
    assert!((30..270).contains(&opened), "{opened}");
}
