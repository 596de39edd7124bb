//! The coverage of a sensor network, as a GeoTIFF beside the design, with its style for QGIS.

use std::fs;
use std::path::{Path, PathBuf};

use gdal::raster::{Buffer, RasterCreationOptions};
use gdal::{DriverManager, GdalOpenFlags, Metadata};
use spanwright_files::{Raster, ReadOptions, open_dataset};

use super::{Written, layer_path, qgis};

const NO_DATA: f32 = -9999.0;
/// The item that names the output, as `a.gpkg` and `a.html` would give their rasters the same name.
const OWNER: &str = "SPANWRIGHT_DESIGN";

/// The raster and its style.
pub(super) fn paths(output: &Path) -> [PathBuf; 2] {
    ["tif", "qml"].map(|extension| layer_path(output, "coverage", extension))
}

/// Those of an earlier output at this path. They must go with it, or they would pass for the new design's.
pub(super) fn earlier_files(output: &Path) -> Vec<PathBuf> {
    let files = paths(output);
    let open = || open_dataset(&files[0], &ReadOptions::default(), GdalOpenFlags::GDAL_OF_RASTER).ok();
    let owner =
        (output.exists() && files[0].exists()).then(open).flatten().and_then(|raster| raster.metadata_item(OWNER, ""));
    if owner == Some(name_of(output)) { files.into() } else { Vec::new() }
}

fn name_of(output: &Path) -> String {
    output.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

pub(super) fn write(output: &Path, raster: &Raster, credit: Option<&str>) -> Written {
    let ([image, style], size) = (paths(output), (raster.columns, raster.rows()));
    let options = RasterCreationOptions::from_iter(["COMPRESS=DEFLATE", "PREDICTOR=3"]);
    let driver = DriverManager::get_driver_by_name("GTiff")?;
    let mut dataset = driver.create_with_band_type_with_options::<f32, _>(image, size.0, size.1, 1, &options)?;
    let (cell, bounds) = (raster.cell_size(), raster.bounds);
    dataset.set_geo_transform(&[bounds.min().x, cell.x, 0.0, bounds.max().y, 0.0, -cell.y])?;
    if !raster.crs.is_local() {
        dataset.set_spatial_ref(&raster.crs.to_reference()?)?;
    }
    dataset.set_metadata_item(OWNER, &name_of(output), "")?;
    credit.map_or(Ok(()), |credit| dataset.set_metadata_item("TIFFTAG_COPYRIGHT", credit, ""))?;
    let mut band = dataset.rasterband(1)?;
    band.set_description("Signal to spare (dB)")?;
    band.set_no_data_value(Some(NO_DATA.into()))?;
    let cells = raster.cells.iter().map(|cell| cell.unwrap_or(NO_DATA)).collect();
    band.write((0, 0), size, &mut Buffer::new(size, cells))?;
    dataset.close()?;
    Ok(fs::write(style, qgis::coverage::style())?)
}
