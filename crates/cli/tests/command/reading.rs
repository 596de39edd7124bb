//! Profiles and filters in a project, PROJ's network, and files of rules.

use std::fs;
use std::net::TcpListener;
use std::path::Path;
use std::process::{Command, Output};
use std::sync::mpsc;

fn spanwright(folder: &Path, words: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_spanwright"));
    command.current_dir(folder).args(words);
    command
}

fn village(folder: &Path) {
    fs::write(folder.join("roads.csv"), "wkt\n\"LINESTRING (400000 300000, 400300 300000)\"\n").unwrap();
    fs::write(folder.join("homes.csv"), "x,y,stan,lokale\n400100,300010,1,4\n400200,300010,2,8\n400300,300010,1,1\n")
        .unwrap();
}

fn homes(done: &Output) -> u64 {
    assert!(done.status.success(), "{}", String::from_utf8_lossy(&done.stderr));
    serde_json::from_slice::<serde_json::Value>(&done.stdout).unwrap()["homes"]["total"].as_u64().unwrap()
}

const JOB: [&str; 5] = ["ftth", "--roads=roads.csv", "--crs=EPSG:27700", "--json", "--overwrite"];

#[test]
fn a_project_keeps_its_filter_and_its_profile_when_it_is_moved() {
    let root = tempfile::tempdir().unwrap();
    let [here, there] = ["here", "there"].map(|name| root.path().join(name));
    fs::create_dir(&here).unwrap();
    village(&here);
    fs::write(
        here.join("own.toml"),
        "[columns]\nhomes = 'lokale'\nstatus = 'stan'\n[codes.status]\ndemolished = [2]\n",
    )
    .unwrap();
    let options = ["--buildings=homes.csv|profile=own.toml|where=x < 400250", "--save-project=job.toml"];
    assert_eq!(homes(&spanwright(&here, &JOB).args(options).output().unwrap()), 4);
    fs::rename(&here, &there).unwrap();
    assert_eq!(homes(&spanwright(root.path(), &["run", "there/job.toml", "--json"]).output().unwrap()), 4);
}

#[test]
fn proj_asks_for_grids_only_if_remote_data_is_allowed() {
    let (folder, server) = (tempfile::tempdir().unwrap(), TcpListener::bind("127.0.0.1:0").unwrap());
    village(folder.path());
    let (address, (sender, calls)) = (format!("http://{}", server.local_addr().unwrap()), mpsc::channel());
    std::thread::spawn(move || server.incoming().try_for_each(|_| sender.send(())));
    let run = |more: &[&str]| {
        let mut command = spanwright(folder.path(), &JOB);
        command.args(["--buildings=homes.csv", "--hub=-2.0014,52.5978"]).args(more).env("PROJ_NETWORK", "ON");
        command
            .env("PROJ_NETWORK_ENDPOINT", &address)
            .env("PROJ_USER_WRITABLE_DIRECTORY", folder.path())
            .env("no_proxy", "*");
        command.output().unwrap()
    };
    assert_eq!((homes(&run(&[])), calls.try_iter().count()), (3, 0));
    let refusal = String::from_utf8_lossy(&run(&["--allow-remote"]).stderr).into_owned();
    assert!(refusal.contains("could not fetch its grid") && calls.try_iter().count() > 0, "{refusal}");
}

#[test]
fn an_empty_file_of_rules_gets_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    village(folder.path());
    fs::write(folder.path().join("rules.toml"), "# architecture = 'pon'\n").unwrap();
    let done = spanwright(folder.path(), &JOB).args(["--buildings=homes.csv", "--rules=rules.toml"]).output().unwrap();
    assert!(String::from_utf8_lossy(&done.stderr).contains("rules.toml is empty"));
}
