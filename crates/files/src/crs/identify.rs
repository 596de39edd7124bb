//! Finding the code of a CRS that a file states without one. PROJ goes by names, and those change between its versions.
#![allow(unsafe_code)]

use std::ffi::CStr;
use std::ptr;

use gdal::spatial_ref::SpatialRef;

/// Datums on these lie within two metres of each other. On an older ellipsoid, equal parameters prove nothing.
const MODERN: [&str; 3] = ["+ellps=GRS80", "+ellps=WGS84", "+datum=WGS84"];

/// The same system with its EPSG code, if just one has its parameters and, but for the datum's part, its name.
pub(crate) fn identified(stated: SpatialRef) -> SpatialRef {
    let own = parameters(&stated).filter(|own| own.iter().any(|parameter| MODERN.contains(&parameter.as_str())));
    if stated.auth_code().is_ok() || !stated.is_projected() || own.is_none() {
        return stated;
    }
    let name = letters(&stated.name().unwrap_or_default());
    let alike = listed().into_iter().filter(|(_, listed)| {
        listed.split_once(" / ").is_some_and(|(_, projection)| name.ends_with(&letters(projection)))
    });
    let mut same =
        alike.filter_map(|(code, _)| SpatialRef::from_epsg(code).ok()).filter(|other| parameters(other) == own);
    match (same.next(), same.next()) {
        (Some(only), None) => only,
        _ => stated,
    }
}

fn letters(name: &str) -> String {
    name.to_lowercase().chars().filter(char::is_ascii_alphanumeric).collect()
}

/// A shift of nothing is written by some versions and not by others.
fn parameters(reference: &SpatialRef) -> Option<Vec<String>> {
    let is_idle = |word: &&str| {
        word.strip_prefix("+towgs84=").is_some_and(|shift| shift.split(',').all(|part| part.parse() == Ok(0.0)))
    };
    Some(reference.to_proj4().ok()?.split_whitespace().filter(|word| !is_idle(word)).map(String::from).collect())
}

/// The code and the name of each current system of the EPSG.
fn listed() -> Vec<(u32, String)> {
    let mut count = 0;
    // SAFETY: GDAL gives `count` entries whose texts are not null, or null. They are copied before the list is freed.
    unsafe {
        let list = gdal_sys::OSRGetCRSInfoListFromDatabase(c"EPSG".as_ptr(), ptr::null(), &raw mut count);
        if list.is_null() {
            return Vec::new();
        }
        let entries = (0..count as usize).map(|index| &**list.add(index)).filter(|entry| entry.bDeprecated == 0);
        let text = |text| CStr::from_ptr(text).to_string_lossy().into_owned();
        let listed =
            entries.filter_map(|entry| Some((text(entry.pszCode).parse().ok()?, text(entry.pszName)))).collect();
        gdal_sys::OSRDestroyCRSInfoList(list);
        listed
    }
}
