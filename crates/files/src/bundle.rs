//! The data of GDAL and PROJ that an installer lays beside the program.
#![allow(unsafe_code)]

use std::ffi::CString;
use std::path::{Path, PathBuf};
use std::ptr;

/// From the program's folder: on Windows, and in a macOS bundle.
const PLACES: [&str; 2] = ["spanwright-data", "../Resources/spanwright-data"];

/// Makes GDAL and PROJ use the data that was installed with this program, if there is any, whatever `PROJ_DATA`,
/// `PROJ_LIB` and `GDAL_DATA` say. QGIS and PostGIS set those to data of other versions.
///
/// Call it before anything else in this crate, and before other threads start.
pub fn use_bundled_data() {
    let Some(folder) = find() else { return };
    // The setters fail only on a NUL character, which no path holds.
    let _ = gdal::config::set_config_option("GDAL_DATA", &folder.join("gdal").to_string_lossy());
    // Another installation's plugins were built for another GDAL.
    let _ = gdal::config::set_config_option("GDAL_DRIVER_PATH", "disable");
    let Ok(proj) = CString::new(folder.join("proj").to_string_lossy().as_bytes()) else { return };
    let list = [proj.as_ptr(), ptr::null()];
    // SAFETY: both copy the list. Null is PROJ's default context, from which every later one takes its paths.
    unsafe {
        proj_sys::proj_context_set_search_paths(ptr::null_mut(), 1, list.as_ptr());
        gdal_sys::OSRSetPROJSearchPaths(list.as_ptr());
    }
}

fn find() -> Option<PathBuf> {
    // The command may be run through a link on the PATH.
    let program = dunce::canonicalize(std::env::current_exe().ok()?).ok()?;
    let folder = program.parent().map(Path::to_owned)?;
    PLACES.iter().map(|place| folder.join(place)).find(|data| data.join("proj").join("proj.db").is_file())
}
