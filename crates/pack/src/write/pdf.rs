//! The plan sheets as a PDF, printed by QGIS if that is installed.

use std::env;
use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use super::Written;

/// Names QGIS's `qgis_process`, in place of looking for it. If it is empty, nothing is printed.
const PROGRAM_VARIABLE: &str = "SPANWRIGHT_QGIS_PROCESS";
/// Debian 12 wraps the first in the second, a script that passes an option which it refuses.
const NAMES: [&str; 5] =
    ["qgis_process.bin", "qgis_process", "qgis_process.exe", "qgis_process-qgis.bat", "qgis_process-qgis-ltr.bat"];
/// After this long, and as much more for each sheet, QGIS is taken to hang.
const PATIENCE: Duration = Duration::from_mins(1);
const PATIENCE_A_SHEET: Duration = Duration::from_secs(20);
const BY_HAND: &str =
    "To print them, open the .qgs file in QGIS, then the layout \"Plan sheets\", and export its atlas.";

/// Prints the atlas of a project to `pdf`. If it cannot, a text file of that name says why, so the rest of a pack is kept.
pub(super) fn write(project: &Path, pdf: &Path, most_sheets: u32, sheets: usize) -> Written {
    let Some(program) = program().filter(|_| most_sheets > 0 && sheets > 0) else { return Ok(()) };
    let printed = if sheets > most_sheets as usize {
        Err(format!("There are {sheets}, and pack.pdf_sheets is {most_sheets}").into())
    } else {
        print(&program, project, pdf, PATIENCE + PATIENCE_A_SHEET * sheets as u32)
    };
    if let Err(cause) = printed {
        // It may not have been begun.
        let _ = fs::remove_file(pdf);
        fs::write(pdf.with_extension("txt"), format!("The plan sheets were not printed. {cause}.\n{BY_HAND}\n"))?;
    }
    Ok(())
}

fn program() -> Option<PathBuf> {
    if let Some(named) = env::var_os(PROGRAM_VARIABLE) {
        return Some(PathBuf::from(named)).filter(|named| !named.as_os_str().is_empty());
    }
    let installed = |folder: &str, inside: &'static str| {
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        entries
            .filter(|entry| entry.file_name().to_string_lossy().starts_with("QGIS"))
            .map(move |entry| entry.path().join(inside))
    };
    let folders = env::split_paths(&env::var_os("PATH").unwrap_or_default())
        .filter(|folder| folder.is_absolute())
        .collect::<Vec<_>>();
    let folders = folders
        .into_iter()
        .chain(installed("C:\\Program Files", "bin"))
        .chain(installed("/Applications", "Contents/MacOS/bin"));
    folders.flat_map(|folder| NAMES.map(|name| folder.join(name))).find(|program| program.is_file())
}

fn print(program: &Path, project: &Path, pdf: &Path, patience: Duration) -> Written {
    let option = |name: &str, path: &Path| -> Written<OsString> {
        let mut option = OsString::from(format!("--{name}="));
        option.push(std::path::absolute(path)?);
        Ok(option)
    };
    // A profile of its own keeps the user's plugins and settings out of it.
    let scratch = tempfile::tempdir()?;
    let log = scratch.path().join("log");
    let mut command = Command::new(program);
    command.args(["run", "native:atlaslayouttopdf", "--LAYOUT=Plan sheets", "--TEXT_FORMAT=1", "--FORCE_VECTOR=true"]);
    command.args([option("PROJECT_PATH", project)?, option("OUTPUT", pdf)?]);
    command
        .env("QGIS_CUSTOM_CONFIG_PATH", scratch.path())
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(File::create(&log)?);
    if cfg!(target_os = "linux") {
        command.env("QT_QPA_PLATFORM", "offscreen");
    }
    let mut child = command.spawn().map_err(|error| format!("{} could not be started: {error}", program.display()))?;
    let started = Instant::now();
    let status = loop {
        match child.try_wait()? {
            Some(status) => break status,
            None if started.elapsed() > patience => child.kill()?,
            None => {}
        }
        std::thread::sleep(Duration::from_millis(50));
    };
    if status.success() && pdf.metadata().is_ok_and(|file| file.len() > 0) {
        return Ok(());
    }
    let said = String::from_utf8_lossy(&fs::read(log)?).lines().rfind(|line| !line.trim().is_empty()).map(String::from);
    Err(format!("QGIS ended with {status}: {}", said.unwrap_or_default().trim_end_matches('.')).into())
}
