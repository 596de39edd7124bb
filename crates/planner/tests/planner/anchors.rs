//! Edits that name a feature, after its file was exported again.

use std::fs;

use spanwright_planner::gis::Source;
use spanwright_planner::{Design, DesignStore, Edit, Inputs, Job, Project, Result, Role};
use tempfile::TempDir;

use crate::map::{Reading, assert_says, design};

const HOUSES: &str = "ref,x,y\nA-1,100,20\n007,200,20\n100023336956,300,20\n";
const REVERSED: &str = "ref,x,y\n100023336956,300,20\n007,200,20\nA-1,100.2,20\n";

struct Village(TempDir, Project);

impl Village {
    /// A project that was saved with these edits, and opened again.
    fn saved(edits: &[Edit], id: Option<&str>) -> Result<Self> {
        let mut village = Self(tempfile::tempdir().unwrap(), Project::new(Job::Ftth));
        village.export(Role::Roads, "wkt\n\"LINESTRING (0 0, 400 0)\"\n");
        village.export(Role::Buildings, HOUSES);
        village.export(Role::Hubs, "x,y\n0,0\n0,-300\n");
        let (file, project) = (village.0.path().join("a.toml"), &mut village.1);
        (project.crs, project.edits) = (Some("local".into()), edits.to_vec());
        project.settings.columns.id = id.map(String::from);
        project.edits = Inputs::read(project, false)?.anchor_edits(project)?;
        project.save(&file)?;
        assert_eq!(Project::open(&file)?.edits, project.edits);
        Ok(village)
    }

    fn export(&mut self, role: Role, table: &str) {
        let file = self.0.path().join(format!("{role}.csv"));
        fs::write(&file, table).unwrap();
        self.1.inputs.insert(role, Source::new(file));
    }

    fn design_with(&mut self, role: Role, table: &str) -> Design {
        self.export(role, table);
        design(&self.1, None).unwrap()
    }
}

#[test]
fn an_edit_follows_its_building_to_another_row() {
    let mut village = Village::saved(&[Edit::Exclude { premise: 1 }], None).unwrap();
    assert_eq!(village.design_with(Role::Buildings, REVERSED).statuses(), ["connected", "connected", "excluded"]);
}

#[test]
fn an_edit_whose_building_is_gone_falls_on_no_other() {
    for (name, id) in [("1", None), ("A-1", Some("ref"))] {
        let mut village = Village::saved(&[Edit::of_building(name, false)], id).unwrap();
        let design = village.design_with(Role::Buildings, "ref,x,y\nB,200,20\n");
        assert_eq!((design.statuses(), design.summary.issues["edit_ignored"]), (vec!["connected".to_owned()], 1));
        assert_says(&design.summary.notes.concat(), &["Edit 1 no longer fits"]);
    }
}

#[test]
fn with_ids_an_edit_follows_its_building_to_another_place() {
    let edits = ["007", "100023336956"].map(|id| Edit::of_building(id, false));
    let mut village = Village::saved(&edits, Some("ref")).unwrap();
    let moved = village.design_with(Role::Buildings, "ref,x,y\n100023336956,50,20\nA-1,200,20\n007,350,20\n");
    assert_eq!(moved.statuses(), ["excluded", "connected", "excluded"]);
}

#[test]
fn an_id_may_be_typed_into_a_project() {
    let mut village = Village::saved(&[], Some("ref")).unwrap();
    let file = village.0.path().join("a.toml");
    let typed = ["'A-1'", "100023336956"].map(|id| format!("[[edits]]\naction = 'exclude'\npremise = {id}\n"));
    fs::write(&file, format!("format_version = 1\njob = 'ftth'\n{}", typed.concat())).unwrap();
    village.1.edits = Project::open(&file).unwrap().edits;
    assert_eq!(village.design_with(Role::Buildings, HOUSES).statuses(), ["excluded", "connected", "excluded"]);
}

#[test]
fn a_mistyped_id_is_refused() {
    let error = |name, id| Village::saved(&[Edit::of_building(name, true)], id).err().unwrap().to_string();
    assert_says(&error("A-1", None), &["buildings.csv", "Set `columns.id`"]);
    assert_says(&error("2", Some("ref")), &["\"2\", which no building has"]);
    assert_says(&error("20", Some("y")), &["which 3 buildings have"]);
}

#[test]
fn a_move_follows_its_hub() {
    let mut village = Village::saved(&[Edit::Move { role: Role::Hubs, id: 2, to: [400.0, 0.0] }], None).unwrap();
    let design = village.design_with(Role::Hubs, "x,y\n0,-300\n0,0\n");
    let hubs: Vec<_> = design.layer("hubs").unwrap().features.iter().map(|hub| hub.position().unwrap().x).collect();
    assert_eq!(hubs, [400.0, 0.0]);
}

#[test]
fn saving_removes_no_design_that_is_an_input_or_cannot_be_read() {
    let mut village = Village::saved(&[], None).unwrap();
    let (made, store) =
        (village.design_with(Role::Buildings, HOUSES), DesignStore::beside(&village.0.path().join("a.toml")));
    let [spare, input, damaged] = [(); 3].map(|()| store.add(&made).unwrap());
    fs::write(damaged.with_extension("json"), "{").unwrap();
    village.1.inputs.insert(Role::Ducts, Source::new(&input));
    for result in [Some(&spare), Some(&input), Some(&damaged), None] {
        village.1.result = result.cloned();
        store.save(&village.1).unwrap();
    }
    assert_eq!([spare, input, damaged].map(|file| file.exists()), [false, true, true]);
}
