//! Ground elevation at a set of sites, and along the straight lines between them.

use gdal::raster::RasterBand;
use gdal::{Dataset, GdalOpenFlags, GeoTransformEx};
use geo::{Coord, coord};

use crate::read::open::open_dataset;
use crate::{Crs, Error, ReadOptions, Result, Source, transform};

/// A larger window is read at a coarser resolution.
const MOST_CELLS: f64 = 5e7;
const MOST_SAMPLES: f64 = 1000.0;
/// Values beyond the Earth's own stand for "no data" in files that do not say so.
const PLAUSIBLE_M: std::ops::RangeInclusive<f64> = -500.0..=9000.0;

/// The part of an elevation raster around some sites, which are known by their position in the list given.
#[derive(Debug)]
pub struct Terrain {
    /// Metres, row by row; NaN where there is no data.
    cells: Vec<f32>,
    size: [usize; 2],
    /// Column and row in the window; none outside the raster.
    sites: Vec<Option<Coord>>,
}

impl Terrain {
    /// Reads the first band around `sites`, which are in `crs`.
    pub fn read(source: &Source, options: &ReadOptions, sites: &[Coord], crs: &Crs) -> Result<Self> {
        let path = &source.path;
        let dataset = open_dataset(path, options, GdalOpenFlags::GDAL_OF_RASTER)?;
        let damaged = |error: gdal::errors::GdalError| Error::damaged(path, error.to_string());
        if dataset.raster_count() == 0 || dataset.raster_count() >= 3 {
            let cause = format!("it has {} bands, so it is not an elevation raster", dataset.raster_count());
            return Err(Error::input(path, cause, "Give a raster with one band of heights, not a picture"));
        }
        let mut sites = pixels(&dataset, source, options, sites, crs)?;
        let (width, height) = dataset.raster_size();
        let inside = || sites.iter().flatten();
        let span = |along: fn(&Coord) -> f64, size: usize| {
            let first = (inside().map(along).fold(size as f64, f64::min) - 1.0).max(0.0) as usize;
            let last = ((inside().map(along).fold(0.0, f64::max) + 2.0) as usize).clamp(first + 1, size);
            (first, last - first)
        };
        let ((left, columns), (top, rows)) = (span(|at| at.x, width), span(|at| at.y, height));
        let step = (columns as f64 * rows as f64 / MOST_CELLS).sqrt().max(1.0);
        let size = [columns, rows].map(|count| (count as f64 / step).ceil() as usize);
        for at in sites.iter_mut().flatten() {
            at.x = (at.x - left as f64) * size[0] as f64 / columns as f64;
            at.y = (at.y - top as f64) * size[1] as f64 / rows as f64;
        }
        let band = dataset.rasterband(1).map_err(damaged)?;
        let window = band.read_as::<f32>((left as isize, top as isize), (columns, rows), size.into(), None);
        let (_, mut cells) = window.map_err(damaged)?.into_shape_and_vec();
        to_metres(&band, &mut cells);
        Ok(Self { cells, size, sites })
    }

    /// Whether the site lies within the raster's extent.
    pub fn covers(&self, site: usize) -> bool {
        self.sites[site].is_some()
    }

    /// The ground's elevation in metres, unless the site is outside the raster or on a cell with no data.
    pub fn elevation(&self, site: usize) -> Option<f64> {
        self.at(self.sites[site]?)
    }

    /// The ground between two sites, about once a cell, as the share of the way and the elevation. Cells with no data
    /// are left out.
    pub fn profile(&self, from: usize, to: usize) -> impl Iterator<Item = (f64, f64)> {
        let (start, end) = self.sites[from].zip(self.sites[to]).unwrap_or_default();
        let steps = (end.x - start.x).hypot(end.y - start.y).ceil().min(MOST_SAMPLES);
        let shares = (1..steps as u32).map(move |step| f64::from(step) / steps);
        shares.filter_map(move |share| Some((share, self.at(start + (end - start) * share)?)))
    }

    /// Bilinear between the cells' centres; beside a gap, the cell's own value.
    fn at(&self, place: Coord) -> Option<f64> {
        let [width, height] = self.size;
        let cell =
            |x: f64, y: f64| f64::from(self.cells[(y as usize).min(height - 1) * width + (x as usize).min(width - 1)]);
        let (x, y) = ((place.x - 0.5).max(0.0), (place.y - 0.5).max(0.0));
        let (across, down) = (x - f64::from(x as u32), y - f64::from(y as u32));
        let row = |y: f64| cell(x, y) * (1.0 - across) + cell(x + 1.0, y) * across;
        let blended = row(y) * (1.0 - down) + row(y + 1.0) * down;
        Some(if blended.is_nan() { cell(place.x, place.y) } else { blended }).filter(|metres| !metres.is_nan())
    }
}

fn pixels(
    dataset: &Dataset,
    source: &Source,
    options: &ReadOptions,
    sites: &[Coord],
    crs: &Crs,
) -> Result<Vec<Option<Coord>>> {
    let path = &source.path;
    let to_pixel = dataset.geo_transform().and_then(|to_map| to_map.invert()).map_err(|_| {
        Error::input(path, "it does not say where on the map it lies", "Georeference it, and save it as GeoTIFF")
    })?;
    let stated = dataset.spatial_ref().ok().and_then(Crs::from_reference);
    let parse = |text: &Option<String>| text.as_deref().map(Crs::parse).transpose();
    let missing = || Error::MissingCrs { path: path.clone(), cause: "it states no CRS".to_owned() };
    let own_crs = parse(&source.crs)?.or(stated).or(parse(&options.default_crs)?).ok_or_else(missing)?;
    let mut places = sites.to_vec();
    transform(&mut places, crs, &own_crs).map_err(|error| error.about(path))?;

    let (width, height) = dataset.raster_size();
    // A raster may count longitudes on past 180.
    let turns: &[f64] = if own_crs.is_geographic() { &[0.0, 360.0, -360.0] } else { &[0.0] };
    let pixel = |place: &Coord| {
        let mut tries = turns.iter().map(|turn| to_pixel.apply(place.x + turn, place.y));
        let (x, y) = tries.find(|(x, y)| (0.0..=width as f64).contains(x) && (0.0..=height as f64).contains(y))?;
        Some(coord! { x: x, y: y })
    };
    Ok(places.iter().map(pixel).collect())
}

fn to_metres(band: &RasterBand, cells: &mut [f32]) {
    let unit = band.unit().to_lowercase();
    let metre = if ["ft", "foot", "feet"].iter().any(|word| unit.contains(word)) { 0.3048 } else { 1.0 };
    let (scale, offset) = (band.scale().unwrap_or(1.0), band.offset().unwrap_or(0.0));
    let no_data = band.no_data_value().map(|value| value as f32);
    for cell in cells {
        let metres = (f64::from(*cell) * scale + offset) * metre;
        *cell = if Some(*cell) != no_data && PLAUSIBLE_M.contains(&metres) { metres as f32 } else { f32::NAN };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn elevations_are_interpolated_and_gaps_are_known() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("hill.asc");
        let header = "ncols 4\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\nNODATA_value 7\n";
        std::fs::write(&path, format!("{header}10 20 60 7\n30 40 80 -9999\n")).unwrap();
        let sites = [(105.0, 215.0), (110.0, 210.0), (135.0, 215.0), (135.0, 205.0), (99.0, 205.0), (129.0, 215.0)];
        let (sites, mut options) = (sites.map(Coord::from), ReadOptions::default());
        let read = |options: &ReadOptions| Terrain::read(&Source::new(&path), options, &sites, &Crs::local());
        assert!(matches!(read(&options), Err(Error::MissingCrs { .. })));

        options.default_crs = Some("local".to_owned());
        let terrain = read(&options).unwrap();
        let elevations: Vec<_> = (0..6).map(|site| terrain.elevation(site)).collect();
        assert_eq!(elevations, [Some(10.0), Some(25.0), None, None, None, Some(60.0)]);
        assert!(terrain.covers(2) && !terrain.covers(4));
        assert_eq!(terrain.profile(0, 2).map(|(_, metres)| metres.round()).collect::<Vec<_>>(), [20.0, 60.0]);
    }
}
