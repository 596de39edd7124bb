//! The types of building that registers give as codes, in OpenStreetMap's words.

/// The Swiss register's classes. They are mere numbers, so they count only in its own columns.
const SWISS_COLUMNS: [&str; 3] = ["gklas", "buildingclass", "buildingcl"];

/// `word` is in lower case.
pub(super) fn in_osm(column: &str, word: &str) -> Option<&'static str> {
    let is_swiss = || SWISS_COLUMNS.iter().any(|name| name.eq_ignore_ascii_case(column));
    Some(match word {
        // Spain's cadastre.
        "2_agriculture" => "agricultural",
        "1_residential" => "residential",
        "1122" if is_swiss() => "apartments",
        "1130" if is_swiss() => "dormitory",
        "1242" if is_swiss() => "garage",
        "1252" if is_swiss() => "silo",
        "1271" | "1276" | "1277" | "1278" if is_swiss() => "agricultural",
        _ => return None,
    })
}
