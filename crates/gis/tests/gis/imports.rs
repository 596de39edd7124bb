//! Which way the crate's own imports point.

use std::fs;
use std::path::{Path, PathBuf};

/// The code of each file in or under `path`, without comments.
fn sources(path: &Path) -> Vec<(PathBuf, String)> {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().flat_map(|child| sources(&child.unwrap().path())).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    vec![(path.to_owned(), text.lines().filter(|line| !line.trim_start().starts_with("//")).collect())]
}

#[test]
fn reading_knows_nothing_of_a_design_or_of_writing() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for (file, code) in ["read", "crs", "terrain"].iter().flat_map(|folder| sources(&root.join(folder))) {
        for name in ["presentation", "Presentation", "Details", "write::", "WriteOptions"] {
            assert!(!code.contains(name), "{} uses {name}", file.display());
        }
    }
}
