//! Cells of well-known text.

use crate::suggest::excerpt;
use crate::{Feature, messages, ogr};

pub(super) fn is_wkt(cell: &str) -> bool {
    let Some((kind, numbers)) = cell.split_once('(') else { return false };
    let kind = kind.to_uppercase();
    let kind = kind.strip_prefix("SRID=").and_then(|rest| rest.split_once(';')).map_or(&*kind, |(_, kind)| kind.trim());
    let kinds =
        ["POINT", "LINESTRING", "POLYGON", "GEOMETRYCOLLECTION", "CIRCULARSTRING", "COMPOUNDCURVE", "CURVE", "SURFACE"];
    let rest = kinds.iter().find_map(|known| kind.trim_start_matches("MULTI").strip_prefix(known));
    rest.is_some_and(|rest| ["", "Z", "M", "ZM", "POLYGON"].contains(&rest.trim())) && numbers.ends_with(')')
}

pub(super) fn from_wkt(cell: &str) -> Result<Feature, String> {
    if cell.is_empty() {
        return Ok(Feature::without_geometry());
    }
    messages::capture();
    // PostGIS puts "SRID=4326;" first.
    let geometry =
        gdal::vector::Geometry::from_wkt(&cell.split_once(';').map_or(cell, |(_, wkt)| wkt).replace('\u{a0}', " "));
    geometry.map(|geometry| ogr::locate_geometry(&geometry)).map_err(|_| format!("\"{}\" is not WKT", excerpt(cell)))
}
