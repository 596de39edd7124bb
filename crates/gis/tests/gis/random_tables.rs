//! Seeded property tests of the table reader.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::{Value as Json, json};
use spanwright_gis::Role;

use crate::folder::{Folder, column, coordinates, utf16};

const NAMES: [&str; 8] = ["a", "Töölö", "two words", "a,b", "a;b", "say \"hi\"", "two\nlines", "=1+1"];

/// A table in a random dialect, with its coordinates and its names.
fn table(random: &mut Pcg64) -> (String, Json, Json) {
    let delimiter = *[",", ";", "\t", "|"].choose(random).unwrap();
    let mark = *[".", ","].choose(random).unwrap();
    let line_end = *["\n", "\r\n", "\r", "\n\n"].choose(random).unwrap();
    let mut order = [0, 1, 2];
    order.shuffle(random);
    let always_quoted = random.random_bool(0.2);
    let quoted = |cell: &str| {
        let needs_quotes = always_quoted || cell.contains(delimiter) || cell.contains(['"', '\n']);
        if needs_quotes { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell.to_owned() }
    };
    let row = |cells: [&str; 3]| order.map(|at| quoted(cells[at])).join(delimiter) + line_end;

    let mut text = if random.random_bool(0.3) { format!("Survey of 3.5.2024{line_end}") } else { String::new() };
    text += &row(*[["name", "lon", "lat"], ["NAME", "Longitude", "Latitude"]].choose(random).unwrap());
    let (mut points, mut names) = (Vec::new(), Vec::new());
    for _ in 0..random.random_range(1..12) {
        let scale = 10_i32.pow(random.random_range(0..7));
        let point =
            [180, 90].map(|most| f64::from(random.random_range(-most * scale..most * scale)) / f64::from(scale));
        let [x, y] = point.map(|degrees| degrees.to_string().replace('.', mark));
        let name = *NAMES.choose(random).unwrap();
        text += &row([name, &x, &y]);
        points.push(point);
        names.push(name);
    }
    (text, json!(points), json!(names))
}

#[test]
fn any_dialect_gives_back_what_was_written() {
    let folder = Folder::new();
    for seed in 0..400 {
        let (text, points, names) = table(&mut Pcg64::seed_from_u64(seed));
        folder.write("a.csv", if seed % 3 == 0 { utf16(&text, u16::to_le_bytes) } else { text.clone().into() });
        let layer = folder.read_as("a.csv", Role::Points).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert_eq!((coordinates(&layer), column(&layer, "name")), (points, names), "seed {seed}:\n{text}");
    }
}

#[test]
fn a_damaged_table_is_refused_or_accounts_for_every_row() {
    let folder = Folder::new();
    for seed in 0..400 {
        let random = &mut Pcg64::seed_from_u64(seed);
        let mut bytes = table(random).0.into_bytes();
        for _ in 0..random.random_range(1..6) {
            let at = random.random_range(0..bytes.len());
            bytes[at] = *b"\",;\n\t .-e9\0\xff".choose(random).unwrap();
        }
        folder.write("a.csv", bytes);
        match folder.read_as("a.csv", Role::Points) {
            Err(error) => assert!(error.is_bad_input() && error.to_string().contains("a.csv"), "seed {seed}: {error}"),
            Ok(layer) => layer.features.iter().for_each(|feature| {
                assert_eq!(feature.values.len(), layer.columns.len(), "seed {seed}");
                assert!(feature.position().is_some() || feature.fault.is_some(), "seed {seed}");
            }),
        }
    }
}
