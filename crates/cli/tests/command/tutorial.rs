//! The commands and the project of docs/fibre.md, as they are written there.

use std::fs;

use tempfile::tempdir;

use crate::support::{Run, assert_says, fixture, spanwright};

const PAGE: &str = include_str!("../../../../docs/fibre.md");

fn blocks(language: &str) -> impl Iterator<Item = &'static str> {
    PAGE.split("```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language))
}

#[test]
fn every_command_of_the_tutorial_writes_a_design() {
    let folder = tempdir().unwrap();
    let script = blocks("sh").collect::<String>().replace("\\\n", "").replace("fixtures/", "@");
    let commands: Vec<&str> = script.lines().filter_map(|line| line.trim().strip_prefix("spanwright ")).collect();
    assert_eq!(commands.len(), script.lines().filter(|line| !line.trim().is_empty()).count());
    for command in commands {
        let summary = spanwright(folder.path(), command).args(["--effort", "fast"]).text();
        assert_says(&summary, &["Total cost", "Written"]);
        assert!(!summary.contains("edit_ignored") && !summary.contains("unused_setting"), "{command}: {summary}");
    }
}

#[test]
fn the_project_of_the_tutorial_runs() {
    let folder = tempdir().unwrap();
    let project = blocks("toml").collect::<String>().replace("fixtures/", &fixture(""));
    fs::write(folder.path().join("town.toml"), project).unwrap();
    assert_says(&spanwright(folder.path(), "run town.toml --effort fast").text(), &["Cabinets", "town.gpkg"]);
}
