use std::io::Read;

use rand::{Rng, SeedableRng};

use crate::control::Random;
use crate::testing::{Features, optimum, options, random_problem};
use crate::{Control, EdgeFlow, Error, Method, Problem, read_stp, solve, write_stp};

const SAMPLE: &str = "33D32945 STP File, STP Format Version 1.0
Section Comment
Name \"Töölö E 1 2\"
End
SECTION Graph
Nodes 4
Edges 3
E 1 2 .005
e\t2\t3\t0   # free
E 3 4 1e2
END
SECTION Terminals
Terminals 3
RootP 1
TL 4
TP 3 7.5
END
SECTION NodeWeights
NW 0
NW -2
NW 1.5
NW 0
END
SECTION Flow
F 1 inf
F 0.5 8
F 2 3
D 4 2
END
EOF
";

fn sample() -> Problem {
    let mut problem = Problem::new(4);
    for (u, cost, unit_cost, capacity) in [(0, 0.005, 1.0, None), (1, 0.0, 0.5, Some(8)), (2, 100.0, 2.0, Some(3))] {
        let edge = problem.add_edge(u, u + 1, cost);
        problem.set_flow(edge, EdgeFlow::new(unit_cost).with_capacity(capacity));
    }
    problem.add_root(0, None);
    problem.require(3);
    problem.set_leaf(3);
    problem.set_prize(2, 7.5);
    problem.set_weight(1, -2.0);
    problem.set_weight(2, 1.5);
    problem.set_demand(3, 2);
    problem
}

fn written(problem: &Problem) -> Vec<u8> {
    let mut bytes = Vec::new();
    write_stp(problem, &mut bytes).unwrap();
    bytes
}

#[test]
fn every_encoding_and_line_end_gives_the_same_problem() {
    for (end, mark) in ["\n", "\r\n", "\r"].into_iter().flat_map(|end| [(end, ""), (end, "\u{feff}")]) {
        let text = format!("{mark}{}", SAMPLE.trim_end().replace('\n', end).replace("TL ", "TL\u{a0}"));
        let little = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [text.into_bytes(), little, big] {
            assert_eq!(read_stp(&bytes[..]), Ok(sample()));
        }
    }
}

#[test]
fn a_fault_is_reported_with_its_line() {
    let faults = [
        ("E 3 4 1e2", "E 3 5 1", 10, "from 1 to 4"),
        ("E 3 4 1e2", "E 0 4 1", 10, "from 1 to 4"),
        ("E 3 4 1e2", "E 3 4", 10, "cost is missing"),
        ("E 3 4 1e2", "E 3 4 1,5", 10, "without commas"),
        ("E 3 4 1e2", "E 3 4 nan", 10, "not a number"),
        ("E 3 4 1e2", "E 3 4 inf", 10, "too large"),
        ("E 3 4 1e2", "E 3 4 -1", 10, "negative"),
        ("E 3 4 1e2", "E 3 4 1 000", 10, "too many"),
        ("E 3 4 1e2", "A 3 4 1", 10, "directed"),
        ("Edges 3", "Edges 2", 10, "more than 2 edges"),
        ("Edges 3", "Edges 4", 30, "should have 4"),
        ("Edges 3", "Edges 999999999999", 7, "to 50000000"),
        ("Nodes 4", "Nodes 4000000000", 6, "to 10000000"),
        ("Nodes 4", "", 8, "Put Nodes first"),
        ("TL 4", "", 30, "terminal lines"),
        ("TL 4", "TL 1", 30, "both a root and a leaf"),
        ("TL 4", "TX 4", 15, "not a keyword"),
        ("TL 4", "TP 3 1", 16, "already has the prize"),
        ("NW -2", "", 30, "3 NW lines"),
        ("D 4 2", "D 4 2.5", 28, "whole number"),
        ("D 4 2", "D 4 2\nD 4 3", 29, "already has the demand"),
        ("Terminals 3", "Terminals 1e9", 13, "to 20000000"),
        ("SECTION Flow", "SECTION MaximumDegrees", 24, "not supported"),
    ];
    for (right, wrong, line, words) in faults {
        for end in ["\n", "\r\n"] {
            let error = read_stp(SAMPLE.replace(right, wrong).replace('\n', end).as_bytes()).unwrap_err();
            assert!(error.line == line && error.message.contains(words), "{wrong}: {error}");
        }
    }
}

#[test]
fn a_file_cut_inside_a_section_is_refused() {
    for length in (0..SAMPLE.len()).filter(|&length| SAMPLE.is_char_boundary(length)) {
        let start = SAMPLE[..length].trim_end();
        let after_a_late_section = start.contains("Terminals") && (start.ends_with("END") || start.ends_with("EOF"));
        assert_eq!(read_stp(start.as_bytes()).is_ok(), after_a_late_section, "{start}");
    }
}

#[test]
fn endless_and_compressed_input_is_refused() {
    assert!(read_stp(std::io::repeat(b'7').take(1 << 40)).unwrap_err().message.contains("million characters"));
    assert!(read_stp(&b"\xfd7zXZ\0"[..]).unwrap_err().message.contains("Unpack"));
}

#[test]
fn lines_may_straddle_the_chunks_of_a_large_file() {
    let mut path = Problem::new(150_000);
    for vertex in 1..150_000 {
        path.add_edge(vertex - 1, vertex, f64::from(vertex) / 8.0);
    }
    let text = String::from_utf8(written(&path)).unwrap().replace('\n', "\r\n");
    assert_eq!(read_stp(text.as_bytes()), Ok(path));
}

#[test]
fn a_written_problem_reads_back_with_the_same_optimum() {
    for seed in 0..400 {
        let features = if seed % 3 == 0 { Features::fixed_costs(seed) } else { Features::with_flow(seed) };
        let problem = random_problem(seed, 6, features);
        let read = read_stp(&written(&problem)[..]).unwrap();
        assert_eq!(written(&read), written(&problem), "seed {seed}");
        // Under an added root, a full root may be fed by another.
        if problem.roots.iter().all(|root| root.capacity.is_none()) {
            let rounded = |problem| optimum(problem).map(|cost| (cost * 1e6).round());
            assert_eq!(rounded(&read), rounded(&problem), "seed {seed}");
        }
    }
}

#[test]
fn spacing_letter_case_and_comments_change_nothing() {
    for seed in 0..300 {
        let mut random = Random::seed_from_u64(seed);
        let plain = String::from_utf8(written(&random_problem(seed, 8, Features::with_flow(seed)))).unwrap();
        let mut pick = |choices: &[&'static str]| choices[random.random_range(0..choices.len())];
        let mut typed = String::new();
        for line in plain.lines() {
            typed += pick(&["", " ", "\t"]);
            for word in line.split(' ') {
                typed += &if pick(&["lower", "upper"]) == "lower" { word.to_lowercase() } else { word.to_uppercase() };
                typed += pick(&[" ", "\t", "   ", "\u{a0}"]);
            }
            typed += pick(&["\n", "\r\n", "\r", "\n\n", "# E 1 2 é\n"]);
        }
        assert_eq!(read_stp(typed.as_bytes()).unwrap(), read_stp(plain.as_bytes()).unwrap(), "seed {seed}");
    }
}

#[test]
fn a_count_beyond_its_limit_is_refused_on_its_own_line() {
    let mut random = Random::seed_from_u64(2);
    for (keyword, most) in [("Nodes", 10_000_000), ("Edges", 50_000_000), ("Terminals", 20_000_000u64)] {
        let beyond = (0..100).map(|bits| most + 1 + (random.random::<u64>() >> (1 + bits % 63)));
        for count in beyond.chain([most + 1]) {
            let error = read_stp(format!("SECTION Graph\n{keyword} {count}\nEND\nEOF\n").as_bytes()).unwrap_err();
            assert!(error.line == 2 && error.message.ends_with(&format!("to {most}")), "{error}");
        }
    }
}

#[test]
fn a_damaged_file_is_refused_or_solved() {
    let mut random = Random::seed_from_u64(1);
    let mut solved = 0;
    for seed in 0..3000 {
        let mut bytes = written(&random_problem(seed, 6, Features::with_flow(seed)));
        for _ in 0..random.random_range(1..3) {
            let (at, letters) = (random.random_range(0..bytes.len()), b"0123456789 -.e\n\rTLE\0\xff");
            bytes[at] = letters[random.random_range(0..letters.len())];
        }
        let Ok(problem) = read_stp(&bytes[..]) else { continue };
        match solve(&problem, &options(Method::Csph), &Control::new()) {
            Err(error @ Error::Rejected(_)) => panic!("seed {seed}: {error}"),
            result => solved += usize::from(result.is_ok()),
        }
    }
    assert!(solved > 200);
}
