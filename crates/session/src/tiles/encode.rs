//! Writes one layer of a Mapbox Vector Tile, version 2.

use std::borrow::Cow;

use geozero::GeomProcessor;
use geozero::error::Result;
use geozero::mvt::{Message, MvtWriter, TagsBuilder, Tile, TileValue, tile};
use spanwright_gis::Value;

/// The width of a tile in its own units.
pub(super) const EXTENT: u32 = 4096;

pub(super) type Path = Vec<[i32; 2]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Points,
    Lines,
    /// Left open. Outer rings run clockwise on the screen, holes the other way.
    Rings,
}

#[derive(Default)]
pub(super) struct LayerWriter {
    features: Vec<tile::Feature>,
    tags: TagsBuilder,
}

impl LayerWriter {
    /// A feature with too few vertices to draw is left out.
    pub(super) fn add<'a>(
        &mut self,
        id: u64,
        kind: Kind,
        paths: &[Path],
        properties: impl Iterator<Item = (&'static str, Cow<'a, Value>)>,
    ) {
        let Ok(mut feature) = draw(kind, paths) else { return };
        feature.id = Some(id);
        for (key, value) in properties {
            let value = match value.into_owned() {
                Value::Null => continue,
                Value::Text(text) => TileValue::Str(text),
                Value::Real(real) => TileValue::Double(real),
                Value::Integer(integer) => TileValue::Sint(integer),
                Value::Boolean(flag) => TileValue::Bool(flag),
            };
            feature.tags.extend(<[u32; 2]>::from(self.tags.insert_ref(key, value)));
        }
        self.features.push(feature);
    }

    /// A tile is its layers' bytes, one after another.
    pub(super) fn finish(self, name: &str) -> Vec<u8> {
        if self.features.is_empty() {
            return Vec::new();
        }
        let (keys, values) = self.tags.into_tags();
        let (name, values) = (name.to_owned(), values.into_iter().map(Into::into).collect());
        let layer = tile::Layer { version: 2, name, features: self.features, keys, values, extent: Some(EXTENT) };
        Tile { layers: vec![layer] }.encode_to_vec()
    }
}

fn draw(kind: Kind, paths: &[Path]) -> Result<tile::Feature> {
    let mut writer = MvtWriter::new_unscaled(EXTENT)?;
    if kind == Kind::Rings {
        writer.polygon_begin(true, paths.len(), 0)?;
    }
    for (index, path) in paths.iter().enumerate() {
        // The writer takes a ring closed.
        let closing = path.first().filter(|_| kind == Kind::Rings);
        match kind {
            Kind::Points => writer.multipoint_begin(path.len(), index)?,
            Kind::Lines => writer.linestring_begin(true, path.len(), index)?,
            Kind::Rings => writer.linestring_begin(false, path.len() + 1, index)?,
        }
        for (position, &[x, y]) in path.iter().chain(closing).enumerate() {
            writer.xy(x.into(), y.into(), position)?;
        }
        if kind != Kind::Points {
            writer.linestring_end(kind == Kind::Lines, index)?;
        }
    }
    Ok(writer.geometry().clone())
}
