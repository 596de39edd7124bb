//! Tables of points: delimited text and spreadsheets.

mod angle;
mod cells;
mod extras;
mod header;
mod names;
mod place;
pub(super) mod plain;
mod split;

use std::path::Path;

use gdal::GdalOpenFlags;

use super::georeference::CrsEvidence;
use super::{dataset, open};
use crate::{Error, Layer, ReadOptions, Result, Shape, Source, limits, text};
use header::Layout;

/// A row that is not blank, with its cells trimmed and without empty ones at its end.
#[derive(Clone, Debug)]
struct Row {
    /// Its line in the file, from 1.
    line: usize,
    cells: Vec<String>,
    /// How many cells it has with the empty ones.
    width: usize,
}

impl Row {
    fn new<'a>(line: usize, cells: impl Iterator<Item = &'a str>) -> Option<Self> {
        let mut cells: Vec<String> = cells.map(|cell| cell.trim().to_owned()).collect();
        let width = cells.len();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        Some(Self { line, cells, width })
    }

    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

pub(super) fn read_text(file: &Path, source: &Source) -> Result<(Layer, CrsEvidence)> {
    let decoded = text::decode(file, text::read_bytes(file, &limits::TEXT_MB)?, source.encoding.as_deref())?;
    let starts = split::starts(file, &decoded.text)?;
    let (delimiter, layout) = header::find(file, &starts, source)?;
    let (mut layer, evidence) = assemble(file, &split::all(file, &decoded.text, delimiter)?, layout, source)?;
    layer.notes.extend(decoded.assumed.then(|| text::ASSUMED_ENCODING.to_owned()));
    Ok((layer, evidence))
}

pub(super) fn read_sheet(
    file: &Path,
    sheet: usize,
    source: &Source,
    options: &ReadOptions,
) -> Result<(Layer, CrsEvidence)> {
    let rows = rows_of_sheet(file, sheet, options)?;
    let start = rows.iter().take(header::SEARCHED_ROWS).cloned().collect();
    let ((), layout) = header::find(file, &[((), start)], source)?;
    assemble(file, &rows, layout, source)
}

pub(super) fn read_plain_sheet(file: &Path, sheet: usize, options: &ReadOptions) -> Result<Layer> {
    plain::assemble(file, &rows_of_sheet(file, sheet, options)?)
}

fn rows_of_sheet(file: &Path, sheet: usize, options: &ReadOptions) -> Result<Vec<Row>> {
    // Cells come as text and the header as a row, so that a sheet is read by the same rules as a text file.
    for driver in ["XLSX", "XLS", "ODS"] {
        open::configure(&format!("OGR_{driver}_HEADERS"), Some("DISABLE"));
        open::configure(&format!("OGR_{driver}_FIELD_TYPES"), Some("STRING"));
    }
    let workbook = open::open_dataset(file, options, GdalOpenFlags::GDAL_OF_VECTOR)?;
    let grid = dataset::load(file, &mut workbook.layer(sheet).map_err(|error| Error::damaged(file, error))?, None)?;
    let rows = grid.features.into_iter().zip(1..).filter_map(|(feature, line)| {
        let cells: Vec<String> = feature.values.iter().map(ToString::to_string).collect();
        Row::new(line, cells.iter().map(String::as_str))
    });
    Ok(rows.collect())
}

fn assemble(file: &Path, rows: &[Row], mut layout: Layout, source: &Source) -> Result<(Layer, CrsEvidence)> {
    // Tables that were joined end to end repeat their header.
    let mut data: Vec<&Row> = rows.iter().skip(layout.first_row).filter(|row| row.cells != layout.names).collect();
    let notes = extras::remove(&mut data, &layout);
    // A last column without a name counts if anything stands in it.
    let filled = data.iter().map(|row| row.cells.len()).filter(|&cells| cells <= layout.width);
    layout.width = filled.fold(layout.names.len(), usize::max);
    limits::check_table(file, data.len(), layout.width)?;
    let mut layer = Layer::new("", Shape::Point, None, &[]);
    layer.notes = notes;
    let mark = cells::decimal_mark(&data);
    layer.features = place::features(file, &data, &layout, mark, source)?;
    cells::fill(&mut layer, &data, &layout, mark);
    let skipped = rows.iter().take(layout.first_row.saturating_sub(usize::from(!layout.names.is_empty())));
    let titles = skipped.filter(|row| row.cells.len() >= layout.width).count();
    layer.notes.extend((titles > 0).then(|| format!("{titles} full rows above the table were taken for its title.")));
    Ok((layer, if layout.degrees { CrsEvidence::DegreesByName } else { CrsEvidence::Stated }))
}
