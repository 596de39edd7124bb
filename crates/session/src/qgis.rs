//! Finding QGIS. Its installers for Windows and macOS do not put it on the PATH.

use std::cmp::Reverse;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// On Windows, the programs that the Start menu runs come before the scripts, which open a console.
const PROGRAMS: [&str; 7] =
    ["qgis", "qgis-bin.exe", "qgis-ltr-bin.exe", "qgis-qt6-bin.exe", "qgis.bat", "qgis-ltr.bat", "qgis-qt6.bat"];

pub(crate) fn find() -> Option<PathBuf> {
    find_in(|name| std::env::var_os(name), Path::new("/Applications"))
}

/// The first on the PATH, or else the newest in the first of the usual folders that has one.
fn find_in(variable: impl Fn(&str) -> Option<OsString>, applications: &Path) -> Option<PathBuf> {
    let folder = |name| variable(name).map(PathBuf::from);
    let parents = [
        folder("ProgramFiles"),
        // It is given as "C:", which without a slash is the working folder on that drive.
        variable("SystemDrive").map(|drive| format!("{}/", drive.display()).into()),
        folder("LOCALAPPDATA").map(|local| local.join("Programs")),
        Some(applications.to_owned()),
        folder("HOME").map(|home| home.join("Applications")),
    ];
    let path = variable("PATH").unwrap_or_default();
    let on_path = std::env::split_paths(&path).flat_map(|folder| PROGRAMS.map(|name| folder.join(name)));
    let installed = folder("OSGEO4W_ROOT").into_iter().chain(parents.iter().flatten().flat_map(|at| installations(at)));
    on_path.chain(installed.flat_map(|root| programs(&root))).find(|file| file.is_file())
}

/// Such as `QGIS 3.40.5`, `OSGeo4W` and `QGIS-LTR.app`, the highest version first.
fn installations(parent: &Path) -> Vec<PathBuf> {
    let children = parent.read_dir().into_iter().flatten().flatten();
    let names = children.map(|child| child.file_name().to_string_lossy().into_owned());
    let mut names: Vec<String> =
        names.filter(|name| ["qgis", "osgeo4w"].iter().any(|start| name.to_lowercase().starts_with(start))).collect();
    let version = |name: &str| name.split(|c: char| !c.is_ascii_digit()).flat_map(str::parse).collect::<Vec<u32>>();
    names.sort_by_cached_key(|name| (Reverse(version(name)), name.clone()));
    names.iter().map(|name| parent.join(name)).collect()
}

fn programs(root: &Path) -> Vec<PathBuf> {
    let in_bundle = ["QGIS".as_ref(), root.file_stem().unwrap_or_default()];
    let in_bundle = in_bundle.map(|name| root.join("Contents/MacOS").join(name));
    PROGRAMS.iter().map(|name| root.join("bin").join(name)).chain(in_bundle).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Which of these files is found on a made-up computer that has them.
    fn found(files: &[&str]) -> Option<usize> {
        let computer = tempfile::tempdir().unwrap();
        let files: Vec<PathBuf> = files.iter().map(|file| computer.path().join(file)).collect();
        for file in &files {
            std::fs::create_dir_all(file.parent().unwrap()).unwrap();
            std::fs::write(file, "").unwrap();
        }
        let variable = |name: &str| Some(computer.path().join(name).into());
        let program = find_in(variable, &computer.path().join("Applications"))?;
        Some(files.iter().position(|file| *file == program).unwrap())
    }

    #[test]
    fn each_usual_installation_is_found() {
        for program in [
            "PATH/qgis",
            "ProgramFiles/QGIS 3.40.5/bin/qgis-ltr-bin.exe",
            "ProgramFiles/QGISQT6 3.44.0/bin/qgis-qt6.bat",
            "SystemDrive/OSGeo4W64/bin/qgis.bat",
            "LOCALAPPDATA/Programs/OSGeo4W/bin/qgis-ltr.bat",
            "OSGEO4W_ROOT/bin/qgis-bin.exe",
            "Applications/QGIS-LTR.app/Contents/MacOS/QGIS",
            "HOME/Applications/QGIS-final-4_0_0.app/Contents/MacOS/QGIS-final-4_0_0",
        ] {
            assert_eq!(found(&[program]), Some(0), "{program}");
        }
        assert_eq!(found(&["SystemDrive/OSGeo4W/bin/ogr2ogr.exe", "ProgramFiles/Other/bin/qgis.bat"]), None);
    }

    #[test]
    fn the_path_comes_first_and_then_the_newest() {
        let [old, new] = ["ProgramFiles/QGIS 3.8.3/bin/qgis.bat", "ProgramFiles/QGIS 3.40.5/bin/qgis-ltr.bat"];
        assert_eq!(found(&[old, new]), Some(1));
        assert_eq!(found(&[old, new, "PATH/qgis.bat"]), Some(2));
    }
}
