use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;

/// The first with `proj_trans_bounds`, which the proj crate calls.
const OLDEST: &str = "8.2";

fn main() -> ExitCode {
    let Err(error) = bind() else { return ExitCode::SUCCESS };
    eprintln!("{error}\nInstall pkg-config, libclang, and the headers of the PROJ that GDAL uses ({OLDEST} or later).");
    ExitCode::FAILURE
}

fn bind() -> Result<(), Box<dyn Error>> {
    let library = pkg_config::Config::new().atleast_version(OLDEST).probe("proj")?;
    let bindings = bindgen::Builder::default()
        .header_contents("wrapper.h", "#include <proj.h>")
        .clang_args(library.include_paths.iter().map(|folder| format!("-I{}", folder.display())))
        .allowlist_item("(proj_|PJ|PROJ_).*")
        .generate_comments(false)
        .generate()?;
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").ok_or("cargo did not set OUT_DIR")?);
    Ok(bindings.write_to_file(folder.join("bindings.rs"))?)
}
