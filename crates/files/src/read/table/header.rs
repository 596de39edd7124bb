//! Finds a table's header and its coordinate columns, and with them its delimiter.

use std::path::Path;

use super::row::Row;
use super::wkt::is_wkt;
use super::{angle, names};
use crate::layer::comparable;
use crate::number::{self, DecimalMark};
use crate::{Error, Result, Source, suggest};

/// How far down a header is looked for, below titles and remarks.
pub(super) const SEARCHED_ROWS: usize = 60;

/// The columns that place a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Columns {
        x: usize,
        y: usize,
    },
    Wkt(usize),
    /// Both coordinates in one cell.
    Pair {
        column: usize,
        latitude_first: Option<bool>,
    },
}

pub(super) struct Layout {
    /// The header's cells; none if there is no header.
    pub(super) names: Vec<String>,
    pub(super) width: usize,
    /// The position of the first row of data.
    pub(super) first_row: usize,
    pub(super) place: Place,
    pub(super) z: Option<usize>,
    /// The columns are named for longitude and latitude.
    pub(super) degrees: bool,
}

/// Picks the way of splitting the first rows that shows coordinates.
pub(super) fn find<D: Copy>(file: &Path, splits: &[(D, Vec<Row>)], source: &Source) -> Result<(D, Layout)> {
    let named = splits.iter().filter_map(|(delimiter, rows)| {
        let layout = by_names(rows, source).or_else(|| by_numbers(rows, source))?;
        Some((*delimiter, rows, layout))
    });
    let found =
        named.chain(splits.iter().filter_map(|(delimiter, rows)| Some((*delimiter, rows, by_wkt(rows, source)?))));
    // A title can hold the word "latitude" too, and a wrong delimiter can leave a name whole, but not above coordinates.
    let best = found.min_by_key(|(_, rows, layout)| {
        let one_cell = !matches!(layout.place, Place::Columns { .. });
        (!has_coordinates(&rows[layout.first_row..], layout.place), one_cell, layout.names.is_empty())
    });
    let likeliest =
        || splits.iter().rev().map(|split| split.1.as_slice()).max_by_key(|rows| regular_rows(rows).count());
    let (delimiter, _, mut layout) = best.ok_or_else(|| not_found(file, likeliest().unwrap_or_default(), source))?;
    if let Some(z) = &source.z {
        let known: Vec<&str> = layout.names.iter().map(String::as_str).collect();
        let missing = || Error::input(file, format!("it has no column \"{z}\""), suggest::remedy(z, &known));
        layout.z = Some(column(&layout.names, z).or(position(z)).ok_or_else(missing)?);
    }
    Ok((delimiter, layout))
}

fn by_names(rows: &[Row], source: &Source) -> Option<Layout> {
    if source.header == Some(false) {
        return None;
    }
    let layouts = rows.iter().enumerate().filter_map(|(index, row)| {
        let names = row.to_vec();
        let (place, degrees) = named_place(&names, source)?;
        let z = names::find(&names, names::Z);
        Some(Layout { width: row.width, names, first_row: index + 1, place, z, degrees })
    });
    layouts.min_by_key(|layout| {
        let below = &rows[layout.first_row..];
        (!has_coordinates(&below[..below.len().min(1)], layout.place), !has_coordinates(below, layout.place))
    })
}

fn named_place(cells: &[String], source: &Source) -> Option<(Place, bool)> {
    let find = |known| names::find(cells, known);
    let columns = |x: Option<usize>, y: Option<usize>| Some(Place::Columns { x: x?, y: y.filter(|_| x != y)? });
    let (longitude, latitude) = (find(names::LONGITUDE), find(names::LATITUDE));
    if source.x.is_some() || source.y.is_some() {
        let x = source.x.as_ref().map_or(longitude.or(find(names::EASTING)), |name| column(cells, name));
        let y = source.y.as_ref().map_or(latitude.or(find(names::NORTHING)), |name| column(cells, name));
        return columns(x, y).map(|place| (place, x == longitude && y == latitude));
    }
    let pair = |known, latitude_first| find(known).map(|column| (Place::Pair { column, latitude_first }, true));
    let within = |known| names::find_within(cells, known);
    (columns(longitude, latitude).map(|place| (place, true)))
        .or_else(|| columns(find(names::EASTING), find(names::NORTHING)).map(|place| (place, false)))
        .or_else(|| columns(within(names::LONGITUDE), within(names::LATITUDE)).map(|place| (place, true)))
        .or_else(|| find(names::WKT).map(|column| (Place::Wkt(column), false)))
        .or_else(|| pair(names::LATITUDE_FIRST, Some(true)))
        .or_else(|| pair(names::LONGITUDE_FIRST, Some(false)))
        .or_else(|| pair(names::PAIR, None))
}

/// The first column that holds WKT, whatever it is called.
fn by_wkt(rows: &[Row], source: &Source) -> Option<Layout> {
    if source.x.is_some() || source.y.is_some() {
        return None;
    }
    let (located, column) =
        rows.iter().enumerate().find_map(|(index, row)| Some((index, row.cells().position(is_wkt)?)))?;
    let is_header = |row: &Row| !row.cell(column).is_empty() && row.width >= rows[located].len();
    let header = rows[..located].iter().position(is_header).filter(|_| source.header != Some(false));
    let names = header.map(|header| rows[header].to_vec()).unwrap_or_default();
    let (width, first_row) = (rows[header.unwrap_or(located)].width, header.map_or(0, |header| header + 1));
    Some(Layout { width, z: None, names, first_row, place: Place::Wkt(column), degrees: false })
}

/// With the columns given by number, the data starts where they hold numbers.
fn by_numbers(rows: &[Row], source: &Source) -> Option<Layout> {
    let place = Place::Columns { x: position(source.x.as_ref()?)?, y: position(source.y.as_ref()?)? };
    let located = rows.iter().position(|row| has_coordinates(std::slice::from_ref(row), place))?;
    let width = rows[located..].iter().map(|row| row.width).max()?;
    let header = match source.header {
        Some(false) => None,
        Some(true) if located == 0 => Some(0),
        _ => rows[..located].iter().position(|row| row.len() >= rows[located].len()),
    };
    let names = header.map(|header| rows[header].to_vec()).unwrap_or_default();
    let first_full = rows.iter().position(|row| row.len() >= rows[located].len())?;
    let first_row = header.map_or(first_full, |header| header + 1);
    Some(Layout { width: width.max(names.len()), names, first_row, place, z: None, degrees: false })
}

fn column(cells: &[String], name: &str) -> Option<usize> {
    // A number names a position, even where a row of data holds the same number.
    cells.iter().position(|cell| comparable(cell) == comparable(name)).filter(|_| position(name).is_none())
}

fn position(number: &str) -> Option<usize> {
    number.trim().parse::<usize>().ok()?.checked_sub(1)
}

fn is_coordinate(cell: &str) -> bool {
    number::parse(cell, Some(DecimalMark::Point)).is_ok() || angle::parse(cell).is_some()
}

fn has_coordinates(rows: &[Row], place: Place) -> bool {
    rows.iter().any(|row| match place {
        Place::Columns { x, y } => is_coordinate(row.cell(x)) && is_coordinate(row.cell(y)),
        Place::Wkt(column) => is_wkt(row.cell(column)),
        Place::Pair { column, .. } => row.cell(column).contains(|c: char| c.is_ascii_digit()),
    })
}

/// The rows that have the commonest number of cells, if that is more than one.
fn regular_rows(rows: &[Row]) -> impl Iterator<Item = &Row> {
    let frequency = |width: &usize| rows.iter().filter(|row| row.len() == *width).count();
    let usual = rows.iter().map(Row::len).filter(|&width| width > 1).max_by_key(frequency);
    rows.iter().filter(move |row| Some(row.len()) == usual)
}

fn not_found(file: &Path, rows: &[Row], source: &Source) -> Error {
    let Some(first) = regular_rows(rows).next() else {
        return Error::input(file, "it is not a table with two or more columns", "Give a table with x and y columns");
    };
    // The rows may end in empty cells, and so be shorter than their header.
    let start = rows.iter().position(|row| row.len() >= first.len()).unwrap_or(0);
    let (first, below) = (&rows[start], rows.get(start + 1));
    let cells: Vec<&str> = first.cells().collect();
    let mut given = source.x.iter().chain(&source.y);
    if let Some(name) = given.find(|name| position(name).is_none() && column(&first.to_vec(), name).is_none()) {
        return Error::input(file, format!("it has no column \"{name}\""), suggest::remedy(name, &cells));
    }
    let is_number = |cell: &str| {
        cell.starts_with(|letter: char| !letter.is_alphabetic() || cell.contains(['.', '°'])) && is_coordinate(cell)
    };
    let numeric: Vec<usize> = (1..=cells.len()).filter(|number| is_number(cells[number - 1])).collect();
    let shown = suggest::listing(&cells);
    if let [first, second, ..] = numeric[..] {
        let fractional: Vec<usize> =
            numeric.into_iter().filter(|number| cells[number - 1].contains(['.', ','])).collect();
        let (a, b) = if let [a, b, ..] = fractional[..] { (a, b) } else { (first, second) };
        let cause =
            format!("it has no header, so it is not clear which columns hold x and y (the first row is {shown})");
        let remedy = format!(
            "Add a header such as id,lat,lon, or add the columns' numbers and the CRS to the path: \
             \"|x={b}|y={a}|crs=EPSG:4326\" if the latitude comes first, \"|x={a}|y={b}|crs=EPSG:4326\" if the longitude does"
        );
        return Error::input(file, cause, remedy);
    }
    // A register has more columns than can be listed.
    let values = below.into_iter().flat_map(Row::cells);
    let is_long = |value: &str| value.len() > 5 && is_number(value);
    let likely: Vec<&str> =
        cells.iter().zip(values).filter(|(_, value)| is_long(value)).map(|(name, _)| *name).collect();
    let is_cut = shown.ends_with("...") && likely.len() > 1;
    let shown = if is_cut {
        format!("its {} columns, of which these hold numbers: {}", cells.len(), suggest::listing(&likely))
    } else {
        shown
    };
    let remedy = "Name them lon and lat, x and y, or wkt, or add their names to the path, as in \"|x=NAME|y=NAME\"";
    Error::input(file, format!("no coordinate columns were found among {shown}"), remedy)
}
