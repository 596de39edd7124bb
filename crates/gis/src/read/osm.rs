//! OpenStreetMap extracts, as the layers that a design needs.

use std::fs;
use std::path::Path;

use gdal::GdalOpenFlags;
use gdal::vector::LayerAccess;
use gdal::vector::sql::Dialect;

use super::catalog::extension;
use super::{archive, dataset, open};
use crate::{Error, Layer, ReadOptions, Result, Shape, Value};

pub(super) struct Theme {
    pub(super) name: &'static str,
    pub(super) shape: Shape,
    gdal_layer: &'static str,
    filter: &'static str,
}

pub(super) const THEMES: [Theme; 3] = [
    Theme { name: "roads", shape: Shape::Line, gdal_layer: "lines", filter: "highway IS NOT NULL" },
    Theme {
        name: "buildings",
        shape: Shape::Polygon,
        gdal_layer: "multipolygons",
        filter: "building IS NOT NULL AND building <> 'no'",
    },
    Theme {
        name: "poles",
        shape: Shape::Point,
        gdal_layer: "points",
        filter: "power = 'pole' OR man_made = 'utility_pole' OR highway = 'street_lamp'",
    },
];

pub(super) fn read(file: &Path, theme: usize, options: &ReadOptions) -> Result<Layer> {
    let theme = &THEMES[theme];
    let scratch = archive::scratch_folder(file)?;
    let configuration = scratch.path().join("osmconf.ini");
    fs::write(&configuration, include_str!("osmconf.ini")).map_err(|error| archive::no_scratch(file, &error))?;
    // The fast index needs rising ids, which editors' and Overpass's XML does not have.
    let indexing = if extension(file) == "pbf" { "USE_CUSTOM_INDEXING=YES" } else { "USE_CUSTOM_INDEXING=NO" };
    let open_options = [&format!("CONFIG_FILE={}", configuration.display()), indexing];
    // GDAL's index of a large extract would otherwise spill into the working folder.
    open::configure("CPL_TMPDIR", std::env::temp_dir().to_str());
    let opened = open::open_with(file, options, GdalOpenFlags::GDAL_OF_VECTOR, &open_options)?;

    let damaged = |error| Error::damaged(file, error);
    let only_this = format!("SET interest_layers = {}", theme.gdal_layer);
    opened.execute_sql(only_this, None, Dialect::DEFAULT).map_err(damaged)?;
    let mut found = opened.layer_by_name(theme.gdal_layer).map_err(damaged)?;
    found.set_attribute_filter(theme.filter).map_err(damaged)?;
    let mut layer = dataset::load(file, &mut found, None)?;
    merge_ids(&mut layer);
    Ok(layer)
}

/// GDAL has one id column for outlines that are relations and another for those that are ways.
fn merge_ids(layer: &mut Layer) {
    let (Some(id), Some(way_id)) = (layer.find_column("osm_id"), layer.find_column("osm_way_id")) else { return };
    layer.columns.remove(way_id);
    for feature in &mut layer.features {
        if feature.values[id] == Value::Null {
            feature.values.swap(id, way_id);
        }
        feature.values.remove(way_id);
    }
}
