//! Tables of points: delimited text and spreadsheets.

mod angle;
mod cells;
mod extras;
pub(super) mod grid;
mod header;
mod names;
mod place;
pub(super) mod plain;
mod row;
mod split;
mod wkt;

use std::path::Path;

use gdal::GdalOpenFlags;
use gdal::vector::LayerAccess;

use super::georeference::CrsEvidence;
use super::open;
use crate::{Error, Layer, ReadOptions, Result, Shape, Source, limits, messages, ogr, text};
use header::Layout;
use row::Row;

pub(super) fn read_text(file: &Path, source: &Source) -> Result<(Layer, CrsEvidence)> {
    let decoded = text::decode(file, text::read_bytes(file, &limits::TEXT_MB)?, source.encoding.as_deref())?;
    let (delimiter, layout) = header::find(file, &split::starts(file, &decoded.text)?, source)?;
    let rows = split::all(file, &decoded.text, delimiter)?;
    drop(decoded.text);
    let (mut layer, evidence) = assemble(file, rows, layout, source)?;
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
    assemble(file, rows, layout, source)
}

pub(super) fn read_plain_sheet(file: &Path, sheet: usize, options: &ReadOptions) -> Result<Layer> {
    plain::assemble(file, rows_of_sheet(file, sheet, options)?)
}

fn rows_of_sheet(file: &Path, sheet: usize, options: &ReadOptions) -> Result<Vec<Row>> {
    // Cells come as text and the header as a row, so that a sheet is read by the same rules as a text file.
    for driver in ["XLSX", "XLS", "ODS"] {
        open::configure(&format!("OGR_{driver}_HEADERS"), Some("DISABLE"));
        open::configure(&format!("OGR_{driver}_FIELD_TYPES"), Some("STRING"));
    }
    let workbook = open::open_dataset(file, options, GdalOpenFlags::GDAL_OF_VECTOR)?;
    let mut grid = workbook.layer(sheet).map_err(|error| Error::damaged(file, error))?;
    let mut decode = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let columns = ogr::columns(grid.defn(), &mut decode);
    limits::check_table(file, grid.try_feature_count().unwrap_or(0) as usize, columns.len())?;
    messages::capture();
    let rows = grid.features().zip(1..).filter_map(|(feature, line)| {
        let cells: Vec<String> = ogr::values(&feature, &columns, &mut decode).iter().map(ToString::to_string).collect();
        Row::new(line, cells.iter().map(String::as_str))
    });
    let rows = rows.collect();
    messages::take_failure().map_or(Ok(rows), |failure| Err(Error::damaged(file, failure)))
}

fn assemble(file: &Path, mut rows: Vec<Row>, mut layout: Layout, source: &Source) -> Result<(Layer, CrsEvidence)> {
    let above: Vec<Row> = rows.drain(..layout.first_row.min(rows.len())).collect();
    let mut data = rows;
    // Tables that were joined end to end repeat their header.
    data.retain(|row| !row.cells().eq(&layout.names));
    let notes = extras::remove(&mut data, &layout);
    // A last column without a name counts if anything stands in it.
    let filled = data.iter().map(Row::len).filter(|&cells| cells <= layout.width);
    layout.width = filled.fold(layout.names.len(), usize::max);
    limits::check_table(file, data.len(), layout.width)?;
    let mut layer = Layer::new("", Shape::Point, None, &[]);
    layer.notes = notes;
    let mark = cells::decimal_mark(&data);
    layer.features = place::features(file, &data, &layout, mark, source)?;
    cells::fill(&mut layer, data, &layout, mark);
    let skipped = above.iter().take(layout.first_row.saturating_sub(usize::from(!layout.names.is_empty())));
    let titles = skipped.filter(|row| row.len() >= layout.width).count();
    layer.notes.extend((titles > 0).then(|| format!("{titles} full rows above the table were taken for its title.")));
    Ok((layer, if layout.degrees { CrsEvidence::DegreesByName } else { CrsEvidence::Stated }))
}
