//! Whether a terrain's elevations are metres or feet.

use std::ops::RangeInclusive;
use std::path::Path;

use gdal::raster::RasterBand;

use crate::units::FOOT_M;
use crate::{Crs, Error, Result};

/// Values beyond the Earth's own stand for "no data" in files that do not say so.
const PLAUSIBLE_M: RangeInclusive<f64> = -500.0..=9000.0;
/// A usual mark for "no data" that could also be an elevation in feet.
const DOUBTFUL_NO_DATA: f32 = 9999.0;

/// From what the user has `declared`, or else the file has `stated`. None if neither says, and metres are likely.
pub(super) fn metres_per_unit(path: &Path, declared: Option<&str>, stated: &str, crs: &Crs) -> Result<Option<f64>> {
    let is_in_feet = |reference: gdal::spatial_ref::SpatialRef| {
        !crs.is_geographic() && (reference.linear_units() - FOOT_M).abs() < 1e-3
    };
    match (declared, length_of(declared.unwrap_or(stated))) {
        (Some(word), None) => {
            Err(Error::input(path, format!("\"{word}\" is no unit of elevation"), "Use m for metres or ft for feet"))
        }
        (None, None) if crs.to_reference().is_ok_and(is_in_feet) => Err(Error::input(
            path,
            format!("its CRS, {crs}, is in feet, but it does not say whether its elevations are too"),
            "Add \"|units=ft\" to the path if they are feet, or \"|units=m\" if they are metres",
        )),
        (_, length) => Ok(length),
    }
}

fn length_of(unit: &str) -> Option<f64> {
    let unit = unit.trim().to_lowercase();
    if ["ft", "foot", "feet"].iter().any(|word| unit.contains(word)) {
        return Some(FOOT_M);
    }
    (unit == "m" || unit.starts_with("met")).then_some(1.0)
}

/// Cells with no data become NaN.
pub(super) fn to_metres(path: &Path, band: &RasterBand, metres_per_unit: Option<f64>, cells: &mut [f32]) -> Result<()> {
    let (scale, offset) = (band.scale().unwrap_or(1.0), band.offset().unwrap_or(0.0));
    let no_data = band.no_data_value().map(|value| value as f32);
    for cell in cells {
        let value = if Some(*cell) == no_data { f64::NAN } else { f64::from(*cell) * scale + offset };
        let is_high = value > *PLAUSIBLE_M.end() && PLAUSIBLE_M.contains(&(value * FOOT_M));
        if is_high && metres_per_unit.is_none() && *cell != DOUBTFUL_NO_DATA {
            let cause = format!("it has an elevation of {value:.0}, which is too high for metres");
            return Err(Error::input(path, cause, "Add \"|units=ft\" to the path if its elevations are feet"));
        }
        let metres = value * metres_per_unit.unwrap_or(1.0);
        *cell = if PLAUSIBLE_M.contains(&metres) { metres as f32 } else { f32::NAN };
    }
    Ok(())
}
