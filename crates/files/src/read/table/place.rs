//! The geometry of each row.

use std::path::Path;

use geo::{Geometry, Point};

use super::angle;
use super::header::{Layout, Place};
use super::row::Row;
use super::wkt::{from_wkt, is_wkt};
use crate::number::{self, DecimalMark, NumberFault};
use crate::suggest::excerpt;
use crate::{Error, Feature, Result, Source, limits};

const LOST_MARK: &str = "has lost its decimal mark, which a spreadsheet took for one of thousands";

/// A feature for each row, with a fault where the row cannot be placed. Fails if none can.
pub(super) fn features(
    file: &Path,
    rows: &[Row],
    layout: &Layout,
    table_mark: Option<DecimalMark>,
    source: &Source,
) -> Result<Vec<Feature>> {
    let mark_of = |columns: &[usize]| {
        let own = number::mark_in(rows.iter().flat_map(|row| columns.iter().map(|&column| row.cell(column))));
        own.or(table_mark.filter(|_| rows.iter().any(|row| columns.iter().any(|&at| row.cell(at).contains(',')))))
    };
    let mark = if let Place::Columns { x, y } = layout.place { mark_of(&[x, y]) } else { None };
    let z_mark = layout.z.and_then(|z| mark_of(&[z]));
    let latitude_first = match layout.place {
        // `swap_xy` is applied later, to every format alike.
        Place::Pair { .. } if source.swap_xy.is_some() => false,
        Place::Pair { column, latitude_first } => latitude_first.map_or_else(|| order_of(file, rows, column), Ok)?,
        _ => false,
    };

    let locate = |row: &Row| {
        if row.len() > layout.width {
            return Err(format!("it has {} cells, but the table has {} columns", row.len(), layout.width));
        }
        let ((x, y), axes) = match layout.place {
            Place::Columns { x, y } => ((row.cell(x), row.cell(y)), mark),
            Place::Wkt(column) => return from_wkt(row.cell(column)),
            Place::Pair { column, .. } if is_wkt(row.cell(column)) => return from_wkt(row.cell(column)),
            Place::Pair { column, .. } => {
                let cell = row.cell(column);
                let (first, second) = halves(cell).ok_or(format!("\"{}\" is not two coordinates", excerpt(cell)))?;
                (if latitude_first { (second, first) } else { (first, second) }, None)
            }
        };
        let point = Point::new(coordinate(x, axes, layout.degrees, false)?, coordinate(y, axes, layout.degrees, true)?);
        let z = layout.z.map(|z| row.cell(z)).filter(|z| !z.is_empty());
        let z = z.map(|z| number::parse(z, z_mark).map_err(|fault| describe(z, fault))).transpose()?;
        Ok(Feature::located(Geometry::Point(point), z))
    };
    let mut vertices = 0;
    let mut features = Vec::with_capacity(rows.len());
    for row in rows {
        let feature = locate(row).unwrap_or_else(|fault| Feature::faulty(format!("line {}: {fault}", row.line)));
        vertices += feature.vertex_count();
        limits::VERTICES.check(file, vertices)?;
        features.push(feature);
    }
    match features.first().and_then(|first| first.fault.as_ref()) {
        Some(fault) if vertices == 0 && fault.ends_with(LOST_MARK) => {
            Err(Error::input(file, fault.clone(), "Export the table again, or import its coordinates as text"))
        }
        Some(fault) if vertices == 0 => {
            let remedy = "Mend the coordinates, or add the right columns to the path, as in \"|x=NAME|y=NAME\"";
            Err(Error::input(file, format!("no row has usable coordinates ({fault})"), remedy))
        }
        _ => Ok(features),
    }
}

fn coordinate(cell: &str, mark: Option<DecimalMark>, degrees: bool, is_y: bool) -> std::result::Result<f64, String> {
    let is_grouped =
        |mark: char| cell.matches(mark).count() > 1 && cell.split(mark).skip(1).all(|group| group.len() == 3);
    if degrees && ['.', ','].into_iter().any(is_grouped) {
        return Err(format!("\"{}\" {LOST_MARK}", excerpt(cell)));
    }
    // Degrees never run into thousands, so any mark in them is the decimal one.
    let mark =
        if degrees { Some(if cell.contains(',') { DecimalMark::Comma } else { DecimalMark::Point }) } else { mark };
    match (number::parse(cell, mark), cell.is_empty()) {
        (Ok(number), _) => Ok(number),
        (_, true) => Err("a coordinate is empty".to_owned()),
        (Err(fault), _) => match angle::parse(cell).filter(|_| fault == NumberFault::NotANumber) {
            Some(angle) if angle.is_latitude == Some(!is_y) => {
                Err(format!("\"{cell}\" stands in the column of the {}", if is_y { "latitude" } else { "longitude" }))
            }
            Some(angle) => Ok(angle.degrees),
            None => Err(describe(cell, fault)),
        },
    }
}

fn describe(cell: &str, fault: NumberFault) -> String {
    match fault {
        NumberFault::NotANumber => format!("\"{}\" is not a coordinate", excerpt(cell)),
        NumberFault::Ambiguous => format!("the comma in \"{cell}\" could mark thousands or decimals"),
    }
}

fn halves(cell: &str) -> Option<(&str, &str)> {
    let cell = cell.trim_matches(['(', ')', '[', ']', ' ']);
    let once = |delimiter: &&str| cell.matches(delimiter).count() == 1;
    let (first, second) = cell.split_once([";", ", ", ",", " "].into_iter().find(once)?)?;
    Some((first.trim(), second.trim()))
}

/// Whether the latitude comes first in a column of pairs. A hemisphere or a number above 90 shows it.
fn order_of(file: &Path, rows: &[Row], column: usize) -> Result<bool> {
    let pairs = || rows.iter().map(|row| row.cell(column)).filter(|cell| !is_wkt(cell)).filter_map(halves);
    let is_latitude =
        |text| angle::parse(text).and_then(|a| a.is_latitude.or((a.degrees.abs() > 90.0).then_some(false)));
    let proof = pairs().find_map(|(first, second)| is_latitude(first).or(is_latitude(second).map(|second| !second)));
    match (proof, pairs().find(|(first, _)| angle::parse(first).is_some())) {
        (None, Some((first, second))) => Err(Error::input(
            file,
            format!("in \"{first}, {second}\" the latitude could be either number"),
            "Add \"|swap_xy=true\" to the path if the latitude comes first, or \"|swap_xy=false\" if the longitude does",
        )),
        _ => Ok(proof.unwrap_or(false)),
    }
}
