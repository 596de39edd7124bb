//! Small maps in plain metres, and short ways to read a design.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use spanwright_planner::gis::{Source, WriteOptions};
use spanwright_planner::{
    Audit, Built, Check, Design, Edit, Figures, FtthFigures, Inputs, Job, Monitor, Project, Result, Role, run,
};
use tempfile::TempDir;

use crate::audit::audit;

#[derive(Clone)]
pub(crate) struct Map {
    layers: BTreeMap<Role, Vec<Value>>,
    /// What follows a layer's path.
    options: BTreeMap<Role, String>,
    project: Project,
}

impl Map {
    pub(crate) fn empty() -> Self {
        let mut project = Project::new(Job::Ftth);
        project.crs = Some("local".to_owned());
        Self { layers: BTreeMap::new(), options: BTreeMap::new(), project }
    }

    /// A map with a hub at the origin.
    pub(crate) fn new() -> Self {
        Self::empty().feature(Role::Hubs, "0 0", json!({}))
    }

    /// `points` is like `"0 0, 100 0"`: a point, a line, or a polygon if it closes and is no road, duct or span.
    pub(crate) fn feature(mut self, role: Role, points: &str, properties: Value) -> Self {
        let point = |text: &str| text.split_whitespace().map(|number| number.parse().unwrap()).collect();
        let points: Vec<Vec<f64>> = points.split_terminator(',').map(point).collect();
        let geometry = match &points[..] {
            [] => Value::Null,
            [only] => json!({"type": "Point", "coordinates": only}),
            [first, .., last] if first == last && !matches!(role, Role::Roads | Role::Ducts | Role::Spans) => {
                json!({"type": "Polygon", "coordinates": [points]})
            }
            _ => json!({"type": "LineString", "coordinates": points}),
        };
        let mut feature = json!({"type": "Feature", "geometry": geometry});
        feature["properties"] = properties;
        self.layers.entry(role).or_default().push(feature);
        self
    }

    /// Even among roads or ducts.
    pub(crate) fn polygon(mut self, role: Role, points: &str, properties: Value) -> Self {
        let made = Self::empty().feature(Role::Area, points, properties).layers.into_values().flatten();
        self.layers.entry(role).or_default().extend(made);
        self
    }

    pub(crate) fn option(mut self, role: Role, option: &str) -> Self {
        self.options.insert(role, option.to_owned());
        self
    }

    pub(crate) fn road(self, points: &str) -> Self {
        self.feature(Role::Roads, points, json!({}))
    }

    pub(crate) fn building(self, points: &str, homes: u32) -> Self {
        self.feature(Role::Buildings, points, json!({ "homes": homes }))
    }

    pub(crate) fn set(mut self, key: &str, value: impl std::fmt::Display) -> Self {
        self.project.settings.set(key, &format!("{value}")).unwrap();
        self
    }

    pub(crate) fn edit(mut self, edit: Edit) -> Self {
        self.project.edits.push(edit);
        self
    }

    pub(crate) fn crs(mut self, code: &str) -> Self {
        self.project.crs = Some(code.to_owned());
        self
    }

    pub(crate) fn design(&self) -> Design {
        self.redesign(None).unwrap()
    }

    pub(crate) fn error(&self) -> String {
        let error = self.redesign(None).map(|design| design.summary).unwrap_err();
        assert!(error.is_bad_input(), "{error}");
        error.to_string()
    }

    pub(crate) fn redesign(&self, earlier: Option<&Design>) -> Result<Design> {
        self.with_files(|project| design(project, earlier))
    }

    pub(crate) fn draft(&self, earlier: &Design) -> Design {
        let draft = |project: &Project| {
            Inputs::read(project, false)?.draft(project, Some(&earlier.layers), &Monitor::default())
        };
        self.with_files(draft).inspect(audit).unwrap()
    }

    /// From stored designs. The audit is for designs with nothing built.
    pub(crate) fn revise(&self, from: Option<&Path>, built: Option<Built>) -> Design {
        let mut map = self.clone();
        (map.project.start_from, map.project.built) = (from.map(Path::to_owned), built);
        map.with_files(|project| run(project, &Monitor::default())).unwrap()
    }

    /// Of a file, by this map's settings.
    pub(crate) fn check(&self, file: &Path) -> Design {
        let mut check = Check::read(&Source::new(file), None, self.project.crs.as_deref()).unwrap();
        check.settings = self.project.settings.clone();
        check.run().unwrap()
    }

    /// The same against a fresh design on this map.
    pub(crate) fn judge(&self, file: &Path) -> Audit {
        self.with_files(|project| {
            let inputs = Inputs::read(project, false).unwrap();
            let mut check = Check::read(&Source::new(file), Some(&inputs), project.crs.as_deref()).unwrap();
            check.settings = project.settings.clone();
            check.audit(&inputs, project, &Monitor::default()).unwrap()
        })
    }

    fn with_files<T>(&self, work: impl FnOnce(&Project) -> T) -> T {
        let (folder, mut project) = (tempfile::tempdir().unwrap(), self.project.clone());
        for (role, features) in &self.layers {
            let path = folder.path().join(format!("{role}.geojson"));
            std::fs::write(&path, json!({"type": "FeatureCollection", "features": features}).to_string()).unwrap();
            let options = self.options.get(role).map_or("", String::as_str);
            project.inputs.insert(*role, format!("{}|{options}", path.display()).parse().unwrap());
        }
        work(&project)
    }
}

/// Every design that a test makes is audited.
pub(crate) fn design(project: &Project, earlier: Option<&Design>) -> Result<Design> {
    let earlier = earlier.map(|design| &design.layers[..]);
    Inputs::read(project, false)?.design(project, earlier, &Monitor::default()).inspect(audit)
}

pub(crate) fn store(design: &Design, folder: &TempDir, name: &str) -> PathBuf {
    let file = folder.path().join(format!("{name}.gpkg"));
    design.clone().write(&file, &WriteOptions::default()).unwrap();
    file
}

pub(crate) fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures").join(name)
}

/// A town of the fixtures, at the least effort.
pub(crate) fn town(name: &str, extension: &str, roles: &[Role]) -> Project {
    let mut project = Project::new(Job::Ftth);
    for &role in [Role::Roads, Role::Buildings, Role::Hubs].iter().chain(roles) {
        project.inputs.insert(role, Source::new(fixture(&format!("{name}/{role}.{extension}"))));
    }
    project.settings.set("solver.effort", "fast").unwrap();
    project
}

pub(crate) trait Reading {
    fn texts(&self, layer: &str, column: &str) -> Vec<String>;
    fn figures(&self) -> &FtthFigures;

    /// Empty values count as zero.
    fn numbers(&self, layer: &str, column: &str) -> Vec<f64> {
        self.texts(layer, column).iter().map(|text| if text.is_empty() { 0.0 } else { text.parse().unwrap() }).collect()
    }

    fn statuses(&self) -> Vec<String> {
        self.texts("premises", "status")
    }

    fn trench(&self) -> f64 {
        self.figures().length_m.trench
    }

    /// The length of the trenches of one kind.
    fn metres(&self, kind: &str) -> f64 {
        let trenches = self.texts("trenches", "kind").into_iter().zip(self.numbers("trenches", "length_m"));
        trenches.filter(|(other, _)| other == kind).map(|(_, metres)| metres).sum()
    }

    /// The kinds of rule that a checked design breaks.
    fn broken(&self) -> BTreeSet<String>;

    /// The messages of one kind of issue.
    fn issues(&self, kind: &str) -> Vec<String> {
        let issues = self.texts("issues", "kind").into_iter().zip(self.texts("issues", "message"));
        issues.filter(|(other, _)| other == kind).map(|(_, message)| message).collect()
    }
}

impl Reading for Design {
    fn texts(&self, layer: &str, column: &str) -> Vec<String> {
        let layer = self.layer(layer).unwrap();
        let column = layer.column(column).unwrap();
        layer.features.iter().map(|feature| feature.values[column].to_string()).collect()
    }

    fn broken(&self) -> BTreeSet<String> {
        self.summary.violations.iter().flatten().map(|violation| violation.kind.clone()).collect()
    }

    fn figures(&self) -> &FtthFigures {
        let Figures::Ftth(figures) = &self.summary.figures else { panic!("not a fibre design") };
        figures
    }
}

#[track_caller]
pub(crate) fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-6 * expected.abs().max(1.0), "{found} is not {expected}");
}

#[track_caller]
pub(crate) fn assert_says(text: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| text.contains(part)), "\"{text}\" lacks one of {parts:?}");
}
