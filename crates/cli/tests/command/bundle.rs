//! The command as an installer lays it out, on a computer where another program has set its own data.

use std::fs;
use std::os::unix::fs::symlink;
use std::process::Command;

use crate::support::{Run, fixture};

#[test]
fn a_bundle_uses_its_own_data_whatever_the_environment_says() {
    let layouts = [("Spanwright", "Spanwright"), ("S.app/Contents/MacOS", "S.app/Contents/Resources")];
    let [proj, gdal] = ["proj", "gdal"].map(|name| {
        let folder = Command::new("pkg-config").args(["--variable=prefix", name]).text();
        format!("{}/share/{name}", folder.trim())
    });
    for (programs, resources) in layouts {
        // On the build's own drive, since a link to the command, unlike a copy, is never busy.
        let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        let at = |name: &str| folder.path().join(name);
        let data = at(resources).join("spanwright-data");
        for made in [&at(programs), &data, &at("other")] {
            fs::create_dir_all(made).unwrap();
        }
        fs::hard_link(env!("CARGO_BIN_EXE_spanwright"), at(programs).join("spanwright")).unwrap();
        symlink(at(programs).join("spanwright"), at("on-path")).unwrap();
        fs::write(at("other/proj.db"), "of another version").unwrap();
        let design = || {
            let mut command = Command::new(at("on-path"));
            command.current_dir(&folder).envs(["PROJ_DATA", "PROJ_LIB", "GDAL_DATA"].map(|key| (key, at("other"))));
            command.args("ftth --crs EPSG:3857 --out-crs EPSG:32631 --method csph --hub 0,0".split(' '));
            for role in ["roads", "buildings"] {
                command.arg(format!("--{role}={}", fixture(&format!("format-1/{role}.csv"))));
            }
            command
        };

        let refused = design().output().unwrap();
        assert!(String::from_utf8_lossy(&refused.stderr).contains("proj.db"), "{refused:?}");
        symlink(&proj, data.join("proj")).unwrap();
        symlink(&gdal, data.join("gdal")).unwrap();
        assert!(design().json()["cost"]["total"].as_f64().unwrap() > 0.0);
    }
}
