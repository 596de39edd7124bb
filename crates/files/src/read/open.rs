//! The one door to GDAL's readers. Unless the user allows it, nothing behind it reaches the network or runs a program.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use gdal::config::{clear_thread_local_config_option, set_thread_local_config_option};
use gdal::{Dataset, DatasetOptions, DriverManager, GdalOpenFlags, Metadata};

use super::files::{extension, first_bytes};
use super::network;
use crate::error::ALLOW_REMOTE;
use crate::{Error, ReadOptions, Result, messages};

/// Drivers whose files name other data, a server or a program. Those with a connection prefix are left out as well.
const INDIRECT_DRIVERS: [&str; 24] = [
    "VRT",
    "OGR_VRT",
    "GTI",
    "GDALG",
    "DERIVED",
    "GPSBabel",
    "HTTP",
    "WFS",
    "WMS",
    "WMTS",
    "WCS",
    "OAPIF",
    "OGCAPI",
    "STACIT",
    "STACTA",
    "GMLAS",
    "MRF",
    "KMLSUPEROVERLAY",
    "MAP",
    "GeoJSON",
    "ODBC",
    "PGeo",
    "OGR_OGDI",
    "ADBC",
];
/// What stops a permitted driver from following a reference inside a file.
const OFFLINE: [(&str, &str); 5] = [
    ("CPL_VSIL_CURL_ALLOWED_FILENAME", "none"),
    ("GML_DOWNLOAD_WFS_SCHEMA", "NO"),
    ("GML_DOWNLOAD_SCHEMA", "NO"),
    ("GML_SKIP_RESOLVE_ELEMS", "ALL"),
    ("OGR_SQLITE_STATIC_VIRTUAL_OGR", "NO"),
];

static LOCAL_DRIVERS: LazyLock<Vec<String>> = LazyLock::new(|| {
    DriverManager::register_all();
    let direct = DriverManager::all().filter(|driver| driver.metadata_item("DMD_CONNECTION_PREFIX", "").is_none());
    direct.map(|driver| driver.short_name()).filter(|name| !INDIRECT_DRIVERS.contains(&name.as_str())).collect()
});

/// The path as GDAL may see it: absolute, so that no part of a name is taken for a connection string.
pub(crate) fn resolve(path: &Path, options: &ReadOptions) -> Result<PathBuf> {
    let text = path.to_string_lossy();
    let is_virtual = text.starts_with("/vsi") || text.contains("://");
    match std::fs::metadata(path) {
        Ok(_) if !is_virtual => std::path::absolute(path).map_err(|error| Error::unreadable(path, &error)),
        _ if options.allow_remote && (is_virtual || text.contains(':')) => Ok(path.to_owned()),
        Err(error) if !is_virtual => Err(Error::unreadable(path, &error)),
        _ => Err(Error::input(path, "it is a remote or virtual path, which is not opened by default", ALLOW_REMOTE)),
    }
}

pub fn open_dataset(path: &Path, options: &ReadOptions, flags: GdalOpenFlags) -> Result<Dataset> {
    open_with(path, options, flags, &[])
}

pub(super) fn open_with(path: &Path, options: &ReadOptions, flags: GdalOpenFlags, open: &[&str]) -> Result<Dataset> {
    let resolved = resolve(path, options)?;
    let drivers: Vec<&str> = LOCAL_DRIVERS.iter().map(String::as_str).collect();
    for (key, value) in OFFLINE {
        configure(key, (!options.allow_remote).then_some(value));
    }
    network::allow(options.allow_remote);
    messages::capture();
    let settings = DatasetOptions {
        open_flags: flags,
        allowed_drivers: (!options.allow_remote).then_some(&drivers),
        open_options: Some(open),
        sibling_files: None,
    };
    Dataset::open_ex(&resolved, settings).map_err(|_| refusal(path))
}

/// Sets or clears one of GDAL's options for this thread.
pub(super) fn configure(key: &str, value: Option<&str>) {
    // These fail only on a NUL character, which no key or path holds.
    let _ = match value {
        Some(value) => set_thread_local_config_option(key, value),
        None => clear_thread_local_config_option(key),
    };
}

fn refusal(path: &Path) -> Error {
    let start = first_bytes(path).unwrap_or_default();
    let indirect = ["VRTDataSource", "<VRTDataset", "<OGRWFSDataSource", "<GDAL_WM", "<WCS_GDAL"];
    if indirect.iter().any(|mark| String::from_utf8_lossy(&start).contains(mark)) {
        let cause =
            "it is a VRT or service file, which can point to other files and servers and is not opened by default";
        return Error::input(path, cause, ALLOW_REMOTE);
    }
    let lacks = |driver: &str| DriverManager::get_driver_by_name(driver).is_err();
    if start.starts_with(b"PAR1") && lacks("Parquet") {
        let cause = "it is GeoParquet, which the GDAL on this computer was built without";
        return Error::input(
            path,
            cause,
            "Save it as GeoPackage or GeoJSON, or install a GDAL with the Parquet driver",
        );
    }
    if start.starts_with(b"AC10") || extension(path) == "dwg" {
        let cause = "it is a DWG drawing of a kind that the GDAL on this computer cannot read";
        return Error::input(path, cause, "Save it as DXF from the CAD program");
    }
    if start.get(257..262) == Some(b"ustar") {
        return Error::input(path, "it is a tar archive, which is not read", "Unpack it, and give the folder");
    }
    match messages::take_failure() {
        Some(failure) => Error::damaged(path, failure),
        None => Error::input(
            path,
            "it is damaged, or not in a format that can be read for this input",
            "Save a layer as GeoPackage, GeoJSON or Shapefile, and terrain as GeoTIFF",
        ),
    }
}
