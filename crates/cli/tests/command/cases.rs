//! Small inputs whose right result is known: each folder `fixtures/cases/GROUP/NAME`, as `fixtures/README.md` describes.

use std::fs;
use std::path::Path;

use rayon::prelude::*;
use regex::RegexBuilder;
use rusqlite::types::Value as Sql;
use rusqlite::{Connection, OpenFlags};
use serde::Deserialize;
use serde_json::Value as Json;

use crate::support::{files as names_in, fixture, spanwright};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    /// A command that runs first, and writes `old.gpkg`.
    before: Option<String>,
    args: String,
    right: String,
    #[serde(default)]
    status: i32,
    expect: Vec<Expectation>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Expectation {
    json: Option<String>,
    sql: Option<String>,
    is: Option<Json>,
    /// Whether it is as it was in the first run.
    #[serde(default)]
    same: bool,
    min: Option<f64>,
    max: Option<f64>,
    says: Option<String>,
    never_says: Option<String>,
}

/// What a run left behind.
struct Outcome<'a> {
    summary: Json,
    earlier: Json,
    design: &'a Path,
    messages: String,
}

impl Expectation {
    fn check(&self, outcome: &Outcome) -> Result<(), String> {
        if let Some(pattern) = self.says.as_ref().or(self.never_says.as_ref()) {
            let said = RegexBuilder::new(pattern).case_insensitive(true).build().unwrap().is_match(&outcome.messages);
            return if said == self.says.is_some() { Ok(()) } else { Err(format!("it says: {}", outcome.messages)) };
        }
        let look_up =
            |summary: &Json| Some(self.json.as_ref()?.split('.').fold(summary, |part, key| &part[key]).clone());
        let queried = || query(outcome.design, self.sql.as_ref().unwrap()).into_iter().next().unwrap_or_default();
        let value = look_up(&outcome.summary).unwrap_or_else(queried);
        let (number, earlier) = (value.as_f64(), look_up(&outcome.earlier).and_then(|value| value.as_f64()));
        let fits = !value.is_null()
            && (!self.same || number.zip(earlier).is_some_and(|(now, then)| (now - then).abs() <= 0.01))
            && self
                .is
                .as_ref()
                .is_none_or(|wanted| *wanted == value || (number.is_some() && number == wanted.as_f64()))
            && self.min.is_none_or(|min| number.is_some_and(|number| number >= min))
            && self.max.is_none_or(|max| number.is_some_and(|number| number <= max));
        if fits { Ok(()) } else { Err(format!("it is {value}")) }
    }
}

/// The first column of each row; nothing if there is no such design or table.
fn query(design: &Path, sql: &str) -> Vec<Json> {
    let rows = Connection::open_with_flags(design, OpenFlags::SQLITE_OPEN_READ_ONLY).and_then(|database| {
        if let Some(old) = Some(design.with_file_name("old.gpkg")).filter(|old| old.exists()) {
            database.execute("attach ?1 as old", [old.to_str()])?;
        }
        database.prepare(sql)?.query_map([], |row| row.get(0))?.collect::<Result<Vec<Sql>, _>>()
    });
    let as_json = |value| match value {
        Sql::Integer(number) => Json::from(number),
        Sql::Real(number) => Json::from(number),
        Sql::Text(text) => Json::from(text),
        Sql::Null | Sql::Blob(_) => Json::Null,
    };
    rows.unwrap_or_default().into_iter().map(as_json).collect()
}

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for name in names_in(from) {
        if from.join(&name).is_dir() {
            copy_folder(&from.join(&name), &to.join(&name));
        } else {
            fs::write(to.join(&name), fs::read(from.join(&name)).unwrap()).unwrap();
        }
    }
}

fn run(folder: &Path) -> Result<(), String> {
    let case: Case = toml::from_str(&fs::read_to_string(folder.join("case.toml")).unwrap()).unwrap();
    let scratch = tempfile::tempdir().unwrap();
    copy_folder(folder, scratch.path());
    let design = |args: &str, out: &str| {
        spanwright(scratch.path(), "")
            .args(shlex::split(args).unwrap())
            .args(["--out", out, "--json"])
            .output()
            .unwrap()
    };
    let earlier = match case.before.map(|args| design(&args, "old.gpkg")) {
        Some(first) if !first.status.success() => return Err(String::from_utf8_lossy(&first.stderr).into_owned()),
        first => first.map(|first| serde_json::from_slice(&first.stdout).unwrap()).unwrap_or_default(),
    };
    let done = design(&case.args, "out.gpkg");
    let errors = String::from_utf8_lossy(&done.stderr);
    if done.status.code() != Some(case.status) {
        return Err(format!("{}: {errors}", done.status));
    }
    let summary = if case.status == 0 { serde_json::from_slice(&done.stdout).unwrap() } else { Json::Null };
    let design = &scratch.path().join("out.gpkg");
    let issues = query(design, "select message from issues");
    let texts = summary["notes"].as_array().into_iter().flatten().chain(&issues).filter_map(Json::as_str);
    let messages = [&*errors].into_iter().chain(texts).collect::<Vec<_>>().join(" ");
    let outcome = Outcome { summary, earlier, design, messages };
    case.expect.iter().try_for_each(|expectation| {
        expectation.check(&outcome).map_err(|found| format!("{}\n  {expectation:?}\n  but {found}", case.right))
    })
}

fn run_group(group: &str) {
    let root = fixture(&format!("cases/{group}"));
    let names = names_in(Path::new(&root));
    assert!(!names.is_empty(), "{root} has no cases");
    let fault = |name: &String| run(&Path::new(&root).join(name)).err().map(|fault| format!("{name}: {fault}"));
    let faults: Vec<String> = names.par_iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

macro_rules! groups {
    ($($group:ident)*) => {
        $(
            #[test]
            fn $group() {
                run_group(stringify!($group));
            }
        )*

        #[test]
        fn every_group_is_run() {
            assert_eq!(names_in(Path::new(&fixture("cases"))), [$(stringify!($group)),*]);
        }
    };
}

groups!(built existing files homes land radio roads routes);
