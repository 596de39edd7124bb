//! Lists the files in `profiles/`, so that a new data set needs no Rust.

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo:rerun-if-changed=profiles");
    let files = fs::read_dir("profiles")?.map(|file| Ok(file?.path()));
    let mut files = files.collect::<std::io::Result<Vec<PathBuf>>>()?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "toml"));
    files.sort();
    let mut list = String::new();
    for name in files.iter().filter_map(|file| file.file_stem()?.to_str()) {
        writeln!(list, "({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/profiles/{name}.toml\"))),")?;
    }
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("profiles.rs"), format!("&[{list}]"))?)
}
