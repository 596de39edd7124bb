//! The files of a terrain, laid on one grid: that of the finest.

use std::path::{Path, PathBuf};

use gdal::{Dataset, GdalOpenFlags, GeoTransform, GeoTransformEx};
use geo::{Coord, Rect, coord};

use super::unit;
use crate::read::extension;
use crate::read::open::open_dataset;
use crate::{Crs, Error, ReadOptions, Result, Source, transform};

const EXTENSIONS: [&str; 11] = ["tif", "tiff", "asc", "hgt", "img", "dem", "bil", "flt", "dt0", "dt1", "dt2"];

struct Tile {
    path: PathBuf,
    crs: Crs,
    to_map: GeoTransform,
    size: (usize, usize),
    /// None where neither the file nor the user says.
    metres_per_unit: Option<f64>,
}

pub(super) struct Tiles {
    /// Coarse before fine, each with its place on the grid.
    placed: Vec<(Tile, Rect)>,
    crs: Crs,
    to_grid: GeoTransform,
    pub(super) extent: Rect,
}

impl Tile {
    fn open(path: PathBuf, source: &Source, options: &ReadOptions) -> Result<Self> {
        let dataset = open(&path, options).map_err(|error| if path.is_dir() { no_tiles(&path) } else { error })?;
        if dataset.raster_count() == 0 || dataset.raster_count() >= 3 {
            let cause = format!("it has {} bands, so it is not an elevation raster", dataset.raster_count());
            return Err(Error::input(path, cause, "Give a raster with one band of heights, not a picture"));
        }
        let to_map = dataset.geo_transform().map_err(|_| unplaced(&path))?;
        let stated = dataset.spatial_ref().ok().and_then(Crs::from_reference);
        let parse = |text: &Option<String>| text.as_deref().map(Crs::parse).transpose();
        let missing = || Error::MissingCrs { path: path.clone(), cause: "it states no CRS".to_owned() };
        let crs = parse(&source.crs)?.or(stated).or(parse(&options.default_crs)?).ok_or_else(missing)?;
        let band = dataset.rasterband(1).map_err(|error| Error::damaged(&path, error))?;
        let metres_per_unit = unit::metres_per_unit(&path, source.units.as_deref(), &band.unit(), &crs)?;
        Ok(Self { path, crs, to_map, size: dataset.raster_size(), metres_per_unit })
    }

    fn cell_area(&self) -> f64 {
        (self.to_map[1] * self.to_map[5] - self.to_map[2] * self.to_map[4]).abs()
    }
}

impl Tiles {
    pub(super) fn open(source: &Source, options: &ReadOptions) -> Result<Self> {
        let tiles = files(&source.path).into_iter().map(|path| Tile::open(path, source, options));
        let mut tiles = tiles.collect::<Result<Vec<_>>>()?;
        tiles.sort_by(|a, b| b.cell_area().total_cmp(&a.cell_area()));
        let finest = &tiles[tiles.len() - 1];
        let (crs, to_grid) = (finest.crs.clone(), finest.to_map.invert().map_err(|_| unplaced(&finest.path))?);
        let runs_alike = |tile: &Tile| {
            let ([_, east, a, _, b, south], own) = (tile.to_map, finest.to_map);
            tiles.len() == 1 || (a == 0.0 && b == 0.0 && east * own[1] > 0.0 && south * own[5] > 0.0)
        };
        if let Some(odd) = tiles.iter().find(|tile| tile.crs.to_string() != crs.to_string() || !runs_alike(tile)) {
            let cause = format!("its grid, in {}, does not fit that of {}, in {crs}", odd.crs, finest.path.display());
            return Err(Error::input(
                &odd.path,
                cause,
                "Warp the tiles to one CRS, or take this one out of the folder",
            ));
        }
        let place = |tile: Tile| {
            let corner = |column: usize, row: usize| {
                let (x, y) = tile.to_map.apply(column as f64, row as f64);
                let (column, row) = to_grid.apply(x, y);
                coord! { x: (column * 1e3).round() / 1e3, y: (row * 1e3).round() / 1e3 }
            };
            let place = Rect::new(corner(0, 0), corner(tile.size.0, tile.size.1));
            (tile, place)
        };
        let tiles: Vec<_> = tiles.into_iter().map(place).collect();
        let extent = tiles.iter().fold(tiles[0].1, |all, (_, one)| {
            let low = (all.min().x.min(one.min().x), all.min().y.min(one.min().y));
            Rect::new(low, (all.max().x.max(one.max().x), all.max().y.max(one.max().y)))
        });
        Ok(Self { placed: tiles, crs, to_grid, extent })
    }

    /// The column and row of each place on the grid; none outside the tiles' extent.
    pub(super) fn locate(&self, places: &[Coord], crs: &Crs) -> Result<Vec<Option<Coord>>> {
        let mut places = places.to_vec();
        transform(&mut places, crs, &self.crs)?;
        // A raster may count longitudes on past 180.
        let turns: &[f64] = if self.crs.is_geographic() { &[0.0, 360.0, -360.0] } else { &[0.0] };
        let (low, high) = (self.extent.min(), self.extent.max());
        let locate = |place: &Coord| {
            let mut tries = turns.iter().map(|turn| self.to_grid.apply(place.x + turn, place.y));
            tries.find(|(x, y)| (low.x..=high.x).contains(x) && (low.y..=high.y).contains(y)).map(Coord::from)
        };
        Ok(places.iter().map(locate).collect())
    }

    /// The metres of a window of the grid, row by row in `size` cells; NaN where no tile has data.
    pub(super) fn read(&self, window: Rect, size: [usize; 2], options: &ReadOptions) -> Result<Vec<f32>> {
        let mut cells = vec![f32::NAN; size[0] * size[1]];
        for (tile, place) in &self.placed {
            let spans = |rect: Rect| [[rect.min().x, rect.max().x], [rect.min().y, rect.max().y]];
            let ([across, down], [wide, high]) = (spans(*place), spans(window));
            let (Some(x), Some(y)) =
                (Overlap::of(across, tile.size.0, wide, size[0]), Overlap::of(down, tile.size.1, high, size[1]))
            else {
                continue;
            };
            let dataset = open(&tile.path, options)?;
            let damaged = |error| Error::damaged(&tile.path, error);
            let band = dataset.rasterband(1).map_err(damaged)?;
            let part = band.read_as::<f32>((x.first, y.first), (x.count, y.count), (x.cells, y.cells), None);
            let (_, mut part) = part.map_err(damaged)?.into_shape_and_vec();
            unit::to_metres(&tile.path, &band, tile.metres_per_unit, &mut part)?;
            for (row, values) in (y.first_cell..).zip(part.chunks(x.cells)) {
                let known = cells[row * size[0] + x.first_cell..].iter_mut().zip(values);
                known.filter(|(_, value)| !value.is_nan()).for_each(|(cell, value)| *cell = *value);
            }
        }
        Ok(cells)
    }
}

/// Along one axis, the pixels of a tile that fall in a window, and the window's cells that they fill.
struct Overlap {
    first: isize,
    count: usize,
    first_cell: usize,
    cells: usize,
}

impl Overlap {
    fn of(tile: [f64; 2], pixels: usize, window: [f64; 2], cells: usize) -> Option<Self> {
        let shared = [tile[0].max(window[0]), tile[1].min(window[1])];
        let within = |[low, high]: [f64; 2], count: usize| {
            shared.map(|at| (((at - low) / (high - low) * count as f64).round() as usize).min(count))
        };
        let ([first, last], [first_cell, last_cell]) = (within(tile, pixels), within(window, cells));
        let first = first.min(pixels - 1);
        (shared[0] < shared[1] && first_cell < last_cell).then(|| Self {
            first: first as isize,
            count: last.saturating_sub(first).max(1),
            first_cell,
            cells: last_cell - first_cell,
        })
    }
}

fn open(path: &Path, options: &ReadOptions) -> Result<Dataset> {
    open_dataset(path, options, GdalOpenFlags::GDAL_OF_RASTER)
}

fn no_tiles(folder: &Path) -> Error {
    let remedy = format!("Unpack the tiles into the folder itself, as .{}", EXTENSIONS.join(", ."));
    Error::input(folder, "the folder holds no raster of elevations", remedy)
}

fn unplaced(path: &Path) -> Error {
    Error::input(path, "it does not say where on the map it lies", "Georeference it, and save it as GeoTIFF")
}

/// The rasters in a folder, or else the path itself: an Esri grid is a folder too.
fn files(path: &Path) -> Vec<PathBuf> {
    let entries = path.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let is_hidden = |file: &Path| file.file_name().is_some_and(|name| name.to_string_lossy().starts_with('.'));
    let mut files: Vec<_> =
        entries.filter(|file| EXTENSIONS.contains(&extension(file).as_str()) && !is_hidden(file)).collect();
    files.sort();
    if files.is_empty() { vec![path.to_owned()] } else { files }
}
