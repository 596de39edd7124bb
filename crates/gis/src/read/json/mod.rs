//! GeoJSON and GeoJSON sequences. Features are parsed one by one and in parallel, so a faulty one spoils no other.

mod feature;
mod lenient;
mod outline;
mod properties;

use std::path::Path;

use rayon::prelude::*;
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value as Json;

use super::dataset;
use super::georeference::CrsEvidence;
use crate::{Crs, Error, Layer, ReadOptions, Result, Shape, Source, limits, text};
use properties::Table;

/// Features whose properties are in memory as JSON at one time.
const BATCH: usize = 8192;

/// What a top-level object says of itself.
#[derive(Deserialize)]
struct Envelope {
    #[serde(rename = "type")]
    kind: Option<String>,
    crs: Option<Json>,
    features: Option<Vec<IgnoredAny>>,
}

pub(super) fn read(file: &Path, source: &Source, options: &ReadOptions) -> Result<(Layer, CrsEvidence)> {
    let mut decoded = text::decode(file, text::read_bytes(file, &limits::TEXT_MB)?, source.encoding.as_deref())?;
    decoded.text = lenient::standardise(decoded.text);
    let text = decoded.text.as_str();
    let objects = outline::of(file, text)?;
    let envelopes = serde_json::Deserializer::from_str(text).into_iter::<Envelope>();
    let (mut pieces, mut crs) = (Vec::new(), None);
    let mut objects = objects.into_iter();
    for envelope in envelopes {
        let envelope = envelope.map_err(|error| malformed(file, &error))?;
        let object = objects.next().ok_or_else(|| not_geojson(file))?;
        match (envelope.kind.as_deref(), envelope.features) {
            (Some("Topology"), _) | (None, Some(_)) if !text.contains("\"properties\"") || envelope.kind.is_some() => {
                // TopoJSON and Esri's JSON.
                return Ok((dataset::read(file, 0, source, options)?, CrsEvidence::DegreesByDefault));
            }
            (_, Some(features)) if features.len() == object.features.len() => pieces.extend(object.features),
            (Some("FeatureCollection") | None, _) | (_, Some(_)) => return Err(not_geojson(file)),
            (Some(_), None) => pieces.push(object.whole),
        }
        crs = crs.or(envelope.crs);
    }
    if text.trim().is_empty() {
        return Err(not_geojson(file));
    }

    pieces.iter().try_for_each(|piece| limits::RECORD_MB.check_bytes(file, piece.len() as u64))?;

    let crs = crs.filter(|_| source.crs.is_none()).map(|member| stated_crs(file, &member)).transpose()?;
    let mut layer = Layer::new("", Shape::Mixed, crs, &[]);
    let mut table = Table::default();
    for batch in pieces.chunks(BATCH) {
        let parsed: Vec<_> = batch.par_iter().map(|piece| feature::parse(piece)).collect();
        for (mut feature, properties) in parsed {
            feature.values = table.row(properties);
            limits::check_table(file, pieces.len(), table.width())?;
            layer.features.push(feature);
        }
    }
    table.finish(&mut layer);
    layer.notes.extend(decoded.assumed.then(|| text::ASSUMED_ENCODING.to_owned()));
    Ok((layer, CrsEvidence::DegreesByDefault))
}

/// The `crs` member of GeoJSON as it was before 2016.
fn stated_crs(file: &Path, member: &Json) -> Result<Crs> {
    let properties = &member["properties"];
    let name =
        [&properties["name"], &properties["code"], &properties["href"], member].into_iter().find(|v| !v.is_null());
    let name = name.map(|name| name.as_str().map_or_else(|| name.to_string(), str::to_owned)).unwrap_or_default();
    Crs::parse(&name).map_err(|error| {
        if matches!(error, Error::ProjDatabase) {
            return error;
        }
        let cause = format!("its CRS \"{}\" is not known", crate::suggest::excerpt(&name));
        Error::input(file, cause, "Add the CRS to the path, as in \"|crs=EPSG:3067\"")
    })
}

fn malformed(file: &Path, error: &serde_json::Error) -> Error {
    match error.classify() {
        serde_json::error::Category::Eof => Error::damaged(file, error),
        serde_json::error::Category::Data => not_geojson(file),
        _ => Error::input(file, format!("it is not valid JSON: {error}"), "Mend that place, or export the file again"),
    }
}

fn not_geojson(file: &Path) -> Error {
    Error::input(file, "it is not GeoJSON", "Give a FeatureCollection, or one Feature on each line")
}
