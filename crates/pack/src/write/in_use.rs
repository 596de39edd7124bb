//! Windows does not replace a file that is read-only, or that a program such as QGIS has open.

use std::path::Path;

use spanwright_files::{Error, Result};

pub(super) fn check(file: &Path) -> Result<()> {
    match obstacle(file) {
        Some((cause, remedy)) => Err(Error::input(file, cause, remedy)),
        None => Ok(()),
    }
}

/// Asks for the right that replacing takes, and does not use it.
#[cfg(windows)]
fn obstacle(file: &Path) -> Option<(&'static str, &'static str)> {
    use std::io::ErrorKind;
    use std::os::windows::fs::OpenOptionsExt;

    const DELETE: u32 = 0x0001_0000;
    const ERROR_SHARING_VIOLATION: i32 = 32;
    let read_only = ("it is read-only, so it cannot be replaced", "Change its permissions, or choose another name");
    match std::fs::File::options().access_mode(DELETE).open(file) {
        Err(error) if error.raw_os_error() == Some(ERROR_SHARING_VIOLATION) => Some((
            "another program, such as QGIS, has it open, so it cannot be replaced",
            "Close it there, or choose another name",
        )),
        Err(error) => (error.kind() == ErrorKind::PermissionDenied).then_some(read_only),
        Ok(_) => file.metadata().ok()?.permissions().readonly().then_some(read_only),
    }
}

#[cfg(not(windows))]
fn obstacle(_: &Path) -> Option<(&'static str, &'static str)> {
    None
}
