//! Whatever stops the command while it writes, the earlier output stays whole.

use std::collections::BTreeMap;
use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use spanwright_planner::gis::OUTPUT_FORMATS;
use tempfile::{TempDir, tempdir};

use crate::support::{Run, assert_says, files, spanwright};

const VILLAGE: &str = "ftth --roads @format-1/roads.csv --buildings @format-1/buildings.csv --hub 0,0";
/// So that a new output differs from the earlier one.
const DEARER: &str = "--overwrite --set prices.trench_per_m=70 --set pack.title=Dearer";

type Contents = BTreeMap<String, Vec<u8>>;

/// The files that the user sees.
fn contents(folder: &Path) -> Contents {
    let visible = files(folder).into_iter().filter(|name| !name.starts_with('.'));
    visible.map(|name| (name.clone(), fs::read(folder.join(name)).unwrap())).collect()
}

/// For each kind of output: a folder with an earlier one, and the command that would replace it.
fn replacements() -> impl Iterator<Item = (TempDir, Command)> {
    let designs = OUTPUT_FORMATS.iter().map(|(extension, _)| format!("--out a.{extension}"));
    designs.map(|output| {
        let (folder, words) = (tempdir().unwrap(), format!("{VILLAGE} --crs EPSG:3857 --method csph {output}"));
        spanwright(folder.path(), &words).text();
        let again = spanwright(folder.path(), &format!("{words} {DEARER}"));
        (folder, again)
    })
}

/// Runs `command` through the program and arguments in `launcher`.
fn launch(launcher: &[&str], command: &Command) -> Output {
    let mut outer = Command::new(launcher[0]);
    outer.args(&launcher[1..]).arg(command.get_program()).args(command.get_args());
    outer.current_dir(command.get_current_dir().unwrap()).output().unwrap()
}

/// Lets no file grow beyond half the size of the largest in `earlier`. The system then kills the writer or, if the
/// signal is ignored, fails the write as a full disk does.
fn with_half_the_room(command: &Command, earlier: &Contents, killed: bool) -> Output {
    let blocks = earlier.values().map(Vec::len).max().unwrap() / 2 / 512;
    let trap = if killed { "" } else { "trap '' XFSZ;" };
    launch(&["sh", "-c", &format!("{trap} ulimit -c 0; ulimit -f {blocks}; exec \"$@\""), "sh"], command)
}

#[track_caller]
fn assert_failed_cleanly(output: &Output, folder: &Path, earlier: &Contents) {
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(1), "{message}");
    assert_says(&message, &["a.", "could not be written", "free space and permissions"]);
    assert!(contents(folder) == *earlier, "{message}");
    assert_eq!(files(folder).len(), earlier.len(), "{message}");
}

#[test]
fn a_kill_half_way_through_a_file_loses_nothing_and_the_next_run_tidies_up() {
    for (folder, mut again) in replacements() {
        let (folder, earlier) = (folder.path(), contents(folder.path()));
        assert!(with_half_the_room(&again, &earlier, true).status.signal().is_some(), "{again:?}");
        assert!(contents(folder) == earlier, "{again:?}");
        assert!(files(folder).len() > earlier.len(), "{again:?} had not begun to write");
        again.text();
        assert!(files(folder).iter().eq(earlier.keys()) && contents(folder) != earlier, "{again:?}");
    }
}

#[test]
fn a_full_disk_loses_nothing() {
    for (folder, again) in replacements() {
        let earlier = contents(folder.path());
        assert_failed_cleanly(&with_half_the_room(&again, &earlier, false), folder.path(), &earlier);
    }
}

#[test]
fn a_project_survives_a_kill_and_a_full_disk() {
    let folder = tempdir().unwrap();
    // The edits make the project the largest file, so the design before it is written in full.
    let edits = "--exclude 4 ".repeat(1000);
    let words = format!("{VILLAGE} --crs local --out b.csv --save-project a.toml {edits}");
    spanwright(folder.path(), &words).text();
    let (earlier, again) = (contents(folder.path()), spanwright(folder.path(), &format!("{words} {DEARER}")));
    for killed in [true, false] {
        assert_eq!(with_half_the_room(&again, &earlier, killed).status.code(), (!killed).then_some(1));
        let now = contents(folder.path());
        assert!(now["a.toml"] == earlier["a.toml"] && now["b.csv"] != earlier["b.csv"]);
    }
}

#[test]
fn an_unwritable_folder_loses_nothing() {
    let (folder, again) = replacements().next().unwrap();
    let earlier = contents(folder.path());
    fs::set_permissions(&folder, Permissions::from_mode(0o555)).unwrap();
    // Root writes anywhere unless it gives up that right.
    let is_root = tempfile::tempfile_in(&folder).is_ok();
    let output = launch(if is_root { &["setpriv", "--bounding-set=-dac_override"] } else { &["env"] }, &again);
    fs::set_permissions(&folder, Permissions::from_mode(0o755)).unwrap();
    assert_failed_cleanly(&output, folder.path(), &earlier);
}

#[test]
fn sigkill_while_a_town_is_written_loses_nothing() {
    let (folder, words) = (tempdir().unwrap(), "demo --method csph --out a.gpkg");
    let folder = folder.path();
    let is_writing = || files(folder).iter().any(|name| folder.join(name).join("new/a.gpkg").exists());
    spanwright(folder, words).text();
    // A run can finish before the signal arrives. The next one is then tried.
    let caught = (70..90).any(|price| {
        let earlier = contents(folder);
        let mut again = spanwright(folder, &format!("{words} --overwrite --set prices.trench_per_m={price}"));
        let mut child = again.stdout(Stdio::null()).spawn().unwrap();
        while !is_writing() && child.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        child.kill().unwrap();
        child.wait().unwrap();
        let was_writing = is_writing();
        assert!(!was_writing || contents(folder)["a.gpkg"] == earlier["a.gpkg"]);
        // The project is away if the signal came during the renames, until the next run puts it back.
        spanwright(folder, &format!("{VILLAGE} --crs local --method csph --overwrite --out b.html")).text();
        fs::remove_file(folder.join("b.html")).unwrap();
        assert!(!was_writing || contents(folder) == earlier);
        assert_eq!(files(folder), ["a.gpkg", "a.qgs"]);
        was_writing
    });
    assert!(caught);
}
