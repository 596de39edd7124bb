//! The page's commands without a window. Answers are read as the JSON that the page gets.
#![allow(clippy::unwrap_used)]

use std::fs;
use std::path::Path;

use serde::Serialize;
use serde_json::{Value as Json, json};
use spanwright_gis::Source;
use spanwright_planner::{Job, Monitor, Project, Role};
use spanwright_session::{About, Folders, Id, Result, Session, Work};

/// 200 m of trench at 50, two drops of 10 m at 20, and 300 m of fibre along the trench at 0.03.
const TOTAL: f64 = 10_409.0;

fn street(folder: &Path) -> Project {
    let mut project = Project::new(Job::Ftth);
    project.crs = Some("local".to_owned());
    for (role, text) in [
        (Role::Roads, "wkt\n\"LINESTRING (0 0, 300 0)\"\n"),
        (Role::Buildings, "x,y\n100,10\n200,10\n"),
        (Role::Hubs, "x,y\n0,0\n"),
    ] {
        let file = folder.join(format!("{role}.csv"));
        fs::write(&file, text).unwrap();
        project.inputs.insert(role, Source::new(file));
    }
    project
}

fn session(folder: &Path) -> Session {
    Session::new(Folders { data: Some(folder.join("data")), config: Some(folder.join("config")) })
}

fn sent(answer: Result<impl Serialize>) -> Json {
    json!(answer.unwrap())
}

fn design(session: &Session, project: &Project) -> Id {
    session.solve(project, None, false, &Monitor::default()).unwrap().unwrap().id
}

fn work(project: &Project, result: Id) -> Work {
    serde_json::from_value(json!({ "project": project, "links": { "result": result }, "scenario_links": [] })).unwrap()
}

/// Opens a project, checks the cost of its design, and returns that design.
fn reopen(session: &Session, file: &Path) -> Json {
    let opened = sent(session.open_project(file));
    let design = opened["designs"][opened["project"]["result"].as_str().unwrap()].clone();
    let total = design["summary"]["cost"]["total"].as_f64().unwrap();
    assert!((total - TOTAL).abs() < 1.0, "{total}");
    design
}

#[test]
fn a_design_is_inspected_saved_and_opened_again() {
    let folder = tempfile::tempdir().unwrap();
    let (first, project, file) = (session(folder.path()), street(folder.path()), folder.path().join("street.toml"));
    let inputs = sent(first.read_inputs(&project));
    assert_eq!(inputs["layers"]["buildings"]["count"], 2);
    let id = design(&first, &project);
    let far_house = sent(first.inspect(id, "premises", 1));
    assert_eq!(far_house["route"].as_array().unwrap().len(), 3, "its drop and two trenches");
    first.save_project(&file, work(&project, id)).unwrap();

    let second = session(folder.path());
    assert_eq!(second.recent_projects(), std::slice::from_ref(&file));
    let reopened = reopen(&second, &file);
    assert_eq!(reopened["inputs"], inputs["description"]);
    assert_eq!(sent(second.inspect(reopened["id"].as_u64().unwrap() as Id, "premises", 1)), far_house);
}

#[test]
fn unsaved_work_is_offered_only_once_its_session_has_died() {
    let folder = tempfile::tempdir().unwrap();
    let (first, second, project) = (session(folder.path()), session(folder.path()), street(folder.path()));
    let about = About { name: "Street".to_owned(), path: None };
    first.keep_copy(&about, Some(work(&project, design(&first, &project))), true).unwrap();
    assert!(second.left_behind(None).is_empty());

    drop(first);
    let left = json!(second.left_behind(None));
    assert_eq!(left[0]["name"], "Street");
    reopen(&second, Path::new(left[0]["copy"].as_str().unwrap()));
    second.discard_copy();
    assert!(session(folder.path()).left_behind(None).is_empty());
}

#[test]
fn an_export_asks_before_it_replaces_a_companion() {
    let folder = tempfile::tempdir().unwrap();
    let (session, project) = (session(folder.path()), street(folder.path()));
    let (id, [output, companion]) =
        (design(&session, &project), ["a.shp", "a_drops.dbf"].map(|name| folder.path().join(name)));
    fs::write(&companion, "mine").unwrap();
    assert!(session.export(id, &output, &project, |_| false).unwrap().is_empty());
    assert_eq!(fs::read(&companion).unwrap(), b"mine");
    assert!(session.export(id, &output, &project, |file| file == companion).unwrap().contains(&companion));
}
