//! The files that a job writes beside its design.

use std::path::{self, Path, PathBuf};

use spanwright_planner::Design;
use spanwright_planner::gis::{Error, Result, WriteOptions};

/// Finds what would stop these files from being written, before time is spent on the design.
pub(crate) fn check_extras(files: &[&Path], options: &WriteOptions) -> Result<()> {
    let mut taken = Vec::new();
    for &path in files {
        options.check_not_input(path)?;
        let own = place(path);
        let (cause, remedy) = if own.is_none() {
            ("its folder does not exist", "Create the folder, or choose another")
        } else if taken.contains(&own) {
            ("another output has that name", "Choose another name")
        } else if path.is_dir() {
            ("it is a folder", "Choose another name")
        } else if path.exists() && !options.overwrite {
            ("it already exists", "Pass --overwrite to replace it, or choose another name")
        } else if own.as_deref().and_then(Path::parent).is_some_and(|folder| tempfile::tempfile_in(folder).is_err()) {
            ("its folder cannot be written to", "Choose another folder")
        } else {
            taken.push(own);
            continue;
        };
        return Err(Error::input(path, cause, remedy));
    }
    Ok(())
}

/// Returns the files written.
pub(crate) fn write_all(
    design: Design,
    outs: &[PathBuf],
    options: &WriteOptions,
) -> spanwright_planner::Result<Vec<PathBuf>> {
    let mut written = Vec::new();
    for (out, design) in outs.iter().zip(std::iter::repeat_n(design, outs.len())) {
        // Outputs of one name share one raster.
        let (raster, mut options) = (format!("{}_coverage.tif", out.with_extension("").display()), options.clone());
        if written.contains(&PathBuf::from(&raster)) && out.extension().is_some_and(|extension| extension != "zip") {
            options.overwrite = true;
        }
        let files = design.write(out, &options)?;
        written.extend(files.into_iter().filter(|file| !written.contains(file)).collect::<Vec<_>>());
    }
    Ok(written)
}

/// Fails if one of the `extras` would replace a part of the design, whose names are known only once it is `written`.
pub(crate) fn check_apart(written: &[PathBuf], extras: &[&Path]) -> Result<()> {
    match extras.iter().find(|extra| written.iter().any(|part| place(part) == place(extra))) {
        Some(extra) => {
            Err(Error::input(extra, "it is a part of the design that was just written", "Choose another name"))
        }
        None => Ok(()),
    }
}

/// Where a file is or would be, with links resolved.
fn place(file: &Path) -> Option<PathBuf> {
    let to_be = || Some(path::absolute(file).ok()?.parent()?.canonicalize().ok()?.join(file.file_name()?));
    file.canonicalize().ok().or_else(to_be)
}
