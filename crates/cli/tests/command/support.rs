//! Running the command in a scratch folder, and reading what it wrote.

use std::path::Path;
use std::process::Command;

use spanwright_planner::gis::{self, Layer, ReadOptions, Role};

pub(crate) fn fixture(name: &str) -> String {
    format!("{}/../../fixtures/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// The command with these words, run in `folder`. A word like `@kotka/roads.shp` names a fixture.
pub(crate) fn spanwright(folder: &Path, words: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_spanwright"));
    // Printing the sheets is slow, and is tested with QGIS.
    command.current_dir(folder).env("SPANWRIGHT_QGIS_PROCESS", "");
    command.args(words.split_whitespace().map(|word| word.strip_prefix('@').map_or(word.to_owned(), fixture)));
    command
}

pub(crate) trait Run {
    /// The standard output of a run that must succeed.
    fn text(&mut self) -> String;
    /// The standard error of a run that must end with status 2 and print nothing else.
    fn refusal(&mut self) -> String;
    fn json(&mut self) -> serde_json::Value;
}

impl Run for Command {
    #[track_caller]
    fn text(&mut self) -> String {
        let output = self.output().unwrap();
        assert!(output.status.success(), "{self:?}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    #[track_caller]
    fn refusal(&mut self) -> String {
        let output = self.output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{self:?}: {message}");
        message
    }

    #[track_caller]
    fn json(&mut self) -> serde_json::Value {
        serde_json::from_str(&self.arg("--json").text()).unwrap()
    }
}

pub(crate) fn layer(file: &Path, name: &str) -> Layer {
    let mut source = gis::Source::new(file);
    source.layer = Some(name.to_owned());
    gis::read(&source, Role::Any, &ReadOptions::default()).unwrap()
}

pub(crate) fn sum(layer: &Layer, column: &str) -> f64 {
    let column = layer.column(column).unwrap();
    layer.features.iter().filter_map(|feature| feature.values[column].number().unwrap()).sum()
}

pub(crate) fn files(folder: &Path) -> Vec<String> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> = entries.collect();
    names.sort();
    names
}

#[track_caller]
pub(crate) fn assert_says(text: &str, parts: &[&str]) {
    let missing: Vec<_> = parts.iter().filter(|part| !text.contains(**part)).collect();
    assert!(missing.is_empty(), "{missing:?} not in: {text}");
}
