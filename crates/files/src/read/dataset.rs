//! Any vector format that GDAL reads.

use std::path::Path;

use encoding_rs::WINDOWS_1252;
use gdal::vector::{LayerAccess, OGRwkbGeometryType as Wkb, geometry_type_flatten};
use gdal::{Dataset, GdalOpenFlags};
use geo::Rect;

use super::clip::Clip;
use super::files::extension;
use super::{cad, open};
use crate::{Crs, Error, Layer, ReadOptions, Result, Shape, Source, limits, messages, ogr, text};

pub(super) fn open(file: &Path, options: &ReadOptions) -> Result<Dataset> {
    // The GML driver would otherwise leave a schema file beside the user's.
    let open_options: &[&str] = if matches!(extension(file).as_str(), "gml" | "xml") { &["WRITE_GFS=NO"] } else { &[] };
    let dataset = open::open_with(file, options, GdalOpenFlags::GDAL_OF_VECTOR, open_options)?;
    // That driver also opens a file that it could not parse, with the features before the fault.
    match messages::take_failure().filter(|failure| failure.contains("XML parsing")) {
        Some(failure) => Err(Error::damaged(file, failure)),
        None => Ok(dataset),
    }
}

pub(super) fn read(file: &Path, index: usize, source: &Source, options: &ReadOptions) -> Result<Layer> {
    let dataset = open(file, options)?;
    let mut layer = dataset.layer(index).map_err(|error| Error::damaged(file, error))?;
    let mut layer = load(file, &mut layer, source.encoding.as_deref())?;
    if dataset.driver().short_name() == "DXF" {
        cad::select(&mut layer, source)?;
    }
    Ok(layer)
}

pub(super) fn declared_shape(layer: &impl LayerAccess) -> Shape {
    match geometry_type_flatten(layer.defn().geometry_type()) {
        Wkb::wkbNone => Shape::Table,
        Wkb::wkbPoint | Wkb::wkbMultiPoint => Shape::Point,
        Wkb::wkbLineString
        | Wkb::wkbMultiLineString
        | Wkb::wkbCircularString
        | Wkb::wkbCompoundCurve
        | Wkb::wkbMultiCurve => Shape::Line,
        Wkb::wkbPolygon | Wkb::wkbMultiPolygon | Wkb::wkbCurvePolygon | Wkb::wkbMultiSurface => Shape::Polygon,
        _ => Shape::Mixed,
    }
}

/// Reads all features. Text that is not UTF-8 is decoded as `encoding`, or else as Windows-1252 with a note.
pub(super) fn load(file: &Path, source: &mut impl LayerAccess, encoding: Option<&str>) -> Result<Layer> {
    load_near(file, source, encoding, None)
}

/// As [`load`], but if very many features lie outside `window`, none of those is kept.
pub(super) fn load_near(
    file: &Path,
    source: &mut impl LayerAccess,
    encoding: Option<&str>,
    window: Option<Rect>,
) -> Result<Layer> {
    let fallback = encoding.map(|label| text::encoding_named(file, label)).transpose()?;
    let mut assumed = false;
    let mut decode = |bytes: &[u8]| match std::str::from_utf8(bytes) {
        Ok(text) => text.to_owned(),
        Err(error) => match std::str::from_utf8(&bytes[..error.valid_up_to()]) {
            // A field of fixed width can end in the middle of a letter.
            Ok(start) if error.error_len().is_none() && !start.is_ascii() => start.to_owned(),
            _ => {
                assumed |= fallback.is_none();
                fallback.unwrap_or(WINDOWS_1252).decode_without_bom_handling(bytes).0.into_owned()
            }
        },
    };

    let crs = source.spatial_ref().map(crate::crs::identified).and_then(Crs::from_reference);
    let mut layer = Layer::new("", declared_shape(source), crs, &[]);
    layer.columns = ogr::columns(source.defn(), &mut decode);
    let stated = source.try_feature_count().unwrap_or(0) as usize;
    limits::check_table(file, stated, layer.columns.len())?;
    layer.features.reserve_exact(stated);
    source.reset_feature_reading();
    messages::capture();
    let (mut vertices, mut clip) = (0, Clip::new(window));
    for found in source.features() {
        let mut feature = ogr::locate_feature(&found);
        if !clip.admits(&feature, &mut layer) {
            continue;
        }
        feature.values = ogr::values(&found, &layer.columns, &mut decode);
        if let Some(failure) = messages::take_failure() {
            feature.fault = Some(format!("it is damaged ({})", failure.trim_end_matches('.')));
        } else if layer.shape == Shape::Table {
            feature.fault = None;
        }
        vertices += feature.vertex_count();
        layer.features.push(feature);
        limits::VERTICES.check(file, vertices)?;
        limits::check_table(file, layer.features.len(), layer.columns.len())?;
    }
    // GDAL ends the features in the same way whether it is done or stuck.
    if let Some(failure) = messages::take_failure() {
        return Err(Error::damaged(file, failure));
    }
    clip.finish(&mut layer);
    layer.notes.extend(assumed.then(|| text::ASSUMED_ENCODING.to_owned()));
    Ok(layer)
}
