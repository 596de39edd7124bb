//! Paths relative to the project file, so that a folder can be moved or shared whole.

use std::path::{Component, Path, PathBuf};

/// The folder of a project file, with links resolved so that `..` means what it seems to.
pub(super) fn folder_of(file: &Path) -> PathBuf {
    let file = std::path::absolute(file).unwrap_or_else(|_| file.to_owned());
    let folder = file.parent().unwrap_or(&file);
    // On Windows the standard library would give `\\?\C:\...`, which people and other programs trip over.
    dunce::canonicalize(folder).unwrap_or_else(|_| folder.to_owned())
}

pub(super) fn resolve(path: &Path, folder: &Path) -> PathBuf {
    // A project typed on Windows separates folders with backslashes.
    let portable = path.to_str().filter(|_| !folder.join(path).exists()).map(|text| text.replace('\\', "/"));
    let mut rest = portable.as_ref().map_or(path, Path::new);
    let mut folder = folder;
    while let (Ok(inner), Some(parent)) = (rest.strip_prefix(".."), folder.parent()) {
        (rest, folder) = (inner, parent);
    }
    if is_address(rest) { rest.to_owned() } else { folder.join(rest) }
}

pub(super) fn relative(path: &Path, folder: &Path) -> PathBuf {
    let Some(name) = path.file_name().filter(|_| !is_address(path)) else { return path.to_owned() };
    let target = folder_of(path).join(name);
    let shared = target.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        // Another drive.
        return target;
    }
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    up.chain(target.components().skip(shared)).collect()
}

/// A URL or one of GDAL's virtual paths, which must stay as it is for the reader to judge.
fn is_address(path: &Path) -> bool {
    path.to_str().is_some_and(|text| text.contains("://") || text.starts_with("/vsi"))
}
