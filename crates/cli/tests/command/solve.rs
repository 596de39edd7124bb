//! `spanwright solve`, and the published methods on a town.

use std::process::Command;

use serde_json::json;

use crate::support::{Run, assert_says, spanwright};

/// Three corners, 5 apart, and a middle vertex that is 3 from each. Vertex 5 has no edge.
const STAR: &str = "SECTION Graph\nNodes 5\nEdges 6\nE 1 2 5\nE 2 3 5\nE 3 1 5\nE 1 4 3\nE 2 4 3\nE 3 4 3\nEND\n\
                    SECTION Terminals\nT 1\nT 2\nT 3\nEND\nEOF\n";

fn solving<T>(graph: &str, words: &str, outcome: impl Fn(&mut Command) -> T) -> T {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g.stp"), graph).unwrap();
    outcome(&mut spanwright(folder.path(), &format!("solve g.stp {words}")))
}

#[test]
fn the_answer_is_numbered_as_the_file_is() {
    let answer = solving(STAR, "--method pm --set solver.pm.long_iterations=2", Run::json);
    assert_eq!((&answer["method"], &answer["objective"]), (&json!("pm"), &json!(9.0)));
    assert_eq!((&answer["vertices"], &answer["edges"]), (&json!([1, 2, 3, 4]), &json!([4, 5, 6])));
    assert!(answer["lower_bound"].is_null());
}

#[test]
fn the_summary_gives_the_bound_and_says_whether_max_sum_converged() {
    assert_says(&solving(STAR, "--method fgw", Run::text), &["Objective   10\n", "Bound       5: at most 100%"]);
    assert_says(&solving(STAR, "--method max-sum", Run::text), &["Objective   9\n", ", converged"]);
}

#[test]
fn a_fault_names_its_line_or_its_terminal() {
    assert_says(&solving(&STAR.replace("E 3 1 5", "E 3 1 five"), "", Run::refusal), &["g.stp: line 6", "five"]);
    assert_says(&solving(&STAR.replace("T 3", "T 5"), "", Run::refusal), &["g.stp", "terminal 5 cannot be joined"]);
    let rooted = STAR.replace("T 3", "T 5\nRoot 1");
    assert_says(&solving(&rooted, "", Run::refusal), &["terminal 5 cannot be joined to the root"]);
    assert_says(&solving(STAR, "--set solver.pm.growth=1", Run::refusal), &["pm.growth"]);
}

#[test]
fn each_published_method_designs_a_town() {
    let folder = tempfile::tempdir().unwrap();
    let premises = |method: &str| {
        let words = format!("demo --overwrite --method {method} --polish --time-limit 0.2");
        spanwright(folder.path(), &words).json()["premises"].clone()
    };
    let expected = premises("sph");
    for method in ["mstg", "fgw", "fgw-rooted", "max-sum", "pm"] {
        assert_eq!(premises(method), expected, "{method}");
    }
}
