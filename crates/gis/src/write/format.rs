use std::path::Path;

use super::{Document, Placed, Staging, WriteOptions, Written};
use super::{dxf, geojson, geopackage, kml, qgis, record, report, shapefile, spreadsheet};
use crate::read::extension;
use crate::{Crs, Error, Frame, Raster, Result, Shape};

/// The extensions that [`write`](super::write) knows, each with the name of its format.
pub const OUTPUT_FORMATS: &[(&str, &str)] = &[
    ("gpkg", "GeoPackage"),
    ("geojson", "GeoJSON"),
    ("shp", "Shapefile"),
    ("kml", "KML"),
    ("dxf", "DXF"),
    ("csv", "Bill of materials (CSV)"),
    ("xlsx", "Bill of materials (Excel)"),
    ("html", "Report"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Format {
    GeoPackage,
    GeoJson,
    Shapefile,
    Kml,
    Dxf,
    Csv,
    Xlsx,
    Html,
}

impl Format {
    pub(super) fn of(path: &Path) -> Result<Self> {
        Ok(match extension(path).as_str() {
            "gpkg" => Self::GeoPackage,
            "geojson" => Self::GeoJson,
            "shp" => Self::Shapefile,
            "kml" => Self::Kml,
            "dxf" => Self::Dxf,
            "csv" => Self::Csv,
            "xlsx" => Self::Xlsx,
            "html" => Self::Html,
            _ => {
                let known: Vec<String> = OUTPUT_FORMATS.iter().map(|format| format!(".{}", format.0)).collect();
                let remedy = format!("End the name with one of {}", known.join(", "));
                return Err(Error::input(path, "its extension names no format that can be written", remedy));
            }
        })
    }

    pub(super) fn has_record_file(self) -> bool {
        matches!(self, Self::GeoJson | Self::Shapefile | Self::Csv)
    }

    /// The layers in the CRS that this format needs.
    pub(super) fn place<'a>(
        self,
        path: &Path,
        document: &'a Document,
        options: &WriteOptions,
    ) -> Result<Vec<Placed<'a>>> {
        let mapped = |layer: &&crate::Layer| layer.shape != Shape::Table && layer.bounds().is_some();
        let crs = match self {
            Self::Csv | Self::Xlsx => return Ok(Vec::new()),
            Self::GeoPackage | Self::Shapefile | Self::Dxf => options.crs.clone(),
            Self::Html => document.layers.iter().find(mapped).map(Frame::around).transpose()?.map(|f| f.crs().clone()),
            Self::GeoJson | Self::Kml => {
                if document.layers.iter().any(|layer| layer.crs.as_ref().is_some_and(Crs::is_local)) {
                    let cause =
                        "this format holds only longitude and latitude, but the design is in plain local metres";
                    return Err(Error::input(path, cause, "Write .gpkg, .shp or .dxf"));
                }
                Some(Crs::wgs84())
            }
        };
        let layers = document.layers.iter().map(|layer| Placed::new(layer, crs.as_ref()));
        layers.collect::<Result<_>>().map_err(|error| error.about(path))
    }

    /// Writes into `staging` the files that are to become `output` and its companions.
    pub(super) fn write(
        self,
        output: &Path,
        staging: &Staging,
        document: &Document,
        layers: &[Placed],
        coverage: Option<&Raster>,
    ) -> Written {
        let file = &staging.path_for(output);
        let mut changes = Vec::new();
        match self {
            Self::GeoPackage => {
                geopackage::write(file, document, layers)?;
                let project = output.with_extension("qgs");
                if !project.exists() || qgis::project::is_untouched(&project) {
                    qgis::project::write(file, document, layers, coverage)?;
                }
            }
            Self::GeoJson => geojson::write(file, layers)?,
            Self::Shapefile => changes = shapefile::write(file, layers)?,
            Self::Kml => kml::write(file, document, layers)?,
            Self::Dxf => dxf::write(file, document, layers)?,
            Self::Csv => spreadsheet::write_csv(file, document)?,
            Self::Xlsx => spreadsheet::write_xlsx(file, document)?,
            Self::Html => report::write(file, document, layers)?,
        }
        if self.has_record_file() { record::write(file, document, &staging.targets()?, &changes) } else { Ok(()) }
    }
}
