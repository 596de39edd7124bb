//! `spanwright wsn`. Most cases are in plain metres with the default radio, whose range is 161 m.

mod again;
mod built;
mod check;
mod choices;
mod designs;
mod editing;
mod measurements;
mod mixes;
mod radio;
mod refusals;
mod sites;
mod surroundings;
mod traffic;

use std::process::Command;

use tempfile::TempDir;

use crate::support::{layer, spanwright};

/// A gateway at the origin, and the sensors of `s.csv`.
const LOCAL: &str = "--crs local --gateway 0,0 --sensors s.csv";

struct Job(TempDir);

impl Job {
    /// Writes the files, whose lines are given apart by spaces.
    fn with(files: &[(&str, &str)]) -> Self {
        let job = Self(tempfile::tempdir().unwrap());
        for (name, lines) in files {
            job.write(name, &lines.replace(' ', "\n"));
        }
        job
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.0.path().join(name), text).unwrap();
    }

    fn run(&self, words: &str) -> Command {
        spanwright(self.0.path(), &format!("wsn --overwrite {words}"))
    }

    fn local(&self, words: &str) -> Command {
        self.run(&format!("{LOCAL} {words}"))
    }

    /// A column of the written design.
    fn texts(&self, name: &str, column: &str) -> Vec<String> {
        let layer = layer(&self.0.path().join("design.gpkg"), name);
        let column = layer.column(column).unwrap();
        layer.features.iter().map(|feature| feature.values[column].to_string()).collect()
    }

    /// Without its empty values.
    fn numbers(&self, name: &str, column: &str) -> Vec<f64> {
        self.texts(name, column).iter().filter_map(|text| text.parse().ok()).collect()
    }
}

/// Points `step` apart in a square whose corner is the origin, as lines for [`Job::with`].
fn lattice(side: u32, step: f64) -> String {
    let point = |index: u32| format!("{},{}", f64::from(index % side) * step, f64::from(index / side) * step);
    (0..side * side).map(point).collect::<Vec<_>>().join(" ")
}

/// The margin of the default radio at this distance, in dB.
fn margin(metres: f64) -> f64 {
    8.0 + 2.0 * 2.0 - 40.2 - 28.0 * metres.log10() + 100.0
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-4 * expected.abs(), "{found}, not {expected}");
}
