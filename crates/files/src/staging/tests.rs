//! Runs that are stopped before each of their changes to the disk.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, SystemTime};

use tempfile::TempDir;

use super::hidden::PREFIX;
use super::*;

type Hook = Box<dyn FnMut() -> io::Result<()>>;
type Files = BTreeMap<String, String>;

thread_local! {
    static HOOK: RefCell<Option<Hook>> = const { RefCell::new(None) };
}

/// The hook's own changes do not call it.
pub(super) fn before_change() -> io::Result<()> {
    let Some(mut hook) = HOOK.take() else { return Ok(()) };
    let result = hook();
    HOOK.set(Some(hook));
    result
}

/// Calls `hook` with the number of each change that `run` is about to make.
fn watch<T>(mut hook: impl FnMut(usize) -> io::Result<()> + 'static, run: impl FnOnce() -> T) -> T {
    let mut steps = 0..;
    HOOK.set(Some(Box::new(move || hook(steps.next().unwrap()))));
    let result = run();
    HOOK.set(None);
    result
}

fn failing<T>(fails: impl Fn(usize) -> bool + 'static, run: impl FnOnce() -> T) -> T {
    watch(move |step| if fails(step) { Err(io::Error::other("stopped")) } else { Ok(()) }, run)
}

/// A killed run changes nothing more, and its locks are freed.
fn killed_at<T>(kill: usize, run: impl FnOnce() -> T) {
    failing(move |step| step >= kill, run);
}

/// More than any of these runs makes, as `a_run_leaves_only_the_new_files` checks.
const STEPS: usize = 32;

#[derive(Clone, Copy)]
struct Case {
    output: &'static str,
    old: &'static [&'static str],
    new: &'static [&'static str],
}

const SHAPEFILE: Case = Case {
    output: "a.shp",
    old: &["a_x.shp", "a_x.dbf", "a_x.shx", "a_x.qix", "a_gone.dbf", "a.shp.record.json"],
    new: &["a_x.shp", "a_x.dbf", "a_x.shx", "a_more.dbf", "a.shp.record.json"],
};
const GEOPACKAGE: Case = Case { output: "a.gpkg", old: &["a.gpkg", "a.gpkg-wal", "a.qgs"], new: &["a.gpkg", "a.qgs"] };
const SINGLE: Case = Case { output: "a.kml", old: &["a.kml"], new: &["a.kml"] };
const CASES: [Case; 4] = [SHAPEFILE, GEOPACKAGE, SINGLE, Case { old: &[], ..SHAPEFILE }];

impl Case {
    fn prepare(self) -> TempDir {
        let folder = tempfile::tempdir().unwrap();
        self.old.iter().for_each(|name| fs::write(folder.path().join(name), "old").unwrap());
        folder
    }

    fn write(self, folder: &Path, text: &str) -> Result<Vec<PathBuf>> {
        let output = folder.join(self.output);
        let staging = Staging::beside(&output).map_err(|error| Error::write(&output, error))?;
        self.new.iter().for_each(|name| fs::write(staging.path_for(Path::new(name)), text).unwrap());
        staging.commit_or_keep(&[folder.join("a_gone.dbf")])
    }

    fn is_whole(self, folder: &Path) -> bool {
        [all(self.old, "old"), all(self.new, "new")].contains(&files(folder))
    }
}

fn all(names: &[&str], text: &str) -> Files {
    names.iter().map(|&name| (name.to_owned(), text.to_owned())).collect()
}

fn files(folder: &Path) -> Files {
    let names = disk::names_in(folder).unwrap().into_iter().map(|name| name.into_string().unwrap());
    names.filter_map(|name| Some((name.clone(), fs::read_to_string(folder.join(name)).ok()?))).collect()
}

fn folders(folder: &Path) -> Vec<String> {
    let names = disk::names_in(folder).unwrap().into_iter().filter(|name| folder.join(name).is_dir());
    names.map(|name| name.into_string().unwrap()).collect()
}

fn assert_not_mixed(folder: &Path) {
    let found = files(folder);
    assert!(found.values().collect::<BTreeSet<_>>().len() <= 1, "{found:?}");
    let has_parts = found.contains_key("a_x.dbf") && found.contains_key("a_x.shx");
    assert!(has_parts || !found.contains_key("a_x.shp"), "{found:?}");
}

#[test]
fn a_run_leaves_only_the_new_files() {
    for case in CASES {
        let folder = case.prepare();
        killed_at(STEPS, || case.write(folder.path(), "new").unwrap());
        assert_eq!((files(folder.path()), folders(folder.path())), (all(case.new, "new"), vec![]));
    }
}

#[test]
fn a_killed_run_mixes_nothing_and_the_next_makes_it_whole() {
    for (case, kill) in CASES.into_iter().flat_map(|case| (0..STEPS).map(move |kill| (case, kill))) {
        let folder = case.prepare();
        let folder = folder.path();
        killed_at(kill, || case.write(folder, "new"));
        assert_not_mixed(folder);
        assert!(folder.join(case.output).exists() || !case.old.contains(&case.output), "{kill}");
        let has_begun = files(folder).values().any(|text| text == "new");
        // Each of the next runs is killed too, one change later than the last.
        for kill in 0..STEPS {
            killed_at(kill, || recover(folder));
            assert_not_mixed(folder);
        }
        let expected = if has_begun { all(case.new, "new") } else { all(case.old, "old") };
        assert_eq!((files(folder), folders(folder)), (expected, vec![]), "{kill}");
    }
}

#[test]
fn a_failed_step_leaves_the_old_files_in_place_and_the_new_beside_them() {
    for (case, failure) in CASES.into_iter().flat_map(|case| (0..STEPS).map(move |failure| (case, failure))) {
        let folder = case.prepare();
        let written = failing(move |step| step == failure, || case.write(folder.path(), "new"));
        let expected = if written.is_ok() { all(case.new, "new") } else { all(case.old, "old") };
        assert_eq!(files(folder.path()), expected, "{failure}");
        recover(folder.path());
        if let Err(Error::NotReplaced { kept, .. }) = written {
            assert_eq!((files(&kept), folders(folder.path())), (all(case.new, "new"), vec!["a-new-1".to_owned()]));
        } else {
            assert_eq!((files(folder.path()), folders(folder.path())), (expected, vec![]), "{failure}");
        }
    }
}

#[test]
fn a_run_that_is_killed_while_it_undoes_a_failure_is_made_whole_too() {
    for failure in 0..16 {
        for kill in failure..STEPS {
            let folder = GEOPACKAGE.prepare();
            let _ = failing(move |step| step == failure || step >= kill, || GEOPACKAGE.write(folder.path(), "new"));
            assert_not_mixed(folder.path());
            recover(folder.path());
            assert!(GEOPACKAGE.is_whole(folder.path()), "{failure}, {kill}: {:?}", files(folder.path()));
            assert!(!folders(folder.path()).iter().any(|name| name.starts_with(PREFIX)), "{failure}, {kill}");
        }
    }
}

#[test]
fn a_living_run_survives_another_at_any_of_its_steps() {
    for (case, moment) in CASES.into_iter().flat_map(|case| (0..STEPS).map(move |moment| (case, moment))) {
        let folder = case.prepare();
        let path = folder.path().to_owned();
        let other_run = move |step| {
            if step == moment {
                recover(&path);
            }
            Ok(())
        };
        watch(other_run, || case.write(folder.path(), "new")).unwrap();
        assert_eq!((files(folder.path()), folders(folder.path())), (all(case.new, "new"), vec![]), "{moment}");
    }
}

#[test]
#[cfg(unix)]
fn runs_that_write_one_output_at_once_leave_the_files_of_one() {
    let folder = SHAPEFILE.prepare();
    let folder = folder.path();
    for _ in 0..10 {
        std::thread::scope(|scope| {
            for text in ["one", "two", "three"] {
                scope.spawn(move || SHAPEFILE.write(folder, text).unwrap());
            }
        });
        assert_not_mixed(folder);
        assert_eq!((files(folder).len(), folders(folder)), (SHAPEFILE.new.len(), vec![]));
    }
}

#[test]
fn what_the_user_saves_after_a_kill_is_not_replaced() {
    for saved in ["a.qgs", "a.gpkg"] {
        let is_half_way = |folder: &TempDir| files(folder.path()) == all(&["a.gpkg"], "old");
        let killed = (0..STEPS).map(|kill| {
            let folder = GEOPACKAGE.prepare();
            killed_at(kill, || GEOPACKAGE.write(folder.path(), "new"));
            folder
        });
        let folder = killed.into_iter().find(is_half_way).unwrap();
        fs::write(folder.path().join(saved), "mine").unwrap();
        let file = File::options().write(true).open(folder.path().join(saved)).unwrap();
        file.set_modified(SystemTime::now() + Duration::from_secs(30)).unwrap();
        let before = files(folder.path());
        recover(folder.path());
        assert_eq!((files(folder.path()), folders(folder.path())), (before, vec!["a-new-1".to_owned()]));
        assert_eq!(files(&folder.path().join("a-new-1/new")), all(GEOPACKAGE.new, "new"));
        assert_eq!(files(&folder.path().join("a-new-1/old"))["a.gpkg-wal"], "old");
    }
}

#[test]
fn the_folders_of_earlier_releases_go_unless_their_run_lives() {
    let folder = tempfile::tempdir().unwrap();
    let left = |name: &str, file: &str| {
        let hidden = folder.path().join(format!("{PREFIX}{name}"));
        fs::create_dir(&hidden).unwrap();
        File::create(hidden.join(file)).unwrap()
    };
    for (name, file) in [("starting", ".locking"), ("writing", ".lock"), ("half-removed", "a.gpkg")] {
        left(name, file);
    }
    let held = left("alive", ".lock");
    held.lock().unwrap();
    write_atomically(&folder.path().join("a.toml"), b"text").unwrap();
    assert_eq!(folders(folder.path()), [format!("{PREFIX}alive")]);
}

#[test]
fn files_that_cannot_be_moved_into_place_are_all_kept() {
    let folder = SINGLE.prepare();
    // No system renames a file over a folder. The output itself has been moved by then.
    fs::create_dir(folder.path().join("a.qgs")).unwrap();
    let case = Case { new: &["a.kml", "a.qgs"], ..SINGLE };
    for name in ["a-new-1", "a-new-2"] {
        let (message, kept) = (case.write(folder.path(), "new").unwrap_err().to_string(), folder.path().join(name));
        assert!(message.contains(kept.to_str().unwrap()), "{message}");
        assert_eq!((files(&kept), files(folder.path())), (all(case.new, "new"), all(case.old, "old")));
    }
    assert_eq!(folders(folder.path()), ["a-new-1", "a-new-2", "a.qgs"]);
}
