//! OpenStreetMap extracts, as the layers that a design needs.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use gdal::GdalOpenFlags;
use gdal::vector::LayerAccess;
use gdal::vector::sql::Dialect;

use super::{archive, dataset, extract, open};
use crate::profile::Profiles;
use crate::{Error, Layer, ReadOptions, Result, Shape, Value};

pub(super) struct Theme {
    pub(super) name: &'static str,
    pub(super) shape: Shape,
    pub(super) gdal_layer: &'static str,
    pub(super) filter: &'static str,
}

pub(super) const THEMES: [Theme; 4] = [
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
    Theme {
        name: "addresses",
        shape: Shape::Point,
        gdal_layer: "points",
        filter: "addr_housenumber IS NOT NULL OR addr_housename IS NOT NULL OR addr_flats IS NOT NULL",
    },
];

pub(super) const INTERPOLATIONS: Theme =
    Theme { name: "interpolations", shape: Shape::Line, gdal_layer: "lines", filter: "addr_interpolation IS NOT NULL" };
/// Columns that are read only to find the squares.
const OF_SQUARES: [&str; 4] = ["highway", "layer", "tunnel", "indoor"];

/// The themes whose gaps are reported, each with the tag of its ways.
const CHECKED: [(&str, &str); 2] = [("roads", "highway"), ("buildings", "building")];

pub(super) fn read(file: &Path, theme: usize, options: &ReadOptions) -> Result<Layer> {
    read_theme(file, &THEMES[theme], options)
}

pub(super) fn read_theme(file: &Path, theme: &Theme, options: &ReadOptions) -> Result<Layer> {
    let scratch = archive::scratch_folder(file)?;
    let configuration = scratch.path().join("osmconf.ini");
    fs::write(&configuration, include_str!("osmconf.ini")).map_err(|error| archive::no_scratch(file, &error))?;
    let (is_xml, copy) = (extract::is_xml(file), scratch.path().join("tidy.osm"));
    let (copied, remark) = if is_xml { extract::tidy_copy(file, &copy)? } else { (false, None) };
    let file = if copied { &copy } else { file };
    // The fast index needs rising ids, which editors' and Overpass's XML does not have.
    let indexing = if is_xml { "USE_CUSTOM_INDEXING=NO" } else { "USE_CUSTOM_INDEXING=YES" };
    let open_options = [&format!("CONFIG_FILE={}", configuration.display()), indexing, "MAX_TMPFILE_SIZE=16"];
    // GDAL's index of a large extract would otherwise spill into the working folder.
    open::configure("CPL_TMPDIR", std::env::temp_dir().to_str());
    let opened = open::open_with(file, options, GdalOpenFlags::GDAL_OF_VECTOR, &open_options)?;

    let damaged = |error| Error::damaged(file, error);
    let only_this = format!("SET interest_layers = {}", theme.gdal_layer);
    opened.execute_sql(only_this, None, Dialect::DEFAULT).map_err(damaged)?;
    let mut found = opened.layer_by_name(theme.gdal_layer).map_err(damaged)?;
    found.set_attribute_filter(theme.filter).map_err(damaged)?;
    let mut layer = dataset::load_near(file, &mut found, None, options.window)?;
    if let Some((_, key)) = CHECKED.iter().find(|(name, _)| *name == theme.name) {
        extract::report_missing_nodes(file, key, &ways_of(&layer), &mut layer)?;
        if let Some(remark) = remark {
            let cause =
                format!("download is incomplete: the server remarked \"{}\"", remark.replace(char::is_control, " "));
            let remedy = "Download it again, with a longer timeout or a smaller area";
            if layer.features.is_empty() {
                return Err(Error::input(file, format!("the {cause}"), remedy));
            }
            layer.notes.push(format!("The {cause}. {remedy}."));
        }
    }
    merge_ids(&mut layer);
    if theme.name == "buildings" {
        for name in OF_SQUARES {
            layer.remove_column_if(name, |_| true);
        }
    }
    layer.profiles = Profiles::of(&layer, None);
    Ok(layer)
}

/// The index of each feature that is a way, by its id.
fn ways_of(layer: &Layer) -> HashMap<i64, usize> {
    let column = layer.find_column("osm_way_id").or(layer.find_column("osm_id"));
    let id = |index: usize| layer.features[index].values[column?].text()?.parse().ok();
    (0..layer.features.len()).filter_map(|index| Some((id(index)?, index))).collect()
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
