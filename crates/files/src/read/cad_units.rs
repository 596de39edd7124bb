//! The unit that a DXF drawing states in its header.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use geo::{Coord, MapCoordsInPlace};

use crate::units::FOOT_M;
use crate::{Crs, Error, Feature, Layer, ReadOptions, Result, Source, suggest};

/// The code in `$INSUNITS`, the option's word, the name, and the length in metres.
const UNITS: [(u8, &str, &str, f64); 10] = [
    (1, "in", "inches", 0.0254),
    (2, "ft", "feet", FOOT_M),
    (3, "mi", "miles", 1609.344),
    (4, "mm", "millimetres", 0.001),
    (5, "cm", "centimetres", 0.01),
    (6, "m", "metres", 1.0),
    (7, "km", "kilometres", 1000.0),
    (10, "yd", "yards", 0.9144),
    (14, "dm", "decimetres", 0.1),
    (21, "us-ft", "US survey feet", 1200.0 / 3937.0),
];
/// The two kinds of foot differ by less than this, and drawings do not tell them apart.
const SAME_UNIT: f64 = 1e-5;
const LARGEST_HEADER_BYTES: u64 = 200_000;

/// Brings the drawing into the unit of its CRS.
pub(super) fn apply(file: &Path, drawing: &mut Layer, source: &Source, options: &ReadOptions) -> Result<()> {
    let crs = source.crs.as_ref().or(options.default_crs.as_ref()).map(|code| Crs::parse(code)).transpose()?;
    let Some(crs) = crs.filter(|crs| !crs.is_geographic()) else { return Ok(()) };
    let unit = match &source.units {
        Some(word) => Some(UNITS.iter().find(|unit| unit.1.eq_ignore_ascii_case(word)).ok_or_else(|| {
            let remedy = suggest::remedy(word, &UNITS.map(|unit| unit.1));
            Error::input(file, format!("\"{word}\" is not a unit of length"), remedy)
        })?),
        None => stated(file).and_then(|code| UNITS.iter().find(|unit| unit.0 == code)),
    };
    let Some(&(_, word, name, metres)) = unit else { return Ok(()) };
    let scale = metres / crs.unit_m();
    if (scale - 1.0).abs() < SAME_UNIT {
        return Ok(());
    }
    if source.units.is_none() {
        // Drawings on a national grid often keep the unit of their template. Where they land shows which is true.
        let place = drawing.features.iter().find_map(Feature::first_vertex);
        if !crs.is_local() && !place.is_some_and(|place| crs.covers(place * scale) && !crs.covers(place)) {
            drawing.notes.push(format!(
                "The drawing states {name}, but was read in the unit of {crs}. If it is in {name}, add \"|units={word}\"."
            ));
            return Ok(());
        }
        drawing.notes.push(format!(
            "The drawing states {name}, and was scaled. If that is wrong, add its unit, as in \"|units=m\"."
        ));
    }
    for entity in &mut drawing.features {
        entity.geometry.iter_mut().for_each(|geometry| geometry.map_coords_in_place(|point: Coord| point * scale));
        entity.z = entity.z.map(|z| z * metres);
        entity.heights.iter_mut().for_each(|height| *height *= metres as f32);
    }
    Ok(())
}

fn stated(file: &Path) -> Option<u8> {
    let mut start = Vec::new();
    File::open(file).ok()?.take(LARGEST_HEADER_BYTES).read_to_end(&mut start).ok()?;
    let start = String::from_utf8_lossy(&start);
    let header: Vec<&str> = start.split_whitespace().take_while(|&word| word != "ENDSEC").collect();
    let find = |variable: &str| header.iter().position(|&word| word == variable);
    let code = header.get(find("$INSUNITS")? + 2)?.parse().ok()?;
    // GDAL writes inches whatever it is given, from a template that has a CAD program's variables but no date.
    let is_gdals = code == 1 && find("$SKETCHINC").is_some() && find("$TDCREATE").is_none();
    (!is_gdals).then_some(code)
}
