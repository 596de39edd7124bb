//! Settings as people type and save them.

use std::fs;

use rand::{Rng, SeedableRng};
use spanwright_planner::{Job, Result, Settings};

use crate::map::{assert_says, fixture};

fn from_file(bytes: &[u8]) -> Result<Settings> {
    let (folder, mut settings) = (tempfile::tempdir().unwrap(), Settings::default());
    fs::write(folder.path().join("mine.toml"), bytes).unwrap();
    settings.merge_file(&folder.path().join("mine.toml"))?;
    settings.validate().map(|()| settings)
}

fn typed(assignments: &str) -> Result<Settings> {
    let mut settings = Settings::default();
    for (key, value) in assignments.split('|').map(|assignment| assignment.split_once('=').unwrap()) {
        settings.set(key, value)?;
    }
    settings.validate().map(|()| settings)
}

#[test]
fn a_value_is_read_however_it_is_typed() {
    for value in ["12", "12.0", " 12 ", "12,0", "\"12\"", "+12", "1.2e1"] {
        let settings = typed(&format!(" Prices.Trench-Per-M ={value}|capacity.hub={value}")).unwrap();
        assert_eq!((settings.prices.trench_per_m, settings.capacity.hub), (12.0, Some(12)), "{value}");
    }
    assert_eq!(typed("revenue.per_home=900|revenue.per_home=").unwrap(), Settings::default());
}

#[test]
fn an_impossible_setting_is_named_with_the_reason() {
    let cases = [
        ("prices.trench_per_m=-1", ["prices.trench_per_m", "at least 0"]),
        ("prices.trench_per_m=4;6", ["prices.trench_per_m", "not a number"]),
        ("prices.trench_per_m=", ["prices.trench_per_m", "needs a number"]),
        ("prices.drop_per_m=nan", ["prices.drop_per_m", "not a number"]),
        ("prices.surface.sett=-2", ["prices.surface", "at least 0"]),
        ("target.budget=1,500", ["target.budget", "thousands"]),
        ("capacity.hub=2.5", ["capacity.hub", "whole"]),
        ("capacity.hub=-1", ["capacity.hub", "at least 0"]),
        ("target.coverage_percent=101", ["target.coverage_percent", "at most 100"]),
        ("target.coverage_percent=50|target.budget=9", ["target.budget", "one of the two"]),
        ("architecture=pon|pon.budget_db=15", ["pon.split", "over the budget"]),
        ("architecture=pon|pon.splitter_loss_db.32=29", ["pon.split", "over the budget"]),
        ("architecture=pon|pon.split=33", ["pon.split", "16, 32, 64"]),
        ("architecture=pon|pon.cables={}", ["pon.cables", "empty"]),
        ("architecture=pon|pon.terminal_split=3", ["pon.terminal_split", "no 1:3 splitter"]),
        ("architecture=pon|pon.split=24|pon.terminal_split=16", ["pon.terminal_split", "does not divide"]),
        ("architecture=pon|pon.split=24|pon.terminal_split=8", ["pon.split", "no 1:3 splitter"]),
        ("architecture=pon|pon.terminal_split=16", ["pon.terminals", "cannot hold"]),
        ("architecture=pon|pon.terminal_split=8|pon.drops_per_closure=4", ["pon.drops_per_closure", "cannot hold"]),
        ("architecture=pon|pon.least_loss_db=26", ["pon.least_loss_db", "over the budget"]),
        ("pon.cabinets.0=5", ["pon.cabinets", "not a size"]),
        ("prices.trench_per_n=1", ["no such setting", "Did you mean `prices.trench_per_m`?"]),
        ("max_m=1", ["no such setting", "Did you mean `drops.max_m`?"]),
        ("solver.method=djikstra", ["solver.method", "Did you mean `dijkstra`?"]),
    ];
    for (assignments, parts) in cases {
        let error = typed(assignments).unwrap_err();
        assert!(error.is_bad_input());
        assert_says(&error.to_string(), &parts);
    }
}

#[test]
fn a_file_loads_in_the_encodings_that_editors_save() {
    let text = "# Töölö\r\n[prices]\r\ntrench_per_m = \"80,5\"\r\n";
    let marked = format!("\u{feff}{text}");
    let files = [
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(|letter| letter as u8).collect(),
    ];
    for bytes in files {
        assert_eq!(from_file(&bytes).unwrap().prices.trench_per_m, 80.5);
    }
}

#[test]
fn a_fault_in_a_file_names_the_file() {
    let error = |text: &str| from_file(text.as_bytes()).unwrap_err().to_string();
    assert_says(&error("[prices]\ntrench_per_m = 80,5"), &["mine.toml", "line 2"]);
    assert_says(&error("[prises]\ntrench_per_m = 80"), &["mine.toml", "Did you mean `prices`?"]);
    assert_says(&error("[prices]\ntrench_per_m = inf"), &["mine.toml", "prices.trench_per_m"]);
}

#[test]
fn printed_settings_read_back_the_same() {
    for job in [Job::Ftth, Job::Wsn] {
        assert_eq!(from_file(Settings::default().to_toml(job).as_bytes()).unwrap(), Settings::default());
    }
    let changed = typed("prices.surface.cobble stone=2|columns.homes=a\"b|solver.seed=9007199254740993").unwrap();
    assert_eq!(from_file(changed.to_toml(Job::Ftth).as_bytes()).unwrap(), changed);
}

#[test]
fn any_value_for_any_setting_is_refused_by_name_or_reads_back_the_same() {
    let reference = Settings::reference();
    let keys: Vec<&str> = reference.lines().filter_map(|row| row.strip_prefix("| `")?.split('`').next()).collect();
    let pieces = ["0", "1", "7", "-", ".", ",", "e", "99999", " ", "\"", "[", "]", "{a=", "}", "yes", "é", "\n", "\\"];
    let (mut random, mut accepted) = (rand_pcg::Pcg64Mcg::seed_from_u64(8), 0);
    for _ in 0..600 {
        let key = keys[random.random_range(0..keys.len())];
        let value: String = (0..random.random_range(0..4)).map(|_| pieces[random.random_range(0..18)]).collect();
        let mut settings = Settings::default();
        if let Err(error) = settings.set(key, &value) {
            assert_says(&error.to_string(), &[key]);
            assert_eq!(settings, Settings::default());
        } else if settings.validate().is_ok() {
            let read = [Job::Ftth, Job::Wsn].map(|job| from_file(settings.to_toml(job).as_bytes()).unwrap());
            assert!(read.contains(&settings), "{key}={value:?}");
            accepted += 1;
        }
    }
    assert!((100..500).contains(&accepted), "{accepted}");
}

#[test]
fn the_reference_page_is_current() {
    let path = fixture("../docs/settings.md");
    let page = fs::read_to_string(&path).unwrap();
    let (introduction, _) = page.split_once("\n## ").unwrap();
    let current = format!("{introduction}{}", Settings::reference());
    if std::env::var_os("SPANWRIGHT_UPDATE_DOCS").is_some() {
        fs::write(path, current).unwrap();
    } else {
        assert!(page == current, "docs/settings.md is out of date: run this test with SPANWRIGHT_UPDATE_DOCS=1");
    }
}
