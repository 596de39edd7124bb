//! A grid of numbers on the map.

use std::path::Path;

use gdal::GdalOpenFlags;
use geo::{Coord, Rect, coord};

use crate::read::open::open_dataset;
use crate::{Crs, Error, ReadOptions, Result};

/// A grid of numbers, north up.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Raster {
    pub crs: Crs,
    pub bounds: Rect,
    pub columns: usize,
    /// Row by row, from the north-west.
    pub cells: Vec<Option<f32>>,
}

impl Raster {
    /// A raster with no data yet.
    pub fn new(crs: Crs, bounds: Rect, columns: usize, rows: usize) -> Self {
        Self { crs, bounds, columns: columns.max(1), cells: vec![None; columns.max(1) * rows.max(1)] }
    }

    /// Reads one that was saved with a design.
    pub fn read(path: &Path) -> Result<Self> {
        let dataset = open_dataset(path, &ReadOptions::default(), GdalOpenFlags::GDAL_OF_RASTER)?;
        let damaged = |error| Error::damaged(path, error);
        let ([west, width, _, north, _, height], (columns, rows)) =
            (dataset.geo_transform().map_err(damaged)?, dataset.raster_size());
        let band = dataset.rasterband(1).map_err(damaged)?;
        let (_, cells) = band.read_band_as::<f32>().map_err(damaged)?.into_shape_and_vec();
        let is_known = |cell: &f32| Some(f64::from(*cell)) != band.no_data_value();
        Ok(Self {
            crs: dataset.spatial_ref().ok().and_then(Crs::from_reference).unwrap_or_else(Crs::local),
            bounds: Rect::new((west, north), (west + width * columns as f64, north + height * rows as f64)),
            columns,
            cells: cells.into_iter().map(|cell| Some(cell).filter(is_known)).collect(),
        })
    }

    /// The middle of each cell.
    pub fn centres(&self) -> Vec<Coord> {
        let (size, west, north) = (self.cell_size(), self.bounds.min().x, self.bounds.max().y);
        let centre = |cell: usize| {
            let (column, row) = ((cell % self.columns) as f64 + 0.5, (cell / self.columns) as f64 + 0.5);
            coord! { x: west + column * size.x, y: north - row * size.y }
        };
        (0..self.cells.len()).map(centre).collect()
    }

    #[doc(hidden)]
    pub fn rows(&self) -> usize {
        self.cells.len() / self.columns
    }

    #[doc(hidden)]
    pub fn cell_size(&self) -> Coord {
        coord! { x: self.bounds.width() / self.columns as f64, y: self.bounds.height() / self.rows() as f64 }
    }
}
